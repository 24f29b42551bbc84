import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from bci_classics.methods.lvq_rules import train_dslvq, train_lvq1, train_lvq3
from tests.oracles import lvq as plain
from tests.oracles import r_class
from tests.oracles.planted import shifted_features


def train(rule, start, owners, features, labels, order, rate):
    prototypes, relevances = start.copy(), np.full(features.shape[1], 1 / features.shape[1])
    lesson = (prototypes, owners, features, labels, order, rate)
    if rule == "lvq1":
        train_lvq1(*lesson)
    elif rule == "lvq3":
        train_lvq3(*lesson, 0.3, 0.1)
    else:
        train_dslvq(*lesson, 0.3, 0.1, 0.1, relevances)
    return prototypes, relevances


@pytest.mark.parametrize("rule", ["lvq1", "lvq3", "dslvq"])
@given(
    seed=st.integers(0, 999),
    n_features=st.integers(1, 45),
    n_classes=st.integers(2, 4),
    n_prototypes=st.integers(4, 11),
)
def test_rules_follow_their_formulas(rule, seed, n_features, n_classes, n_prototypes):
    rng = np.random.default_rng(seed)
    labels, owners = np.arange(30) % n_classes, np.arange(n_prototypes) % n_classes
    features, start = rng.normal(size=(30, n_features)), rng.normal(size=(n_prototypes, n_features))
    lesson = (rule, start, owners, features, labels, rng.integers(30, size=200), 0.3)
    for ours, expected in zip(train(*lesson), plain.train(*lesson), strict=True):
        assert_allclose(ours, expected, atol=1e-9)


@pytest.mark.parametrize("rule", ["lvq1", "lvq3"])
def test_rules_give_the_prototypes_of_r(rule):
    if not r_class.is_installed():
        pytest.skip(r_class.MISSING)
    # With few features, many trials fall outside the window, so its definition matters.
    features, labels = shifted_features(np.random.default_rng(0), 80, 3)
    given = (features[:6] / 2, labels[:6], features, labels)
    theirs = r_class.train(rule, *given, n_steps=5000, rate=0.05)
    assert_allclose(train(rule, *given, theirs.order, 0.05)[0], theirs.prototypes, atol=1e-10)
