"""Whitening that copes with a lack of rank, and the sign of eigenvectors."""

from contextlib import suppress

import numpy as np

NEGLIGIBLE_VARIANCE = 1e-10
"""Share of the largest variance below which a direction holds only rounding error, also of float32 data."""


def whitener(covariance: np.ndarray) -> np.ndarray:
    """A (rank, dimensions) matrix `P` for which `P covariance P'` is the identity."""
    # Where it applies, a Cholesky factor takes a quarter of the time of the eigenvectors.
    with suppress(np.linalg.LinAlgError):
        inverse = np.linalg.inv(np.linalg.cholesky(covariance))
        condition_bound = covariance.trace() * np.vdot(inverse, inverse)
        if condition_bound < 1 / NEGLIGIBLE_VARIANCE:
            return inverse
    variances, axes = np.linalg.eigh(covariance)
    kept = variances > NEGLIGIBLE_VARIANCE * variances.max(initial=0)
    return (axes[:, kept] / np.sqrt(variances[kept])).T


def peak_signs(rows: np.ndarray) -> np.ndarray:
    """(rows, 1): the sign of each row's largest entry, which settles the free sign of an eigenvector."""
    return np.sign(np.take_along_axis(rows, np.abs(rows).argmax(axis=1, keepdims=True), axis=1))
