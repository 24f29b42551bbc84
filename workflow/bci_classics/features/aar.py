"""Adaptive autoregressive (AAR) parameters, the features of Lugger et al. (1998)."""

import numpy as np

from bci_classics.features.jit import cached_jit


def adaptive_autoregression(
    signal: np.ndarray, order: int = 6, update_coefficient: float = 0.007, *, variance: float | None = None
) -> np.ndarray:
    """Track one channel's autoregressive coefficients by least mean squares: (samples,) -> (samples, order).

    With `Y` the `order` samples before `y`, latest first, each sample updates `a += step (y - a.Y) Y`, from
    `a = 0`. Row t holds `a` after sample t. The step is `update_coefficient / variance`, but at most
    `1 / |Y|^2`. `variance` defaults to the signal's; give it to make each row depend on the past alone.
    """
    signal = np.asarray(signal, dtype=np.float64)
    if variance is None:
        variance = float(signal.var()) if len(signal) else 0.0
    if variance == 0:
        return np.zeros((len(signal), order))
    coefficients = np.empty((len(signal), order))
    _track(np.concatenate([np.zeros(order), signal]), update_coefficient / variance, coefficients)
    return coefficients


@cached_jit(error_model="numpy")
def _track(padded: np.ndarray, usual_step: float, coefficients: np.ndarray) -> None:
    """Fill `coefficients` (samples, order) from a signal that has `order` zeros in front."""
    n_samples, order = coefficients.shape
    current = np.zeros(order)
    for t in range(n_samples):
        latest = t + order - 1
        error, energy = padded[latest + 1], 0.0
        for lag in range(order):
            error -= current[lag] * padded[latest - lag]
            energy += padded[latest - lag] ** 2
        # A longer step overshoots the sample that it fits, and a burst of artefact then ends in overflow.
        step = usual_step if usual_step * energy <= 1 else 1 / energy
        for lag in range(order):
            current[lag] += step * error * padded[latest - lag]
            coefficients[t, lag] = current[lag]
