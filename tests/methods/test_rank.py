import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from bci_classics.methods.rank import outer_eigenvectors, whitener


def with_eigenvalues(values, rng):
    rotation = np.linalg.qr(rng.normal(size=(len(values), len(values)))).Q
    return rotation * values @ rotation.T


@given(seed=st.integers(0, 999), rank=st.integers(1, 12), lacking=st.integers(0, 3))
def test_whitening_gives_the_identity_of_the_rank(seed, rank, lacking):
    rng = np.random.default_rng(seed)
    covariance = with_eigenvalues(np.append(rng.uniform(0.01, 100, rank), np.zeros(lacking)), rng)
    whiten = whitener(covariance)
    assert_allclose(whiten @ covariance @ whiten.T, np.eye(rank), atol=1e-9)


@pytest.mark.parametrize("spread", [1, 1e-15, 0])
def test_outer_eigenvectors_have_the_planted_eigenvalues(spread):
    rng = np.random.default_rng(0)
    for _ in range(500):
        size, count = rng.integers(2, 20), rng.integers(1, 6)
        values = np.sort(rng.integers(2, size=size) + spread * rng.normal(size=size))
        matrix = with_eigenvalues(values, rng)
        vectors = outer_eigenvectors(matrix, count)
        assert np.abs(matrix @ vectors - vectors * np.delete(values, np.s_[count:-count])).max() < 1e-9
        assert_allclose(vectors.T @ vectors, np.eye(min(size, 2 * count)), atol=1e-9)
