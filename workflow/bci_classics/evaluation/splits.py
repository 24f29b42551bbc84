"""Divisions into training and test trials. All but `held_out` keep the classes' proportions."""

from typing import NamedTuple

import numpy as np

FEWEST_TO_TRAIN = 2
FEWEST_BEFORE_HELD_OUT = 6


class Split(NamedTuple):
    train: np.ndarray
    test: np.ndarray


def _by_class(labels: np.ndarray) -> list[np.ndarray]:
    return [np.flatnonzero(labels == label) for label in np.unique(labels)]


def _from_mask(trains: np.ndarray) -> Split:
    return Split(np.flatnonzero(trains), np.flatnonzero(~trains))


def by_share(labels: np.ndarray, train_share: float, rng: np.random.Generator | None = None) -> Split:
    """Train on a share of each class: drawn at random or, without `rng`, its earliest trials."""
    trains = np.zeros(len(labels), dtype=bool)
    for members in _by_class(labels):
        count = min(max(round(train_share * len(members)), FEWEST_TO_TRAIN), len(members) - 1)
        trains[(members if rng is None else rng.permutation(members))[:count]] = True
    return _from_mask(trains)


def random_splits(
    labels: np.ndarray, train_share: float, repeats: int, rng: np.random.Generator
) -> list[Split]:
    return [by_share(labels, train_share, rng) for _ in range(repeats)]


def k_fold(labels: np.ndarray, folds: int, repeats: int, rng: np.random.Generator) -> list[Split]:
    """Cross-validation, shuffled anew for each repeat. A class of few trials lowers the number of folds."""
    classes = _by_class(labels)
    folds = min(folds, *map(len, classes))
    splits = []
    for _ in range(repeats):
        fold_of = np.empty(len(labels), dtype=int)
        fold_of[np.concatenate([rng.permutation(members) for members in classes])] = (
            np.arange(len(labels)) % folds
        )
        splits += [_from_mask(fold_of != fold) for fold in range(folds)]
    return splits


def in_blocks(labels: np.ndarray, folds: int) -> list[Split]:
    """Cross-validation without chance: fold k tests the k-th stretch of each class's trials."""
    fold_of = np.empty(len(labels), dtype=int)
    for members in _by_class(labels):
        fold_of[members] = np.arange(len(members)) * folds // len(members)
    return [_from_mask(fold_of != fold) for fold in np.unique(fold_of)]


def among(members: np.ndarray, splits: list[Split]) -> list[Split]:
    """Splits whose indices count within `members`, as splits of all trials."""
    return [Split(members[train], members[test]) for train, test in splits]


def numbered(splits: list[Split]) -> list[tuple[int, Split]]:
    """A split that recurs keeps its number, so that a repeat does not pass for new evidence."""
    numbers: dict[bytes, int] = {}
    return [(numbers.setdefault(split.test.tobytes(), len(numbers)), split) for split in splits]


def held_out(labels: np.ndarray, groups: np.ndarray) -> Split | None:
    """Test on the last session or run that has every class and leaves enough of each to train on."""
    n_classes = labels.max() + 1
    for group in reversed(dict.fromkeys(groups.tolist())):
        split = _from_mask(groups != group)
        train, test = (np.bincount(labels[part], minlength=n_classes) for part in split)
        if train.min() >= FEWEST_BEFORE_HELD_OUT and test.min() > 0:
            return split
    return None
