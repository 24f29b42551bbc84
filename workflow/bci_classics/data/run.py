"""What every source of data yields."""

from dataclasses import dataclass, field, replace

import numpy as np

from bci_classics.data.recording import Recording

OUTSIDE_REASON = "cue outside the recording"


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

    def with_cues_moved(self, offset_s: float) -> "Run":
        """A cue that would cross a break has no signal of its own, and is rejected."""
        cues, breaks = self.cues + round(offset_s * self.recording.rate_hz), self.recording.breaks
        crossing = np.searchsorted(breaks, cues, "right") != np.searchsorted(breaks, self.cues, "right")
        rejected = dict.fromkeys(np.flatnonzero(crossing).tolist(), OUTSIDE_REASON) | self.rejected
        side = "before" if offset_s < 0 else "after"
        note = f"`cue_offset` puts each cue {abs(offset_s):g} s {side} its marker."
        return replace(self, cues=cues, rejected=rejected, notes=(*self.notes, note))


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
