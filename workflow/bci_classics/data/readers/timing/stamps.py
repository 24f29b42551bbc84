"""Rate and gaps from a time stamp for each sample.

Stamps are exact where an amplifier's clock or a program's count gave them. Those of the receiving computer
jitter, come in bursts and wander.
"""

from dataclasses import dataclass

import numpy as np

from bci_classics.data.readers.guards import damaged

SHORTEST_GAP_S = 0.1
"""For stamps that jitter. With exact stamps, one missing sample is a gap."""
_BURST_SAMPLES = 250
"""More samples than a wireless amplifier delivers at once."""
_RESTART_STEPS = 25
_LATEST_S = 1e12
_LATENESS_S = 0.02
"""A step that is late by less, and by no whole number of samples, has lost nothing."""
_WANDER_BLOCK_S, _LEAST_WANDER_S = 5.0, 0.01


@dataclass(frozen=True)
class Clock:
    rate_hz: float
    """Between the gaps, and a whole number where the stamps cannot tell it from one."""
    is_exact: bool
    jumps_s: dict[int, float]
    """The time that is missing before a sample. Negative where the clock goes back."""
    times_s: np.ndarray
    """(samples,): the stamps without their jitter."""


def read_clock(stamps_s: np.ndarray, ticks: np.ndarray, stated_hz: float | None) -> Clock | None:
    """`ticks` numbers the samples, leaving out those known to be lost. None if the stamps do not advance."""
    if not (is_time := np.abs(stamps_s) < _LATEST_S).all():
        raise damaged(f"the time stamp of sample {np.argmin(is_time) + 1:,} is no time")
    if len(stamps_s) < 2:
        return None
    exact_s = _exact_step(stamps_s, stated_hz)
    step_s = exact_s or _mean_step(stamps_s, ticks)
    if not step_s > 0:
        return None
    known_lost_s = 0.0 if exact_s else (ticks - np.arange(len(ticks))) * step_s
    times_s = stamps_s - known_lost_s
    jumps_s = _exact_jumps(times_s, step_s) if exact_s else _lasting_jumps(times_s, step_s)
    stretches = np.split(times_s, list(jumps_s))
    for stretch in stretches:
        if len(stretch) > 2:
            stretch[:] = _smoothed(stretch, step_s)
    longest = max(stretches, key=len)
    if len(longest) > _BURST_SAMPLES or not jumps_s:
        step_s = _line(longest)[1]
    if not step_s > 0:
        return None
    rate_hz = 1 / step_s
    rounded_hz = round(rate_hz) if abs(rate_hz - round(rate_hz)) < 1e-3 * rate_hz else round(rate_hz, 3)
    return Clock(float(rounded_hz), bool(exact_s), jumps_s, times_s + known_lost_s)


def typical_step(times: np.ndarray) -> float:
    """The time from one sample to the next, whatever the gaps, the jitter and the rounding."""
    return _exact_step(times, None) or _mean_step(times, np.arange(len(times)))


def _exact_step(times: np.ndarray, stated_hz: float | None) -> float | None:
    """Jitter makes short steps as well as long ones, while losses make only long ones, of whole samples."""
    steps = np.diff(times)
    is_as_stated = bool(stated_hz and np.mean(np.abs(steps * stated_hz - 1) < 0.05) > 0.2)
    step = 1 / stated_hz if stated_hz and is_as_stated else float(np.median(steps))
    regular = steps[np.abs(steps - step) < step / 2]
    if not len(regular):
        return None
    # A long step back is a clock that restarts, as with each trial.
    short, long = steps[(steps > -_RESTART_STEPS * step) & (steps < 0.6 * step)], steps[steps >= 1.5 * step]
    # Coarse rounding makes many long steps too, and only a stated rate tells it from many losses.
    if len(short) > len(long) / 10 or (len(long) >= len(steps) / 100 and not is_as_stated):
        return None
    step, brief = float(regular.mean()), long[long < _RESTART_STEPS * step]
    return None if len(brief) >= 5 and _are_whole(brief, steps, step).mean() < 0.8 else step


