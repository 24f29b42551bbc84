"""What guessing can reach, and the warnings that follow from a task's labels alone."""

from statistics import NormalDist

import numpy as np

from bci_classics.evaluation.scoring import Row

SIGNAL_ALPHA = 0.05
LEAK_ALPHA = 0.01
"""Stricter, because every subject is searched for several faults."""
RUN_CONFOUND_POINTS = 20


def chance_quantile(class_sizes: np.ndarray, probability: float) -> float:
    """The accuracy that guessing stays below with this probability, by the normal approximation."""
    chance = 1 / len(class_sizes)
    variance = chance * (1 - chance) * np.sum(1 / class_sizes) / len(class_sizes) ** 2
    return float(100 * (chance + NormalDist().inv_cdf(probability) * np.sqrt(variance)))


def run_confound(labels: np.ndarray, runs: np.ndarray) -> Row:
    """How well the class follows from knowing only the run that a trial came from."""
    sizes = np.bincount(labels)
    counts = np.array([np.bincount(labels[runs == run], minlength=len(sizes)) for run in np.unique(runs)])
    by_run = 100 * float((counts / sizes).max(axis=1).sum()) / len(sizes)
    flagged = by_run > 100 / len(sizes) + RUN_CONFOUND_POINTS
    detail = "the classes lie in different runs" if flagged else "the classes share their runs"
    return {"control": "run_confound", "accuracy": by_run, "flagged": flagged, "detail": detail}


def below_chance(class_sizes: np.ndarray, score: float) -> Row:
    """A score far below chance points to swapped labels, drift or a fault, and not to a lack of signal."""
    flagged = score < chance_quantile(class_sizes, LEAK_ALPHA)
    detail = f"the paper's method {'scores' if flagged else 'does not score'} far below chance"
    return {"control": "below_chance", "accuracy": score, "flagged": flagged, "detail": detail}
