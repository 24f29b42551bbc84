import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from bci_classics.evaluation.splits import by_share, held_out, k_fold, random_splits

LABELS = st.lists(st.integers(3, 40), min_size=2, max_size=4).map(
    lambda sizes: np.random.default_rng(0).permutation(np.repeat(np.arange(len(sizes)), sizes))
)


def assert_divides(split, labels):
    assert sorted([*split.train, *split.test]) == list(range(len(labels)))
    assert set(labels[split.train]) == set(labels[split.test]) == set(labels)


@given(labels=LABELS, share=st.floats(0.01, 0.99))
def test_random_splits_take_the_share_of_each_class_as_far_as_its_size_allows(labels, share):
    sizes = np.bincount(labels)
    for split in random_splits(labels, share, 3, np.random.default_rng(0)):
        assert_divides(split, labels)
        assert np.abs(np.bincount(labels[split.train]) - np.clip(share * sizes, 2, sizes - 1)).max() <= 0.5


def test_every_trial_is_equally_likely_to_train():
    splits = random_splits(np.arange(20) % 2, 0.3, 1000, np.random.default_rng(0))
    shares = np.bincount(np.concatenate([split.train for split in splits])) / 1000
    assert np.abs(shares - 0.3).max() < 4 * np.sqrt(0.3 * 0.7 / 1000)


@given(labels=LABELS, share=st.floats(0.01, 0.99))
def test_without_a_generator_each_class_trains_before_it_is_tested(labels, share):
    train, test = split = by_share(labels, share)
    assert_divides(split, labels)
    for label in set(labels):
        assert train[labels[train] == label].max() < test[labels[test] == label].min()


@given(labels=LABELS, folds=st.integers(2, 10), repeats=st.integers(1, 3))
def test_cross_validation_tests_each_trial_once_per_repeat_in_even_folds(labels, folds, repeats):
    splits = k_fold(labels, folds, repeats, np.random.default_rng(0))
    assert len(splits) == repeats * min(folds, np.bincount(labels).min())
    assert_array_equal(np.bincount(np.concatenate([split.test for split in splits])), repeats)
    for split in splits:
        assert_divides(split, labels)
    counts = np.array([np.bincount(labels[split.test]) for split in splits])
    assert np.ptp(counts, axis=0).max() <= 1
    assert np.ptp(counts.sum(axis=1)) <= 1


def test_each_repeat_has_folds_of_its_own():
    splits = k_fold(np.arange(60) % 2, 3, 3, np.random.default_rng(0))
    assert len({tuple(split.test) for split in splits}) == 9


def test_the_group_held_out_is_the_latest_in_time_that_has_every_class():
    labels = np.r_[np.arange(40) % 2, np.zeros(10, dtype=int)]
    groups = np.repeat(["monday", "friday", "sunday"], [20, 20, 10])
    split = held_out(labels, groups)
    assert_divides(split, labels)
    assert_array_equal(split.test, np.arange(20, 40))


def test_nothing_is_held_out_of_one_group_or_of_groups_that_are_the_classes():
    labels = np.arange(40) % 2
    assert held_out(labels, np.ones(40)) is None
    assert held_out(labels, labels) is None


def test_a_group_is_not_held_out_if_too_few_trials_would_remain():
    split = held_out(np.arange(40) % 2, np.repeat([1, 2], [4, 36]))
    assert_array_equal(split.test, np.arange(4))
