"""Read one recording: choose the format's reader, then take the steps that all formats share."""

import re
from bisect import bisect_right
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bci_classics.data.channels import roles
from bci_classics.data.channels.positions import own_positions
from bci_classics.data.readers import guards, side_files, triggers
from bci_classics.data.readers.contents import Contents, Marker, find_name, index_of
from bci_classics.data.readers.formats.arrays import read_arrays
from bci_classics.data.readers.formats.brainvision import read_brainvision
from bci_classics.data.readers.formats.delimited import read_delimited
from bci_classics.data.readers.formats.edf import read_edf
from bci_classics.data.readers.formats.eeglab import read_eeglab
from bci_classics.data.readers.formats.fif import read_fif
from bci_classics.data.readers.formats.gdf import read_gdf
from bci_classics.data.readers.formats.xdf import read_xdf
from bci_classics.data.readers.units import to_microvolts
from bci_classics.data.readers.variables import UNLABELLED
from bci_classics.data.recording import Recording
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings
from bci_classics.text import key_name, marker_name, tidy


class Format(NamedTuple):
    name: str
    endings: tuple[str, ...]
    read: Callable[[RecordingSettings], Contents]
    own_keys: tuple[str, ...] = ()
    """The keys that have a meaning for this format and not for all."""


_ARRAY_KEYS = ("signal", "axes", "onsets", "onset_unit")
FORMATS = (
    Format("EDF or BDF", (".edf", ".bdf"), read_edf),
    Format("GDF", (".gdf",), read_gdf),
    Format("BrainVision", (".vhdr",), read_brainvision),
    Format("EEGLAB", (".set",), read_eeglab),
    Format("FIF", (".fif", ".fif.gz"), read_fif),
    Format("XDF", (".xdf", ".xdfz", ".xdf.gz"), read_xdf, ("signal",)),
    Format("MATLAB", (".mat",), read_arrays, _ARRAY_KEYS),
    Format("NumPy", (".npy", ".npz"), read_arrays, _ARRAY_KEYS),
    Format("CSV", (".csv", ".tsv", ".txt"), read_delimited),
)
_INSTEAD = {
    **dict.fromkeys((".eeg", ".vmrk"), "Name the .vhdr file that belongs to it."),
    **dict.fromkeys((".xls", ".xlsx", ".ods"), "Save it as CSV."),
    **dict.fromkeys(
        (".pkl", ".pickle"), "A pickle can run code and is never loaded. Save it with numpy.savez."
    ),
    **dict.fromkeys((".zip", ".tar", ".gz"), "Unpack it first."),
    ".fdt": "Name the .set file that belongs to it.",
}
_BOUNDARY = re.compile(r"((bad|edge) )?boundary|new segment/.*", re.IGNORECASE)
_BAD = re.compile(r"bad([ _/-].*)?", re.IGNORECASE)


def format_of(path: Path) -> Format:
    for each in FORMATS:
        if path.name.lower().endswith(each.endings):
            return each
    endings = ", ".join(ending for each in FORMATS for ending in each.endings)
    way_out = _INSTEAD.get(path.suffix.lower(), f"Export it as one of {endings}.")
    raise InputError(f"{path}: its extension is not that of a recording which can be read. {way_out}")


def read_recording(settings: RecordingSettings) -> Recording:
    """Read an entry that `expand_paths` gave."""
    path = Path(settings.path)
    file_format = format_of(path)
    with guards.reading(path, file_format.name):
        _check_keys(settings, file_format)
        contents = file_format.read(settings)
        _check_rate(contents, settings.rate)
        side_files.apply_bids_channels(contents, path)
        marker_row = _name_channels(contents, settings)
        kinds = roles.channel_kinds(contents)
        _choose_markers(contents, kinds, marker_row, settings)
        breaks = sorted({sample for sample in contents.breaks if 0 < sample < contents.n_samples})
        cues = _cues(contents, breaks, settings.cue_offset)
        signal_uv, unit = to_microvolts(contents, kinds, settings.unit)
        return Recording(
            signal_uv=signal_uv,
            rate_hz=float(contents.rate_hz),
            channels=tuple(contents.channels),
            kinds=tuple("other" if kind == "trigger" else kind for kind in kinds),
            marker_samples=np.array([cue.sample for cue in cues], np.int64),
            marker_names=tuple(cue.name for cue in cues),
            breaks=tuple(breaks),
            unit=unit,
            positions=own_positions(contents.channels, kinds, contents.points),
            bad_spans=tuple(
                sorted({(start, min(stop, contents.n_samples)) for start, stop in contents.bad_spans})
            ),
            notes=tuple(dict.fromkeys(contents.notes)),
        )


