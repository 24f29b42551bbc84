"""What every reader returns."""

from dataclasses import dataclass, field

import numpy as np


@dataclass(frozen=True)
class Recording:
    """One file's signal and markers, before anything is cleaned or chosen.

    A file that is cut into trials has them end to end, with a break at the start of each but the first.
    """

    signal_uv: np.ndarray
    """(channels, samples), float32. NaN where the file has no value."""
    rate_hz: float
    channels: tuple[str, ...]
    """As the file spells them."""
    kinds: tuple[str, ...]
    """Per channel: "eeg", "eog", or "other" for triggers, counters, muscles and the like."""
    marker_samples: np.ndarray
    """(markers,), int64, rising."""
    marker_names: tuple[str, ...]
    breaks: tuple[int, ...] = ()
    """Samples that do not follow their predecessor in time."""
    unit: str = "µV"
    """The unit that the file stored, for display; "unknown" where the values were taken as they are."""
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    """Positions that the file gives, by its own channel names, in the coordinates of `Trials.positions`."""
    bad_spans: tuple[tuple[int, int], ...] = ()
    """Start and stop samples of stretches that the file marks as bad."""
    notes: tuple[str, ...] = ()
    """What the reader assumed or left out, as sentences for the report."""
