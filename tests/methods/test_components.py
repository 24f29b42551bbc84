import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA

from bci_classics.methods.components import Components, mean_angles_deg, principal_components


def test_components_match_scikit_learn():
    rng = np.random.default_rng(0)
    features = rng.normal(size=(50, 8)) @ rng.normal(size=(8, 8)) + 5
    ours, theirs = principal_components(features), PCA().fit(features)
    assert_allclose(ours.project(features), theirs.transform(features), atol=1e-9)
    assert_allclose(ours.variances, theirs.explained_variance_)
    assert_allclose(ours.explained, theirs.explained_variance_ratio_)
    for share in (0.3, 0.9, 0.95):
        assert ours.count_for_variance(share) == PCA(share).fit(features).n_components_
    assert ours.count_for_variance(1) == 8


@pytest.mark.parametrize(("n_trials", "rank", "expected"), [(4, 10, 3), (50, 6, 6), (7, 0, 0)])
def test_components_stop_at_the_rank(n_trials, rank, expected):
    rng = np.random.default_rng(0)
    features = rng.normal(size=(n_trials, rank)) @ rng.normal(size=(rank, 10)) + 0.1
    assert principal_components(features).axes.shape == (expected, 10)


def test_angles_ignore_the_length_and_sign_of_the_direction():
    components = Components(np.zeros(3), np.eye(3), np.ones(3))
    assert_allclose(components.angles_deg(np.array([-7 * np.sqrt(3), 7, 0])), [30, 60, 90])
    assert_allclose(components.angles_deg(np.zeros(3)), 90)


def test_the_weak_component_that_parts_the_classes_has_the_small_angle():
    rng = np.random.default_rng(0)
    labels = np.arange(600) % 2
    features = (rng.normal(size=(600, 2)) * [10, 1] + np.outer(labels, [0, 3])) @ [[0.6, 0.8], [-0.8, 0.6]]
    training_sets = [rng.permutation(600)[:400] for _ in range(3)]
    angles = mean_angles_deg(principal_components(features), features, labels, training_sets)
    assert_allclose(angles, [90, 0], atol=3)


def test_angles_come_from_the_training_sets_alone():
    noise = np.array([[1.0, 0], [-1, 0], [0, 1], [0, -1]])
    features = np.concatenate([noise, noise + np.array([5, 0]), noise + np.array([0, 5])])
    labels = np.repeat([0, 1, 1], 4)
    components = Components(np.zeros(2), np.eye(2), np.ones(2))
    along_x, along_y = np.r_[0:8], np.r_[0:4, 8:12]
    assert_allclose(mean_angles_deg(components, features, labels, [along_x, along_x, along_y]), [30, 60])
