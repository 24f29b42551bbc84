"""Classification by the nearest training trials."""

import numpy as np
from scipy.spatial.distance import cdist


def squared_distances(rows: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Squared Euclidean distance of every pair: (rows, features), (others, features) -> (rows, others)."""
    # Expanding the square into a matrix product is faster, but its rounding breaks ties between equal rows.
    return cdist(rows, others, "sqeuclidean")


def predict_neighbours(train: np.ndarray, labels: np.ndarray, test: np.ndarray, k: int) -> np.ndarray:
    """The commonest label among the `k` nearest training trials of each test trial: (test trials,).

    Of equally near trials the earlier counts first. Of equally common labels the nearest wins.
    With fewer than `k` training trials, all of them vote.
    """
    nearest = np.argsort(squared_distances(test, train), axis=1, kind="stable")[:, :k]
    votes = labels[nearest]
    counts = (votes[:, :, None] == np.arange(labels.max() + 1)).sum(axis=1)
    winners = np.take_along_axis(counts, votes, axis=1).argmax(axis=1)
    return votes[np.arange(len(test)), winners]
