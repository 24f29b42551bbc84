import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mne.decoding import CSP
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import eigh

from bci_classics.features.covariance import trial_covariances
from bci_classics.methods.discriminant import fit_lda
from bci_classics.methods.spatial_filters import fit_csp, predict_csp_lda
from tests.oracles import csp as with_mne
from tests.oracles.planted import mixed_sources, random_splits

each_average = pytest.mark.parametrize("average", ["mean", "median"])


def cosines(rows, others):
    return np.abs((rows * others).sum(axis=1)) / np.linalg.norm(rows, axis=1) / np.linalg.norm(others, axis=1)


def features_of(epochs, labels, **options):
    covariances = trial_covariances(epochs)
    return fit_csp(covariances, labels, **options).outer(2).log_variance(covariances)


@pytest.mark.parametrize("normalise_trace", [True, False])
def test_filters_and_patterns_match_mne(normalise_trace):
    epochs, labels, _ = mixed_sources(np.random.default_rng(0), 41, 8, 100)
    ours = fit_csp(trial_covariances(epochs), labels, normalise_trace=normalise_trace)
    scaled = with_mne.unit_power(epochs) if normalise_trace else epochs
    theirs = CSP(component_order="alternate").fit(scaled, labels)
    alternating = [0, 7, 1, 6, 2, 5, 3, 4]
    assert_allclose(cosines(ours.filters[alternating], theirs.filters_), 1, atol=1e-6)
    assert_allclose(cosines(ours.patterns[alternating], theirs.patterns_), 1, atol=1e-6)


def test_eigenvalues_and_variances_follow_their_definitions():
    epochs, labels, _ = mixed_sources(np.random.default_rng(0), 20, 5, 100)
    covariances = trial_covariances(epochs)
    first, second = covariances[::2].mean(axis=0), covariances[1::2].mean(axis=0)
    csp = fit_csp(covariances, labels, normalise_trace=False)
    assert_allclose(csp.eigenvalues, eigh(first, first + second, eigvals_only=True)[::-1])
    assert_allclose(csp.filters @ csp.patterns.T, np.eye(5), atol=1e-9)
    variances = (csp.filters @ epochs).var(axis=2)
    assert_allclose(np.exp(csp.log_variance(covariances, relative=False)), variances)
    assert_allclose(np.exp(csp.log_variance(covariances)), variances / variances.sum(axis=1, keepdims=True))
    assert_array_equal(csp.outer(2).filters, csp.filters[[0, 1, 3, 4]])
    assert_array_equal(csp.outer(3).filters, csp.filters)


@each_average
def test_patterns_find_the_planted_sources_under_an_average_reference(average):
    epochs, labels, mixing = mixed_sources(np.random.default_rng(0), 80, 16, 200)
    referenced = (epochs - epochs.mean(axis=1, keepdims=True)).astype(np.float32)
    csp = fit_csp(trial_covariances(referenced), labels, average=average)
    assert csp.filters.shape == (15, 16)
    assert cosines(csp.outer(1).patterns, (mixing - mixing.mean(axis=0)).T[:2]).min() > 0.99


@each_average
@given(seed=st.integers(0, 999))
def test_features_ignore_channel_order_trial_gain_and_a_flat_channel(average, seed):
    rng = np.random.default_rng(seed)
    epochs, labels, _ = mixed_sources(rng, 20, 6, 50)
    changed = np.pad(epochs, [(0, 0), (0, 1), (0, 0)])[:, rng.permutation(7)]
    changed *= 10.0 ** rng.integers(-6, 6, size=(20, 1, 1))
    expected = features_of(epochs, labels, average=average)
    assert_allclose(features_of(changed, labels, average=average), expected, atol=1e-5)


@pytest.mark.parametrize("normalise_trace", [True, False])
def test_one_spoiled_trial_moves_the_mean_but_not_the_median(normalise_trace):
    rng = np.random.default_rng(0)
    epochs, labels, _ = mixed_sources(rng, 40, 16, 200)
    spoiled = epochs.copy()
    spoiled[0, 3] += 100 * epochs.std() * rng.normal(size=200)

    def likeness(average):
        options = {"average": average, "normalise_trace": normalise_trace}
        fits = (fit_csp(trial_covariances(data), labels, **options) for data in (epochs, spoiled))
        return cosines(*(fit.outer(1).patterns for fit in fits)).min()

    assert likeness("mean") < 0.7
    assert likeness("median") > 0.999


@each_average
def test_a_flat_trial_gives_finite_features(average):
    epochs, labels, _ = mixed_sources(np.random.default_rng(0), 10, 6, 50)
    epochs[3] = 0
    assert np.isfinite(features_of(epochs, labels, average=average)).all()


def test_the_pipeline_predicts_as_mne_with_scikit_learn_does():
    rng = np.random.default_rng(0)
    epochs, labels, _ = mixed_sources(rng, 60, 10, 100, gain=1.1)
    splits = random_splits(rng, labels, 5)
    ours = predict_csp_lda(trial_covariances(epochs), labels, splits)
    assert_array_equal(ours, with_mne.predict_csp_lda(epochs, labels, splits))


@given(seed=st.integers(0, 999), n_channels=st.integers(2, 7), pairs=st.integers(1, 3))
def test_the_pipeline_equals_its_steps_on_the_training_trials_alone(seed, n_channels, pairs):
    rng = np.random.default_rng(seed)
    epochs, labels, _ = mixed_sources(rng, 40, n_channels, 30, gain=1.1)
    covariances = trial_covariances(epochs)
    splits = [(rng.integers(25, size=30), np.arange(25, 40)), (np.arange(10, 40), np.arange(10))]
    for (train, test), ours in zip(splits, predict_csp_lda(covariances, labels, splits, pairs), strict=True):
        features = fit_csp(covariances[train], labels[train]).outer(pairs).log_variance(covariances)
        assert_array_equal(ours, fit_lda(features[train], labels[train]).predict(features[test]))
