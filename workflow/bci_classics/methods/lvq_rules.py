"""The compiled training loops of LVQ1, LVQ3 and DSLVQ.

Each shows the trials `features[order]` one by one and changes `prototypes` (prototypes, features) in place.
`owners` holds the prototypes' labels. The rate `alpha` falls linearly from `learning_rate` to zero.
"""

import numpy as np

from bci_classics.methods.compiled import compiled, inlined

_MIN_RELEVANCE = 1e-4


@compiled
def train_lvq1(
    prototypes: np.ndarray,
    owners: np.ndarray,
    features: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    learning_rate: float,
) -> None:
    """The nearest prototype moves by `alpha (x - m)`: towards a trial of its class, away from any other."""
    distances = np.empty(len(prototypes))
    for step, trial in enumerate(order):
        alpha = learning_rate * (1 - step / len(order))
        _measure(prototypes, features, trial, distances)
        nearest, _ = _two_nearest(distances)
        _move(prototypes, nearest, features, trial, alpha if owners[nearest] == labels[trial] else -alpha)


@compiled
def train_lvq3(
    prototypes: np.ndarray,
    owners: np.ndarray,
    features: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    learning_rate: float,
    window: float,
    epsilon: float,
) -> None:
    """The two nearest prototypes move."""
    distances = np.empty(len(prototypes))
    for step, trial in enumerate(order):
        alpha = learning_rate * (1 - step / len(order))
        _measure(prototypes, features, trial, distances)
        _move_pair(prototypes, owners, features, trial, labels[trial], distances, alpha, window, epsilon)


@compiled
def train_dslvq(
    prototypes: np.ndarray,
    owners: np.ndarray,
    features: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    learning_rate: float,
    window: float,
    epsilon: float,
    relevance_rate: float,
    relevances: np.ndarray,
) -> None:
    """LVQ3 under a weighted distance."""
    n_prototypes, n_features = prototypes.shape
    distances = np.empty(n_prototypes)
    gains = np.empty(n_features)
    for step, trial in enumerate(order):
        alpha = learning_rate * (1 - step / len(order))
        right, wrong, to_right, to_wrong = 0, 0, np.inf, np.inf
        for p in range(n_prototypes):
            distance = 0.0
            for n in range(n_features):
                distance += (relevances[n] * (features[trial, n] - prototypes[p, n])) ** 2
            distances[p] = distance
            if owners[p] == labels[trial]:
                if distance < to_right:
                    right, to_right = p, distance
            elif distance < to_wrong:
                wrong, to_wrong = p, distance
        total = 0.0
        for n in range(n_features):
            x = features[trial, n]
            gains[n] = abs(x - prototypes[wrong, n]) - abs(x - prototypes[right, n])
            total += abs(gains[n])
        if total > 0 and to_wrong < np.inf:
            beta = relevance_rate * alpha
            scale = beta / total
            total = 0.0
            for n in range(n_features):
                relevances[n] = max((1 - beta) * relevances[n] + scale * gains[n], _MIN_RELEVANCE)
                total += relevances[n]
            scale = 1 / total
            for n in range(n_features):
                relevances[n] *= scale
        _move_pair(prototypes, owners, features, trial, labels[trial], distances, alpha, window, epsilon)


@inlined
def _measure(prototypes: np.ndarray, features: np.ndarray, trial: int, distances: np.ndarray) -> None:
    for p in range(len(prototypes)):
        distance = 0.0
        for n in range(features.shape[1]):
            distance += (features[trial, n] - prototypes[p, n]) ** 2
        distances[p] = distance


@inlined
def _two_nearest(distances: np.ndarray) -> tuple[int, int]:
    first, second, least, next_least = 0, 0, np.inf, np.inf
    for p in range(len(distances)):
        if distances[p] < least:
            first, second, least, next_least = p, first, distances[p], least
        elif distances[p] < next_least:
            second, next_least = p, distances[p]
    return first, second


@inlined
def _move(prototypes: np.ndarray, p: int, features: np.ndarray, trial: int, rate: float) -> None:
    for n in range(features.shape[1]):
        prototypes[p, n] += rate * (features[trial, n] - prototypes[p, n])


@inlined
def _move_pair(
    prototypes: np.ndarray,
    owners: np.ndarray,
    features: np.ndarray,
    trial: int,
    label: int,
    distances: np.ndarray,
    alpha: float,
    window: float,
    epsilon: float,
) -> None:
    first, second = _two_nearest(distances)
    first_right, second_right = owners[first] == label, owners[second] == label
    if first_right and second_right:
        _move(prototypes, first, features, trial, epsilon * alpha)
        _move(prototypes, second, features, trial, epsilon * alpha)
    elif first_right != second_right and distances[first] * (1 + window) > distances[second] * (1 - window):
        _move(prototypes, first, features, trial, alpha if first_right else -alpha)
        _move(prototypes, second, features, trial, alpha if second_right else -alpha)
