"""The linear support vector machine, and the choice of its dimension by leave-one-out (Yu et al., 2014)."""

import numpy as np
from numba import njit

from bci_classics.methods.discriminant import Discriminant, require_two_classes

_TOLERANCE = 1e-4
_MAX_STEPS = 200_000


def fit_svm(features: np.ndarray, labels: np.ndarray, c: float = 1.0) -> Discriminant:
    """Minimise `|weights|^2 / 2 + c * sum of hinge losses` on (trials, features)."""
    require_two_classes(labels)
    centre = features.mean(axis=0)
    centred = features - centre
    signs = 2.0 * labels - 1
    duals = np.zeros(len(labels))
    offset = _solve(centred @ centred.T, np.minimum(c * signs, 0), np.maximum(c * signs, 0), duals, signs)
    weights = duals @ centred
    return Discriminant(weights, float(offset - weights @ centre))


def choose_dimension(scores: np.ndarray, labels: np.ndarray, c: float = 1.0) -> int:
    """The smallest K whose first K columns of (trials, columns) give the best leave-one-out accuracy."""
    require_two_classes(labels)
    signs = 2.0 * labels - 1
    lower, upper = np.minimum(c * signs, 0), np.maximum(c * signs, 0)
    gram = np.zeros((len(labels), len(labels)))
    duals = np.zeros(len(labels))
    best, fewest = 1, len(labels) + 1
    for dimension, column in enumerate((scores - scores.mean(axis=0)).T, start=1):
        gram += np.outer(column, column)
        errors = _count_errors(gram, signs, lower, upper, duals, signs - gram @ duals, fewest)
        if errors < fewest:
            best, fewest = dimension, errors
        if fewest == 0:
            break
    return best


@njit(cache=True)
def _count_errors(
    gram: np.ndarray,
    signs: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    duals: np.ndarray,
    residuals: np.ndarray,
    limit: int,
) -> int:
    offset = _solve(gram, lower, upper, duals, residuals)
    margins = 1 + signs * (offset - residuals)
    errors = 0
    for out in np.argsort(margins):
        if margins[out] < 0:
            errors += 1
        else:
            d, r, low, high = duals.copy(), residuals.copy(), lower.copy(), upper.copy()
            low[out] = high[out] = 0
            for other in range(len(d)):
                if d[out] == 0:
                    break
                if other != out:
                    shift = min(max(d[out], low[other] - d[other]), high[other] - d[other])
                    d[out] -= shift
                    d[other] += shift
                    r += shift * (gram[out] - gram[other])
            d[out] = 0
            errors += 1 + signs[out] * (_solve(gram, low, high, d, r) - r[out]) <= 0
        if errors >= limit:
            break
    return errors


@njit(cache=True)
def _solve(
    gram: np.ndarray, lower: np.ndarray, upper: np.ndarray, duals: np.ndarray, residuals: np.ndarray
) -> float:
    """Sequential minimal optimisation of signed duals, in place. Returns the offset."""
    slack = 1e-12 * (upper - lower).max()
    for _ in range(_MAX_STEPS):
        i, top = 0, -np.inf
        for t in range(len(duals)):
            if duals[t] < upper[t] - slack and residuals[t] > top:
                i, top = t, residuals[t]
        j, bottom, best, step = 0, np.inf, 0.0, 0.0
        for t in range(len(duals)):
            if duals[t] > lower[t] + slack:
                bottom = min(bottom, residuals[t])
                gap = top - residuals[t]
                curvature = max(gram[i, i] + gram[t, t] - 2 * gram[i, t], 1e-12)
                if gap > 0 and gap * gap > best * curvature:
                    j, best, step = t, gap * gap / curvature, gap / curvature
        if top - bottom < _TOLERANCE:
            break
        step = min(step, upper[i] - duals[i], duals[j] - lower[j])
        duals[i] += step
        duals[j] -= step
        for t in range(len(duals)):
            residuals[t] -= step * (gram[i, t] - gram[j, t])
    return (top + bottom) / 2
