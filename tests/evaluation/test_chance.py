"""Accuracy, and what guessing reaches on that scale."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom
from sklearn.metrics import balanced_accuracy_score

from bci_classics.evaluation.chance import below_chance, chance_quantile, run_confound
from bci_classics.evaluation.scoring import accuracy


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(pairs=st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=60))
def test_accuracy_is_scikit_learns_balanced_accuracy(pairs):
    truth, predicted = np.array(pairs).T
    assert accuracy(truth, predicted) == pytest.approx(100 * balanced_accuracy_score(truth, predicted))


@given(size=st.integers(10, 300), n_classes=st.integers(2, 4), probability=st.sampled_from([0.01, 0.95]))
def test_the_limit_for_equal_classes_is_the_binomial_one_within_a_trial(size, n_classes, probability):
    total = size * n_classes
    correct = chance_quantile(np.full(n_classes, size), probability) * total / 100
    assert correct == pytest.approx(binom.ppf(probability, total, 1 / n_classes), abs=1)


@pytest.mark.parametrize("sizes", [(23, 101), (17, 40, 93)])
def test_one_guesser_in_twenty_passes_the_limit_for_unequal_classes(sizes):
    rng, truth = np.random.default_rng(0), np.repeat(np.arange(len(sizes)), sizes)
    scores = np.array([accuracy(truth, guess) for guess in rng.integers(len(sizes), size=(4000, len(truth)))])
    assert np.mean(scores > chance_quantile(np.array(sizes), 0.95)) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize(("correct", "flagged"), [(5, True), (35, True), (42, False), (95, False)])
def test_a_score_is_flagged_where_under_one_guesser_in_a_hundred_does_as_badly(correct, flagged):
    assert (binom.cdf(correct, 100, 0.5) < 0.01) == flagged
    assert below_chance(np.array([50, 50]), correct)["flagged"] == flagged


@pytest.mark.parametrize(
    ("runs_labels", "expected", "flagged"),
    [
        (["0101", "0011"], 50, False),
        (["0001", "0001"], 50, False),
        (["00011", "00111"], 60, False),
        (["0000", "1111"], 100, True),
        (["0101", "2222"], 200 / 3, True),
    ],
)
def test_run_confound_is_the_accuracy_of_guessing_from_the_run(runs_labels, expected, flagged):
    labels = np.array(list("".join(runs_labels)), dtype=int)
    row = run_confound(labels, np.repeat([3, 7], [len(run) for run in runs_labels]))
    assert (row["accuracy"], row["flagged"]) == (pytest.approx(expected), flagged)