def _are_whole(lengths: np.ndarray, steps: np.ndarray, step: float) -> np.ndarray:
    """Whether each length is a whole number of steps, as nearly as the stamps are rounded."""
    errors = np.abs(steps - step)
    tolerance = max(step / 20, 1.5 * np.quantile(errors[errors <= step / 2], 0.99))
    return np.abs(lengths - np.round(lengths / step) * step) <= tolerance


def _mean_step(times: np.ndarray, ticks: np.ndarray) -> float:
    lag = max(min(_BURST_SAMPLES, len(times) // 4), 1)
    steps = (times[lag:] - times[:-lag]) / (ticks[lag:] - ticks[:-lag])
    median = np.quantile(steps, 0.5, method="lower")
    return float(steps[np.abs(steps - median) <= abs(median) / 10].mean())


def _exact_jumps(times_s: np.ndarray, step_s: float) -> dict[int, float]:
    steps_s = np.diff(times_s)
    jumps_s = steps_s - step_s
    is_real = _are_whole(steps_s, steps_s, step_s) | (np.abs(jumps_s) > _LATENESS_S)
    found = np.flatnonzero((np.abs(jumps_s) > step_s / 2) & is_real)
    return dict(zip((found + 1).tolist(), jumps_s[found].tolist(), strict=True))


def _lasting_jumps(times_s: np.ndarray, step_s: float) -> dict[int, float]:
    """Late samples catch up, while lost ones raise the delay for good."""
    delays_s = times_s - np.arange(len(times_s)) * step_s
    changes_s, start, jumps_s = np.diff(delays_s), 0, {}
    for index in (np.flatnonzero(np.abs(changes_s) > SHORTEST_GAP_S) + 1).tolist():
        backlog = int(min(max(changes_s[index - 1], 0) / step_s * 2, len(times_s)))
        before, after = delays_s[start:index][-_BURST_SAMPLES:], delays_s[index:][: _BURST_SAMPLES + backlog]
        # A clock that restarts soon after is no catching up.
        restarts = np.flatnonzero(np.diff(after) < -SHORTEST_GAP_S - _RESTART_STEPS * step_s)
        jump_s = float(after[: restarts[0] + 1 if len(restarts) else None].min() - before.min())
        if abs(jump_s) > SHORTEST_GAP_S:
            start, jumps_s[index] = index, jump_s
    return jumps_s


def _smoothed(times_s: np.ndarray, step_s: float) -> np.ndarray:
    """The even clock that fits a stretch best, bent to follow the stamps where they wander from it."""
    samples = np.arange(len(times_s))
    start_s, slope_s = _line(times_s)
    even_s = start_s + slope_s * samples
    n_blocks = int(len(times_s) / max(_WANDER_BLOCK_S / step_s, _BURST_SAMPLES))
    if n_blocks >= 3:
        blocks = np.array_split(times_s - even_s, n_blocks)
        # The earliest stamps of a block are those that no stall has held up.
        floors_s = np.array([np.quantile(block, 0.1) for block in blocks])
        if np.ptp(floors_s) > 2 * max(step_s, _LEAST_WANDER_S):
            floors_s += np.median([np.median(block) for block in blocks] - floors_s)
            even_s += np.interp(samples, (np.arange(n_blocks) + 0.5) * len(samples) / n_blocks, floors_s)
    return np.maximum.accumulate(even_s)


def _line(times_s: np.ndarray) -> tuple[float, float]:
    """Start and step of the even clock that fits the stamps best."""
    centred = np.arange(len(times_s)) - (len(times_s) - 1) / 2
    since_s = times_s - times_s[0]
    step_s = float(centred @ since_s / (centred @ centred))
    return times_s[0] + since_s.mean() + centred[0] * step_s, step_s
