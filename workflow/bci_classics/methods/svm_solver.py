"""A compiled active-set solver for the dual of the support vector machine.

It minimises `b' G b / 2 - signs . b` over signed duals `b` that sum to zero, each between 0 and its bound
`c * sign`. The residuals are `signs - G b`. At the optimum, the duals that lie between their bounds share one
residual, which is the classifier's offset.

Newton steps on those free duals reach the optimum of a slightly changed problem in a few steps, where the
pairwise steps of libsvm take thousands. Leave-one-out consists of such problems.
"""

import numpy as np

from bci_classics.methods.compiled import compiled, inlined

_TOLERANCE = 1e-7
_ROUNDING = 1e-12
_STEPS_PER_TRIAL = 200


class Solver:
    """The machine for fixed labels. Each solution starts from the one before."""

    def __init__(self, labels: np.ndarray, c: float) -> None:
        self.signs = 2.0 * labels - 1
        self.duals = np.zeros(len(labels))
        self._residuals = self.signs.copy()
        self._bounds = c * self.signs
        self._free = np.zeros(len(labels), np.int64)
        self._n_free = 1
        self._factor = np.zeros((len(labels), len(labels)))
        self._was_wrong = np.zeros(len(labels), bool)

    def solve(self, gram: np.ndarray) -> float:
        """Make `duals` optimal for a (trials, trials) Gram matrix, and return the offset."""
        self._residuals = self.signs - gram @ self.duals
        state = (gram, self._bounds, self.duals, self._residuals, self._free, self._factor)
        self._n_free = _descend(*state, self._n_free, 0)
        return _offset(self._bounds, self.duals, self._residuals, -1)

    def leave_one_out_errors(self, gram: np.ndarray, limit: int) -> int:
        """How many trials the machine misclassifies when trained without them. Counting stops at `limit`."""
        offset = self.solve(gram)
        margins = 1 + self.signs * (offset - self._residuals)
        # Likely errors come first, so that a hopeless count reaches the limit early.
        order = np.lexsort((-np.abs(self.duals), ~self._was_wrong, margins >= 0))
        state = (gram, self._bounds, self.duals, self._residuals, self._free, self._factor)
        return _count_errors(*state, self._n_free, margins, order, limit, self._was_wrong)


@compiled
def _count_errors(
    gram: np.ndarray,
    bounds: np.ndarray,
    duals: np.ndarray,
    residuals: np.ndarray,
    free: np.ndarray,
    factor: np.ndarray,
    n_free: int,
    margins: np.ndarray,
    order: np.ndarray,
    limit: int,
    wrong: np.ndarray,
) -> int:
    errors, slack = 0, _slack(duals)
    new_factor = np.empty_like(factor)
    for trial in order:
        # Leaving a trial out can only lower its margin.
        wrong[trial] = margins[trial] < 0
        if not wrong[trial]:
            # Rather than remove the trial, ask only that it lie on its own side, with no margin. If that
            # still takes a dual, the other trials alone put it on the wrong side.
            sign = 1 if bounds[trial] > 0 else -1
            new_duals, new_residuals = duals.copy(), residuals.copy()
            new_residuals[trial] -= sign
            if duals[trial] != 0:
                for row in range(n_free):
                    for column in range(n_free):
                        new_factor[row, column] = factor[row, column]
                _descend(gram, bounds, new_duals, new_residuals, free.copy(), new_factor, n_free, n_free)
            margin = sign * (_offset(bounds, new_duals, new_residuals, trial) - new_residuals[trial])
            wrong[trial] = abs(new_duals[trial]) > slack or margin <= 0
        errors += wrong[trial]
        if errors >= limit:
            break
    return errors


@compiled
def _offset(bounds: np.ndarray, duals: np.ndarray, residuals: np.ndarray, left_out: int) -> float:
    """The middle of the optimal offsets, as in libsvm. They span an interval if no dual is free."""
    slack = _slack(duals)
    lowest, highest = -np.inf, np.inf
    for t in range(len(duals)):
        if t != left_out and duals[t] + slack < max(bounds[t], 0):
            lowest = max(lowest, residuals[t])
        if t != left_out and duals[t] - slack > min(bounds[t], 0):
            highest = min(highest, residuals[t])
    return (lowest + highest) / 2


@inlined
def _slack(duals: np.ndarray) -> float:
    """How far rounding may have left a dual from its bound."""
    largest = 0.0
    for dual in duals:
        largest = max(largest, abs(dual))
    return _ROUNDING * largest


