"""Training a pipeline, and its accuracy on other trials."""

from typing import Any

import numpy as np
from numpy.random import Generator

from bci_classics.errors import InputError
from bci_classics.evaluation.scoring import accuracy
from bci_classics.pipelines.building import build
from bci_classics.pipelines.catalogue import Contender
from bci_classics.pipelines.epochs import Cap


def train(contender: Contender, cap: Cap, epochs: np.ndarray, labels: np.ndarray, rng: Generator) -> Any:
    """The pipeline gets copies, which it may change."""
    model = build(contender, cap, rng)
    model.fit(epochs.astype(np.float64), labels.copy())
    return model


def score(model: Any, epochs: np.ndarray, labels: np.ndarray, rng: Generator) -> float:
    """The trials come in a random order, so that a pipeline cannot guess their class from their turn."""
    order = rng.permutation(len(labels))
    predicted = np.asarray(model.predict(epochs[order].astype(np.float64)))
    if predicted.shape != labels.shape or not np.isin(predicted, labels).all():
        raise InputError(
            "its `predict` must give one class for each trial, as the whole numbers that `fit` was given."
        )
    return accuracy(labels[order], predicted)
