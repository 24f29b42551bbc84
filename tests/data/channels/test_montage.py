"""Channels: which are used, under which names and where."""

from dataclasses import replace

import numpy as np
import pytest

from bci_classics.data.cleaning import clean
from bci_classics.errors import InputError
from tests.data.builders import bare_subject, drops, noise_run


def test_files_are_aligned_by_channel_and_not_by_row():
    first = noise_run(0, channels=("C3..", "Cz..", "C4..", "Ch1"))
    second = noise_run(1, channels=("CH1", "EEG C4-REF", "Pz", "c3"), name="b.edf")
    cleaned = clean([first, second], bare_subject())
    assert cleaned.trials.channels == ("C3", "C4", "Ch1")
    expected = np.hstack([first.signal_uv[[0, 2, 3]], second.signal_uv[[3, 1, 0]]])
    np.testing.assert_allclose(cleaned.trials.signal_uv, expected, atol=2)
    assert "Channels left out because they are not in b.edf: Cz." in cleaned.notes
    assert "Channels left out because they are not in a.edf: Pz." in cleaned.notes


def test_eye_trigger_and_excluded_channels_stay_out_of_the_eeg():
    run = noise_run(channels=("Status", "C3", "Fp1.", "VEOG", "C4", "T7"))
    run = replace(run, kinds=("other", "eeg", "eeg", "eog", "eeg", "eeg"))
    run.signal_uv[3, run.cues[1] + 9] = 5000
    cleaned = clean([run], bare_subject(eog_channels=["fp1"], exclude_channels=["t3"]))
    assert (cleaned.trials.channels, drops(cleaned)) == (("C3", "C4"), {})
    np.testing.assert_allclose(cleaned.trials.eog_uv, run.signal_uv[[2, 3]], atol=12)
    assert [note.rpartition(": ")[2] for note in cleaned.notes] == ["Status.", "T7."]


@pytest.mark.parametrize("value", [0, np.nan])
@pytest.mark.parametrize("max_flat", [0.25, None])
def test_a_channel_that_is_dead_in_one_of_two_files_is_left_out(value, max_flat):
    runs = [noise_run(0), noise_run(1)]
    runs[1].signal_uv[1] = value
    cleaned = clean(runs, bare_subject(artefacts={"max_flat": max_flat}))
    assert (cleaned.trials.channels, len(cleaned.trials)) == (("C3", "C4"), 40)
    assert cleaned.notes[0].endswith("allows: Cz.")
    trials = clean(runs, bare_subject(artefacts={"max_flat": max_flat, "max_faulty_share": 0.6})).trials
    assert (trials.channels, len(trials)) == (("C3", "Cz", "C4"), 20)


def test_an_amplifier_that_drops_out_kills_no_channel():
    run = noise_run(channels=("C3", "C4", "Cz", "EOG"), n_eog=1)
    run.signal_uv[:, : run.cues[10] - 100] = 0
    run.signal_uv[2] = 0
    trials = clean([run], bare_subject()).trials
    assert (trials.channels, len(trials.eog_uv), len(trials)) == (("C3", "C4"), 1, 10)


def test_faults_of_eye_channels_cost_no_trial_and_are_noted():
    run = noise_run(channels=("C3", "C4", "HEOG", "VEOG"), n_eog=2)
    run.signal_uv[2] = np.nan
    run.signal_uv[3, run.cues[0] + 5] = np.nan
    cleaned = clean([run], bare_subject())
    assert (len(cleaned.trials), len(cleaned.trials.eog_uv)) == (20, 1)
    assert np.isfinite(cleaned.trials.eog_uv).all()
    assert [note.rpartition(": ")[2] for note in cleaned.notes] == ["HEOG.", "VEOG."]


def test_bipolar_is_told_from_the_names_unless_the_config_says():
    pairs, sites = noise_run(0, channels=("FC3-CP3", "+C4a-C4p")), noise_run(1, channels=("C3", "C4"))
    trials = clean([pairs], bare_subject()).trials
    assert (trials.bipolar, trials.channels) == (True, ("C3", "C4"))
    assert not clean([sites], bare_subject()).trials.bipolar
    assert clean([pairs, sites], bare_subject(bipolar=True)).trials.bipolar
    with pytest.raises(InputError, match="Set `bipolar`"):
        clean([pairs, sites], bare_subject())
    mixed = clean([noise_run(channels=("C3", "C4", "FCz-CPz"))], bare_subject())
    assert "All count as referential" in mixed.notes[0]


def test_positions_come_from_the_config_then_from_the_source_that_covers_more():
    run = noise_run(channels=("C4", "E1", "E2", "E3"))
    run = replace(run, positions={"C4": (0.5, 0.1), "E1": (0.1, 0.2), "E2": (0.2, 0.2)})
    cleaned = clean([run], bare_subject(positions={"e2": (0, 0)}))
    np.testing.assert_array_equal(
        cleaned.trials.positions, [(0.5, 0.1), (0.1, 0.2), (0, 0), (np.nan, np.nan)]
    )
    assert cleaned.notes[0].startswith("No position is known for E3.")
    standard = replace(noise_run(channels=("C4",)), positions={"C4": (0.5, 0.1)})
    assert clean([standard], bare_subject()).trials.positions.tolist() == [[0.4, 0]]


@pytest.mark.parametrize(
    ("caps", "settings", "message"),
    [
        ([("C3", "CP4")], {"exclude_channels": ["CP44"]}, 'no recording has. Did you mean "CP4"'),
        ([("C3", "c3.")], {}, 'two channels that mean C3: "C3" and "c3."'),
        ([("C3",)], {"eog_channels": ["C3"]}, "no EEG channel among C3"),
        ([("C3",), ("C4",)], {}, "no EEG channel in common"),
    ],
)
def test_unusable_caps_are_refused(caps, settings, message):
    with pytest.raises(InputError, match=message):
        clean([noise_run(channels=cap) for cap in caps], bare_subject(**settings))


def test_one_of_two_twins_can_be_excluded_by_its_spelling():
    run = noise_run(channels=("C3", "c3."))
    trials = clean([run], bare_subject(exclude_channels=["C3"])).trials
    np.testing.assert_allclose(trials.signal_uv, run.signal_uv[1:], atol=2)
