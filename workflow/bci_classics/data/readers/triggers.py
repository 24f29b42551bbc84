"""Markers from a channel or a column that holds one code per sample."""

import numpy as np

from bci_classics.data.readers.contents import Contents, Marker
from bci_classics.errors import InputError, did_you_mean
from bci_classics.text import key_name, marker_name

_CODE_TOLERANCE = 0.1
"""Formats that scale their samples store code 769 as, say, 769.003."""
_MAX_CHANGES_PER_SAMPLE = 0.1


def markers_from_codes(codes: np.ndarray) -> list[Marker]:
    """A marker wherever the code changes to one that is not idle.

    Idle is NaN where that is what most samples hold, so that 0 can be a marker. Otherwise 0 is idle too.
    """
    codes = codes.astype(float)
    is_blank = np.isnan(codes)
    whole = np.round(codes)
    if not (np.abs(codes - whole) > _CODE_TOLERANCE).any():
        codes = whole
    is_idle = is_blank if is_blank.mean() > 0.5 else is_blank | (codes == 0)
    starts = np.flatnonzero(~is_idle & (np.diff(codes, prepend=np.nan) != 0))
    return [
        Marker(
            int(start), marker_name(f"{codes[start] + 0.0:.7g}" if codes[start] % 1 else int(codes[start]))
        )
        for start in starts
    ]


def find_name(wanted: str, names: list[str], key: str, what: str) -> int:
    """The index of the name that a key of the config asks for, whatever its case."""
    for spell in (str, key_name):
        spelled = [spell(name) for name in names]
        if spell(wanted) in spelled:
            return spelled.index(spell(wanted))
    raise InputError(f'it has no {what} "{wanted}". {did_you_mean(wanted, names)} Correct `{key}`.')


def add_trigger_markers(contents: Contents, kinds: list[str]) -> None:
    """Add the codes of the first trigger channel that has any, unless the file's annotations repeat them."""
    annotated = {marker_name(marker.name) for marker in contents.markers}
    used = None
    for name, kind, codes in zip(contents.channels, kinds, contents.signal, strict=True):
        if kind != "trigger":
            continue
        if np.mean(np.abs(np.diff(codes)) > 0) > _MAX_CHANGES_PER_SAMPLE:
            contents.notes.append(f"{name} changes too often to hold markers. `markers` overrides this.")
        elif (found := markers_from_codes(codes)) and used:
            contents.notes.append(f"Markers come from {used}, not from {name}. `markers` overrides this.")
        elif found:
            contents.markers += [marker for marker in found if marker.name not in annotated]
            used = name
