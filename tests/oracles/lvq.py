"""LVQ1, LVQ3 and DSLVQ as their formulas read."""

import numpy as np


def train(
    rule, prototypes, owners, features, labels, order, rate, window=0.3, epsilon=0.1, relevance_rate=0.1
):
    """The prototypes and relevances after the trials `order`."""
    m = prototypes.copy()
    w = np.full(features.shape[1], 1 / features.shape[1])
    for step, trial in enumerate(order):
        x, right = features[trial], owners == labels[trial]
        alpha = rate * (1 - step / len(order))
        squared = ((w * (x - m)) ** 2).sum(axis=1)
        ranking = np.argsort(squared, kind="stable")
        if rule == "dslvq":
            own, other = ranking[right[ranking]][0], ranking[~right[ranking]][0]
            delta = abs(x - m[other]) - abs(x - m[own])
            w = np.maximum(w + relevance_rate * alpha * (delta / abs(delta).sum() - w), 1e-4)
            w /= w.sum()

        first, second = ranking[:2]
        if rule == "lvq1":
            moves = {first: alpha if right[first] else -alpha}
        elif right[first] and right[second]:
            moves = {first: epsilon * alpha, second: epsilon * alpha}
        elif right[first] != right[second] and squared[first] / squared[second] > (1 - window) / (1 + window):
            moves = {p: alpha if right[p] else -alpha for p in (first, second)}
        else:
            moves = {}
        for p, move in moves.items():
            m[p] += move * (x - m[p])
    return m, w
