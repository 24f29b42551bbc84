"""What the claims rest on: more splits than the paper's nine, and each statistic beside a shuffled one."""

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.scoring import Row, Tables, split_columns
from bci_classics.evaluation.splits import Split, k_fold, shuffled_within
from bci_classics.papers.lugger1998.experiments import classify, feature_sets, rank_training_set
from bci_classics.papers.lugger1998.features import Features
from bci_classics.papers.lugger1998.ranking import Ranking, single_errors
from bci_classics.papers.lugger1998.settings import Settings


def gather(features: Features, settings: Settings, rng: Generator) -> Tables:
    labels = features.task.labels
    tables: Tables = {"evidence": [], "evidence_components": []}
    for number, split in enumerate(k_fold(labels, settings.folds, settings.evidence_repeats, rng)):
        for name, (values,) in feature_sets(features, split.train, 1, settings, rng):
            key = {"features": name} | split_columns(number, split)
            ranking = rank_training_set(values, labels, split, settings, rng)
            tables["evidence"] += [
                key | row for row in classify(values, labels, split, ranking, settings, rng)
            ]
            shuffled = labels.copy()
            shuffled[split.train] = shuffled_within(labels[split.train], features.task.runs[split.train], rng)
            by_chance = rank_training_set(values, shuffled, split, settings, rng)
            tables["evidence_components"].append(key | _statistics(values, labels, split, ranking, by_chance))
    return tables


def _statistics(
    values: np.ndarray, labels: np.ndarray, split: Split, ranking: Ranking, by_chance: Ranking
) -> Row:
    found, shuffled = ranking.statistics(), by_chance.statistics()
    first = ranking.components.project(values)[:, :1]
    return {
        "correlation": found["correlation"],
        "correlation_shuffled": shuffled["correlation"],
        "first_variance": found["first_variance"],
        "first_accuracy": 100 - single_errors(first, labels, [split])[0],
        "first_is_last": 100 * (found["first_angle_lead"] > 0),
        "first_is_last_shuffled": 100 * (shuffled["first_angle_lead"] > 0),
    }
