"""Whitening that copes with a lack of rank, and eigenvectors."""

import numpy as np
from scipy.linalg import lapack

NEGLIGIBLE_VARIANCE = 1e-10
"""Share of the largest variance below which a direction holds only rounding error, also of float32 data."""


def whitener(covariance: np.ndarray) -> np.ndarray:
    """A (rank, dimensions) matrix `P` for which `P covariance P'` is the identity."""
    # Where it applies, a Cholesky factor takes a tenth of the time of the eigenvectors.
    factor, singular = lapack.dpotrf(covariance, lower=True)
    if not singular:
        inverse, _ = lapack.dtrtri(factor, lower=True)
        condition_bound = covariance.trace() * np.vdot(inverse, inverse)
        if condition_bound < 1 / NEGLIGIBLE_VARIANCE:
            return inverse
    variances, axes = np.linalg.eigh(covariance)
    kept = variances > NEGLIGIBLE_VARIANCE * variances.max(initial=0)
    return (axes[:, kept] / np.sqrt(variances[kept])).T


def outer_eigenvectors(symmetric: np.ndarray, count: int) -> np.ndarray:
    """As columns, by rising eigenvalue: the first and the last `count`, or all where there are no more.

    SciPy's `eigh` finds one end per call, and would reduce the matrix to a tridiagonal one twice.
    """
    size = len(symmetric)
    if size > 2 * count:
        reflectors, diagonal, beside, scales, _ = lapack.dsytrd(symmetric, lower=True)
        values, unsettled = lapack.dsterf(diagonal, beside)
        wanted, one_block = np.append(values[:count], values[-count:]), (np.ones(size), np.full(size, size))
        vectors, failed = lapack.dstein(diagonal, beside, wanted, *one_block)
        # Inverse iteration can break down on eigenvalues that are exactly zero.
        if not (unsettled or failed) and np.isfinite(vectors).all():
            vectors[1:] = lapack.dormqr("L", "N", reflectors[1:, :-1], scales, vectors[1:], 2 * count)[0]
            return vectors
    return np.delete(np.linalg.eigh(symmetric).eigenvectors, np.s_[count:-count], axis=1)


def peak_signs(rows: np.ndarray) -> np.ndarray:
    """(rows, 1): the sign of each row's largest entry, which settles the free sign of an eigenvector."""
    return np.sign(np.take_along_axis(rows, np.abs(rows).argmax(axis=1, keepdims=True), axis=1))
