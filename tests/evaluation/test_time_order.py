import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci_classics.evaluation.rhythms import predict_lda
from bci_classics.evaluation.scoring import accuracy
from bci_classics.evaluation.splits import k_fold
from bci_classics.evaluation.time_order import folds_in_time, shuffle_blocks, shuffled_within


def in_pairs(n_trials, rng):
    """As in PhysioNet: each pair of trials has one of each class."""
    return np.concatenate([rng.permutation(2) for _ in range(n_trials // 2)])


@given(st.integers(20, 90), st.integers(1, 8), st.integers(2, 5), st.integers(0, 99))
def test_each_trial_is_tested_once_and_each_fold_has_each_class(n_trials, n_runs, folds, seed):
    rng = np.random.default_rng(seed)
    labels, runs = rng.permutation(np.arange(n_trials) % 2), np.sort(rng.integers(n_runs, size=n_trials))
    splits = folds_in_time(labels, runs, folds, 1, rng)
    assert sorted(np.concatenate([split.test for split in splits])) == list(range(n_trials))
    for train, test in splits:
        assert sorted([*train, *test]) == list(range(n_trials))
        assert set(labels[train]) == set(labels[test]) == {0, 1}


def test_runs_of_equal_size_stay_whole():
    rng = np.random.default_rng(0)
    runs = np.repeat(np.arange(6), 16)
    for train, test in folds_in_time(in_pairs(96, rng), runs, 3, 5, rng):
        assert not set(runs[train]) & set(runs[test])


def test_drift_with_alternating_cues_scores_below_chance_only_in_random_folds():
    rng, scores = np.random.default_rng(0), {"random": [], "in_time": []}
    for _ in range(60):
        labels, drift = in_pairs(48, rng), rng.standard_normal((48, 3)).cumsum(axis=0)
        both = k_fold(labels, 3, 2, rng), folds_in_time(labels, np.repeat([1, 2, 3], 16), 3, 2, rng)
        for found, splits in zip(scores.values(), both, strict=True):
            tested = np.concatenate([split.test for split in splits])
            found.append(accuracy(labels[tested], np.concatenate(predict_lda(drift, labels, splits))))
    assert np.mean(scores["random"]) < 46
    assert np.mean(scores["in_time"]) == pytest.approx(50, abs=1.5)


@pytest.mark.parametrize(("alternating", "repeats"), [(True, 0.25), (False, 0.5)])
def test_shuffles_keep_each_runs_classes_and_how_often_a_class_repeats(alternating, repeats):
    rng = np.random.default_rng(1)
    labels = in_pairs(240, rng) if alternating else rng.integers(2, size=240)
    runs = np.repeat(np.arange(8), 30)
    shuffles = np.array([shuffled_within(labels, shuffle_blocks(labels, runs), rng) for _ in range(50)])
    assert (shuffles.reshape(50, 8, 30).sum(axis=2) == labels.reshape(8, 30).sum(axis=1)).all()
    assert (np.diff(shuffles) == 0).mean() == pytest.approx(repeats, abs=0.03)
    assert (shuffles == labels).mean() == pytest.approx(0.5, abs=0.03)
