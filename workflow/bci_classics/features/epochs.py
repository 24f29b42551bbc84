"""Windows of signal around each cue."""

from collections.abc import Iterator
from math import floor

import numpy as np

from bci_classics.data.trials import Trials


def sample_offsets(window_s: tuple[float, float], rate_hz: float, margin: int = 0) -> np.ndarray:
    """The samples of a window, counted from the cue, with `margin` more at each end."""
    # Rounding down keeps a window that ends with the trial inside it.
    start = floor(window_s[0] * rate_hz + 1e-6)
    count = max(1, floor((window_s[1] - window_s[0]) * rate_hz + 1e-6))
    return np.arange(start - margin, start + count + margin)


def cut(
    trials: Trials, window_s: tuple[float, float], margin: int = 0, *, stop_at_cue: bool = False
) -> Iterator[np.ndarray]:
    """Each trial's window as (channels, samples), one at a time to spare memory.

    The margin gives a filter room to settle. It is mirrored where it would pass a gap in the recording or,
    with `stop_at_cue`, the cue.
    """
    offsets = sample_offsets(window_s, trials.rate_hz, margin)
    for cue, (start, stop) in zip(trials.cues, trials.own_spans(), strict=True):
        last = (cue if stop_at_cue else stop) - 1 - start
        mirrored = last - np.abs((cue - start + offsets) % (2 * last) - last)
        yield trials.signal_uv[:, start + mirrored].astype(np.float64)


def epochs_of(trials: Trials, window_s: tuple[float, float]) -> np.ndarray:
    """(trials, channels, samples) of a window that lies within every trial, all at once."""
    return trials.signal_uv[:, trials.cues[:, None] + sample_offsets(window_s, trials.rate_hz)].swapaxes(0, 1)
