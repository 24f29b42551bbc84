"""Rate and gaps from a time stamp for each sample."""

import numpy as np

from bci_classics.data.readers.contents import Contents

SHORTEST_GAP_S = 0.1
"""For stamps that jitter. With exact stamps, one missing sample is a gap."""
RATE_TOLERANCE = 0.05
"""By how much, as a share, a clock may disagree with the stated rate."""
_BURST_SAMPLES = 250
"""More samples than a wireless amplifier delivers at once."""
_RESTART_STEPS = 25


def typical_step(times: np.ndarray) -> float:
    """The time from one sample to the next, whatever the gaps, the jitter and the rounding."""
    steps = np.diff(times)
    median = float(np.median(steps))
    if _are_exact(steps, median):
        return float(steps[np.abs(steps - median) < median / 2].mean())
    lag = max(min(_BURST_SAMPLES, len(times) // 4), 1)
    spans = times[lag:] - times[:-lag]
    median = np.quantile(spans, 0.5, method="lower")
    return float(spans[np.abs(spans - median) <= abs(median) / 10].mean()) / lag


def measured_rate_hz(times_s: np.ndarray) -> float:
    """The rate between the gaps, as a whole number where the stamps cannot tell it from one."""
    stretches = np.split(times_s, _gaps(times_s, typical_step(times_s)))
    rate_hz = 1 / _line(max(stretches, key=len))[1]
    return float(round(rate_hz) if abs(rate_hz - round(rate_hz)) < 1e-3 * rate_hz else round(rate_hz, 3))


def set_clock(contents: Contents, times_s: np.ndarray) -> None:
    """Break the recording at its gaps, and keep the stamps, without their jitter, to place markers by."""
    gaps = _gaps(times_s, 1 / contents.rate_hz)
    contents.breaks += gaps
    smooth_s = times_s.copy()
    for stretch in np.split(smooth_s, gaps):
        if len(stretch) > 1:
            start_s, step_s = _line(stretch)
            stretch[:] = start_s + step_s * np.arange(len(stretch))
    if (np.diff(smooth_s) > 0).all():
        contents.times_s = smooth_s


def _line(times_s: np.ndarray) -> tuple[float, float]:
    """Start and step of the even clock that fits the stamps best."""
    step_s, offset_s = np.polyfit(np.arange(len(times_s)), times_s - times_s[0], 1)
    return times_s[0] + offset_s, step_s


def _are_exact(steps: np.ndarray, step: float) -> bool:
    """Jitter makes short steps as well as long ones, while gaps make only long ones."""
    # A long step back is a clock that restarts, as with each trial.
    steps = steps[steps > -_RESTART_STEPS * step]
    n_short, n_long = (steps < 0.6 * step).sum(), (steps > 1.5 * step).sum()
    return bool(step > 0 and n_short <= n_long / 10 and n_long < len(steps) / 100)


def _gaps(times_s: np.ndarray, step_s: float) -> list[int]:
    delays_s = times_s - np.arange(len(times_s)) * step_s
    jumps_s = np.abs(np.diff(delays_s))
    if _are_exact(np.diff(times_s), step_s):
        return (np.flatnonzero(jumps_s > step_s / 2) + 1).tolist()
    # Late samples catch up, while lost ones raise the delay for good.
    starts = [0]
    for index in (np.flatnonzero(jumps_s > SHORTEST_GAP_S) + 1).tolist():
        before, after = delays_s[starts[-1] : index][-_BURST_SAMPLES:], delays_s[index:][:_BURST_SAMPLES]
        if abs(after.min() - before.min()) > SHORTEST_GAP_S:
            starts.append(index)
    return starts[1:]
