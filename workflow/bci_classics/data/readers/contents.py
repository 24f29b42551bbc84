"""What the reader of one format returns, before the steps that all formats share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bci_classics.errors import InputError, did_you_mean
from bci_classics.text import key_name

OUTSIDE = -1
"""The sample of a marker that falls in a gap or outside the recording."""


class Marker(NamedTuple):
    sample: int
    name: str
    n_samples: int = 0


@dataclass
class Contents:
    signal: np.ndarray
    """(channels, samples), in the file's own units."""
    rate_hz: float
    channels: list[str]
    units: list[str] = field(default_factory=list)
    """Per channel, as the file spells it. Empty where the file does not say, as are `types`."""
    types: list[str] = field(default_factory=list)
    points: np.ndarray | None = None
    """(channels, 3): right, front and up, in any unit. NaN or zero where unknown."""
    markers: list[Marker] = field(default_factory=list)
    marker_source: str | None = None
    """The variable or stream that the `markers` key has chosen, if it names no channel."""
    code_names: dict[int, list[str]] = field(default_factory=dict)
    """For each channel that was a column of text: the texts that its values 1, 2, ... stand for."""
    trial_starts: list[int] = field(default_factory=list)
    """Where a new trial starts, if the file says so apart from its markers."""
    breaks: list[int] = field(default_factory=list)
    times_s: np.ndarray | None = None
    """(samples,), rising: the file's own clock, where it has one."""
    bad_spans: list[tuple[int, int]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.units = self.units or [""] * len(self.channels)
        self.types = self.types or [""] * len(self.channels)

    @property
    def n_samples(self) -> int:
        return self.signal.shape[1]

    def cut_into_trials(self, trial_samples: int) -> None:
        self.trial_starts = list(range(0, self.n_samples, trial_samples))
        self.breaks += self.trial_starts

    def set_aside(self, row: int, reason: str) -> None:
        self.types[row] = "other"
        self.notes.append(f"Channel {self.channels[row]} is not used: {reason}.")

    def samples_at(self, times_s: np.ndarray) -> np.ndarray:
        """The sample nearest to each time on the file's clock."""
        if self.times_s is None:
            samples = np.floor(times_s * self.rate_hz + 0.5)
            is_inside = (samples >= 0) & (samples < self.n_samples)
        else:
            samples = np.searchsorted((self.times_s[:-1] + self.times_s[1:]) / 2, times_s, side="right")
            is_inside = np.abs(self.times_s[samples] - times_s) < 0.75 / self.rate_hz
        return np.where(is_inside, samples, OUTSIDE).astype(np.int64)

    def markers_at(
        self, times_s: np.ndarray, names: Sequence[str], lengths_s: np.ndarray | None = None
    ) -> list[Marker]:
        lengths = np.zeros(len(names)) if lengths_s is None else np.nan_to_num(lengths_s) * self.rate_hz
        rows = zip(self.samples_at(times_s), names, lengths, strict=True)
        return [Marker(int(sample), str(name), round(length)) for sample, name, length in rows]


def end_to_end(trials: np.ndarray) -> np.ndarray:
    """(trials, channels, samples) as (channels, trials * samples)."""
    return trials.transpose(1, 0, 2).reshape(trials.shape[1], -1)


def numbered(count: int) -> list[str]:
    """Names for channels or columns that have none."""
    return [str(number) for number in range(1, count + 1)]


def index_of(wanted: str, names: Sequence[str]) -> int | None:
    """Where a name stands in a list: as it is spelled, or else in another case."""
    for spell in (str, key_name):
        spelled = [spell(name) for name in names]
        if spell(wanted) in spelled:
            return spelled.index(spell(wanted))
    return None


def find_name(wanted: str, names: Sequence[str], key: str, what: str) -> int:
    """The index of the name that a key of the config asks for."""
    index = index_of(wanted, names)
    if index is None:
        raise InputError(f'it has no {what} "{wanted}". {did_you_mean(wanted, names)} Correct `{key}`.')
    return index
