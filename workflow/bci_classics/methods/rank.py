"""Whitening of covariances that lack full rank."""

import numpy as np

NEGLIGIBLE_VARIANCE = 1e-10
"""Share of the largest variance below which a direction holds only rounding error, also of float32 data."""


def whitener(covariance: np.ndarray) -> np.ndarray:
    """The (rank, dimensions) matrix `P` for which `P covariance P'` is the identity."""
    variances, axes = np.linalg.eigh(covariance)
    kept = variances > NEGLIGIBLE_VARIANCE * variances.max(initial=0)
    return (axes[:, kept] / np.sqrt(variances[kept])).T


def peak_signs(rows: np.ndarray) -> np.ndarray:
    """(rows, 1): the sign of each row's largest entry, which settles the free sign of an eigenvector."""
    return np.sign(np.take_along_axis(rows, np.abs(rows).argmax(axis=1, keepdims=True), axis=1))
