"""Folds and shuffles that respect the order in which trials were recorded.

Neighbouring trials share their drift. Where cues alternate, as in `physionet`, a random fold trains on a test
trial's neighbours, which mostly have the other class, and slow features then score below chance.
"""

from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.splits import Split, k_fold
from bci_classics.evaluation.task import Task

Folding = Literal["in_time", "random"]

_LEAST_SIZE_RATIO = 0.6
"""Of the smallest fold to the largest, for whole runs to serve as folds."""
_ALTERNATION_ALPHA = 0.05


def folds_in_time(
    labels: np.ndarray, runs: np.ndarray, folds: int, repeats: int, rng: Generator
) -> list[Split]:
    """Cross-validation whose folds are whole runs, where those divide evenly, or else unbroken stretches."""
    folds = min(folds, np.bincount(labels).min())
    splits = []
    for _ in range(repeats):
        fold_of = _of_whole_runs(labels, runs, folds, rng)
        if fold_of is None:
            fold_of = _of_stretches(labels, folds, rng.random())
        splits += [
            Split(np.flatnonzero(fold_of != fold), np.flatnonzero(fold_of == fold)) for fold in range(folds)
        ]
    return splits


def _of_whole_runs(labels: np.ndarray, runs: np.ndarray, folds: int, rng: Generator) -> np.ndarray | None:
    names, run_of = np.unique(runs, return_inverse=True)
    if len(names) < folds:
        return None
    fold_of = (rng.permutation(len(names)) % folds)[run_of]
    counts = np.bincount(labels * folds + fold_of, minlength=(labels.max() + 1) * folds).reshape(-1, folds)
    sizes = counts.sum(axis=0)
    has_every_class = (counts >= counts.mean(axis=1, keepdims=True) / 2).all()
    return fold_of if has_every_class and sizes.min() >= _LEAST_SIZE_RATIO * sizes.max() else None


def _of_stretches(labels: np.ndarray, folds: int, start: float) -> np.ndarray:
    """Each class's trials as a ring, cut into equal stretches from this share of the way round."""
    fold_of = np.empty(len(labels), dtype=int)
    for label, size in enumerate(np.bincount(labels)):
        fold_of[labels == label] = (np.arange(size) + int(start * size)) % size * folds // size
    return fold_of


def folds_among(
    task: Task, members: np.ndarray, folds: int, repeats: int, rng: Generator, folding: Folding = "in_time"
) -> list[Split]:
    """Cross-validation of some of a task's trials. Its indices count within `members`."""
    if folding == "random":
        return k_fold(task.labels[members], folds, repeats, rng)
    return folds_in_time(task.labels[members], task.runs[members], folds, repeats, rng)


def shuffle_blocks(labels: np.ndarray, runs: np.ndarray) -> np.ndarray:
    """(trials,): the block within which each trial's label may be exchanged.

    A block is a run. Where cues alternate, it ends as soon as it holds each class equally often, so that the
    shuffled labels alternate too. Where no run holds two classes, all trials form one block.
    """
    starts_run = np.r_[True, runs[1:] != runs[:-1]]
    changes = (labels[1:] != labels[:-1]) & ~starts_run[1:]
    if not changes.any():
        return np.zeros(len(labels), dtype=int)
    run_of = starts_run.cumsum()
    if not _alternates(labels, run_of, int(changes.sum())):
        return run_of
    starts = starts_run.copy()
    for run in np.unique(run_of):
        members = np.flatnonzero(run_of == run)
        so_far = (labels[members, None] == np.unique(labels[members])).cumsum(axis=0)
        starts[members[1:]] = np.ptp(so_far, axis=1)[:-1] == 0
    return starts.cumsum()


def _alternates(labels: np.ndarray, runs: np.ndarray, n_changes: int) -> bool:
    """Whether the class changes from trial to trial clearly more often than in runs shuffled freely."""
    expected = variance = 0.0
    for run in np.unique(runs):
        counts = np.bincount(labels[runs == run])
        if (steps := counts.sum() - 1) > 0:
            chance = 1 - (counts @ (counts - 1)) / (counts.sum() * steps)
            expected, variance = expected + steps * chance, variance + steps * chance * (1 - chance)
    return n_changes > expected + NormalDist().inv_cdf(1 - _ALTERNATION_ALPHA) * np.sqrt(variance)


def shuffled_within(labels: np.ndarray, blocks: np.ndarray, rng: Generator) -> np.ndarray:
    """The labels in a random order within each of the rising `blocks`."""
    return labels[np.lexsort((rng.random(len(labels)), blocks))]
