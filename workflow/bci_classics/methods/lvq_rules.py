"""The compiled training loops of LVQ1, LVQ3 and DSLVQ.

Each shows the trials `features[order]` one by one and changes `prototypes` (prototypes, features) in place.
`owners` holds the prototypes' labels. To move a prototype `m` by `rate` is `m += rate (x - m)`. The rate
`alpha` falls linearly from `learning_rate` to zero.

Choices are written as arithmetic or conditional expressions, because the processor cannot predict them.
Indices are unsigned, which spares numba its check for negative ones. The loops work on copies in blocks
of `lanes`: `m` of the prototypes, `x` of the features and `w` of the relevances.
"""

import numpy as np

from bci_classics.methods.compiled import compiled, inlined
from bci_classics.methods.lanes import (
    Lanes,
    absolute,
    at_least,
    from_blocks,
    load,
    spread,
    store,
    to_blocks,
    total,
)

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
    m, x, distances = to_blocks(prototypes), to_blocks(features), np.empty(len(prototypes))
    for step in range(len(order)):
        trial, alpha = np.uintp(order[step]), learning_rate - step * (learning_rate / len(order))
        _measure(m, x, trial, None, distances)
        nearest, _ = _two_nearest(distances)
        _move(m, nearest, x, trial, alpha * (2 * (owners[nearest] == labels[trial]) - 1))
    from_blocks(m, prototypes)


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
    m, x, distances = to_blocks(prototypes), to_blocks(features), np.empty(len(prototypes))
    for step in range(len(order)):
        trial, alpha = np.uintp(order[step]), learning_rate - step * (learning_rate / len(order))
        _measure(m, x, trial, None, distances)
        _move_pair(m, owners, x, trial, labels[trial], distances, alpha, window, epsilon)
    from_blocks(m, prototypes)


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
    m, x, distances = to_blocks(prototypes), to_blocks(features), np.empty(len(prototypes))
    # The floor is zero in the padding, which must not gain relevance.
    w, floor = to_blocks(relevances.reshape(1, -1)), to_blocks(np.full((1, len(relevances)), _MIN_RELEVANCE))
    # Only ratios of distances matter, so the scaling of `w` can wait for its next update.
    scale, deltas = 1.0, np.empty_like(w)
    for step in range(len(order)):
        trial, alpha = np.uintp(order[step]), learning_rate - step * (learning_rate / len(order))
        _measure(m, x, trial, w, distances)
        right, wrong = _nearest_right_and_wrong(distances, owners, labels[trial])
        lengths = spread(0.0)
        for block in range(x.shape[1]):
            delta = _delta(load(x, trial, block), load(m, right, block), load(m, wrong, block))
            store(deltas, 0, block, delta)
            lengths += absolute(delta)
        length = total(lengths)
        if length > 0 and owners[wrong] != labels[trial]:
            beta = relevance_rate * alpha
            keep, gain, sums = spread((1 - beta) / scale), spread(beta / length), spread(0.0)
            for block in range(x.shape[1]):
                updated = at_least(
                    keep * load(w, 0, block) + gain * load(deltas, 0, block), load(floor, 0, block)
                )
                store(w, 0, block, updated)
                sums += updated
            scale = total(sums)
        _move_pair(m, owners, x, trial, labels[trial], distances, alpha, window, epsilon)
    from_blocks(m, prototypes)
    from_blocks(w, relevances.reshape(1, -1))
    for n in range(len(relevances)):
        relevances[n] /= scale


@inlined
def _measure(
    m: np.ndarray, x: np.ndarray, trial: np.uintp, w: np.ndarray | None, distances: np.ndarray
) -> None:
    """Fill in the squared distances, three to a loop, whose sums then run side by side."""
    last = len(m) - 1
    for group in range(last // 3 + 1):
        a, b, c = np.uintp(3 * group), np.uintp(min(3 * group + 1, last)), np.uintp(min(3 * group + 2, last))
        to_a = to_b = to_c = spread(0.0)
        for block in range(x.shape[1]):
            values, weights = load(x, trial, block), spread(1.0) if w is None else load(w, 0, block)
            to_a += _square(weights * (values - load(m, a, block)))
            to_b += _square(weights * (values - load(m, b, block)))
            to_c += _square(weights * (values - load(m, c, block)))
        distances[a], distances[b], distances[c] = total(to_a), total(to_b), total(to_c)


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
def _square(values: Lanes) -> Lanes:
    return values * values


@inlined
def _delta(values: Lanes, right: Lanes, wrong: Lanes) -> Lanes:
    return absolute(values - wrong) - absolute(values - right)


@inlined
def _move(m: np.ndarray, p: np.uintp, x: np.ndarray, trial: np.uintp, rate: float) -> None:
    for block in range(x.shape[1]):
        before = load(m, p, block)
        store(m, p, block, before + spread(rate) * (load(x, trial, block) - before))


@inlined
def _move_pair(
    m: np.ndarray,
    owners: np.ndarray,
    x: np.ndarray,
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
    _move(m, first, x, trial, together + apart)
    _move(m, second, x, trial, together - apart)
