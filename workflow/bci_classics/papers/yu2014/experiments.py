"""Four spatial filters by three reductions, at each training share. No choice sees a test trial."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.baseline import score_baseline
from bci_classics.evaluation.scoring import Row, Tables, accuracy, split_columns
from bci_classics.evaluation.splits import Split, by_share
from bci_classics.features.cap import HAND_AREAS, distances
from bci_classics.features.power import log_variance
from bci_classics.methods.components import principal_components
from bci_classics.methods.spatial_filters import fit_csp
from bci_classics.methods.svm import choose_dimension, fit_svm
from bci_classics.papers.yu2014.features import Features
from bci_classics.papers.yu2014.settings import Settings


def make_splits(features: Features, settings: Settings, rng: Generator) -> list[Split]:
    return learning_curve(features.task.labels, settings, rng)


def learning_curve(labels: np.ndarray, settings: Settings, rng: Generator) -> list[Split]:
    if settings.order == "earliest":
        return [by_share(labels, share) for share in settings.train_shares]
    return [by_share(labels, share, rng) for share in settings.train_shares for _ in range(settings.repeats)]


def run(features: Features, splits: list[Split], settings: Settings, rng: Generator) -> Tables:
    shares = np.repeat(settings.train_shares, len(splits) // len(settings.train_shares))
    rows = score_leak_free(features, splits, settings, rng)
    return {
        "splits": [row | {"train_share": 100 * shares[row["split"]]} for row in rows],
        "filters": list(filter_weights(features)),
        "baseline": score_baseline(features.covariances, features.task.labels, splits),
    }


def score_leak_free(features: Features, splits: list[Split], settings: Settings, rng: Generator) -> list[Row]:
    covariances, labels = features.covariances, features.task.labels
    fixed = {name: log_variance(covariances, each.matrix) for name, each in features.filters.items()}
    rows = []
    for number, split in enumerate(splits):
        csp = fit_csp(covariances[split.train], labels[split.train], normalise_trace=False)
        for name, powers in (fixed | {"csp": log_variance(covariances, csp.filters)}).items():
            key = {"protocol": "published", "spatial_filter": name} | split_columns(number, split)
            rows += [key | row for row in reduce_and_classify(powers, labels, split, settings)]
    return rows


def reduce_and_classify(
    powers: np.ndarray, labels: np.ndarray, split: Split, settings: Settings
) -> Iterator[Row]:
    """No PCA (Table 1), PCA to 90% of the variance (Table 2), and PCA by leave-one-out (Table 3)."""
    train, test = split
    components = principal_components(powers[train])
    scores = components.project(powers)
    reductions = {
        "none": powers,
        "variance": scores[:, : components.count_for_variance(settings.variance_share)],
        "loo": scores[:, : choose_dimension(scores[train], labels[train], settings.c, settings.tie_break)],
    }
    for name, values in reductions.items():
        predicted = fit_svm(values[train], labels[train], settings.c).predict(values)
        yield {
            "reduction": name,
            "accuracy": accuracy(labels[test], predicted[test]),
            "train_accuracy": accuracy(labels[train], predicted[train]),
            "n_features": values.shape[1],
        }


def filter_weights(features: Features) -> Iterator[Row]:
    """Each fixed filter's weights for the electrode nearest to C3 (Figs. 1 to 3)."""
    recorded = features.filters["none"]
    for name, reference in (features.filters | features.large_laplacian).items():
        weights = reference.matrix[distances(reference.positions, HAND_AREAS[:1]).argmin()]
        for channel, (x, y), value in zip(recorded.channels, recorded.positions, weights, strict=True):
            yield {"spatial_filter": name, "channel": channel, "x": x, "y": y, "value": value}
