"""The name and the kind of each channel of a file, once the config has had its say."""

from typing import Protocol

import numpy as np

from bci_classics.data.channels.kinds import channel_kind
from bci_classics.data.channels.names import standard_position
from bci_classics.errors import InputError

_SHARE_OF_STEPS = 0.95


class Stored(Protocol):
    """What a file says of its channels, with one item of each list per row of `signal`."""

    signal: np.ndarray
    channels: list[str]
    units: list[str]
    types: list[str]
    code_names: dict[int, list[str]]
    notes: list[str]


def rename(stored: Stored, names: tuple[str, ...], marker_row: int | None) -> None:
    """Give new names to all channels, or to the EEG channels alone."""
    rows = list(range(len(stored.channels)))
    if len(names) != len(rows):
        eeg = [row for row in rows if row != marker_row and _kind(stored, row) == "eeg"]
        if len(names) != len(eeg):
            raise InputError(
                f"it has {len(rows)} channels, {len(eeg)} of them EEG, but `channels` has {len(names)} "
                "names. Name all channels or all EEG channels, in the file's order."
            )
        rows = eeg
    for row, name in zip(rows, names, strict=True):
        stored.channels[row] = name


def channel_kinds(stored: Stored) -> list[str]:
    kinds = [_kind(stored, row) for row in range(len(stored.channels))]
    for row, (name, kind) in enumerate(zip(stored.channels, kinds, strict=True)):
        if kind != "eeg" and _stated_kind(stored, row) == "eeg":
            stored.notes.append(f"Channel {name} is not used as EEG: its values are counts or codes.")
    return kinds


def doubt_types(stored: Stored) -> None:
    """A file that declares no channel as EEG has been saved with a default type, such as MNE's "misc"."""
    rows = range(len(stored.channels))
    if not any(_stated_kind(stored, row) == "eeg" for row in rows):
        doubted = [row for row in rows if stored.types[row] not in ("", "other")]
        for row in (row for row in doubted if _stated_kind(stored, row) == "other"):
            stored.types[row] = ""
        if any(_stated_kind(stored, row) == "eeg" for row in rows):
            stored.notes.append("The file declares no channel as EEG, so they are told by their names.")


def _stated_kind(stored: Stored, row: int) -> str:
    """By name, type and unit. The name of an electrode's site outweighs an odd unit."""
    name = stored.channels[row]
    return channel_kind(name, stored.types[row], "" if standard_position(name) else stored.units[row])


def _kind(stored: Stored, row: int) -> str:
    name, kind = stored.channels[row], _stated_kind(stored, row)
    if kind == "eeg" and row in stored.code_names:
        return "trigger"
    if kind == "eeg" and standard_position(name) is None:
        return _kind_by_values(stored.signal[row])
    return kind


def _kind_by_values(values: np.ndarray) -> str:
    """Counters and clocks step evenly, and triggers hold whole numbers that seldom change."""
    steps = np.diff(values[np.isfinite(values)].astype(float))
    if np.isnan(values).mean() > _SHARE_OF_STEPS and len(steps) and not np.nansum(values % 1):
        return "trigger"
    if not steps.any():
        return "eeg"
    typical = np.median(steps)
    if typical > 0 and np.mean(np.abs(steps - typical) < typical / 2) > _SHARE_OF_STEPS:
        return "other"
    is_code = np.mean(steps == 0) > _SHARE_OF_STEPS and not (steps % 1).any()
    return "trigger" if is_code else "eeg"
