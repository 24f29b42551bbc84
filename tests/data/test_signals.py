from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from bci_classics.data.cleaning.signals import (
    FLAT,
    MISSING,
    OFFSET_CUTOFF_HZ,
    Signals,
    bridge,
    find_faults,
    remove_offsets,
    resample,
)


def signals_of(values, rate_hz, breaks=(), cues=(0,)):
    values = np.atleast_2d(values).astype(np.float32)
    edges = np.array([0, *breaks, values.shape[1]])
    return Signals(values, np.zeros(values.shape, np.int8), rate_hz, edges, np.array(cues))


def without_offsets(values, rate_hz=100, lead=200):
    values = np.atleast_2d(values).astype(np.float32)
    remove_offsets(values, rate_hz, lead)
    return values[0]


def sine(frequency_hz, rate_hz, duration_s):
    return np.sin(2 * np.pi * frequency_hz * np.arange(duration_s * rate_hz) / rate_hz)


def test_faults_are_found_and_bridged():
    values = np.array([np.nan, 1, 2, 2, 3, 9, 9, 9, 4, np.inf], dtype=np.float32)
    faults = find_faults(values, longest_flat=2)
    assert faults.tolist() == [MISSING, 0, 0, 0, 0, FLAT, FLAT, FLAT, 0, MISSING]
    assert bridge(values, faults > 0).tolist() == [1, 1, 2, 2, 3, 3, 3, 3, 4, 4]


def test_offset_removal_is_a_first_order_high_pass():
    values = np.random.default_rng(0).normal(0, 10, 9000).cumsum() + 5000
    keep = np.exp(-2 * np.pi * OFFSET_CUTOFF_HZ / 100)
    expected = lfilter([keep, -keep], [1, -keep], values - values[:200].mean())
    np.testing.assert_allclose(without_offsets(values), expected, atol=0.01)


@pytest.mark.parametrize("frequency_hz", [0.1, 1, 5, 30])
def test_offset_removal_keeps_eye_signals_and_rhythms(frequency_hz):
    wave = 50 * sine(frequency_hz, 100, 100)
    result = without_offsets(wave + 30_000)[5000:]
    assert abs(result.mean()) < 0.1
    assert result.std() == pytest.approx(wave.std(), rel=0.05)


@given(st.integers(200, 2999))
def test_nothing_from_the_first_cue_on_changes_an_earlier_sample(sample):
    values = np.random.default_rng(0).normal(size=3000)
    changed = values + 1000 * (np.arange(3000) >= sample)
    np.testing.assert_array_equal(without_offsets(values)[:sample], without_offsets(changed)[:sample])
    before, after = (resample(signals_of(one, 160), 128).values_uv[0] for one in (values, changed))
    earlier = np.arange(len(before)) / 128 < sample / 160
    np.testing.assert_array_equal(before[earlier], after[earlier])


@pytest.mark.parametrize(("old_hz", "new_hz"), [(1000, 250), (160, 128), (256, 250), (250, 128)])
def test_resampling_keeps_rhythms_and_delays_them_by_under_four_samples(old_hz, new_hz):
    for frequency_hz in (10, 30):
        values = resample(signals_of(sine(frequency_hz, old_hz, 4) + 3000, old_hz), new_hz).values_uv[0]
        assert len(values) == 4 * new_hz
        phasor = 2j * np.fft.rfft(values[new_hz:], norm="forward")[3 * frequency_hz]
        assert abs(phasor) == pytest.approx(1, abs=0.01)
        assert 0 < -np.angle(phasor) % (2 * np.pi) / (2 * np.pi * frequency_hz) < 4 / new_hz


def test_resampling_lets_nothing_fold_into_the_bands():
    assert np.abs(resample(signals_of(sine(240, 1000, 2), 1000), 250).values_uv[0, 100:]).max() < 0.01


def test_resampling_moves_cues_faults_and_breaks_along():
    signals = signals_of(np.repeat([0, 500, -900], 1002), 1000, breaks=(1002, 2004), cues=(400, 1002, 2404))
    signals.faults[0, 601] = MISSING
    result = resample(signals, 250)
    assert result.edges.tolist() == [0, 251, 502, 753]
    assert result.cues.tolist() == [100, 251, 602]
    assert np.flatnonzero(result.faults).tolist() == [150]
    assert [set(result.values_uv[0, a:b]) for a, b in pairwise(result.edges)] == [{0}, {500}, {-900}]
