"""What the claims rest on: halvings of the trials in which each half trains once and is tested once."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.scoring import Row, Tables
from bci_classics.evaluation.splits import Split, k_fold
from bci_classics.papers.pregenzer1999 import relevance
from bci_classics.papers.pregenzer1999.experiments import score_leak_free
from bci_classics.papers.pregenzer1999.features import Features
from bci_classics.papers.pregenzer1999.settings import Settings


def gather(features: Features, settings: Settings, rng: Generator) -> Tables:
    def halvings(powers: np.ndarray, labels: np.ndarray) -> tuple[list[Split], np.ndarray]:
        splits = k_fold(labels, 2, settings.evidence_repeats, rng)
        return splits, relevance.relevances(powers, labels, [split.train for split in splits], settings, rng)

    splits, runs = halvings(features.powers, features.task.labels)
    bands = list(relevance.band_shares(features, features.phase, splits, runs, settings))
    agreement = split_half_agreement(runs, len(features.channels))
    bands = [row | agreement[row["split"]] for row in bands]
    if len(features.feedback_labels):
        later = halvings(features.feedback_powers, features.feedback_labels)
        bands += relevance.band_shares(features, "feedback", *later, settings)
    return {
        "evidence": score_leak_free(features, splits, settings, rng),
        "evidence_bands": bands,
        "evidence_relevance": list(profile(features, runs)),
    }


def _unit(rows: np.ndarray) -> np.ndarray:
    """Each row centred and of length 1, so that the product of two is their correlation."""
    centred = rows - rows.mean(axis=1, keepdims=True)
    lengths = np.linalg.norm(centred, axis=1, keepdims=True)
    return centred / np.where(lengths > 0, lengths, np.nan)


def split_half_agreement(runs: np.ndarray, n_channels: int) -> list[Row]:
    """For each of the (halves, features), its correlation with the other half of the same halving."""
    other = np.arange(len(runs)) ^ 1
    by_channel = runs.reshape(len(runs), n_channels, -1)
    whole, sides = _unit(runs), _unit(by_channel[:, 0] - by_channel[:, -1])
    columns = zip((whole * whole[other]).sum(axis=1), (sides * sides[other]).sum(axis=1), strict=True)
    return [{"halves_r": halves, "sides_r": difference} for halves, difference in columns]


def profile(features: Features, runs: np.ndarray) -> Iterator[Row]:
    """The product of two subjects' profiles is the mean correlation between their halves."""
    for column, value in zip(relevance.columns_of(features), _unit(runs).mean(axis=0), strict=True):
        yield column | {"profile": value}
