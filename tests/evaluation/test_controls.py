from dataclasses import replace

import numpy as np
import pytest

from bci_classics.data.loading import load_trials
from bci_classics.evaluation.controls import subject_controls
from tests.data.builders import subjects_of
from tests.features.builders import add_rhythm, during, noise_trials

FEW = ("C3", "C4", "AF7", "AF8")
ENOUGH_FOR_CSP = (*FEW, "FC3", "FC4", "CP3", "CP4")
PERMUTATIONS = 200


def controls_of(trials, permutations=PERMUTATIONS):
    return {row["control"]: row for row in subject_controls(trials, permutations, np.random.default_rng(0))}


def flags_of(controls):
    return {name for name, row in controls.items() if row["flagged"]}


def with_erd(window_s=(0, 3), channels=FEW):
    """Each hand halves a rhythm of 11 Hz over the opposite side."""
    trials = noise_trials(60, channels)
    for row, hand in enumerate(["right_hand", "left_hand"]):
        add_rhythm(trials, row, hand, window_s, 11 + row / 7, size_uv=10, share_left=0.5)
    return trials


def gaze_uv(trials):
    gaze = np.zeros(trials.signal_uv.shape[1], dtype=np.float32)
    gaze[during(trials, (0.2, 2), trials.labels == "left_hand")] = 15
    return gaze


@pytest.mark.parametrize("channels", [FEW, ENOUGH_FOR_CSP])
def test_an_effect_that_starts_at_the_very_cue_beats_every_shuffle_and_raises_no_flag(channels):
    controls = controls_of(with_erd(channels=channels))
    assert flags_of(controls) == set()
    assert controls["permutation"]["p_value"] == pytest.approx(1 / (PERMUTATIONS + 1))
    assert controls["permutation"]["accuracy"] == pytest.approx(50, abs=2)


@pytest.mark.parametrize("channels", [FEW, ENOUGH_FOR_CSP])
def test_an_effect_before_the_cue_is_flagged(channels):
    assert flags_of(controls_of(with_erd((-1.5, 3), channels))) == {"pre_cue"}


def test_gaze_is_flagged_at_the_forehead():
    trials = with_erd()
    trials.signal_uv[2:] += [gaze_uv(trials), -gaze_uv(trials)]
    controls = controls_of(trials)
    assert flags_of(controls) == {"eyes"}
    assert "AF7, AF8" in controls["eyes"]["detail"]


def test_gaze_is_flagged_in_the_eog():
    trials = with_erd(channels=("C3", "C4", "Cz"))
    controls = controls_of(replace(trials, eog_uv=trials.signal_uv[2:] + gaze_uv(trials)))
    assert flags_of(controls) == {"eyes"}
    assert "EOG" in controls["eyes"]["detail"]


def test_noise_does_no_better_than_its_shuffles_even_with_unequal_classes():
    labels = np.resize(["left_hand", "left_hand", "left_hand", "right_hand"], 60)
    controls = controls_of(noise_trials(60, FEW, labels=labels))
    assert flags_of(controls) == {"permutation"}
    assert controls["permutation"]["accuracy"] == pytest.approx(50, abs=2)


def test_p_values_of_noise_are_uniform_on_average():
    subjects = (noise_trials(30, FEW, seed=seed) for seed in range(20))
    p_values = [
        row["p_value"] for trials in subjects for row in controls_of(trials, 19).values() if "p_value" in row
    ]
    assert np.mean(p_values) == pytest.approx(10.5 / 20, abs=3 * np.sqrt(1 / 12 / len(p_values)))


def test_a_control_that_cannot_run_says_why_and_flags_nothing():
    trials = with_erd(channels=("C3", "C4"))
    controls = controls_of(replace(trials, spans=trials.cues[:, None] + [0, 3 * 128]))
    assert flags_of(controls) == set()
    assert controls["eyes"]["detail"].startswith("not run: has no EOG")
    assert controls["pre_cue"]["detail"].startswith("not run: has too little signal before the cue")
    assert all("needs 10 trials" in row["detail"] for row in controls_of(noise_trials(8)).values())


@pytest.mark.parametrize("subject_id", ["sim01", "sim02", "sim03", "sim04"])
def test_the_demo_has_no_flag_but_for_its_subject_without_an_effect(subject_id):
    (subject,) = subjects_of(".", {"dataset": "simulated", "ids": [subject_id]})
    expected = {"permutation"} if subject_id == "sim04" else set()
    assert flags_of(controls_of(load_trials(subject, seed=0).trials)) == expected


@pytest.mark.parametrize("subject_id", ["S001", "S007", "S042"])
def test_the_known_gaze_of_physionet_is_flagged(shared_data, subject_id):
    (subject,) = subjects_of(shared_data, {"dataset": "physionet", "ids": [subject_id]})
    assert controls_of(load_trials(subject, seed=0).trials)["eyes"]["flagged"]
