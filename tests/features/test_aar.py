import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter

from bci_classics.features.aar import adaptive_autoregression
from tests.oracles import aar as plain


def autoregressive(coefficients, n_samples, seed=0):
    return lfilter([1], np.r_[1, -np.array(coefficients)], np.random.default_rng(seed).normal(size=n_samples))


def test_aar_converges_to_a_process_and_follows_its_change():
    before, after = [1.2, -0.6, 0], [-0.3, 0.2, 0.4]
    signal = np.concatenate([autoregressive(before, 20_000), autoregressive(after, 20_000)])
    coefficients = adaptive_autoregression(signal, order=3)
    assert_allclose(coefficients[10_000:20_000].mean(axis=0), before, atol=0.04)
    assert_allclose(coefficients[30_000:].mean(axis=0), after, atol=0.04)


@given(seed=st.integers(0, 999), order=st.integers(1, 10), unit=st.sampled_from([1e-6, 1, 1e3]))
def test_aar_follows_its_formula_through_a_burst_in_any_unit(seed, order, unit):
    signal = autoregressive([1.2, -0.6], 400, seed)
    signal[200:205] *= 100
    expected = plain.adaptive_autoregression(signal, order, 0.05)
    assert_allclose(adaptive_autoregression(signal * unit, order, 0.05), expected, atol=1e-8)


def test_with_a_given_variance_the_future_changes_nothing():
    signal = autoregressive([0.5], 200)
    whole = adaptive_autoregression(signal, variance=2.0)
    assert_array_equal(adaptive_autoregression(signal[:50], variance=2.0), whole[:50])


@pytest.mark.parametrize("level", [0.0, 0.1, 7.0])
@pytest.mark.parametrize("n_samples", [0, 3, 1000])
def test_flat_and_short_signals_stay_finite(level, n_samples):
    coefficients = adaptive_autoregression(np.full(n_samples, level))
    assert coefficients.shape == (n_samples, 6)
    assert np.isfinite(coefficients).all()


def test_the_capped_step_survives_a_recording_on_which_the_plain_step_diverges(shared_data):
    channels = mne.io.read_raw_gdf(shared_data / "graz2005" / "O3VR.gdf", verbose="error").get_data()
    for signal in channels:
        assert np.abs(adaptive_autoregression(signal)).max() < 100
    with np.errstate(all="ignore"):
        assert not np.isfinite(plain.adaptive_autoregression(channels[1], capped=False)).all()
