"""The on-line system: samples go in as they arrive, and decisions come out as soon as they are due."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bci_classics.features.epochs import sample_offsets
from bci_classics.features.filters import Butterworth
from bci_classics.features.power import power_values
from bci_classics.methods.codebook import Codebook
from bci_classics.papers.kalcher1994.settings import Settings

SYMBOLS = ("big_plus", "plus", "undecided", "minus", "big_minus")
VALUES_PER_CHANNEL = 4


class Cue(NamedTuple):
    sample: int
    """Counted from the first sample that was fed."""
    label: int


class Decision(NamedTuple):
    cue: Cue
    predicted: int
    quality: float
    symbol: str


class Thresholds(NamedTuple):
    """The qualities below which a decision is withheld, and from which its symbol is big."""

    undecided: float
    big: float

    def symbol(self, correct: bool, quality: float) -> str:
        if quality < self.undecided:
            return "undecided"
        return ("big_" if quality >= self.big else "") + ("plus" if correct else "minus")


class PowerStream:
    """Band-passes the signal causally, and gives a cue's power values once its window has passed."""

    def __init__(self, n_channels: int, rate_hz: float, settings: Settings) -> None:
        self._filter = Butterworth(settings.band, rate_hz, n_channels, order=2)
        self._offsets = sample_offsets(settings.window, rate_hz)
        self._recent = np.empty((n_channels, 0))
        self._n_fed = 0
        self._waiting: list[Cue] = []

    def feed(self, chunk_uv: np.ndarray, cues: Sequence[Cue] = ()) -> list[tuple[Cue, np.ndarray]]:
        """Take the next (channels, samples), with the cues that were shown during them."""
        recent = np.hstack([self._recent, self._filter.feed(chunk_uv)])
        self._n_fed += chunk_uv.shape[1]
        self._waiting += cues
        first = self._n_fed - recent.shape[1]
        due = []
        while self._waiting and self._waiting[0].sample + self._offsets[-1] < self._n_fed:
            cue = self._waiting.pop(0)
            window = recent[:, cue.sample + self._offsets - first]
            due.append((cue, power_values(window, VALUES_PER_CHANNEL).ravel()))
        self._recent = recent[:, -len(self._offsets) :]
        return due


class Decoder:
    """Emits class, quality and feedback symbol. Its decisions do not depend on the size of the chunks."""

    def __init__(self, stream: PowerStream, codebook: Codebook, thresholds: Thresholds) -> None:
        self._stream, self._codebook, self._thresholds = stream, codebook, thresholds

    def feed(self, chunk_uv: np.ndarray, cues: Sequence[Cue] = ()) -> list[Decision]:
        decisions = []
        for cue, powers in self._stream.feed(chunk_uv, cues):
            predicted = int(self._codebook.predict(powers[None])[0])
            quality = float(self._codebook.quality(powers[None])[0])
            symbol = self._thresholds.symbol(predicted == cue.label, quality)
            decisions.append(Decision(cue, predicted, quality, symbol))
        return decisions


def replay(
    signal_uv: np.ndarray, samples: np.ndarray, labels: np.ndarray, chunk_size: int
) -> Iterator[tuple[np.ndarray, list[Cue]]]:
    """A recording and its rising cues, in the chunks in which an amplifier would deliver them."""
    for start in range(0, signal_uv.shape[1], chunk_size):
        shown = range(*np.searchsorted(samples, [start, start + chunk_size]))
        yield signal_uv[:, start : start + chunk_size], [Cue(int(samples[i]), int(labels[i])) for i in shown]
