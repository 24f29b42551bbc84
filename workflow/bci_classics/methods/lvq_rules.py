"""The compiled training loops of LVQ1, LVQ3 and DSLVQ.

Each shows the trials `features[order]` one by one and changes `prototypes` (prototypes, features) in place.
`owners` holds the prototypes' labels. To move a prototype `m` by `rate` is `m += rate (x - m)`. The rate
`alpha` falls linearly from `learning_rate` to zero.

Choices are written as arithmetic or conditional expressions, because the processor cannot predict them.
Indices are unsigned, which spares numba its check for negative ones.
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
    """The nearest prototype moves by `alpha` if it is of the trial's class, and by `-alpha` if not."""
    distances = np.empty(len(prototypes))
    for step in range(len(order)):
        trial, alpha = np.uintp(order[step]), learning_rate - step * (learning_rate / len(order))
        _measure(prototypes, features, trial, None, distances)
        nearest, _ = _two_nearest(distances)
        _move(prototypes, nearest, features, trial, alpha * (2 * (owners[nearest] == labels[trial]) - 1))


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
    """The two nearest prototypes move, at distances `d1 <= d2`.

    If both are of the trial's class, they move by `epsilon alpha`. If just one is, and
    `d1^2 / d2^2 > (1 - window) / (1 + window)`, it moves by `alpha` and the other by `-alpha`. The ratio is
    of squared distances, as in R's `class` package.
    """
    distances = np.empty(len(prototypes))
    for step in range(len(order)):
        trial, alpha = np.uintp(order[step]), learning_rate - step * (learning_rate / len(order))
        _measure(prototypes, features, trial, None, distances)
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
    """LVQ3 under the distance `d^2 = sum (w (x - m))^2`, whose `relevances` `w` change in place too.

    With `c` the nearest prototype of the trial's class and `o` the nearest other, every step takes
    `delta = |x - o| - |x - c|` and `w = max(w + relevance_rate alpha (delta / sum |delta| - w), 1e-4)`, then
    scales `w` to sum 1. This is a reconstruction of the "type C" training of Pregenzer and Pfurtscheller
    (1999), who do not print its formulas.
    """
    distances = np.empty(len(prototypes))
    # Only ratios of distances matter, so the scaling of `w` can wait for its next update.
    total = 1.0
    for step in range(len(order)):
        trial, alpha = np.uintp(order[step]), learning_rate - step * (learning_rate / len(order))
        _measure(prototypes, features, trial, relevances, distances)
        right, wrong = _nearest_right_and_wrong(distances, owners, labels[trial])
        length = 0.0
        for n in range(len(relevances)):
            length += abs(_delta(features[trial, n], prototypes[right, n], prototypes[wrong, n]))
        if length > 0 and owners[wrong] != labels[trial]:
            beta = relevance_rate * alpha
            keep, gain, total = (1 - beta) / total, beta / length, 0.0
            for n in range(len(relevances)):
                delta = _delta(features[trial, n], prototypes[right, n], prototypes[wrong, n])
                relevance = keep * relevances[n] + gain * delta
                relevances[n] = relevance if relevance > _MIN_RELEVANCE else _MIN_RELEVANCE
                total += relevances[n]
        _move_pair(prototypes, owners, features, trial, labels[trial], distances, alpha, window, epsilon)
    for n in range(len(relevances)):
        relevances[n] /= total


@inlined
def _measure(
    prototypes: np.ndarray,
    features: np.ndarray,
    trial: np.uintp,
    relevances: np.ndarray | None,
    distances: np.ndarray,
) -> None:
    """Fill in the squared distances, three to a loop: its set-up costs as much as its work."""
    last = len(prototypes) - 1
    for group in range(last // 3 + 1):
        a, b, c = np.uintp(3 * group), np.uintp(min(3 * group + 1, last)), np.uintp(min(3 * group + 2, last))
        to_a = to_b = to_c = 0.0
        for n in range(features.shape[1]):
            x, weight = features[trial, n], 1.0 if relevances is None else relevances[n]
            to_a += (weight * (x - prototypes[a, n])) ** 2
            to_b += (weight * (x - prototypes[b, n])) ** 2
            to_c += (weight * (x - prototypes[c, n])) ** 2
        distances[a], distances[b], distances[c] = to_a, to_b, to_c


@inlined
def _two_nearest(distances: np.ndarray) -> tuple[np.uintp, np.uintp]:
    first, second, to_first, to_second = 0, 0, np.inf, np.inf
    for p in range(len(distances)):
        second = p if distances[p] < to_second else second
        second = first if distances[p] < to_first else second
        first = p if distances[p] < to_first else first
        to_first, to_second = min(to_first, distances[p]), min(to_second, max(to_first, distances[p]))
    return np.uintp(first), np.uintp(second)


@inlined
def _nearest_right_and_wrong(
    distances: np.ndarray, owners: np.ndarray, label: int
) -> tuple[np.uintp, np.uintp]:
    right, wrong, to_right, to_wrong = 0, 0, np.inf, np.inf
    for p in range(len(distances)):
        if_right = distances[p] if owners[p] == label else np.inf
        if_wrong = np.inf if owners[p] == label else distances[p]
        right = p if if_right < to_right else right
        wrong = p if if_wrong < to_wrong else wrong
        to_right, to_wrong = min(to_right, if_right), min(to_wrong, if_wrong)
    return np.uintp(right), np.uintp(wrong)


@inlined
def _delta(x: float, right: float, wrong: float) -> float:
    return abs(x - wrong) - abs(x - right)


@inlined
def _move(prototypes: np.ndarray, p: np.uintp, features: np.ndarray, trial: np.uintp, rate: float) -> None:
    for n in range(features.shape[1]):
        prototypes[p, n] += rate * (features[trial, n] - prototypes[p, n])


@inlined
def _move_pair(
    prototypes: np.ndarray,
    owners: np.ndarray,
    features: np.ndarray,
    trial: np.uintp,
    label: int,
    distances: np.ndarray,
    alpha: float,
    window: float,
    epsilon: float,
) -> None:
    first, second = _two_nearest(distances)
    first_right, second_right = int(owners[first] == label), int(owners[second] == label)
    in_window = distances[first] * (1 + window) > distances[second] * (1 - window)
    together = alpha * epsilon * first_right * second_right
    apart = alpha * in_window * (first_right - second_right)
    _move(prototypes, first, features, trial, together + apart)
    _move(prototypes, second, features, trial, together - apart)