@compiled
def _descend(
    gram: np.ndarray,
    bounds: np.ndarray,
    duals: np.ndarray,
    residuals: np.ndarray,
    free: np.ndarray,
    factor: np.ndarray,
    n_free: int,
    n_factored: int,
) -> int:
    """Optimise in place and return the new `n_free`, which is at least 1.

    `free[:n_free]` names the duals that may move. `factor` is the Cholesky factor for the first `n_factored`.
    """
    n_trials = len(duals)
    lift = 0.0
    for t in range(n_trials):
        lift = max(lift, gram[t, t])
    tolerance = _TOLERANCE + min(1e-15 * lift * abs(bounds[0]), 1e-3)
    direction, scratch = np.empty(n_trials), np.empty(n_trials)
    for _ in range(_STEPS_PER_TRIAL * n_trials):
        for position in range(n_factored, n_free):
            _extend_factor(gram, lift if lift > 0 else _ROUNDING, free, factor, position, scratch)
        _newton_direction(residuals, free, factor, n_free, direction, scratch)

        step, blocked, stop = 1.0, -1, 0.0
        for position in range(n_free):
            t, change = free[position], direction[position]
            edge = max(bounds[t], 0) if change > 0 else min(bounds[t], 0)
            if step * abs(change) > abs(edge - duals[t]):
                step, blocked, stop = abs((edge - duals[t]) / change), position, edge
        for position in range(n_free):
            row, change = free[position], step * direction[position]
            duals[row] += change
            for t in range(n_trials):
                residuals[t] -= change * gram[row, t]

        if blocked >= 0:
            duals[free[blocked]] = stop
            _release(free, factor, n_free, blocked)
            n_factored = n_free = n_free - 1
            continue
        n_factored = n_free
        worst = _worst_violator(bounds, duals, residuals, residuals[free[0]], tolerance)
        if worst < 0:
            return n_free
        is_free = False
        for position in range(n_free):
            is_free |= free[position] == worst
        if not is_free:
            free[n_free] = worst
            n_free += 1
    raise ValueError("The support vector machine does not converge. Scale the features down, or lower c.")


@inlined
def _worst_violator(
    bounds: np.ndarray, duals: np.ndarray, residuals: np.ndarray, offset: float, tolerance: float
) -> int:
    """The dual that gains most by moving and has room to, or -1 at the optimum."""
    worst, largest = -1, tolerance
    for t in range(len(duals)):
        gain = residuals[t] - offset
        rise = gain if duals[t] < max(bounds[t], 0) else 0.0
        fall = -gain if duals[t] > min(bounds[t], 0) else 0.0
        if max(rise, fall) > largest:
            worst, largest = t, max(rise, fall)
    return worst


@inlined
def _newton_direction(
    residuals: np.ndarray,
    free: np.ndarray,
    factor: np.ndarray,
    n_free: int,
    direction: np.ndarray,
    ones: np.ndarray,
) -> None:
    """Fill `direction` with the change of the free duals that sums to zero and levels their residuals."""
    for position in range(n_free):
        direction[position] = residuals[free[position]] - residuals[free[0]]
        ones[position] = 1
    _forward_substitute(factor, n_free, direction)
    _forward_substitute(factor, n_free, ones)
    overlap, length = 0.0, 0.0
    for position in range(n_free):
        overlap += ones[position] * direction[position]
        length += ones[position] ** 2
    for position in range(n_free):
        direction[position] -= overlap / length * ones[position]
    total = 0.0
    for row in range(n_free - 1, 0, -1):
        direction[row] /= factor[row, row]
        value = direction[row]
        total += value
        for column in range(row):
            direction[column] -= value * factor[row, column]
    direction[0] = -total


@inlined
def _forward_substitute(factor: np.ndarray, size: int, vector: np.ndarray) -> None:
    for row in range(size):
        known = 0.0
        for column in range(row):
            known += factor[row, column] * vector[column]
        vector[row] = (vector[row] - known) / factor[row, row]


@inlined
def _extend_factor(
    gram: np.ndarray, lift: float, free: np.ndarray, factor: np.ndarray, position: int, row: np.ndarray
) -> None:
    """Add the row of `free[position]` to the lower Cholesky factor of `gram + lift`.

    A constant `lift` changes nothing for duals that sum to zero, and makes the matrix positive definite
    wherever the Newton step is unique. Elsewhere the tiny pivot sends the step along to the next bound.
    """
    t = free[position]
    for column in range(position):
        row[column] = gram[t, free[column]] + lift
    _forward_substitute(factor, position, row)
    pivot = gram[t, t] + lift
    for column in range(position):
        factor[position, column] = row[column]
        pivot -= row[column] ** 2
    factor[position, position] = (max(pivot, 0) + _ROUNDING * lift) ** 0.5


@inlined
def _release(free: np.ndarray, factor: np.ndarray, n_free: int, position: int) -> None:
    """Take one dual out of `free` and `factor`. Givens rotations make the factor triangular again."""
    for row in range(position, n_free - 1):
        free[row] = free[row + 1]
        for column in range(row + 2):
            factor[row, column] = factor[row + 1, column]
    for column in range(position, n_free - 1):
        length = (factor[column, column] ** 2 + factor[column, column + 1] ** 2) ** 0.5
        cosine, sine = factor[column, column] / length, factor[column, column + 1] / length
        for row in range(column, n_free - 1):
            left, right = factor[row, column], factor[row, column + 1]
            factor[row, column] = cosine * left + sine * right
            factor[row, column + 1] = cosine * right - sine * left
