"""Rate and gaps from a time stamp for each sample."""

from itertools import pairwise

import numpy as np

from bci_classics.data.readers.contents import Contents

SHORTEST_GAP_S = 0.1
"""For stamps that jitter. With exact stamps, one missing sample is a gap."""
RATE_TOLERANCE = 0.05
"""By how much, as a share, a clock may disagree with the stated rate."""
_BURST_SAMPLES = 250
"""More samples than a wireless amplifier delivers at once."""


def typical_step(times: np.ndarray) -> float:
    """The time from one sample to the next, whatever the gaps, the jitter and the rounding."""
    steps = np.diff(times)
    median = float(np.median(steps))
    if _are_exact(steps, median):
        return float(steps[np.abs(steps - median) < median / 2].mean())
    lag = max(min(_BURST_SAMPLES, len(times) // 4), 1)
    spans = times[lag:] - times[:-lag]
    return float(np.median(spans)) / lag


def measured_rate_hz(times_s: np.ndarray) -> float:
    """The rate between the gaps, as a whole number where the stamps cannot tell it from one."""
    steps_s = np.diff(times_s)
    unbroken = np.delete(steps_s, np.array(_gaps(times_s, typical_step(times_s)), int) - 1)
    rate_hz = 1 / unbroken.mean()
    return float(round(rate_hz) if abs(rate_hz - round(rate_hz)) < 1e-3 * rate_hz else round(rate_hz, 3))


def set_clock(contents: Contents, times_s: np.ndarray) -> None:
    """Break the recording at its gaps, and keep the stamps, without their jitter, to place markers by."""
    gaps = _gaps(times_s, 1 / contents.rate_hz)
    contents.breaks += gaps
    smooth_s = times_s.copy()
    for start, stop in pairwise([0, *gaps, len(times_s)]):
        if stop - start > 1:
            index = np.arange(stop - start)
            slope, offset = np.polyfit(index, times_s[start:stop] - times_s[start], 1)
            smooth_s[start:stop] = times_s[start] + offset + slope * index
    if (np.diff(smooth_s) > 0).all():
        contents.times_s = smooth_s


def _are_exact(steps: np.ndarray, step: float) -> bool:
    """Jitter makes short steps as well as long ones, while gaps make only long ones."""
    is_short = (steps < 0.6 * step) & (steps > -_BURST_SAMPLES * step / 10)
    return bool(step > 0 and is_short.mean() < 1e-3 and np.mean(np.abs(steps - step) < step / 2) > 0.9)


def _gaps(times_s: np.ndarray, step_s: float) -> list[int]:
    delays_s = times_s - np.arange(len(times_s)) * step_s
    jumps_s = np.abs(np.diff(delays_s))
    if _are_exact(np.diff(times_s), step_s):
        return (np.flatnonzero(jumps_s > step_s / 2) + 1).tolist()
    # Late samples catch up, while lost ones raise the delay for good.
    return [
        index
        for index in (np.flatnonzero(jumps_s > SHORTEST_GAP_S) + 1).tolist()
        if abs(delays_s[index:][:_BURST_SAMPLES].min() - delays_s[:index][-_BURST_SAMPLES:].min())
        > SHORTEST_GAP_S
    ]
