"""A modern method to set beside each paper's: the tangent space with logistic regression."""

import numpy as np
from pyriemann.geometry.base import expm, logm
from pyriemann.geometry.tangentspace import tangent_space
from sklearn import config_context
from sklearn.linear_model import LogisticRegression

from bci_classics.evaluation.scoring import Row, accuracy, split_columns
from bci_classics.evaluation.splits import Split

LOADING = 1e-3
"""The share of the mean variance that is added to the diagonal, since the data may lack full rank."""


@config_context(assume_finite=True, skip_parameter_validation=True)
def score_baseline(covariances: np.ndarray, labels: np.ndarray, splits: list[Split]) -> list[Row]:
    identity = np.eye(covariances.shape[1])
    mean_variance = np.trace(covariances, axis1=1, axis2=2) / len(identity)
    loaded = covariances + LOADING * mean_variance[:, None, None] * identity
    logarithms, rows = logm(loaded), []
    for number, split in enumerate(splits):
        # The log-Euclidean mean lets the splits share their logarithms. The Riemannian one takes far longer.
        vectors = tangent_space(loaded, expm(logarithms[split.train].mean(axis=0)))
        model = LogisticRegression(class_weight="balanced", max_iter=1000)
        predicted = model.fit(vectors[split.train], labels[split.train]).predict(vectors[split.test])
        rows.append(split_columns(number, split) | {"accuracy": accuracy(labels[split.test], predicted)})
    return rows
