import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from sklearn.preprocessing import StandardScaler

from bci_classics.evaluation.relevance import online_bands, relevance_runs, select, standardise

FREQUENCIES_HZ = np.arange(9, 29)


def bands_of(c3, c4):
    """The on-line bands, from each channel's relevance at its selected frequencies."""
    relevance = np.array([own.get(frequency, 0) for own in (c3, c4) for frequency in FREQUENCIES_HZ])
    return online_bands(np.tile(relevance, (3, 1)), relevance > 0, FREQUENCIES_HZ)


def test_standardising_equals_scikit_learns_even_for_a_constant_feature():
    known, new = np.random.default_rng(0).normal(5, 3, (2, 30, 4))
    known[:, 2] = 7
    assert_allclose(standardise(new, known), StandardScaler().fit(known).transform(new))


def test_planted_features_are_selected_and_lead_whatever_their_unit():
    rng, labels = np.random.default_rng(0), np.arange(200) % 2
    features = rng.normal(size=(200, 12))
    features[:, [1, 4, 9]] += 1.5 * labels[:, None]
    runs = relevance_runs(features * np.logspace(-6, 5, 12), labels, 20, rng)
    assert_allclose(runs.sum(axis=1), 1)
    assert np.flatnonzero(select(runs)).tolist() == [1, 4, 9]


def test_a_feature_must_be_both_large_and_steady():
    runs = np.full((10, 10), 0.02)
    runs[:, :3] = 0.25, 0.2, 0.12
    runs[:6, 3] = 0.15
    runs[:, 4] = 0.09
    assert np.flatnonzero(select(runs)).tolist() == [0, 1, 2]


@given(seed=st.integers(0, 999), concentration=st.sampled_from([0.05, 1, 100]))
def test_the_two_most_relevant_features_are_always_selected(seed, concentration):
    runs = np.random.default_rng(seed).dirichlet(np.full(8, concentration), 5)
    assert select(runs)[np.argsort(np.median(runs, axis=0))[-2:]].all()


def test_on_line_bands_join_the_channels_and_keep_the_two_heaviest_stretches():
    c3, c4 = {10: 0.1, 11: 0.1, 17: 0.15, 28: 0.2}, {12: 0.05, 28: 0.1}
    assert bands_of(c3, c4) == bands_of(c4, c3) == [(10, 12), (28, 28)]


def test_one_stretch_gives_one_band():
    assert bands_of({9: 0.5}, {10: 0.5}) == [(9, 10)]
