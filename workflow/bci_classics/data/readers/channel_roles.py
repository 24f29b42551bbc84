"""The name, the kind and the place of each channel, once the config has had its say."""

import numpy as np

from bci_classics.data.channels import Position, standard_position
from bci_classics.data.readers.contents import Contents
from bci_classics.data.readers.kinds import channel_kind
from bci_classics.errors import InputError

_SHARE_OF_STEPS = 0.95
_POINTS_FOR_A_FIT = 5


def rename(contents: Contents, names: tuple[str, ...], marker_row: int | None) -> None:
    """Give new names to all channels, or to the EEG channels alone."""
    rows = list(range(len(contents.channels)))
    if len(names) != len(rows):
        eeg = [row for row in rows if row != marker_row and _kind(contents, row) == "eeg"]
        if len(names) != len(eeg):
            raise InputError(
                f"it has {len(rows)} channels, {len(eeg)} of them EEG, but `channels` has {len(names)} "
                "names. Name all channels or all EEG channels, in the file's order."
            )
        rows = eeg
    for row, name in zip(rows, names, strict=True):
        contents.channels[row] = name


def channel_kinds(contents: Contents) -> list[str]:
    kinds = [_kind(contents, row) for row in range(len(contents.channels))]
    for row, (name, kind) in enumerate(zip(contents.channels, kinds, strict=True)):
        if kind != "eeg" and _stated_kind(contents, row) == "eeg":
            contents.notes.append(f"Channel {name} is not used as EEG: its values are counts or codes.")
    return kinds


def doubt_types(contents: Contents) -> None:
    """A file that declares no channel as EEG has been saved with a default type, such as MNE's "misc"."""
    rows = range(len(contents.channels))
    if not any(_stated_kind(contents, row) == "eeg" for row in rows):
        doubted = [row for row in rows if contents.types[row] not in ("", "other")]
        for row in (row for row in doubted if _stated_kind(contents, row) == "other"):
            contents.types[row] = ""
        if any(_stated_kind(contents, row) == "eeg" for row in rows):
            contents.notes.append("The file declares no channel as EEG, so they are told by their names.")


def _stated_kind(contents: Contents, row: int) -> str:
    """By name, type and unit. The name of an electrode's site outweighs an odd unit."""
    name = contents.channels[row]
    return channel_kind(name, contents.types[row], "" if standard_position(name) else contents.units[row])


def _kind(contents: Contents, row: int) -> str:
    name, kind = contents.channels[row], _stated_kind(contents, row)
    if kind == "eeg" and row in contents.code_names:
        return "trigger"
    if kind == "eeg" and standard_position(name) is None:
        return _kind_by_values(contents.signal[row])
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


def own_positions(contents: Contents, kinds: list[str]) -> dict[str, Position]:
    """Places on the flattened head for the EEG channels whose names tell none.

    Systems put the equator at different heights, so channels with standard names set the scale.
    """
    if contents.points is None:
        return {}
    is_placed = np.nan_to_num(contents.points).any(axis=1) & np.isfinite(contents.points).all(axis=1)
    rows = [row for row, kind in enumerate(kinds) if kind == "eeg" and is_placed[row]]
    if not rows:
        return {}
    flat = _flatten(contents.points[rows])
    standard = [standard_position(contents.channels[row]) for row in rows]
    known = [index for index, position in enumerate(standard) if position]
    design = np.column_stack([flat, np.ones(len(rows))])
    if len(known) >= _POINTS_FOR_A_FIT and np.linalg.cond(design[known]) < 100:
        flat = design @ np.linalg.lstsq(design[known], np.array([standard[index] for index in known]))[0]
    return {
        contents.channels[row]: (round(float(right), 3), round(float(front), 3))
        for row, position, (right, front) in zip(rows, standard, flat, strict=True)
        if position is None
    }


def _flatten(points: np.ndarray) -> np.ndarray:
    """The azimuthal equidistant projection about the centre of the sphere that fits the points best."""
    points = points / np.abs(points).max()
    design = np.column_stack([2 * points, np.ones(len(points))])
    if len(points) >= _POINTS_FOR_A_FIT and np.linalg.cond(design) < 1000:
        points = points - np.linalg.lstsq(design, (points**2).sum(axis=1))[0][:3]
    right, front, up = points.T
    radius, azimuth = np.arctan2(np.hypot(right, front), up) / (np.pi / 2), np.arctan2(front, right)
    return np.column_stack([radius * np.cos(azimuth), radius * np.sin(azimuth)])
