"""Eye signals, and a recording without them."""

from dataclasses import replace

import numpy as np

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed

EYE_PAIRS = (("AF7", "AF8"), ("F7", "F8"), ("Fp1", "Fp2"))
FRONT_OF_FC = 0.33
"""Electrodes farther forward than this are frontal: the rows F, AF and Fp."""
_STEP_S = 0.25


def eye_signals(trials: Trials) -> tuple[np.ndarray, tuple[str, ...]]:
    """(signals, samples) and their sources: the EOG, and the difference and sum of one frontal pair."""
    signals, sources = list(trials.eog_uv), ["EOG"] if len(trials.eog_uv) else []
    if pair := next((pair for pair in EYE_PAIRS if set(pair) <= set(trials.channels)), None):
        left, right = (trials.signal_uv[trials.channels.index(name)] for name in pair)
        signals += [left - right, left + right]
        sources += pair
    if not signals:
        raise UnmetNeed("has no EOG and no pair of frontal channels")
    return np.array(signals), tuple(sources)


def without_eyes(trials: Trials) -> Trials:
    """Each channel minus its least-squares share of the eye signals. A frontal pair that served is gone."""
    eyes, sources = eye_signals(trials)
    trials = with_channels(trials, ~np.isin(trials.channels, sources))
    # Steps between short means hold blinks and saccades, but neither drift nor the brain's rhythms.
    width = round(_STEP_S * trials.rate_hz)
    steps = [
        np.diff(rows[:, : rows.shape[1] // width * width].reshape(len(rows), -1, width).mean(axis=2)).T
        for rows in (eyes, trials.signal_uv)
    ]
    shares = np.linalg.lstsq(steps[0].astype(float), steps[1].astype(float))[0].astype(np.float32)
    return replace(trials, signal_uv=trials.signal_uv - shares.T @ eyes, eog_uv=trials.eog_uv[:0])


def without_frontal(trials: Trials) -> Trials:
    if not (frontal := trials.positions[:, 1] > FRONT_OF_FC).any():
        raise UnmetNeed("has no frontal channel")
    return with_channels(trials, ~frontal)


def with_channels(trials: Trials, kept: np.ndarray) -> Trials:
    """The trials on the channels of this mask."""
    if kept.sum() < 2:
        raise UnmetNeed("has too few other channels")
    channels = tuple(np.array(trials.channels)[kept].tolist())
    return replace(
        trials, signal_uv=trials.signal_uv[kept], channels=channels, positions=trials.positions[kept]
    )
