"""Spatial covariance of single trials."""

from collections.abc import Sequence

import numpy as np

from bci_classics.data.trials import Trials
from bci_classics.features.epochs import epochs_of


def trial_covariances(epochs: np.ndarray) -> np.ndarray:
    """`X X' / n` of each trial: (trials, channels, samples) -> (trials, channels, channels), float64.

    The mean stays in, as in Ramoser et al. (2000): a band-passed signal has none.
    """
    epochs = np.asarray(epochs)
    n_trials, n_channels, n_samples = epochs.shape
    covariances = np.empty((n_trials, n_channels, n_channels))
    # One trial at a time, so that float32 epochs are never copied whole.
    for epoch, covariance in zip(epochs, covariances, strict=True):
        signal = np.ascontiguousarray(epoch, dtype=np.float64)
        np.matmul(signal, signal.T, out=covariance)
    covariances /= n_samples
    return covariances


def window_covariances(
    trials: Trials, window_s: tuple[float, float], bands_hz: Sequence[tuple[float, float]]
) -> np.ndarray:
    """(trials, bands x channels, bands x channels), with a block for each band on the diagonal.

    The bands are cut from the window's own spectrum, so no sample outside the window has a say.
    """
    epochs = epochs_of(trials, window_s)
    n_trials, n_channels, n_samples = epochs.shape
    spectrum, frequencies_hz = np.fft.rfft(epochs), np.fft.rfftfreq(n_samples, 1 / trials.rate_hz)
    size = len(bands_hz) * n_channels
    covariances = np.zeros((n_trials, size, size))
    for start, (low, high) in zip(range(0, size, n_channels), bands_hz, strict=True):
        # Each frequency stands for half a step to either side, so even a narrow band has one.
        reach = np.abs(frequencies_hz - (low + high) / 2) <= (high - low + frequencies_hz[1]) / 2
        parts = np.concatenate([spectrum[..., reach].real, spectrum[..., reach].imag], axis=-1, dtype=float)
        block = slice(start, start + n_channels)
        covariances[:, block, block] = 2 * parts @ parts.swapaxes(1, 2) / n_samples**2
    return covariances
