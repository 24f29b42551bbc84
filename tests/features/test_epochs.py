"""The signal here is a ramp, so that each value tells which sample it came from."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from bci_classics.features.epochs import cut, sample_offsets
from tests.features.builders import trials_of

SPANS = np.array([[0, 500], [500, 900], [900, 1500]])


def ramp(cues):
    return trials_of(np.arange(1500), cues, rate_hz=100, spans=SPANS)


def test_a_window_holds_its_start_and_not_its_end():
    (epoch,) = cut(ramp([1000]), (0.25, 1.25))
    assert_array_equal(epoch[0], np.arange(1025, 1125))


@given(start=st.integers(-200, 200), count=st.integers(1, 400), rate_hz=st.sampled_from([100, 125, 160]))
def test_rounding_of_seconds_costs_no_sample(start, count, rate_hz):
    offsets = sample_offsets((start / rate_hz, (start + count) / rate_hz), rate_hz)
    assert_array_equal(offsets, np.arange(start, start + count))


@pytest.mark.parametrize("rate_hz", [100, 125, 128, 250.5])
def test_a_window_that_ends_with_the_trial_stays_inside_it(rate_hz):
    assert sample_offsets((0.25, 3.5), rate_hz)[-1] + 1 <= 3.5 * rate_hz


@given(lead=st.integers(0, 100), margin=st.integers(0, 1000))
def test_a_margin_is_mirrored_at_a_gap_as_numpy_pads(lead, margin):
    (epoch,) = cut(ramp([500 + lead]), (0, 3), margin)
    padded = np.pad(np.arange(500, 900), margin, mode="reflect")
    assert_array_equal(epoch[0], padded[lead : lead + 300 + 2 * margin])


@given(lead=st.integers(50, 100), margin=st.integers(0, 300))
def test_a_margin_before_the_cue_is_mirrored_at_the_cue(lead, margin):
    (epoch,) = cut(ramp([500 + lead]), (-0.5, 0), margin, stop_at_cue=True)
    padded = np.pad(np.arange(500, 500 + lead), margin, mode="reflect")
    assert_array_equal(epoch[0], padded[lead - 50 :])


def test_each_trial_reads_its_own_span_alone():
    epochs = cut(ramp([0, 500, 1200]), (0, 3), margin=600)
    assert [[epoch.min(), epoch.max() + 1] for epoch in epochs] == SPANS.tolist()
