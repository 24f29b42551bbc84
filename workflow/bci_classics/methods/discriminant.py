"""Fisher's linear discriminant, and the hyperplane that every linear classifier here returns."""

from dataclasses import dataclass

import numpy as np

from bci_classics.methods.rank import whitener


@dataclass(frozen=True)
class Discriminant:
    """A hyperplane with class 1 on its positive side."""

    weights: np.ndarray
    """(features,)"""
    offset: float

    def decision(self, features: np.ndarray) -> np.ndarray:
        """(trials, features) -> (trials,): `weights . x + offset`."""
        return features @ self.weights + self.offset

    def predict(self, features: np.ndarray) -> np.ndarray:
        """(trials, features) -> (trials,): 0 or 1."""
        return (self.decision(features) > 0).astype(np.int64)


def require_two_classes(labels: np.ndarray) -> None:
    """Raise a ValueError unless the labels are 0 and 1, and both occur."""
    counts = np.bincount(labels)
    if len(counts) != 2 or not counts.all():
        raise ValueError(f"Expected trials of the classes 0 and 1, but got {np.unique(labels).tolist()}.")


def fit_lda(features: np.ndarray, labels: np.ndarray, shrinkage: float = 0.0) -> Discriminant:
    """Fit `weights = S^-1 (m1 - m0)` to (trials, features), with the threshold midway between the means.

    `S` is the pooled covariance within the classes. `shrinkage`, from 0 to 1, blends it with a multiple of
    the identity of equal trace. Directions in which `S` has no variance are left out.
    """
    require_two_classes(labels)
    # Measured from one trial, a constant feature is exactly zero and leaves no rounding error to amplify.
    shifted = features - features[0]
    means = np.stack([shifted[labels == label].mean(axis=0) for label in (0, 1)])
    residuals = shifted - means[labels]
    covariance = residuals.T @ residuals / len(features)
    if shrinkage:
        sphere = np.eye(len(covariance)) * covariance.diagonal().mean()
        covariance = (1 - shrinkage) * covariance + shrinkage * sphere

    # Judging the rank on correlations keeps a feature in small units from passing for rounding error.
    spread = np.sqrt(covariance.diagonal())
    spread[spread == 0] = 1
    whiten = whitener(covariance / np.outer(spread, spread)) / spread
    difference = means[1] - means[0]
    weights = whiten.T @ (whiten @ difference)
    if not weights.any():
        weights = difference
    return Discriminant(weights, -float(weights @ (features[0] + means.mean(axis=0))))
