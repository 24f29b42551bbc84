"""Synthetic trials of two alternating classes, with a known truth."""

import numpy as np


def shifted_features(rng, n_trials, n_features, shift=1.0, n_informative=3):
    """White noise, in which class 1 is shifted along the first features. Returns features and labels."""
    labels = np.arange(n_trials) % 2
    features = rng.normal(size=(n_trials, n_features))
    features[:, :n_informative] += shift * labels[:, None]
    return features, labels


def mixed_sources(rng, n_trials, n_channels, n_samples, gain=2.0):
    """Source 0 is stronger in class 0, source 1 in class 1. Returns epochs, labels and the mixing matrix."""
    labels = np.arange(n_trials) % 2
    sources = rng.normal(size=(n_trials, n_channels, n_samples))
    sources[np.arange(n_trials), labels] *= gain
    sources *= rng.uniform(0.5, 2, size=(n_trials, 1, 1))
    mixing = rng.normal(size=(n_channels, n_channels))
    return mixing @ (sources - sources.mean(axis=2, keepdims=True)), labels, mixing


def random_splits(rng, labels, n_splits, test_share=0.2):
    """Pairs of training and test indices."""
    n_test = round(test_share * len(labels))
    orders = (rng.permutation(len(labels)) for _ in range(n_splits))
    return [(order[n_test:], order[:n_test]) for order in orders]
