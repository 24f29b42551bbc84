"""A modern method to set beside each paper's: the tangent space with logistic regression."""

import numpy as np
from pyriemann.tangentspace import TangentSpace
from sklearn.linear_model import LogisticRegression

from bci_classics.evaluation.scoring import Row, accuracy, split_columns
from bci_classics.evaluation.splits import Split

LOADING = 1e-3
"""The share of the mean variance that is added to the diagonal, since the data may lack full rank."""


def score_baseline(covariances: np.ndarray, labels: np.ndarray, splits: list[Split]) -> list[Row]:
    identity = np.eye(covariances.shape[1])
    mean_variance = np.trace(covariances, axis1=1, axis2=2) / len(identity)
    loaded = covariances + LOADING * mean_variance[:, None, None] * identity
    rows = []
    for number, split in enumerate(splits):
        # The log-Euclidean mean has a closed form; the Riemannian one would take ten times as long.
        space = TangentSpace(metric={"mean": "logeuclid", "map": "riemann"}).fit(loaded[split.train])
        vectors = space.transform(loaded)
        model = LogisticRegression(class_weight="balanced", max_iter=1000)
        predicted = model.fit(vectors[split.train], labels[split.train]).predict(vectors[split.test])
        rows.append(split_columns(number, split) | {"accuracy": accuracy(labels[split.test], predicted)})
    return rows
