from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from bci_classics.evaluation.inference import effects
from bci_classics.evaluation.inference.intervals import Scale, estimate
from bci_classics.evaluation.splits import random_splits

SCORES = np.array([70.0, 85, 60, 75, 90, 65])


def over_splits(values, n_train=80, n_test=20, first_split=0):
    """(subjects, splits) as a series by split."""
    rows = [
        {"subject": subject, "split": split, "n_train": n_train, "n_test": n_test, "accuracy": value}
        for subject, own in enumerate(np.atleast_2d(values))
        for split, value in enumerate(own, start=first_split)
    ]
    return effects.by_split(pd.DataFrame(rows))


def of_sample(values, classes="any"):
    return effects.of_trials(
        pd.DataFrame({"subject": "P01", "class": [classes] * len(values)}), pd.Series(values)
    )


def interval(found):
    return Scale("").interval(estimate(found.to_numpy(float)))


def coverage(found, truth):
    intervals = (interval(found.iloc[[row]]) for row in range(len(found)))
    return np.mean([each.low < truth < each.high for each in intervals])


def test_test_scores_have_nadeau_and_bengios_error_subject_by_subject():
    found = effects.of_test_scores(over_splits([SCORES, SCORES / 2]))
    se = np.sqrt((1 / 6 + 20 / 80) * SCORES.var(ddof=1))
    assert found.to_numpy() == pytest.approx(
        np.array([[SCORES.mean(), se, 5, 1], [SCORES.mean() / 2, se / 2, 5, 1]])
    )


def test_splits_that_all_agree_leave_the_doubt_of_one_trial():
    assert effects.of_test_scores(over_splits([100.0] * 5, 40, 10))["se"].item() == pytest.approx(2)


def test_overlapping_splits_cover_the_truth_where_the_plain_interval_does_not():
    """A fixed decoder that is right 70% of the time, on 400 subjects of 100 trials."""
    rng = np.random.default_rng(0)
    correct = 100 * (rng.random((400, 100)) < 0.7)
    splits = random_splits(np.arange(100) % 2, 0.8, 20, rng)
    scores = np.column_stack([correct[:, split.test].mean(axis=1) for split in splits])
    assert coverage(effects.of_test_scores(over_splits(scores)), 70) == pytest.approx(0.95, abs=0.035)
    assert np.mean(stats.ttest_1samp(scores, 70, axis=1).pvalue > 0.05) < 0.75


def test_the_jackknife_error_of_a_mean_is_the_usual_standard_error():
    values = np.random.default_rng(0).normal(size=12)
    means = [np.mean(subset) for subset in combinations(values, 8)]
    found = effects.of_training_sets(over_splits(means, 8, 4))
    assert found["value"].item() == pytest.approx(values.mean())
    assert found["se"].item() == pytest.approx(stats.sem(values), rel=0.01)


def test_one_subjects_trials_give_scipys_interval_and_one_tailed_p():
    test = stats.ttest_1samp(values := np.random.default_rng(0).normal(10, 50, 40), 0)
    assert interval(of_sample(values)) == pytest.approx(tuple(test.confidence_interval()))
    expected = stats.ttest_1samp(values, 0, alternative="greater").pvalue
    assert effects.p_above_zero(of_sample(values)).item() == pytest.approx(expected)


def test_trials_of_unequal_classes_cover_the_balanced_accuracy():
    classes = np.repeat([0, 1], [120, 40])
    correct = 100 * (np.random.default_rng(0).random((400, 160)) < np.where(classes, 0.5, 0.9))
    rows = {"subject": np.repeat(range(400), 160), "class": np.tile(classes, 400), "value": correct.ravel()}
    assert coverage(effects.of_trials(pd.DataFrame(rows), pd.Series(rows["value"])), 70) == pytest.approx(
        0.95, abs=0.035
    )


def test_a_difference_has_welchs_statistic_and_no_more_than_his_degrees_of_freedom():
    rng = np.random.default_rng(0)
    first, second = rng.normal(60, 40, 50), rng.normal(40, 70, 20)
    value, se, df, _ = effects.difference(of_sample(first), of_sample(second)).iloc[0]
    welch = stats.ttest_ind(first, second, equal_var=False)
    assert value / se == pytest.approx(welch.statistic)
    assert 19 <= df <= welch.df


def test_a_ratio_has_the_error_that_the_bootstrap_gives():
    rng = np.random.default_rng(0)
    bottom = rng.uniform(50, 150, 400)
    top = bottom * rng.normal(30, 20, 400)
    rows = pd.DataFrame({"subject": "P01", "class": ["any"] * 400})
    found = effects.of_trials(rows, effects.ratio_by_trial(rows, pd.Series(top), pd.Series(bottom)))
    again = stats.bootstrap(
        (top, bottom), lambda a, b, axis: a.mean(axis) / b.mean(axis), paired=True, method="basic", rng=rng
    )
    assert found["value"].item() == pytest.approx(top.mean() / bottom.mean())
    assert found["se"].item() == pytest.approx(again.standard_error, rel=0.05)


@given(n_shares=st.integers(1, 9))
def test_more_points_on_a_learning_curve_are_no_more_evidence(n_shares):
    found = effects.of_learning_curve(over_splits([50.0] * n_shares, 75, 25))
    assert found["se"].item() == pytest.approx(100 * stats.binom(25, 0.5).std() / 25)
