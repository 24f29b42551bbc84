"""The spectra of the training sessions and of the feedback sessions."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.task import HANDS, PaperFeatures, Task, choose_classes, imagery, require_window
from bci_classics.features.filters import band_covariances, one_second_taps
from bci_classics.features.power import spectra
from bci_classics.features.references import References
from bci_classics.papers.graz import graz_channels
from bci_classics.papers.pregenzer1999.settings import Settings


@dataclass(frozen=True)
class Features(PaperFeatures):
    channels: tuple[str, ...]
    frequencies_hz: np.ndarray
    phase: str
    """Of the trials that are classified: "training", or "feedback" where there are too few others."""
    powers: np.ndarray
    """(trials, channels x frequencies)."""
    feedback_powers: np.ndarray
    """Likewise for feedback sessions that follow training ones. It may have no rows."""
    feedback_labels: np.ndarray


def extract(trials: Trials, references: References, settings: Settings) -> Features:
    trials, classes = choose_classes(imagery(trials), settings.classes, [HANDS])
    require_window(trials, settings.window)
    trials, notes = graz_channels(trials, references, settings.channels, settings.derivation)
    frequencies_hz = np.arange(settings.frequencies[0], settings.frequencies[1] + 1)
    powers = spectra(trials, settings.window, frequencies_hz).reshape(len(trials), -1)
    if settings.log_power:
        powers = np.log(np.maximum(powers, np.finfo(float).tiny))

    classified, later = np.ones(len(trials), dtype=bool), np.zeros(len(trials), dtype=bool)
    with suppress(UnmetNeed):
        for phase in (trials.feedback, ~trials.feedback):
            choose_classes(trials.take(phase), classes, [classes])
        classified, later = ~trials.feedback, trials.feedback
    with_feedback = trials.feedback[classified]
    if with_feedback.any() and not with_feedback.all():
        notes += (
            "Too few trials with, or without, feedback to compare the two: they are analysed together.",
        )

    main = trials.take(classified)
    return Features(
        Task.of(main, classes),
        band_covariances(main, settings.window, one_second_taps((8, 30), trials.rate_hz)),
        notes,
        trials.channels,
        frequencies_hz,
        "feedback" if with_feedback.mean() > 0.5 else "training",
        powers[classified],
        powers[later],
        Task.of(trials, classes).labels[later],
    )
