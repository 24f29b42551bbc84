"""Twelve power values per trial, and the alpha ERD over the scalp."""

from dataclasses import dataclass

import numpy as np

from bci_classics.data.trials import Trials
from bci_classics.evaluation.task import HANDS, PaperFeatures, Task, choose_classes, require_window
from bci_classics.features.filters import band_covariances, one_second_taps
from bci_classics.features.power import power_change, rest_power
from bci_classics.features.references import References
from bci_classics.papers.graz import graz_channels
from bci_classics.papers.kalcher1994.decoder import PowerStream, replay
from bci_classics.papers.kalcher1994.settings import Settings

FEWEST_TO_TRAIN = 5
FEWEST_FOR_A_MAP = 8


@dataclass(frozen=True)
class Features(PaperFeatures):
    trials: Trials
    """On the paper's channels, for the decoder to be fed with."""
    powers: np.ndarray
    """(trials, channels x 4)."""
    trains: np.ndarray
    """(trials,): whether the trial belongs to the training session."""
    erd: np.ndarray
    """(classes, mapped channels), in percent."""
    erd_channels: tuple[str, ...]
    erd_positions: np.ndarray


def extract(trials: Trials, references: References, settings: Settings) -> Features:
    trials, classes = choose_classes(trials, settings.classes, [(*HANDS, "feet")])
    require_window(trials, settings.window)
    task = Task.of(trials, classes)
    bipolar, notes = graz_channels(trials, references, settings.channels, settings.derivation)
    trains, training_note = _training_trials(task)

    stream = PowerStream(len(bipolar.channels), trials.rate_hz, settings)
    chunks = replay(bipolar.signal_uv, trials.cues, task.labels, chunk_size=bipolar.signal_uv.shape[1])
    powers = np.array([values for chunk in chunks for _, values in stream.feed(*chunk)])

    mapped = references.get("car", references["referential"])
    mapped = mapped.take(np.flatnonzero(np.isfinite(mapped.positions[:, 0])))
    erd = _alpha_erd(mapped.apply(trials), classes, settings)
    baseline = band_covariances(bipolar, settings.window, one_second_taps((8, 30), trials.rate_hz))
    notes += (training_note,)
    return Features(task, baseline, notes, bipolar, powers, trains, erd, mapped.channels, mapped.positions)


def _training_trials(task: Task) -> tuple[np.ndarray, str]:
    trains = task.sessions == task.sessions[0]
    sizes = np.bincount(task.labels[trains], minlength=len(task.classes))
    if sizes.min() >= FEWEST_TO_TRAIN and not trains.all():
        return trains, f'Session "{task.sessions[0]}" trains the decoder.'
    for label in range(len(task.classes)):
        members = np.flatnonzero(task.labels == label)
        trains[members] = np.arange(len(members)) < len(members) / 2
    return trains, "No first session can be set apart, so the earlier half of each class trains the decoder."


def _alpha_erd(trials: Trials, classes: tuple[str, ...], settings: Settings) -> np.ndarray:
    """Without channels enough for a map, or without signal before the cue, it has no columns."""
    if len(trials.channels) < FEWEST_FOR_A_MAP or (rest := rest_power(trials, settings.alpha_band)) is None:
        return np.empty((len(classes), 0))
    return np.array(
        [
            power_change(trials.take(trials.labels == name), settings.window, settings.alpha_band, rest, 1)[
                :, 0
            ]
            for name in classes
        ]
    )
