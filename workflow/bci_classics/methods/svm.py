"""The linear support vector machine, and the choice of its dimension by leave-one-out (Yu et al., 2014)."""

from typing import Literal

import numpy as np

from bci_classics.methods.discriminant import Discriminant, require_two_classes
from bci_classics.methods.svm_solver import Solver

TieBreak = Literal["smallest", "median", "largest"]


def fit_svm(features: np.ndarray, labels: np.ndarray, c: float = 1.0) -> Discriminant:
    """Minimise `|weights|^2 / 2 + c * sum of hinge losses` on (trials, features). The offset is free."""
    centred = _centred(features, labels)
    solver = Solver(labels, c)
    offset = solver.solve(centred @ centred.T)
    weights = solver.duals @ centred
    return Discriminant(weights, float(offset - weights @ features.mean(axis=0)))


def choose_dimension(
    scores: np.ndarray, labels: np.ndarray, c: float = 1.0, tie_break: TieBreak = "smallest"
) -> int:
    """A K whose first K columns of (trials, columns) give the best leave-one-out accuracy."""
    columns = _centred(scores, labels).T
    solver = Solver(labels, c)
    gram = np.zeros((len(labels), len(labels)))
    needs_ties = tie_break != "smallest"
    best, fewest = [1], len(labels) + 1
    for dimension, column in enumerate(columns, start=1):
        gram += np.outer(column, column)
        errors = solver.leave_one_out_errors(gram, limit=fewest + needs_ties)
        if errors < fewest:
            best, fewest = [dimension], errors
        elif errors == fewest and needs_ties:
            best.append(dimension)
        if fewest == 0 and not needs_ties:
            break
    return best[(len(best) - 1) // 2 if tie_break == "median" else -1]


def _centred(features: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """A shift changes only the offset, and a large mean would cost the Gram matrix its precision."""
    require_two_classes(labels)
    if len(labels) != len(features) or not np.isfinite(features).all():
        raise ValueError("Expected finite features and one label per trial.")
    return features - features.mean(axis=0, dtype=np.float64)
