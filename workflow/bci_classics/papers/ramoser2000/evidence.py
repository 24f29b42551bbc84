"""What the claims rest on: repeated cross-validation, each split on the segment that it chose itself."""

from copy import deepcopy

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.scoring import Row, Tables, accuracy, split_columns
from bci_classics.evaluation.splits import Split, k_fold
from bci_classics.features.references import Reference
from bci_classics.methods.discriminant import fit_lda
from bci_classics.methods.spatial_filters import fit_csp
from bci_classics.papers.ramoser2000.experiments import choose_segments, derivations, score_on_chosen
from bci_classics.papers.ramoser2000.features import Features
from bci_classics.papers.ramoser2000.patterns import near_hand_areas, spoiled_trial
from bci_classics.papers.ramoser2000.settings import Settings

IN_NO_CLAIM = ("large_laplacian/c3c4", "car/motor18")
PAIRS = (2, 3, 4)


def gather(features: Features, settings: Settings, rng: Generator) -> Tables:
    labels = features.task.labels
    splits = k_fold(labels, round(1 / settings.test_share), settings.evidence_repeats, rng)
    tables: Tables = {"evidence": [], "evidence_filters": []}
    for row, key, by_segment in derivations(features):
        if row in IN_NO_CLAIM:
            continue
        # Every row gets the same inner folds, or their luck would pass for a difference between rows.
        chosen = choose_segments(by_segment, labels, splits, settings, deepcopy(rng))
        scores = score_on_chosen(by_segment, chosen, labels, splits, settings.filter_pairs)
        tables["evidence"] += [
            key | split_columns(number, split) | {"accuracy": scores[number]}
            for number, split in enumerate(splits)
        ]
        if row == "referential/all":
            reference, (own_rng,) = features.derivations[row], rng.spawn(1)
            tables["evidence_filters"] = [
                split_columns(number, split)
                | about_filters(by_segment[chosen[number]], labels, split, reference, settings, own_rng)
                for number, split in enumerate(splits)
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
