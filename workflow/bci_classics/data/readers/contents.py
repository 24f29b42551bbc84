"""What the reader of one format returns, before the steps that all formats share."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np


class Marker(NamedTuple):
    sample: int
    name: str
    n_samples: int = 0


@dataclass
class Contents:
    signal: np.ndarray
    """(channels, samples), floating point, in the file's own units."""
    rate_hz: float
    channels: list[str]
    units: list[str] = field(default_factory=list)
    """Per channel, as the file spells it. Empty where the file does not say, as are `types`."""
    types: list[str] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)
    stretches: list[tuple[int, float]] = field(default_factory=lambda: [(0, 0.0)])
    """First sample of each unbroken stretch, and its time in seconds after the first."""
    trial_samples: int | None = None
    """The length of each trial, where the file is cut into trials."""
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.units = self.units or [""] * len(self.channels)
        self.types = self.types or [""] * len(self.channels)

    @property
    def n_samples(self) -> int:
        return self.signal.shape[1]

    def break_at(self, samples: list[int]) -> None:
        """Start a stretch at each sample, where the file does not say how much time is missing."""
        inner = sorted({sample for sample in samples if 0 < sample < self.n_samples})
        self.stretches = [(sample, sample / self.rate_hz) for sample in (0, *inner)]

    def cut_into_trials(self, trial_samples: int) -> None:
        self.trial_samples = trial_samples
        self.break_at(list(range(0, self.n_samples, trial_samples)))

    def samples_at(self, times_s: np.ndarray) -> np.ndarray:
        """The sample nearest to each time, or -1 for a time in a gap or outside the recording."""
        starts, starts_s = (np.array(column) for column in zip(*self.stretches, strict=True))
        stops = np.append(starts[1:], self.n_samples)
        own = np.searchsorted(starts_s, times_s + 0.5 / self.rate_hz, side="right") - 1
        samples = starts[own] + np.floor((times_s - starts_s[own]) * self.rate_hz + 0.5)
        return np.where((own >= 0) & (samples < stops[own]), samples, -1).astype(np.int64)

    def add_markers(self, times_s: np.ndarray, names: list[str], lengths_s: np.ndarray | None = None) -> None:
        lengths = np.zeros(len(names)) if lengths_s is None else np.nan_to_num(lengths_s) * self.rate_hz
        for sample, name, length in zip(self.samples_at(times_s), names, lengths, strict=True):
            self.markers.append(Marker(int(sample), name, round(length)))


def end_to_end(trials: np.ndarray) -> np.ndarray:
    """(trials, channels, samples) as (channels, trials * samples)."""
    return trials.transpose(1, 0, 2).reshape(trials.shape[1], -1)


def stretches_from_times(times_s: np.ndarray, step_s: float, tolerance_s: float) -> list[tuple[int, float]]:
    """Index and time of the first element, and of each that does not come one step after the one before."""
    jumps = np.flatnonzero(np.abs(np.diff(times_s) - step_s) > tolerance_s) + 1
    return [(int(index), float(times_s[index] - times_s[0])) for index in (0, *jumps)]
