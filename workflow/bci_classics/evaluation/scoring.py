"""Accuracy, and the rows in which experiments report it."""

from typing import Any

import numpy as np

from bci_classics.evaluation.splits import Split

Row = dict[str, Any]
Tables = dict[str, list[Row]]
"""One subject's results, by the name of the CSV file that they go to."""

ALL_TRIALS = -1
"""The split number of a statistic that is computed on every trial."""


def accuracy(truth: np.ndarray, predicted: np.ndarray) -> float:
    """Percent correct, averaged over the classes, so that chance is the same for unequal classes."""
    sizes = np.bincount(truth)
    correct = np.bincount(truth, weights=truth == predicted)
    return float(100 * np.mean(correct[sizes > 0] / sizes[sizes > 0]))


def split_columns(number: int, split: Split) -> Row:
    """What an interval needs to know of a split, to correct for its overlap with the others."""
    return {"split": number, "n_train": len(split.train), "n_test": len(split.test)}
