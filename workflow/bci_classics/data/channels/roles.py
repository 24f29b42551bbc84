"""The name and the kind of each channel of a file, once the config has had its say."""

from collections.abc import Collection
from typing import Protocol

import numpy as np

from bci_classics.data.channels.kinds import channel_kind
from bci_classics.data.channels.names import is_electrode, is_numbered, standard_position
from bci_classics.data.wording import listed
from bci_classics.errors import InputError

_SHARE_OF_STEPS = 0.95


class Stored(Protocol):
    """What a file says of its channels, with one item of each list per row of `signal`."""

    signal: np.ndarray
    channels: list[str]
    units: list[str]
    types: list[str]
    points: np.ndarray | None
    code_names: dict[int, list[str]]
    notes: list[str]


def rename(stored: Stored, names: tuple[str, ...], marker_row: int | None, chosen: list[int]) -> list[int]:
    """Give new names to all channels, or to the EEG channels alone. Returns the rows of the latter."""
    rows = list(range(len(stored.channels)))
    if len(names) == len(rows):
        stored.channels[:] = names
        return []
    possible = chosen or [row for row in rows if row != marker_row and _kind(stored, row) == "eeg"]
    strangers = [] if chosen else _strangers(stored, possible, ())
    likely = [row for row in possible if row not in strangers]
    eeg = possible if len(names) == len(possible) else likely
    if len(names) != len(eeg):
        raise InputError(
            f"it has {len(rows)} channels, {len(eeg)} of them EEG, but `channels` has {len(names)} names. "
            "Name all channels or all EEG channels, in the file's order. `eeg_channels` says which are EEG."
        )
    for row, name in zip(eeg, names, strict=True):
        stored.channels[row] = name
    return eeg


def channel_kinds(stored: Stored, chosen: list[int], vouched: Collection[int]) -> list[str]:
    """The chosen rows, if any, are the EEG. Those that the config vouches for need no other evidence."""
    kinds = [_kind(stored, row) for row in range(len(stored.channels))]
    if chosen:
        return ["eeg" if row in chosen else kind.replace("eeg", "other") for row, kind in enumerate(kinds)]
    for row, (name, kind) in enumerate(zip(stored.channels, kinds, strict=True)):
        if kind != "eeg" and _stated_kind(stored, row) == "eeg":
            stored.notes.append(f"Channel {name} is not used as EEG: its values are counts or codes.")
    if strangers := _strangers(stored, [row for row, kind in enumerate(kinds) if kind == "eeg"], vouched):
        stored.notes.append(
            "Not used as EEG, because unlike the other channels they name no electrode: "
            f"{listed(stored.channels[row] for row in strangers)}. `eeg_channels` overrides this."
        )
    return ["other" if row in strangers else kind for row, kind in enumerate(kinds)]


def _has_evidence(stored: Stored, row: int) -> bool:
    """A declared type is not enough beside named electrodes: most programs call every channel EEG."""
    name = stored.channels[row]
    is_placed = stored.points is not None and bool(np.nan_to_num(stored.points[row]).any())
    return is_placed or name.lower().startswith("eeg") or bool(standard_position(name)) or is_electrode(name)


def _strangers(stored: Stored, rows: list[int], vouched: Collection[int]) -> list[int]:
    """Channels with a word for a name, on a cap whose others are electrodes or numbered inputs."""
    wordy = [row for row in rows if not _has_evidence(stored, row) and not is_numbered(stored.channels[row])]
    n_sites = sum(standard_position(stored.channels[row]) is not None for row in rows)
    is_cap = n_sites >= 2 or len(wordy) < len(rows) / 2
    return [row for row in wordy if row not in vouched] if is_cap else []


def unproven(stored: Stored, kinds: list[str], vouched: Collection[int]) -> list[str]:
    """EEG channels without evidence. Where none names an electrode, a type or a unit of voltage will do."""
    rows = [row for row, kind in enumerate(kinds) if kind == "eeg"]
    bare = [row for row in rows if not _has_evidence(stored, row) and row not in vouched]
    if len(bare) == len(rows):
        bare = [row for row in bare if not stored.types[row] and not stored.units[row]]
    return [stored.channels[row] for row in bare]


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
