import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from sklearn.svm import SVC

from bci_classics.methods.components import principal_components
from bci_classics.methods.svm import choose_dimension, fit_svm
from bci_classics.methods.svm_solver import Solver
from tests.oracles import svm as with_sklearn
from tests.oracles.planted import shifted_features


@st.composite
def awkward_problems(draw):
    """Unequal classes, ties, repeated trials, and more features than trials or far fewer."""
    rng = np.random.default_rng(draw(st.integers(0, 9999)))
    n_trials = draw(st.integers(4, 30))
    labels = rng.permutation(np.arange(n_trials) < draw(st.integers(2, n_trials - 2))).astype(int)
    features = rng.normal(size=(n_trials, draw(st.integers(1, 10)))) + rng.random() * labels[:, None]
    if draw(st.booleans()):
        features = features.round()
    if draw(st.booleans()):
        features = features[rng.integers(n_trials // 2, size=n_trials)]
    return features * 10.0 ** draw(st.integers(-3, 2)), labels


@pytest.mark.parametrize("c", [1e-3, 1.0, 10.0])
@pytest.mark.parametrize(("n_trials", "n_features"), [(4, 3), (61, 2), (60, 20), (30, 64)])
def test_svm_matches_scikit_learn(n_trials, n_features, c):
    features, labels = shifted_features(np.random.default_rng(0), n_trials, n_features)
    expected = SVC(kernel="linear", C=c, tol=1e-8).fit(features, labels).decision_function(features)
    assert_allclose(fit_svm(features + 1e4, labels, c).decision(features + 1e4), expected, atol=1e-3)


@settings(max_examples=200)
@given(awkward_problems())
def test_the_duality_gap_closes(problem):
    features, labels = problem
    solver = Solver(labels, c=1.0)
    offset = solver.solve(features @ features.T)
    weights, multipliers = solver.duals @ features, solver.duals * solver.signs
    assert solver.duals.sum() == pytest.approx(0, abs=1e-9)
    assert np.all((multipliers > -1e-12) & (multipliers < 1 + 1e-12))
    hinge = np.maximum(0, 1 - solver.signs * (features @ weights + offset)).sum()
    assert weights @ weights / 2 + hinge == pytest.approx(multipliers.sum() - weights @ weights / 2, abs=1e-5)


@settings(max_examples=200)
@given(awkward_problems())
def test_leave_one_out_counts_as_training_anew_does(problem):
    features, labels = problem
    decisions = [
        fit_svm(np.delete(features, out, axis=0), np.delete(labels, out)).decision(features[out])
        for out in range(len(labels))
    ]
    margins = (2 * labels - 1) * decisions
    errors = Solver(labels, c=1.0).leave_one_out_errors(features @ features.T, limit=len(labels))
    assert np.sum(margins < -1e-6) <= errors <= np.sum(margins < 1e-6)


@pytest.mark.parametrize("shift", [0, 1])
@pytest.mark.parametrize(("n_trials", "n_features", "c"), [(4, 9, 1), (9, 12, 1), (24, 12, 1), (30, 6, 0.05)])
def test_the_dimension_is_that_of_scikit_learn(n_trials, n_features, c, shift):
    features, labels = shifted_features(np.random.default_rng(n_trials), n_trials, n_features, shift)
    scores = principal_components(features).project(features)
    assert choose_dimension(scores, labels, c) == with_sklearn.choose_dimension(scores, labels, c)


@pytest.mark.parametrize("seed", range(2))
def test_each_tie_break_takes_its_place_among_scikit_learns_ties(seed):
    features, labels = shifted_features(np.random.default_rng(seed), 14, 9, 1.5)
    scores = principal_components(features).project(features)
    errors = np.array([with_sklearn.leave_one_out_errors(scores[:, : k + 1], labels) for k in range(9)])
    ties = np.flatnonzero(errors == errors.min()) + 1
    found = [choose_dimension(scores, labels, 1, name) for name in ("smallest", "median", "largest")]
    assert found == [ties[0], ties[(len(ties) - 1) // 2], ties[-1]]
    assert len(ties) > 1


def test_the_dimension_ends_at_the_planted_column():
    rng = np.random.default_rng(0)
    labels = np.arange(80) % 2
    scores = rng.normal(size=(80, 64))
    scores[:, 6] += 20 * labels
    assert choose_dimension(scores, labels) == 7


def test_a_lone_trial_is_wrong_when_left_out():
    features = np.array([[0.0], [1.0], [2.0], [9.0]])
    assert Solver(np.array([0, 0, 0, 1]), c=1.0).leave_one_out_errors(features @ features.T, limit=4) == 1


def test_missing_values_are_refused():
    with pytest.raises(ValueError, match="finite"):
        fit_svm(np.array([[0.0], [np.nan]]), np.array([0, 1]))
