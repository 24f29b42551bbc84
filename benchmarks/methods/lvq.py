"""The LVQ estimators against R's `class` package. Our time includes input checks and the k-means start."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import bci_classics
from bci_classics.methods.codebook import Rule, fit_codebook
from bci_classics.methods.lvq_rules import train_dslvq, train_lvq1, train_lvq3
from benchmarks.methods.comparison import Comparison, Skipped, Timed, race, timed
from tests.oracles import lvq as plain
from tests.oracles import r_class
from tests.oracles.planted import shifted_features

_N_FITS, _N_STEPS, _RATE = 100, 10_000, 0.05


def compare(data_dir: Path | None) -> Iterator[Comparison | Skipped]:
    if not r_class.is_installed():
        yield Skipped("LVQ1, LVQ3 and DSLVQ", r_class.MISSING)
        return
    yield _compare("lvq1", "lvq1", target=4)
    yield _compare("lvq3", "lvq3", target=5)
    yield _compare("dslvq", "lvq3", target=4)


def _compare(rule: Rule, peer_rule: str, target: float) -> Comparison:
    rng = np.random.default_rng(0)
    features, labels = shifted_features(rng, 140, 40)
    start = fit_codebook(features, labels, rule, rng, n_steps=0)
    given, estimator = (start.labels, features, labels), getattr(bci_classics, rule.upper())

    def fit_all() -> None:
        for seed in range(_N_FITS):
            estimator(n_steps=_N_STEPS, learning_rate=_RATE, random_state=seed).fit(features, labels)

    def fit_in_r() -> Timed:
        training = r_class.train(peer_rule, start.prototypes, *given, _N_STEPS, _RATE, _N_FITS)
        return Timed(training, training.cpu_s)

    ours, peer = race(lambda: timed(fit_all), fit_in_r)

    lesson = (*given, peer.result.order, _RATE)
    prototypes, expected, source = start.prototypes.copy(), peer.result.prototypes, "R's"
    if rule == "lvq1":
        train_lvq1(prototypes, *lesson)
    elif rule == "lvq3":
        train_lvq3(prototypes, *lesson, 0.3, 0.1)
    else:
        train_dslvq(prototypes, *lesson, 0.3, 0.1, 0.1, start.relevances.copy())
        expected, source = plain.train(rule, start.prototypes, *lesson)[0], "NumPy's"
    error = np.abs(prototypes - expected).max()
    work, evidence = f"{_N_FITS} {rule.upper()} fits, 140 x 40", f"prototypes within {error:.0e} of {source}"
    return Comparison(work, f"R class::{peer_rule}", ours.cpu_s, peer.cpu_s, target, error < 1e-9, evidence)
