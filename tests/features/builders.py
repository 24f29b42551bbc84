"""Trials made directly from arrays, without files or cleaning."""

from dataclasses import replace

import numpy as np

from bci_classics.data.channels import standard_position
from bci_classics.data.trials import Trials


def positions_of(channels):
    return np.array([standard_position(name) or (np.nan, np.nan) for name in channels])


def trials_of(signal_uv, cues, rate_hz=128, channels=None, **fields):
    """One unbroken run of imagery, with left and right hand in turn."""
    signal_uv = np.atleast_2d(signal_uv).astype(np.float32)
    channels = tuple(channels or ("C3", "Cz", "C4")[: len(signal_uv)])
    trials = Trials(
        signal_uv=signal_uv,
        eog_uv=signal_uv[:0],
        rate_hz=rate_hz,
        channels=channels,
        positions=positions_of(channels),
        bipolar=False,
        spans=np.array([[0, signal_uv.shape[1]]]),
        length_s=3.0,
        cues=np.array(cues),
        labels=np.resize(["left_hand", "right_hand"], len(cues)),
        sessions=np.full(len(cues), "1"),
        runs=np.ones(len(cues), dtype=int),
        feedback=np.zeros(len(cues), dtype=bool),
        executed=np.zeros(len(cues), dtype=bool),
    )
    return replace(trials, **fields)


def noise_trials(n_trials=40, channels=("C3", "Cz", "C4"), rate_hz=128, seed=0, **fields):
    """White noise of 10 µV, with a cue every 5 s from 2 s on. Tests plant effects in its signal in place."""
    signal_uv = np.random.default_rng(seed).normal(0, 10, (len(channels), (5 * n_trials + 2) * rate_hz))
    return trials_of(signal_uv, (2 + 5 * np.arange(n_trials)) * rate_hz, rate_hz, channels, **fields)


def during(trials, window_s, chosen=slice(None)):
    """The samples that lie in this window of the chosen trials."""
    start, stop = (round(edge_s * trials.rate_hz) for edge_s in window_s)
    return (trials.cues[chosen, None] + np.arange(start, stop)).ravel()


def sinusoid(frequency_hz, n_samples, rate_hz=128):
    return np.sin(2 * np.pi * frequency_hz * np.arange(n_samples) / rate_hz)


def add_rhythm(trials, row, hand, window_s, frequency_hz, size_uv, share_left=0):
    """Adds to one channel a rhythm that this hand weakens within the window."""
    rhythm = size_uv * sinusoid(frequency_hz, trials.signal_uv.shape[1])
    rhythm[during(trials, window_s, trials.labels == hand)] *= share_left
    trials.signal_uv[row] += rhythm
