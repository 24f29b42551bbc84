"""Checks of parameters and labels that the estimators share."""

from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import validate_data

_CLASS_KINDS = "biuU"
"""Arrays of truth values, whole numbers or text can only be classes."""


def checked_trials(estimator: BaseEstimator, X: ArrayLike, y: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """As `validate_data`, which takes a third as long as a fit, and so is spared arrays that are plainly
    sound.
    """
    if (
        type(X) is np.ndarray
        and type(y) is np.ndarray
        and X.dtype == np.float64
        and X.ndim == 2
        and X.size
        and y.shape == X.shape[:1]
        and y.dtype.kind in _CLASS_KINDS
        and np.isfinite(X).all()
    ):
        vars(estimator).pop("feature_names_in_", None)
        estimator.n_features_in_ = X.shape[1]
        return X, y
    return validate_data(estimator, X, y, dtype=np.float64)


def check_count(estimator: BaseEstimator, name: str, least: int) -> None:
    """Raise a ValueError unless the named parameter is a whole number of at least `least`."""
    value = getattr(estimator, name)
    if not (isinstance(value, Integral) and int(value) >= least):
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def check_range(estimator: BaseEstimator, name: str, most: float) -> None:
    """Raise a ValueError unless the named parameter is a number from 0 to `most`."""
    value = getattr(estimator, name)
    if not (isinstance(value, Real) and 0 <= float(value) <= most):
        raise ValueError(f"{name} must be a number from 0 to {most}, not {value!r}.")


def encode_labels(estimator: BaseEstimator, y: np.ndarray, *, binary: bool) -> tuple[np.ndarray, np.ndarray]:
    """The sorted classes, and each trial's index into them."""
    if y.dtype.kind not in _CLASS_KINDS:
        check_classification_targets(y)
    classes = np.unique(y)
    labels = classes.searchsorted(y)
    name = type(estimator).__name__
    if len(classes) == 1:
        raise ValueError(f"{name} needs trials of different classes, but y has only one class: {classes[0]}.")
    if binary and len(classes) > 2:
        raise ValueError(f"{name} contrasts two classes, but y has {len(classes)}. Keep the trials of two.")
    return classes, labels
