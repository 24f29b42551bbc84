import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bci_classics.methods.discriminant import fit_lda
from tests.oracles.planted import shifted_features


@pytest.mark.parametrize(("n_trials", "n_features"), [(60, 5), (12, 30)])
def test_lda_matches_scikit_learn_on_unequal_classes(n_trials, n_features):
    rng = np.random.default_rng(0)
    labels = (np.arange(n_trials) % 3 == 0).astype(int)
    features = (rng.normal(size=(n_trials, n_features)) + labels[:, None]) @ rng.random((n_features,) * 2)
    test = rng.normal(size=(50, n_features))
    theirs = LinearDiscriminantAnalysis(priors=[0.5, 0.5]).fit(features, labels).decision_function(test)
    ours = fit_lda(features, labels).decision(test)
    assert_allclose(ours / np.linalg.norm(ours), theirs / np.linalg.norm(theirs), atol=1e-8)


def test_shrinkage_matches_scikit_learn():
    features, labels = shifted_features(np.random.default_rng(0), 20, 30)
    theirs = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.3).fit(features, labels)
    assert_allclose(fit_lda(features, labels, 0.3).decision(features), theirs.decision_function(features))


@given(seed=st.integers(0, 999))
def test_units_copies_and_constants_change_no_decision(seed):
    rng = np.random.default_rng(seed)
    features, labels = shifted_features(rng, 31, 4)
    padded = np.column_stack([features, features[:, 0] - features[:, 1], np.full(31, 0.1)])
    padded *= 10.0 ** rng.integers(-9, 9, size=6)
    expected = fit_lda(features, labels).decision(features)
    assert_allclose(fit_lda(padded, labels).decision(padded), expected, atol=1e-8)


def test_one_trial_per_class_is_split_midway():
    lda = fit_lda(np.array([[4.0], [2.0]]), np.array([0, 1]))
    assert_array_equal(lda.predict(np.array([[2.9], [3.1]])), [1, 0])


@pytest.mark.parametrize("labels", [[0, 0, 0], [1, 1, 1], [0, 1, 2]])
def test_anything_but_two_classes_is_refused(labels):
    with pytest.raises(ValueError, match="classes 0 and 1"):
        fit_lda(np.eye(3), np.array(labels))
