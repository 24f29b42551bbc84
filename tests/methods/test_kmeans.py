import numpy as np
from numpy.testing import assert_allclose
from sklearn.cluster import KMeans
from sklearn.metrics import pairwise_distances_argmin

from bci_classics.methods.kmeans import cluster_centres


def test_scikit_learn_cannot_improve_the_centres():
    rng = np.random.default_rng(0)
    features = rng.normal(size=(70, 5))
    centres = cluster_centres(features, 3, rng)
    assert_allclose(KMeans(3, init=centres, tol=0).fit(features).cluster_centers_, centres, atol=1e-12)


def test_outliers_get_no_cluster_of_their_own():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        features = rng.normal(size=(20, 30))
        features[:2] *= 2
        clusters = pairwise_distances_argmin(features, cluster_centres(features, 3, rng))
        assert np.bincount(clusters, minlength=3).min() >= 3


def test_a_class_of_few_trials_gets_one_centre_each():
    features = np.array([[0.0], [5.0]])
    assert sorted(cluster_centres(features, 3, np.random.default_rng(0)).ravel()) == [0, 5]
