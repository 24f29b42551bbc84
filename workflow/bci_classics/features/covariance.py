"""Spatial covariance of single trials."""

import numpy as np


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
