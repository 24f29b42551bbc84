"""Ramoser's pipeline on MNE's CSP and scikit-learn's LDA."""

import mne
import numpy as np
from mne.decoding import CSP
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis


def unit_power(epochs):
    """MNE normalises the trace of a class. Scaling the trials does it for each trial, as the paper does."""
    return epochs / np.sqrt((epochs**2).sum(axis=(1, 2), keepdims=True))


def classify(variances, labels, train, test):
    features = np.log(variances / variances.sum(axis=1, keepdims=True))
    lda = LinearDiscriminantAnalysis(priors=[0.5, 0.5])
    return lda.fit(features[train], labels[train]).predict(features[test])


def predict_csp_lda(epochs, labels, splits, pairs=2):
    epochs = unit_power(epochs)
    predictions = []
    with mne.use_log_level("error"):
        for train, test in splits:
            csp = CSP(2 * pairs, component_order="alternate", transform_into="csp_space")
            sources = csp.fit(epochs[train], labels[train]).transform(epochs)
            predictions.append(classify((sources**2).mean(axis=2), labels, train, test))
    return predictions
