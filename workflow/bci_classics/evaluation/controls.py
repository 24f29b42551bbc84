"""Checks on whether a subject's scores can be put down to motor imagery."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.chance import LEAK_ALPHA, SIGNAL_ALPHA
from bci_classics.evaluation.scoring import Row, accuracy
from bci_classics.evaluation.splits import Split, k_fold
from bci_classics.evaluation.task import HANDS, Task, choose_classes, imagery
from bci_classics.features import cap
from bci_classics.features.epochs import cut
from bci_classics.features.filters import band_covariances, one_second_taps
from bci_classics.features.power import log_variance, rest_window
from bci_classics.methods.discriminant import fit_lda
from bci_classics.methods.spatial_filters import predict_csp_lda

Predictor = Callable[[np.ndarray, list[Split]], list[np.ndarray]]
"""Labels and splits in, each split's predictions out."""

_FOLDS = 5
_FEWEST_SHUFFLES = 100
_FEWEST_FOR_CSP = 6
_EYE_PAIRS = (("AF7", "AF8"), ("F7", "F8"), ("Fp1", "Fp2"))


def subject_controls(trials: Trials, permutations: int, rng: np.random.Generator) -> list[Row]:
    """`permutation`, `eyes` and `pre_cue`, on left against right hand or else the two largest classes."""
    controls = {"permutation": _permutation, "eyes": _eyes, "pre_cue": _pre_cue}
    rows = []
    for (name, control), own_rng in zip(controls.items(), rng.spawn(len(controls)), strict=True):
        try:
            chosen, classes = main_contrast(trials)
            result = control(chosen, classes, partial(_shuffle_test, permutations=permutations, rng=own_rng))
            rows.append({"control": name, "classes": " / ".join(classes)} | result)
        except UnmetNeed as need:
            rows.append({"control": name, "accuracy": None, "flagged": False, "detail": f"not run: {need}"})
    return rows


def main_contrast(trials: Trials) -> tuple[Trials, tuple[str, ...]]:
    trials = imagery(trials)
    names, sizes = np.unique(trials.labels, return_counts=True)
    largest = tuple(sorted(names[np.argsort(-sizes, kind="stable")[:2]].tolist()))
    usual = [HANDS, ("both_hands", "feet")]
    return choose_classes(trials, None, [*usual, largest] if len(largest) == 2 else usual)


ShuffleTest = Callable[[Predictor, np.ndarray], Row]


def _shuffle_test(predict: Predictor, labels: np.ndarray, permutations: int, rng: np.random.Generator) -> Row:
    def score(some_labels: np.ndarray) -> float:
        splits = k_fold(some_labels, _FOLDS, 1, rng)
        tested = np.concatenate([split.test for split in splits])
        return accuracy(some_labels[tested], np.concatenate(predict(some_labels, splits)))

    # The median of a few repeats spares the true labels the luck of one division into folds.
    observed = float(np.median([score(labels) for _ in range(9)]))
    shuffled: list[float] = []
    as_good = 0
    # Once a tenth of all the shuffles have done as well, the rest cannot bring p below 0.1.
    while len(shuffled) < permutations and (len(shuffled) < _FEWEST_SHUFFLES or as_good < permutations / 10):
        shuffled.append(score(rng.permutation(labels)))
        as_good += shuffled[-1] >= observed - 1e-9
    p_value = (1 + as_good) / (1 + len(shuffled))
    return {"true_labels": observed, "shuffled_labels": float(np.mean(shuffled)), "p_value": p_value}


def _permutation(trials: Trials, classes: tuple[str, ...], test: ShuffleTest) -> Row:
    window_s = (min(0.5, trials.length_s / 4), min(2.5, trials.length_s))
    result = test(_rhythm_predictor(trials, window_s), Task.of(trials, classes).labels)
    flagged = result["p_value"] >= SIGNAL_ALPHA
    detail = f"the true labels do {'no ' if flagged else ''}better than shuffled ones"
    return result | {"accuracy": result["shuffled_labels"], "flagged": flagged, "detail": detail}


def _leak(result: Row, source: str) -> Row:
    flagged = result["p_value"] < LEAK_ALPHA
    detail = f"the class can{'' if flagged else 'not'} be told from {source}"
    return result | {"accuracy": result["true_labels"], "flagged": flagged, "detail": detail}


def _eyes(trials: Trials, classes: tuple[str, ...], test: ShuffleTest) -> Row:
    signals, sources = list(trials.eog_uv), ["EOG"] if len(trials.eog_uv) else []
    if pair := next((pair for pair in _EYE_PAIRS if set(pair) <= set(trials.channels)), None):
        left, right = (trials.signal_uv[trials.channels.index(name)] for name in pair)
        signals += [left - right, left + right]
        sources += pair
    if not signals:
        raise UnmetNeed("has no EOG and no pair of frontal channels")
    eyes = replace(trials, signal_uv=np.array(signals))
    # Averaging is the low-pass: it keeps a shift of gaze and cancels the rhythms.
    after, at_cue = (
        np.array([epoch.mean(axis=1) for epoch in cut(eyes, window_s)])
        for window_s in ((0.25, 1), (-0.1, 0.1))
    )
    result = test(partial(_predict_lda, after - at_cue), Task.of(trials, classes).labels)
    return _leak(result, f"slow signals at {', '.join(sources)}")


def _pre_cue(trials: Trials, classes: tuple[str, ...], test: ShuffleTest) -> Row:
    if (rest := rest_window(trials)) is None:
        raise UnmetNeed("has too little signal before the cue")
    window_s, has_rest = rest
    trials, _ = choose_classes(trials.take(has_rest), classes, [classes])
    result = test(_rhythm_predictor(trials, window_s), Task.of(trials, classes).labels)
    return _leak(result, f"the {-window_s[0]:.2g} s before the cue")


def _rhythm_predictor(trials: Trials, window_s: tuple[float, float]) -> Predictor:
    """A fixed decoder of mu and beta around the hand areas: CSP, or band power where channels are few."""
    motor = cap.around_hand_areas(trials.positions, 9)
    if len(motor) >= _FEWEST_FOR_CSP:
        trials = replace(trials, signal_uv=trials.signal_uv[motor])

    def covariances(band_hz: tuple[float, float]) -> np.ndarray:
        taps = one_second_taps(band_hz, trials.rate_hz)
        return band_covariances(trials, window_s, taps, stop_at_cue=window_s[1] <= 0)

    if len(trials.signal_uv) >= _FEWEST_FOR_CSP:
        return partial(predict_csp_lda, covariances((8, 30)))
    channels = np.eye(len(trials.signal_uv))
    powers = np.hstack([log_variance(covariances(band), channels) for band in ((8, 13), (14, 30))])
    return partial(_predict_lda, powers)


def _predict_lda(features: np.ndarray, labels: np.ndarray, splits: list[Split]) -> list[np.ndarray]:
    return [fit_lda(features[train], labels[train]).predict(features[test]) for train, test in splits]
