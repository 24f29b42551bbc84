"""What the claims rest on: repeated cross-validation, each split on the segment that it chose itself."""

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.scoring import Row, Tables, accuracy, split_columns
from bci_classics.evaluation.splits import Split, among, numbered
from bci_classics.evaluation.time_order import folds_among
from bci_classics.features.references import Reference
from bci_classics.methods.discriminant import fit_lda
from bci_classics.methods.spatial_filters import fit_csp
from bci_classics.papers.ramoser2000.experiments import (
    choose_segments,
    derivations,
    inner_folds,
    score_on_chosen,
)
from bci_classics.papers.ramoser2000.features import Features
from bci_classics.papers.ramoser2000.patterns import near_hand_areas, spoiled_trial
from bci_classics.papers.ramoser2000.settings import Settings

IN_NO_CLAIM = ("large_laplacian/c3c4", "car/motor18")
PAIRS = (2, 3, 4)


def gather(features: Features, counted: np.ndarray, settings: Settings, rng: Generator) -> Tables:
    task, labels, folding = features.task, features.task.labels, settings.evidence_folds
    folds = round(1 / settings.test_share)
    repeated = among(counted, folds_among(task, counted, folds, settings.evidence_repeats, rng, folding))
    splits = list(dict(numbered(repeated)).values())
    # Every row gets the same inner folds, or their luck would pass for a difference between rows.
    inner = inner_folds(task, splits, settings, rng, folding)
    tables: Tables = {"evidence": [], "evidence_filters": []}
    for row, key, by_segment in derivations(features, leave_out=IN_NO_CLAIM):
        chosen = choose_segments(by_segment, labels, inner, settings)
        scores = score_on_chosen(by_segment, chosen, labels, splits, settings.filter_pairs)
        tables["evidence"] += [
            key | split_columns(number, split) | {"accuracy": scores[number]}
            for number, split in enumerate(splits)
        ]
        if row == "referential/all":
            # The spoiled trial is drawn at random, so a split that recurs is tried again.
            tables["evidence_filters"] = [
                split_columns(number, split)
                | about_filters(
                    by_segment[chosen[number]], labels, split, features.derivations[row], settings, rng
                )
                for number, split in numbered(repeated)
            ]
    return tables


def about_filters(
    covariances: np.ndarray,
    labels: np.ndarray,
    split: Split,
    reference: Reference,
    settings: Settings,
    rng: Generator,
) -> Row:
    """Where the first patterns peak, the accuracy by pairs of filters, and what a spoiled trial does."""
    train, test = split
    csp, near = fit_csp(covariances[train], labels[train]), near_hand_areas(reference)
    peaks = np.abs(csp.outer(1).patterns).argmax(axis=1)
    row: Row = {"near_hand_areas": np.nan if near is None else 100 * near[peaks].mean()}
    for pairs in PAIRS:
        values = csp.outer(pairs).log_variance(covariances)
        predicted = fit_lda(values[train], labels[train]).predict(values[test])
        row[f"accuracy_m{pairs}"] = (
            accuracy(labels[test], predicted) if 2 * pairs <= len(csp.filters) else np.nan
        )
    (spoiled,) = spoiled_trial(covariances, labels, split, settings, rng, ("mean",))
    return row | {name: spoiled[name] for name in ("angle", "accuracy_clean", "accuracy_spoiled")}
