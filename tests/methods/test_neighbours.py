import numpy as np
import pytest
from numpy.testing import assert_array_equal
from sklearn.neighbors import KNeighborsClassifier

from bci_classics.methods.neighbours import predict_neighbours
from tests.oracles.planted import shifted_features


@pytest.mark.parametrize("k", [1, 15])
def test_neighbours_match_scikit_learn(k):
    features, labels = shifted_features(np.random.default_rng(0), 200, 10)
    expected = KNeighborsClassifier(k).fit(features[:80], labels[:80]).predict(features[80:])
    assert_array_equal(predict_neighbours(features[:80], labels[:80], features[80:], k), expected)


@pytest.mark.parametrize(
    ("labels", "position", "k", "expected"),
    [
        pytest.param([0, 1, 1], 0.0, 15, 1, id="all vote when k is too large"),
        pytest.param([0, 1, 2], 1.1, 3, 1, id="the nearest breaks a tied vote"),
        pytest.param([1, 0, 0], 0.5, 1, 1, id="the earlier of two equally near trials counts"),
    ],
)
def test_edge_cases(labels, position, k, expected):
    train = np.array([[0.0], [1.0], [2.0]])
    assert predict_neighbours(train, np.array(labels), np.array([[position]]), k).tolist() == [expected]
