import numpy as np
from numpy.testing import assert_allclose

from bci_classics.features.covariance import trial_covariances, window_covariances
from tests.features.builders import sinusoid, trials_of


def test_covariance_keeps_the_mean_and_has_double_precision():
    epochs = (np.random.default_rng(0).normal(size=(3, 4, 50)) + 100).astype(np.float32)
    means = epochs.mean(axis=2, dtype=np.float64)
    expected = [
        np.cov(epoch, bias=True) + np.outer(mean, mean) for epoch, mean in zip(epochs, means, strict=True)
    ]
    assert_allclose(trial_covariances(epochs), expected, rtol=1e-12)


def test_a_windows_band_holds_half_the_squared_amplitude_and_nothing_from_outside():
    signal = np.outer([4, -2], sinusoid(10, 640)) + np.outer([0, 6], sinusoid(22, 640))
    signal[:, 384:] = 1000
    (found,) = window_covariances(trials_of(signal, [128]), (1, 2), [(8, 13), (20, 24)])
    assert_allclose(found, [[8, -4, 0, 0], [-4, 2, 0, 0], [0, 0, 0, 0], [0, 0, 0, 18]], atol=1e-4)
