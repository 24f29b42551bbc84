"""What every source of data yields."""

from dataclasses import dataclass, field

import numpy as np

from bci_classics.data.recording import Recording


@dataclass(frozen=True)
class Run:
    """A file, or a run within a file, whose cues have been given their classes."""

    name: str
    """The file's name in messages and notes."""
    recording: Recording
    cues: np.ndarray
    """(cues,): sample of each cue, rising."""
    labels: tuple[str, ...]
    session: str = "1"
    feedback: bool = False
    executed: bool = False
    rejected: dict[int, str] = field(default_factory=dict)
    """Reason by index of the cue, for trials that the data set itself rules out."""
    notes: tuple[str, ...] = ()


def plain_recording(
    signal_uv: np.ndarray, rate_hz: float, channels: tuple[str, ...], n_eog: int = 0
) -> Recording:
    """A recording without markers from (channels, samples), whose last `n_eog` rows are eye channels."""
    return Recording(
        signal_uv=np.ascontiguousarray(signal_uv, dtype=np.float32),
        rate_hz=rate_hz,
        channels=channels,
        kinds=("eeg",) * (len(channels) - n_eog) + ("eog",) * n_eog,
        marker_samples=np.empty(0, dtype=np.int64),
        marker_names=(),
    )
