"""Stretches of samples."""

import numpy as np


def true_spans(mask: np.ndarray) -> np.ndarray:
    """(spans, 2): start and stop of each series of true values."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
