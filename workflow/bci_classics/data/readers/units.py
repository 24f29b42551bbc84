"""From the stored values to microvolts."""

import numpy as np

from bci_classics.data.readers.contents import Contents
from bci_classics.settings.recording import MICROVOLTS, voltage_unit

PLAUSIBLE_STEP_UV = (5e-4, 1e5)
"""Bounds on the typical change from one sample to the next. EEG lies near 5 µV, far from either."""
_LARGEST_UV = 1e15
"""A larger value is damage, or stands for a missing one."""
_PROBE_SAMPLES = 20_000


def to_microvolts(contents: Contents, kinds: list[str], stated_unit: str | None) -> tuple[np.ndarray, str]:
    """The float32 signal with its EEG and eye channels in µV, and the unit that the EEG was stored in."""
    rows = [row for row, kind in enumerate(kinds) if kind in ("eeg", "eog")]
    units = {row: stated_unit or voltage_unit(contents.units[row]) for row in rows}
    if not stated_unit:
        for declared in dict.fromkeys(units.values()):
            alike = [row for row in rows if units[row] == declared]
            units |= dict.fromkeys(alike, _believed_unit(contents, alike, declared))
        # `eog_channels` may yet call on a channel that is not used.
        believed = {voltage_unit(contents.units[row]): unit for row, unit in units.items()}
    else:
        believed = dict.fromkeys((voltage_unit(contents.units[row]) for row in rows), stated_unit)
    for row in (row for row, kind in enumerate(kinds) if kind == "other"):
        declared = voltage_unit(contents.units[row])
        units[row] = believed.get(declared, declared)
    signal = np.require(contents.signal, np.float32, ["C", "W"])
    for row, unit in units.items():
        signal[row] *= MICROVOLTS[unit or "µV"]
    for values in signal:
        values[np.abs(values) > _LARGEST_UV] = np.nan
    shown = dict.fromkeys(unit or "unknown" for row, unit in units.items() if kinds[row] == "eeg")
    return signal, ", ".join(shown) or "unknown"


def _believed_unit(contents: Contents, rows: list[int], declared: str | None) -> str | None:
    """The declared unit, unless the values are a million times too large or too small for it."""
    step_uv = _typical_step(contents.signal, rows) * MICROVOLTS[declared or "µV"]
    too_small, too_large = step_uv < PLAUSIBLE_STEP_UV[0], step_uv > PLAUSIBLE_STEP_UV[1]
    if too_small and declared in (None, "µV"):
        believed, taken = "V", "taken as volts, judging by their size"
    elif too_large and declared == "V":
        believed, taken = "µV", "taken as microvolts, judging by their size"
    elif declared is None:
        believed, taken = None, "taken as they are"
    else:
        return declared
    stated = f"The file gives {declared} as the unit" if declared else "The file gives no unit"
    contents.notes.append(
        f"{stated} of {len(rows)} channel(s); the values are {taken}. `unit` overrides this."
    )
    return believed


def _typical_step(signal: np.ndarray, rows: list[int]) -> float:
    """Steps are used, not amplitudes, because offsets and drift do not move them. NaN if all is flat."""
    stride = max(signal.shape[1] // _PROBE_SAMPLES, 1)
    steps = np.abs(signal[rows, 1::stride] - signal[rows, :-1:stride])
    steps = steps[steps > 0]
    return float(np.median(steps)) if len(steps) else np.nan
