"""Relevance from 100 half-and-half splits, and four classifiers on all and on the selected frequencies."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.baseline import score_baseline
from bci_classics.evaluation.relevance import relevance_runs, standardise
from bci_classics.evaluation.scoring import Row, Tables, accuracy, split_columns
from bci_classics.evaluation.splits import Split, random_splits
from bci_classics.features.covariance import window_covariances
from bci_classics.methods.neighbours import predict_neighbours
from bci_classics.papers.pregenzer1999 import relevance
from bci_classics.papers.pregenzer1999.features import Features
from bci_classics.papers.pregenzer1999.settings import Settings


def make_splits(features: Features, settings: Settings, rng: Generator) -> list[Split]:
    return random_splits(features.task.labels, 0.5, settings.repeats, rng)


def run(features: Features, splits: list[Split], settings: Settings, rng: Generator) -> Tables:
    labels = features.task.labels
    runs = relevance.relevances(features.powers, labels, [split.train for split in splits], settings, rng)
    scaled = standardise(features.powers, features.powers)
    selected = relevance.selection(features, runs, settings)
    published = [
        {"protocol": "published"} | split_columns(number, split) | row
        for number, split in enumerate(splits)
        for row in classify(scaled, labels, split, selected, settings, rng)
    ]
    tables = {
        "splits": published + score_leak_free(features, splits, settings, rng),
        "relevance": list(relevance.box_plots(features, features.phase, runs, settings)),
        "band_shares": list(
            relevance.band_shares(features, features.phase, enumerate(splits), runs, settings)
        ),
        "halves": list(relevance.halves(features, splits, runs, settings, rng)),
        "baseline": score_baseline(
            window_covariances(features.trials, settings.window, [settings.frequencies]), labels, splits
        ),
    }
    for name, rows in feedback_sessions(features, runs, settings, rng).items():
        tables[name] = tables.get(name, []) + rows
    return tables


def score_leak_free(features: Features, splits: list[Split], settings: Settings, rng: Generator) -> list[Row]:
    return [
        {"protocol": "nested"} | split_columns(number, split) | row
        for number, split in enumerate(splits)
        for row in select_and_classify(features, features.powers, split, settings, rng)
    ]


def select_and_classify(
    features: Features, powers: np.ndarray, split: Split, settings: Settings, rng: Generator
) -> Iterator[Row]:
    """Scaling and selection come from the training trials."""
    labels, known = features.task.labels, powers[split.train]
    runs = relevance_runs(
        known, labels[split.train], settings.inner_repeats, rng, **relevance.training_of(settings)
    )
    selected = relevance.selection(features, runs, settings)
    return classify(standardise(powers, known), labels, split, selected, settings, rng)


def classify(
    scaled: np.ndarray,
    labels: np.ndarray,
    split: Split,
    selected: np.ndarray | None,
    settings: Settings,
    rng: Generator,
) -> Iterator[Row]:
    """The eight cells of Tables I to III, or without a selection the four of all features."""
    train, test = split
    candidates = {"all": scaled} | ({} if selected is None else {"selected": scaled[:, selected]})
    for name, values in candidates.items():
        predictions = {
            f"{k}nn": predict_neighbours(values[train], labels[train], values[test], k) for k in (1, 15)
        }
        for rule in ("lvq1", "dslvq"):
            predictions[rule] = relevance.fit(rule, values[train], labels[train], settings, rng).predict(
                values[test]
            )
        for classifier, predicted in predictions.items():
            score = accuracy(labels[test], predicted)
            yield {
                "features": name,
                "classifier": classifier,
                "accuracy": score,
                "n_features": values.shape[1],
            }


def feedback_sessions(features: Features, before: np.ndarray, settings: Settings, rng: Generator) -> Tables:
    """The same analysis of relevance on the sessions with feedback (Figs. 7 to 9)."""
    labels = features.feedback_task.labels
    if len(labels) == 0:
        return {}
    splits = random_splits(labels, 0.5, settings.repeats, rng)
    after = relevance.relevances(
        features.feedback_powers, labels, [split.train for split in splits], settings, rng
    )
    return {
        "relevance": list(relevance.box_plots(features, "feedback", after, settings)),
        "band_shares": list(relevance.band_shares(features, "feedback", enumerate(splits), after, settings)),
        "rises": [relevance.largest_rises(features, before, after, settings)]
        if settings.feedback_bands
        else [],
    }
