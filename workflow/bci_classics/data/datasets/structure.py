"""Refuse a data set's file that is not laid out as its documentation says."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from bci_classics.errors import InputError

REPLACE_IT = "Move it away and run again, to download the original."


@contextmanager
def documented_structure(name: str) -> Iterator[None]:
    """Turn what goes wrong while a file's variables are taken apart into a message."""
    try:
        yield
    except (KeyError, IndexError, TypeError, ValueError) as error:
        cause = f"it lacks the variable {error}" if isinstance(error, KeyError) else error
        raise InputError(
            f"{name} is not laid out as the data set documents: {cause}. {REPLACE_IT}"
        ) from error


def class_names(codes: ArrayLike, classes: Sequence[str], n_cues: int) -> tuple[str, ...]:
    """The classes of codes that count from 1."""
    codes = np.ravel(codes)
    if len(codes) != n_cues:
        raise ValueError(f"there are {len(codes)} labels for {n_cues} trials")
    if not np.isin(codes, np.arange(1, len(classes) + 1)).all():
        raise ValueError(f"the labels are not all between 1 and {len(classes)}")
    return tuple(classes[int(code) - 1] for code in codes)


def channels_first(values: ArrayLike, n_channels: int) -> np.ndarray:
    """(channels, samples) from (samples, channels)."""
    values = np.asarray(values)
    if values.ndim != 2 or values.shape[1] != n_channels or not values.size:
        raise ValueError(f"the signal has the shape {values.shape}, and not samples by {n_channels} channels")
    return values.T


def bipolar_at(*sites: str) -> tuple[str, ...]:
    """The names of pairs with one electrode before and one behind each site."""
    return tuple(f"{site}a-{site}p" for site in sites)
