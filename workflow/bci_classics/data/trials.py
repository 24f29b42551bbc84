"""The one shape that every source of data takes."""

from dataclasses import dataclass, replace

import numpy as np


@dataclass(frozen=True)
class Trials:
    """A subject's kept trials, as cues into its recordings, which lie end to end at one rate.

    The signal stays continuous because adaptive and causal methods need what came before a cue.
    """

    signal_uv: np.ndarray
    """(channels, samples), float32, EEG only, finite, without DC offset."""
    eog_uv: np.ndarray
    """(eye channels, samples), likewise. It may have no rows."""
    rate_hz: float
    channels: tuple[str, ...]
    """In standard spelling. A bipolar pair is named after the site that it spans, such as C3."""
    positions: np.ndarray
    """(channels, 2): right and front on the flattened head, with Cz at (0, 0), C4 at (0.4, 0) and Fz at
    (0, 0.4). NaN where unknown."""
    bipolar: bool
    spans: np.ndarray
    """(spans, 2): start and stop sample of each unbroken stretch. Nothing is read across their ends."""
    length_s: float
    """Every trial lies within one span from its cue until this long after it."""
    cues: np.ndarray
    """(trials,): sample of each cue, rising. The fields below have one value per trial too."""
    labels: np.ndarray
    sessions: np.ndarray
    runs: np.ndarray
    """Number of the file, or of the run within a file, counted over the whole subject."""
    feedback: np.ndarray
    executed: np.ndarray

    def __len__(self) -> int:
        return len(self.cues)

    def take(self, chosen: np.ndarray) -> "Trials":
        """Some of the trials, by mask or index. The signal is shared."""
        per_trial = ("cues", "labels", "sessions", "runs", "feedback", "executed")
        return replace(self, **{name: getattr(self, name)[chosen] for name in per_trial})

    def own_spans(self) -> np.ndarray:
        """(trials, 2): the span that holds each trial."""
        return self.spans[np.searchsorted(self.spans[:, 0], self.cues, side="right") - 1]

    def lead_s(self) -> np.ndarray:
        """(trials,): seconds of unbroken signal before each cue."""
        return (self.cues - self.own_spans()[:, 0]) / self.rate_hz
