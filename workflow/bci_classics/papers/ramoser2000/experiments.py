"""Table I under both protocols, and accuracy by segment and by the number of filters."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.baseline import score_matched
from bci_classics.evaluation.scoring import Row, Tables, accuracy, split_columns
from bci_classics.evaluation.splits import Split, among, random_splits
from bci_classics.evaluation.task import Task
from bci_classics.evaluation.time_order import Folding, folds_among
from bci_classics.features.power import log_variance
from bci_classics.methods.discriminant import fit_lda
from bci_classics.methods.spatial_filters import predict_csp_lda
from bci_classics.papers.ramoser2000.features import Features
from bci_classics.papers.ramoser2000.patterns import pattern_rows, peak_rows, spoiled_trial
from bci_classics.papers.ramoser2000.settings import Settings

MAPPED = ("referential/all", "small_laplacian/all", "bipolar/all")
MOST_PAIRS = 5


def make_splits(features: Features, settings: Settings, rng: Generator) -> list[Split]:
    return random_splits(features.task.labels, 1 - settings.test_share, settings.repeats, rng)


def run(features: Features, splits: list[Split], settings: Settings, rng: Generator) -> Tables:
    labels = features.task.labels
    tables: Tables = {"splits": [], "segments": [], "patterns": []}
    for row, key, by_segment in derivations(features):
        scores = np.array([score(segment, labels, splits, settings.filter_pairs) for segment in by_segment])
        best = int(scores.mean(axis=1).argmax())
        chosen = {
            "published": [best] * len(splits),
            "nested": choose_segments(
                by_segment, labels, inner_folds(features.task, splits, settings, rng), settings
            ),
        }
        for protocol, segments in chosen.items():
            tables["splits"] += split_rows(features, {"protocol": protocol} | key, splits, segments, scores)
        tables["segments"] += [
            key | {"start_s": start_s, "end_s": end_s, "accuracy": mean}
            for (start_s, end_s), mean in zip(features.segments_s, scores.mean(axis=1), strict=True)
        ]
        reference = features.derivations[row]
        if row in MAPPED:
            tables["patterns"] += [
                key | each for each in pattern_rows(by_segment[best], features.task, reference)
            ]
        if row == "referential/all":
            tables["peaks"] = list(peak_rows(by_segment[best], labels, splits, reference))
            tables |= on_chosen_segments(by_segment, chosen["nested"], labels, splits, settings, rng)
            tables["baseline"] = score_matched(
                by_segment.__getitem__, chosen["nested"], labels, list(enumerate(splits))
            )
    return tables


def score_leak_free(features: Features, splits: list[Split], settings: Settings, rng: Generator) -> list[Row]:
    labels, rows = features.task.labels, []
    for _, key, by_segment in derivations(features):
        scores = np.array([score(segment, labels, splits, settings.filter_pairs) for segment in by_segment])
        segments = choose_segments(
            by_segment, labels, inner_folds(features.task, splits, settings, rng), settings
        )
        rows += split_rows(features, {"protocol": "nested"} | key, splits, segments, scores)
    return rows


def derivations(features: Features, leave_out: tuple[str, ...] = ()) -> Iterator[tuple[str, Row, np.ndarray]]:
    """Each row of Table I, with its factors and its (segments, trials, channels, channels)."""
    for row, derivation in features.derivations.items():
        if row not in leave_out:
            reference, montage = row.split("/")
            key = {"reference": reference, "montage": montage, "n_channels": len(derivation.channels)}
            yield row, key, derivation.project(features.covariances)


def score(covariances: np.ndarray, labels: np.ndarray, splits: list[Split], pairs: int) -> list[float]:
    """Each split's accuracy with CSP or, for two channels, with their own variances."""
    if covariances.shape[1] == 2:
        powers = log_variance(covariances, np.eye(2))
        predictions = [fit_lda(powers[train], labels[train]).predict(powers[test]) for train, test in splits]
    else:
        predictions = predict_csp_lda(covariances, labels, splits, pairs)
    return [
        accuracy(labels[split.test], predicted) for split, predicted in zip(splits, predictions, strict=True)
    ]


def inner_folds(
    task: Task, splits: list[Split], settings: Settings, rng: Generator, folding: Folding = "random"
) -> list[list[Split]]:
    return [
        among(train, folds_among(task, train, settings.inner_folds, 1, rng, folding)) for train, _ in splits
    ]


def choose_segments(
    by_segment: np.ndarray, labels: np.ndarray, inner: list[list[Split]], settings: Settings
) -> list[int]:
    """For each split, the segment that does best in its folds of the training trials."""
    folds = [fold for of_split in inner for fold in of_split]
    scores = np.array([score(segment, labels, folds, settings.filter_pairs) for segment in by_segment])
    by_split = np.split(scores, np.cumsum([len(of_split) for of_split in inner])[:-1], axis=1)
    return [int(own.mean(axis=1).round(9).argmax()) for own in by_split]


def split_rows(
    features: Features, key: Row, splits: list[Split], segments: list[int], scores: np.ndarray
) -> list[Row]:
    return [
        key
        | split_columns(number, split)
        | {"accuracy": scores[segment, number], "segment_start_s": features.segments_s[segment, 0]}
        for number, (split, segment) in enumerate(zip(splits, segments, strict=True))
    ]


def score_on_chosen(
    by_segment: np.ndarray, chosen: list[int], labels: np.ndarray, splits: list[Split], pairs: int
) -> np.ndarray:
    """Each split's accuracy on the segment that it chose."""
    scores = np.empty(len(splits))
    for segment in set(chosen):
        own = np.flatnonzero(np.equal(chosen, segment))
        scores[own] = score(by_segment[segment], labels, [splits[number] for number in own], pairs)
    return scores


def on_chosen_segments(
    by_segment: np.ndarray,
    chosen: list[int],
    labels: np.ndarray,
    splits: list[Split],
    settings: Settings,
    rng: Generator,
) -> Tables:
    """Accuracy by m, and the discussion's artefact case, each split on the segment that it chose."""
    most_pairs = min(MOST_PAIRS, np.linalg.matrix_rank(by_segment[chosen[0]].mean(axis=0)) // 2)
    by_pairs = {m: score_on_chosen(by_segment, chosen, labels, splits, m) for m in range(1, most_pairs + 1)}
    tables: Tables = {"pairs": [], "artefact": []}
    for number, (split, segment) in enumerate(zip(splits, chosen, strict=True)):
        key = split_columns(number, split)
        tables["pairs"] += [key | {"m": m, "accuracy": scores[number]} for m, scores in by_pairs.items()]
        spoiled = spoiled_trial(by_segment[segment], labels, split, settings, rng)
        tables["artefact"] += [key | row for row in spoiled]
    return tables
