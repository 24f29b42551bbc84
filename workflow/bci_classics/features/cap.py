"""Which electrodes neighbour which, told from their positions so that any cap will do."""

import numpy as np

HAND_AREAS = np.array([[-0.4, 0.0], [0.4, 0.0]])
"""The positions of C3 and C4."""
FRONT, BACK, LEFT, RIGHT = range(4)
_DIRECTIONS = np.array([[0.0, 1.0], [0.0, -1.0], [-1.0, 0.0], [1.0, 0.0]])
_CONE_DEG = 33
_LONGEST_STEP = 1.6
"""In multiples of the cap's median step: beyond it, an electrode lies across a hole or the border."""
_FARTHEST = 0.55
"""On any cap. Neighbours in the 10-20 system are about 0.4 apart."""


def distances(positions: np.ndarray, points: np.ndarray) -> np.ndarray:
    """(channels, points), infinite where a position is unknown."""
    return np.nan_to_num(np.linalg.norm(positions[:, None] - points[None], axis=-1), nan=np.inf)


def neighbours(positions: np.ndarray) -> np.ndarray:
    """(channels, 4): the next electrode to the front, back, left and right, or -1."""
    steps = positions[None] - positions[:, None]
    lengths = np.linalg.norm(steps, axis=-1, keepdims=True)
    in_cone = steps @ _DIRECTIONS.T > np.cos(np.radians(_CONE_DEG)) * lengths
    reach = np.where(in_cone, lengths, np.inf)
    nearest = reach.min(axis=1)
    if np.isinf(nearest).all():
        return np.full(nearest.shape, -1)
    longest = min(_LONGEST_STEP * np.median(nearest[np.isfinite(nearest)]), _FARTHEST)
    # Rounding lets ties on a symmetric cap fall the same way on every machine.
    return np.where(nearest <= longest, reach.round(6).argmin(axis=1), -1)


def next_nearest(nearest: np.ndarray) -> np.ndarray:
    """(channels, 4): each neighbour's own neighbour in the same direction, or -1."""
    return np.where(nearest >= 0, nearest[nearest, np.arange(4)], -1)


def around_hand_areas(positions: np.ndarray, per_side: int) -> np.ndarray:
    """The indices of the `per_side` electrodes nearest to C3 and of those nearest to C4."""
    reach = distances(positions, HAND_AREAS)
    nearest = np.unique(np.argsort(reach.round(6), axis=0, kind="stable")[:per_side])
    return nearest[np.isfinite(reach[nearest, 0])]
