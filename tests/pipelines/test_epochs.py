from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci_classics.errors import UnmetNeed
from bci_classics.pipelines.epochs import make_epochs
from bci_classics.settings.pipelines import EpochSettings
from tests.pipelines.builders import planted


@given(st.sampled_from([100, 125, 128, 160, 250, 256, 199.7]), st.floats(0.5, 5))
def test_at_any_rate_an_epoch_is_the_rhythm_from_the_cue_on_at_128_hz(rate_hz, length_s):
    cues = ((5 + 5 * np.arange(40)) * rate_hz).astype(int)
    times_s = np.arange(round(210 * rate_hz)) / rate_hz
    signal_uv = 10 * np.sin(2 * np.pi * 17 * times_s) + 50 * np.sin(2 * np.pi * times_s)
    trials = replace(
        planted(40),
        signal_uv=signal_uv[None],
        channels=("C3",),
        rate_hz=rate_hz,
        cues=cues,
        spans=np.array([[0, len(times_s)]]),
    )
    layout, epochs = make_epochs(trials, EpochSettings(length=length_s))
    assert layout.n_samples == epochs.shape[2] == int(min(length_s, 4) * 128 + 1e-6)
    expected = 10 * np.sin(2 * np.pi * 17 * (times_s[cues, None] + np.arange(layout.n_samples) / 128))
    np.testing.assert_allclose(epochs[:, 0], expected, atol=0.1)


def test_executed_trials_are_left_out_beside_imagined_ones():
    trials = replace(planted(), executed=np.arange(80) < 30)
    layout, epochs = make_epochs(trials, EpochSettings(classes=["right_hand", "left_hand"]))
    assert len(epochs) == 50
    assert list(layout.task.labels) == list(trials.labels[30:] == "left_hand")


def test_a_class_that_the_subject_lacks_is_an_unmet_need():
    with pytest.raises(UnmetNeed, match=r"10 trials each of left_hand, feet.*under `ranking`"):
        make_epochs(planted(), EpochSettings(classes=["left_hand", "feet"]))
