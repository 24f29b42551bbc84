import numpy as np
from numpy.testing import assert_allclose

from bci_classics.features.covariance import trial_covariances


def test_covariance_keeps_the_mean_and_has_double_precision():
    epochs = (np.random.default_rng(0).normal(size=(3, 4, 50)) + 100).astype(np.float32)
    means = epochs.mean(axis=2, dtype=np.float64)
    expected = [
        np.cov(epoch, bias=True) + np.outer(mean, mean) for epoch, mean in zip(epochs, means, strict=True)
    ]
    assert_allclose(trial_covariances(epochs), expected, rtol=1e-12)
