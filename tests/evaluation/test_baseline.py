import numpy as np
import pytest
from pyriemann.tangentspace import TangentSpace
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline

from bci_classics.evaluation.baseline import score_baseline
from bci_classics.evaluation.splits import k_fold

LABELS = np.repeat([0, 1], [120, 80])
SPLITS = k_fold(LABELS, 4, 1, np.random.default_rng(0))


def covariances(gain):
    """Six mixed sources, of which the first is stronger by `gain` in one class."""
    rng = np.random.default_rng(1)
    sources = rng.normal(size=(len(LABELS), 6, 64))
    sources[LABELS == 1, 0] *= gain
    epochs = (np.eye(6) + 0.2 * rng.normal(size=(6, 6))) @ sources
    return epochs @ epochs.swapaxes(1, 2) / 64


def scores(matrices):
    return np.array([row["accuracy"] for row in score_baseline(matrices, LABELS, SPLITS)])


def test_the_baseline_agrees_with_a_plain_pyriemann_pipeline():
    pipeline = make_pipeline(TangentSpace(), LogisticRegression(class_weight="balanced"))
    plain = 100 * cross_val_score(pipeline, covariances(1.2), LABELS, cv=SPLITS, scoring="balanced_accuracy")
    assert 65 < plain.mean() < 95
    assert scores(covariances(1.2)).mean() == pytest.approx(plain.mean(), abs=2)


def test_volts_and_microvolts_score_the_same():
    assert scores(1e-12 * covariances(1.2)) == pytest.approx(scores(covariances(1.2)))


def test_an_average_reference_lacks_a_rank_and_is_still_classified():
    car = np.eye(6) - 1 / 6
    assert scores(car @ covariances(2) @ car).mean() > 90


def test_without_an_effect_the_baseline_guesses():
    assert scores(covariances(1)).mean() == pytest.approx(50, abs=3 * 50 / np.sqrt(len(LABELS)))
