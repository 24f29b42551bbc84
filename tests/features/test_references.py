import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from bci_classics.data.simulator import CAP
from bci_classics.errors import UnmetNeed
from bci_classics.features.references import all_references, spell_out
from tests.features.builders import noise_trials, positions_of

TEN_TWENTY = ("Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "T7", "C3", "Cz", "C4", "T8")
TEN_TWENTY += ("P7", "P3", "Pz", "P4", "P8", "O1", "O2")


def references_of(channels, **fields):
    return all_references(noise_trials(1, channels, **fields))


def weights(name, site, channels=CAP):
    (row,) = references_of(channels)[name].pick([site]).matrix
    return {channel: weight for channel, weight in zip(channels, row, strict=True) if weight}


@pytest.mark.parametrize("name", ["graz", "bipolar"])
def test_the_graz_channels_span_c3_cz_and_c4(name):
    for column in "3z4":
        assert weights(name, f"C{column}") == {f"FC{column}": 1, f"CP{column}": -1}


@pytest.mark.parametrize(
    ("channels", "made_of"),
    [(("CP3", "FC3"), "FC3-CP3"), (TEN_TWENTY, "F3-P3"), (("C3", "Cz", "C4"), "C3")],
)
def test_a_smaller_cap_gives_the_best_pair_that_it_has(channels, made_of):
    assert spell_out(references_of(channels)["graz"].pick(["C3"]), channels) == [made_of]


@pytest.mark.parametrize(
    ("name", "site", "around"),
    [
        ("small_laplacian", "C3", "FC3 CP3 C5 C1"),
        ("small_laplacian", "Cz", "FCz CPz C1 C2"),
        ("large_laplacian", "C3", "F3 P3 T7 Cz"),
        ("large_laplacian", "C4", "F4 P4 T8 Cz"),
    ],
)
def test_laplacians_take_the_neighbours_of_the_10_10_system(name, site, around):
    assert weights(name, site) == {site: 1} | dict.fromkeys(around.split(), -0.25)


def test_the_weighted_laplacian_weighs_by_inverse_distance_and_keeps_every_channel():
    around = ["FC3", "CP3", "C5", "C1"]
    closeness = 1 / np.linalg.norm(positions_of(around) - positions_of(["C3"]), axis=1)
    expected = {"C3": 1} | dict(zip(around, -closeness / closeness.sum(), strict=True))
    assert weights("weighted_laplacian", "C3") == pytest.approx(expected, abs=1e-5)
    assert references_of(CAP)["weighted_laplacian"].channels == CAP


@pytest.mark.parametrize(
    "name", ["car", "bipolar", "small_laplacian", "large_laplacian", "weighted_laplacian"]
)
def test_a_signal_common_to_all_electrodes_cancels(name):
    assert_allclose(references_of(CAP)[name].matrix.sum(axis=1), 0, atol=1e-12)


def test_border_electrodes_are_dropped():
    references = references_of(CAP)
    bipolar, small, large = (
        set(references[name].channels) for name in ("bipolar", "small_laplacian", "large_laplacian")
    )
    assert large < small < bipolar
    assert not bipolar & {"Fp1", "Fpz", "Fp2", "Iz", "T9", "T10"}


@pytest.mark.parametrize(
    "name", ["graz", "car", "bipolar", "small_laplacian", "large_laplacian", "weighted_laplacian"]
)
@given(seed=st.integers(0, 999))
def test_references_ignore_channel_order(name, seed):
    order = np.random.default_rng(seed).permutation(len(CAP))
    usual, shuffled = (references_of(channels)[name] for channels in (CAP, [CAP[index] for index in order]))
    assert sorted(shuffled.channels) == sorted(usual.channels)
    assert_allclose(shuffled.pick(usual.channels).matrix, usual.matrix[:, order])


def test_the_average_reference_subtracts_the_mean_from_signals_and_covariances_alike():
    trials = noise_trials(1, TEN_TWENTY)
    car, expected = all_references(trials)["car"], trials.signal_uv - trials.signal_uv.mean(axis=0)
    assert_allclose(car.apply(trials).signal_uv, expected, atol=1e-4)
    assert_allclose(car.project(np.cov(trials.signal_uv)), np.cov(expected), atol=1e-4)


def test_bipolar_recordings_are_left_as_they_are():
    for reference in references_of(CAP, bipolar=True).values():
        assert_array_equal(reference.matrix, np.eye(64))


def test_without_positions_no_reference_rests_on_neighbours():
    assert set(references_of([f"lead {n}" for n in range(8)])) == {"referential", "graz", "car"}


def test_channels_are_picked_in_any_spelling_and_a_missing_one_is_named():
    recorded = references_of(("C3", "T7", "C4"))["referential"]
    assert recorded.pick(["c4", "T3", "EEG C3-REF"]).channels == ("C4", "T7", "C3")
    with pytest.raises(UnmetNeed, match=r"no channel Cz;.*`channels`.*C3, T7, C4"):
        recorded.pick(["C3", "Cz"])
