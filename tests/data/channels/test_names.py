import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci_classics.data.channels.names import is_bipolar, standard_name, standard_names, standard_position
from bci_classics.data.simulator import CAP


@pytest.mark.parametrize(
    "spelling",
    [
        "C3..",
        "c3",
        " C3 ",
        "EEG C3-REF",
        "EEG-C3",
        "EEG:C3",
        "C3-A2",
        "C3-LE",
        "C3 (uV)",
        "+C3a-C3p",
        "FC3-CP3",
    ],
)
def test_spellings_of_c3(spelling):
    assert standard_name(spelling) == "C3"


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("Fcz.", "FCz"),
        ("FP1", "Fp1"),
        ("T3", "T7"),
        ("fcz - cpz", "Cz"),
        ("CP4-FC4", "C4"),
        ("c3-c4", "C3-C4"),
        ("EEG 001 ", "EEG 001"),
        ("CFC3", "CFC3"),
    ],
)
def test_other_names(spelling, name):
    assert standard_name(spelling) == name


@given(st.sampled_from(CAP), st.sampled_from(["", "EEG ", "eeg_"]), st.sampled_from(["", "..", "-Ref", " "]))
def test_case_prefix_and_padding_do_not_matter(site, prefix, suffix):
    assert standard_name(prefix + site.swapcase() + suffix) == site


@given(st.text(alphabet="CFPz34ap-+. EG", max_size=9))
def test_a_standard_name_stays_as_it_is(name):
    assert standard_name(standard_name(name)) == standard_name(name)


def test_landmarks_of_the_flattened_head():
    expected = {"Cz": (0, 0), "C4": (0.4, 0), "c3..": (-0.4, 0), "T8": (0.8, 0), "Fz": (0, 0.4), "Ch1": None}
    assert {name: standard_position(name) for name in expected} == expected


def test_positions_agree_with_the_montage_of_mne():
    places = mne.channels.make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    right, front, up = np.array([places[name] for name in CAP]).T
    ours = np.array([complex(*standard_position(name)) for name in CAP])
    polar = np.arctan2(np.hypot(right, front), up) / (np.pi / 2) * np.exp(1j * np.arctan2(front, right))
    np.testing.assert_allclose(ours, polar, atol=2e-3)


@pytest.mark.parametrize(
    ("spellings", "names", "bipolar"),
    [
        (["FC3-CP3", "FC4-CP4"], ["C3", "C4"], True),
        (["C3-Cz", "C4-Cz", "Pz-Cz"], ["C3", "C4", "Pz"], False),
        (["C3-A2", "C4-A1"], ["C3", "C4"], False),
        (["C3", "C4", "FC3-CP3"], ["C3", "C4", "FC3-CP3"], False),
        (["FC3-CP3", "C5-C1", "FC4-CP4"], ["FC3-CP3", "C5-C1", "C4"], True),
    ],
)
def test_a_cap_is_read_as_a_whole(spellings, names, bipolar):
    assert (standard_names(spellings), is_bipolar(spellings)) == (names, bipolar)
