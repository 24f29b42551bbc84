"""BAND and AAR features, in the paper's window and in windows along the trial."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bci_classics.data.trials import Trials
from bci_classics.evaluation.task import HANDS, PaperFeatures, Task, choose_classes, imagery, require_window
from bci_classics.features.aar import adaptive_autoregression
from bci_classics.features.epochs import sample_offsets
from bci_classics.features.filters import band_covariances, butterworth, downsample, one_second_taps
from bci_classics.features.power import power_values
from bci_classics.features.references import References
from bci_classics.papers.graz import graz_channels
from bci_classics.papers.lugger1998.settings import Settings

Interval = tuple[float, float]

AAR_RATE_HZ = 128
"""The paper's rate. An AR model of order 6 would describe other frequencies at a higher one."""
VALUES_PER_BAND = 4
SCAN_STEP_S = 0.25


@dataclass(frozen=True)
class Features(PaperFeatures):
    trials: Trials
    """On the paper's channels, for bands that are chosen later."""
    windows_s: np.ndarray
    """(windows, 2): the paper's window, and then windows of its length along the trial."""
    aar: np.ndarray
    """(windows, trials, channels x order)."""
    band: np.ndarray
    """(windows, trials, bands x channels x 4), in the default bands where DSLVQ is to choose others."""


def extract(trials: Trials, references: References, settings: Settings) -> Features:
    trials, classes = choose_classes(imagery(trials), settings.classes, [HANDS])
    require_window(trials, settings.window)
    trials, notes = graz_channels(trials, references, settings.channels, settings.derivation)
    width_s = settings.window[1] - settings.window[0]
    starts_s = np.arange(0, trials.length_s - width_s + 1e-6, SCAN_STEP_S)
    windows_s = [settings.window, *((start, start + width_s) for start in starts_s)]
    bands_hz = Settings().bands if settings.bands == "dslvq" else settings.bands
    return Features(
        Task.of(trials, classes),
        band_covariances(trials, settings.window, one_second_taps((8, 30), trials.rate_hz)),
        notes,
        trials,
        np.array(windows_s),
        aar_features(trials, windows_s, settings),
        band_features(trials, windows_s, bands_hz, settings),  # type: ignore[arg-type]
    )


def band_features(
    trials: Trials, windows_s: list[Interval], bands_hz: tuple[Interval, ...], settings: Settings
) -> np.ndarray:
    """(windows, trials, bands x channels x 4)."""
    filtered = np.vstack([butterworth(trials, band, settings.band_filter == "causal") for band in bands_hz])
    powers = [power_values(filtered[:, window], VALUES_PER_BAND) for window in _samples(trials, windows_s)]
    return np.array(powers).swapaxes(1, 2).reshape(len(windows_s), len(trials), -1)


def aar_features(trials: Trials, windows_s: list[Interval], settings: Settings) -> np.ndarray:
    """(windows, trials, channels x order): the coefficients' mean over each window."""
    trials = _at_most_paper_rate(trials)
    # The model runs through gaps, which disturb a few samples, rather than learn anew in each short epoch.
    coefficients = np.hstack(
        [
            adaptive_autoregression(channel, settings.order, settings.update_coefficient)
            for channel in trials.signal_uv.astype(np.float64)
        ]
    )
    return np.array([coefficients[window].mean(axis=1) for window in _samples(trials, windows_s)])


def _samples(trials: Trials, windows_s: list[Interval]) -> Iterator[np.ndarray]:
    """Each window's (trials, samples), as indices into the signal."""
    for window_s in windows_s:
        samples = trials.cues[:, None] + sample_offsets(window_s, trials.rate_hz)
        yield samples.clip(0, trials.signal_uv.shape[1] - 1)


def _at_most_paper_rate(trials: Trials) -> Trials:
    if trials.rate_hz <= AAR_RATE_HZ:
        return trials
    n_samples = trials.signal_uv.shape[1]
    signal_uv = downsample(trials.signal_uv, round(n_samples * AAR_RATE_HZ / trials.rate_hz))
    factor = signal_uv.shape[1] / n_samples
    cues, spans = ((samples * factor).round().astype(int) for samples in (trials.cues, trials.spans))
    return replace(trials, signal_uv=signal_uv, rate_hz=AAR_RATE_HZ, cues=cues, spans=spans)