def _check_keys(settings: RecordingSettings, file_format: Format) -> None:
    usable = file_format.own_keys + (("onsets", "onset_unit") if settings.events_file else ())
    for key in _ARRAY_KEYS:
        if getattr(settings, key) is not None and key not in usable:
            raise InputError(f"`{key}` has no meaning for this {file_format.name} file. Remove the key.")


def _check_rate(contents: Contents, stated_hz: float | None) -> None:
    lowest, highest = guards.RATE_RANGE_HZ
    if not lowest <= contents.rate_hz <= highest:
        raise InputError(
            f"its rate of {contents.rate_hz:g} Hz is outside the limits of {lowest:g} to {highest:g} Hz. "
            "Check `rate`, or export it again."
        )
    if stated_hz and abs(stated_hz / contents.rate_hz - 1) > 1e-3:
        raise InputError(
            f"it was recorded at {contents.rate_hz:g} Hz, not at {stated_hz:g} Hz. Remove `rate`."
        )


def _name_channels(contents: Contents, settings: RecordingSettings) -> int | None:
    """Apply `channels`. Return the channel that `markers` names, by its old name or by its new one."""
    contents.channels = [tidy(name) or str(row + 1) for row, name in enumerate(contents.channels)]
    roles.doubt_types(contents)
    wanted = settings.own_markers
    if wanted and key_name(wanted) == key_name(contents.marker_source or ""):
        wanted = None
    row = index_of(wanted, contents.channels) if wanted else None
    if settings.channels:
        roles.rename(contents, settings.channels, row)
    if wanted:
        row = find_name(wanted, contents.channels, "markers", "channel") if row is None else row
        contents.types[row] = "trigger"
    return row


def _choose_markers(
    contents: Contents, kinds: list[str], row: int | None, settings: RecordingSettings
) -> None:
    _take_breaks_and_bad_spans(contents)
    if settings.events_file:
        contents.markers = side_files.read_events(contents, settings)
        _take_breaks_and_bad_spans(contents)
    elif row is not None:
        contents.markers = triggers.channel_markers(contents, row)
    elif contents.marker_source is None and not (contents.trial_starts and contents.markers):
        triggers.add_trigger_markers(contents, kinds)
    if len(contents.markers) > guards.MAX_MARKERS:
        raise InputError(f"it has more markers than the limit of {guards.MAX_MARKERS:,}. Check `markers`.")
    if settings.labels_file:
        contents.markers = side_files.apply_labels(contents, settings)


def _take_breaks_and_bad_spans(contents: Contents) -> None:
    """Formats that have no field for these store them as markers."""
    kept = []
    for sample, raw_name, n_samples in contents.markers:
        name = marker_name(raw_name) or UNLABELLED
        if _BOUNDARY.fullmatch(name):
            contents.breaks.append(sample)
        elif _BAD.fullmatch(name) and n_samples > 0 and 0 <= sample < contents.n_samples:
            contents.bad_spans.append((sample, sample + n_samples))
        else:
            kept.append(Marker(sample, name))
    contents.markers = kept


def _cues(contents: Contents, breaks: list[int], offset_s: float) -> list[Marker]:
    """The markers in order, each moved by the offset, which must not carry it over a break."""
    shift = round(offset_s * contents.rate_hz)
    edges = [0, *breaks, contents.n_samples]
    cues = [
        Marker(marker.sample + shift, marker.name)
        for marker in sorted(contents.markers, key=lambda marker: marker.sample)
        if 0 <= marker.sample < contents.n_samples
        and bisect_right(edges, marker.sample) == bisect_right(edges, marker.sample + shift)
    ]
    if shift and contents.markers and not cues:
        raise InputError(
            f"`cue_offset` of {offset_s:g} s puts every cue outside the signal. It counts seconds."
        )
    if n_lost := len(contents.markers) - len(cues):
        contents.notes.append(f"{n_lost} marker(s) lie in a gap or outside the recording and are left out.")
    return cues
