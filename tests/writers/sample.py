"""A small recording with a known effect."""

from dataclasses import dataclass

import numpy as np

CLASS_OF_CODE = {769: "left_hand", 770: "right_hand"}
CHANNELS = ("FC3", "FC4", "C3", "Cz", "C4", "CP3", "CP4", "Pz")
LEAD_S, TRIAL_S = 2, 7


@dataclass(frozen=True)
class Sample:
    """Trials of `TRIAL_S` seconds, end to end, each with its cue after `LEAD_S` seconds."""

    signal_uv: np.ndarray
    rate_hz: int
    channels: tuple[str, ...]
    cues: np.ndarray
    codes: np.ndarray

    @property
    def times_s(self):
        return np.arange(self.signal_uv.shape[1]) / self.rate_hz

    @property
    def trigger(self):
        """A code per sample: pulses of five samples."""
        trigger = np.zeros(self.signal_uv.shape[1], int)
        trigger[self.cues[:, None] + np.arange(5)] = self.codes[:, None]
        return trigger

    @property
    def trials_uv(self):
        """(trials, channels, samples)."""
        return np.stack(np.split(self.signal_uv, len(self.cues), axis=1))


def make_sample(n_trials=40, rate_hz=128, channels=CHANNELS, seed=0):
    """Noise, with a mu rhythm over each hand area that weakens while the other side's hand is imagined."""
    rng = np.random.default_rng(seed)
    n_samples = n_trials * TRIAL_S * rate_hz
    cues = (np.arange(n_trials) * TRIAL_S + LEAD_S) * rate_hz
    codes = rng.permutation(np.resize(list(CLASS_OF_CODE), n_trials))
    signal_uv = rng.normal(0, 8, (len(channels), n_samples))
    for side, weakened_by in (("3", 770), ("4", 769)):
        amplitudes_uv = np.repeat(rng.uniform(5, 10, n_trials), TRIAL_S * rate_hz)
        for cue in cues[codes == weakened_by]:
            amplitudes_uv[cue : cue + 4 * rate_hz] *= 0.55
        phase = np.cumsum(rng.normal(2 * np.pi * 11 / rate_hz, 0.05, n_samples))
        signal_uv[[name.endswith(side) for name in channels]] += amplitudes_uv * np.sin(phase)
    return Sample(signal_uv.round(2), rate_hz, tuple(channels), cues, codes)
