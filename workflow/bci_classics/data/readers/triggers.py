"""Markers from a channel or a column that holds one code per sample."""

from collections.abc import Sequence

import numpy as np

from bci_classics.data.channels.kinds import channel_kind
from bci_classics.data.readers.contents import Contents, Marker
from bci_classics.text import marker_name

_CODE_TOLERANCE = 0.1
"""Formats that scale their samples store code 769 as, say, 769.003."""
_MAX_MARKERS_PER_SAMPLE = 0.1


def markers_from_codes(codes: np.ndarray, trial_starts: Sequence[int] = ()) -> list[Marker]:
    """A marker wherever the code changes, or a trial starts, and the code is not idle.

    NaN is idle. So is 0, unless it stands alone between NaNs or labels whole trials: then it is a marker.
    """
    codes = codes.astype(float)
    if not (np.abs(codes - np.round(codes)) > _CODE_TOLERANCE).any():
        codes = np.round(codes)
    is_blank = ~np.isfinite(codes)
    is_new = np.diff(codes, prepend=np.nan) != 0
    is_new[list(trial_starts)] = True
    zero_counts = is_blank.mean() > 0.5 or 0 < len(trial_starts) == is_new.sum()
    starts = np.flatnonzero(is_new & ~is_blank & ((codes != 0) | zero_counts))
    names = (f"{code:.7g}" if code % 1 else str(int(code)) for code in codes[starts])
    return [Marker(int(start), name) for start, name in zip(starts, names, strict=True)]


def channel_markers(contents: Contents, row: int) -> list[Marker]:
    markers = markers_from_codes(contents.signal[row], contents.trial_starts)
    if texts := contents.code_names.get(row):
        return [Marker(marker.sample, texts[int(marker.name) - 1]) for marker in markers]
    return markers


def add_trigger_markers(contents: Contents, kinds: list[str]) -> None:
    """Add the codes of the first trigger channel that has any, unless the file's annotations repeat them."""
    annotated = {marker_name(marker.name) for marker in contents.markers}
    rows = [row for row, kind in enumerate(kinds) if kind == "trigger"]
    # MNE's STI 014 and STI101 sum the single lines beside them.
    rows.sort(key=lambda row: contents.channels[row] not in ("STI 014", "STI101"))
    rows.sort(key=lambda row: channel_kind(contents.channels[row]) != "trigger")
    used = None
    for row in rows:
        name = contents.channels[row]
        if np.mean(np.abs(np.diff(contents.signal[row])) > 0) > 2 * _MAX_MARKERS_PER_SAMPLE:
            contents.notes.append(f"{name} changes too often to hold markers. `markers` overrides this.")
        elif (found := channel_markers(contents, row)) and used:
            contents.notes.append(f"Markers come from {used}, not from {name}. `markers` overrides this.")
        elif found:
            contents.markers += [marker for marker in found if marker.name not in annotated]
            used = name
