"""Events and labels that are kept apart from the signal: in a text table, or in variables."""

import re
from pathlib import Path

import numpy as np

from bci_classics.data.readers import bids, variables
from bci_classics.data.readers.contents import OUTSIDE, Contents, Marker, find_name, index_of
from bci_classics.data.readers.guards import reading
from bci_classics.data.readers.tables.table import Table, read_table
from bci_classics.data.readers.variables import UNLABELLED, Variables, as_labels, only_variable, pick
from bci_classics.data.wording import tally
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings
from bci_classics.text import key_name, marker_name

_ONSET_COLUMNS = r"onsets?|times?|time_?stamps?|start(_time)?|seconds|samples?(_index|_number)?|latency"
_MAY_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MARKER_COLUMNS = (
    *("trial_type", "marker", "markers", "label", "labels", "class", "event", "description", "condition"),
    *("type", "value", "code", "trigger", "stimulus", "identifier", "event_id", "cue", "y"),
)
"""In order of preference."""


def read_events(contents: Contents, settings: RecordingSettings) -> list[Marker]:
    path = Path(settings.events_file or "")
    # With a labels file, `markers` names a column of that file.
    name = None if settings.labels_file else settings.markers
    with reading(path, "as a file of events"):
        if path.suffix.lower() not in variables.SUFFIXES:
            return _events_from_table(contents, read_table(path), name, settings)
        return events_from_variables(contents, variables.read_variables(path), path, name, settings)


def events_from_variables(
    contents: Contents, found: Variables, path: Path, markers_name: str | None, settings: RecordingSettings
) -> list[Marker]:
    if list(found) == ["array"] and np.shape(pick(found, "array", "onsets"))[1:] in ((2,), (3,)):
        # MNE's events are rows of sample, previous code and code.
        rows = pick(found, "array", "onsets")
        return _place(contents, rows[:, 0], as_labels(rows[:, -1], "markers"), settings.onset_unit, 0)
    onsets = pick(found, settings.onsets or only_variable(found, (1,), "onsets"), "onsets")
    if onsets.ndim > 1 or onsets.dtype.kind not in "fiu" or not np.isfinite(onsets).all():
        raise InputError(f"`onsets` names {variables.describe(onsets)}. It takes one number for each event.")
    labels = (
        as_labels(pick(found, markers_name, "markers"), "markers")
        if markers_name
        else [UNLABELLED] * onsets.size
    )
    if len(labels) != onsets.size:
        raise InputError(
            f"it has {onsets.size} onsets and {len(labels)} markers. Check `onsets` and `markers`."
        )
    return _place(contents, onsets.ravel(), labels, settings.onset_unit, int(path.suffix.lower() == ".mat"))


def _events_from_table(
    contents: Contents, table: Table, markers_name: str | None, settings: RecordingSettings
) -> list[Marker]:
    contents.notes += table.notes
    column = _onset_column(table, settings.onsets)
    onsets = table.numbers(column)
    if not np.isfinite(onsets).all():
        line = table.line_numbers[np.argmin(np.isfinite(onsets))]
        raise InputError(f"line {line} has no onset. Complete or remove that line.")
    texts = (
        table.texts(_marker_column(table, markers_name, column))
        if len(table.names) > 1
        else [""] * len(onsets)
    )
    unit = settings.onset_unit or _unit_in_header(f"{table.names[column]} {table.units[column]}")
    if unit in ("samples", "milliseconds"):
        _check_no_thousands_marks(table, column)
    markers = _place(contents, onsets, [text or UNLABELLED for text in texts], unit, 0)
    duration = index_of("duration", table.names)
    if duration is not None and table.is_clean(duration):
        lengths = np.nan_to_num(table.numbers(duration)) * _seconds_per(unit, contents) * contents.rate_hz
        return [
            marker._replace(n_samples=round(length)) for marker, length in zip(markers, lengths, strict=True)
        ]
    return markers


def _check_no_thousands_marks(table: Table, column: int) -> None:
    """As a count of samples, 1.250 is more likely 1250 than a fraction."""
    texts = table.texts(column)
    marked = [row for row, text in enumerate(texts) if "." in text or "," in text]
    if marked and all(_MAY_BE_THOUSANDS.fullmatch(texts[row]) for row in marked):
        raise InputError(
            f'line {table.line_numbers[marked[0]]}: "{texts[marked[0]]}" may have a decimal or a thousands '
            "mark. Write whole numbers without a mark."
        )


def _onset_column(table: Table, wanted: str | None) -> int:
    if wanted:
        return find_name(wanted, table.names, "onsets", "column")
    if not table.has_header and len(table.names) <= 2:
        return int(len(table.names) == 2 and table.is_text(0))
    pattern = rf"({_ONSET_COLUMNS})(_(s|sec|seconds|ms|samples?))?"
    fitting = [column for column, name in enumerate(table.names) if re.fullmatch(pattern, key_name(name))]
    if not fitting:
        raise InputError(f"it has the columns {', '.join(table.names)}. Name the one of times with `onsets`.")
    return min(fitting, key=lambda column: not key_name(table.names[column]).startswith("onset"))


def _marker_column(table: Table, wanted: str | None, onset_column: int | None = None) -> int:
    if wanted:
        return find_name(wanted, table.names, "markers", "column")
    for name in _MARKER_COLUMNS:
        if (column := index_of(name, table.names)) is not None and any(table.texts(column)):
            return column
    others = [
        column
        for column, name in enumerate(table.names)
        if column != onset_column and key_name(name) != "duration"
    ]
    if len(others) != 1:
        raise InputError(
            f"it has the columns {', '.join(table.names)}. Name the one of markers with `markers`."
        )
    return others[0]


def _unit_in_header(header: str) -> str | None:
    words = set(re.findall("[a-z]+", header.lower()))
    if words & {"ms", "msec", "milliseconds"}:
        return "milliseconds"
    return "samples" if words & {"sample", "samples"} else None


def _seconds_per(unit: str | None, contents: Contents) -> float:
    return {"milliseconds": 1e-3, "samples": 1 / contents.rate_hz}.get(unit or "seconds", 1.0)


def _place(
    contents: Contents, onsets: np.ndarray, names: list[str], unit: str | None, first_sample: int
) -> list[Marker]:
    onsets = onsets.astype(float)
    if unit == "samples":
        samples = np.round(onsets - first_sample)
        samples[(samples < 0) | (samples >= contents.n_samples)] = OUTSIDE
        markers = list(map(Marker, samples.astype(int).tolist(), names))
    else:
        markers = contents.markers_at(_on_clock(contents, onsets * _seconds_per(unit, contents)), names)
    n_outside = sum(marker.sample == OUTSIDE for marker in markers)
    if n_outside > len(markers) / 2:
        raise InputError(
            f"taken as {unit or 'seconds'}, {n_outside} of {len(markers)} onsets lie outside the recording "
            f"of {contents.n_samples / contents.rate_hz:g} s. Set `onset_unit`, "
            "or check that the files belong together."
        )
    return markers


def _on_clock(contents: Contents, onsets_s: np.ndarray) -> np.ndarray:
    """Onsets count from the first sample, unless they all fit the clock that the recording has."""
    if contents.times_s is None or abs(contents.times_s[0]) < 0.5 / contents.rate_hz:
        return onsets_s
    first_s, last_s = contents.times_s[[0, -1]]
    fits = np.mean((onsets_s >= first_s) & (onsets_s <= last_s)) >= np.mean(onsets_s <= last_s - first_s)
    origin = "on the recording's own clock" if fits else "from the first sample"
    contents.notes.append(f"The recording's clock starts at {first_s:g} s. Onsets are counted {origin}.")
    return onsets_s if fits else onsets_s + first_s


def apply_labels(contents: Contents, settings: RecordingSettings) -> list[Marker]:
    """The markers, with those of `labels_for` renamed in order."""
    path = Path(settings.labels_file or "")
    markers = sorted(contents.markers, key=lambda marker: marker.sample)
    slots = [
        i for i, marker in enumerate(markers) if not settings.labels_for or marker.name in settings.labels_for
    ]
    with reading(path, "as a file of labels"):
        if path.suffix.lower() in variables.SUFFIXES:
            found = variables.read_variables(path)
            name = settings.markers or only_variable(found, (1,), "markers")
            labels = as_labels(pick(found, name, "markers"), "markers")
        else:
            labels = _labels_from_table(contents, read_table(path), settings.markers, len(slots))
        if len(labels) != len(slots):
            present = tally(marker.name for marker in markers)
            raise InputError(
                f"it has {len(labels)} labels for {len(slots)} markers of {Path(settings.path).name}, which "
                f"has {present}. Give one label for each cue, and name the cues' markers with `labels_for`."
            )
        if any(markers[slot].sample == OUTSIDE for slot in slots):
            raise InputError(
                "a cue lies outside the recording, so the labels' order is lost. Use `events_file`."
            )
    for slot, label in zip(slots, labels, strict=True):
        markers[slot] = markers[slot]._replace(name=label)
    return markers


def _labels_from_table(contents: Contents, table: Table, wanted: str | None, expected: int) -> list[str]:
    contents.notes += table.notes
    if len(table.widths) == 1 and len(table.names) == expected:
        texts = [table.texts(column)[0] for column in range(expected)]
    elif len(table.names) > 1:
        texts = table.texts(_marker_column(table, wanted))
    else:
        texts = table.texts(0)
        # A list of words shows its header only by its name.
        if not table.has_header and key_name(texts[0]) in (*_MARKER_COLUMNS, key_name(wanted or "label")):
            del texts[0]
    return [marker_name(text) or UNLABELLED for text in texts]


def apply_bids_channels(contents: Contents, recording: Path) -> None:
    """Types and bad channels from `channels.tsv`, which knows them where formats such as EDF do not."""
    path = bids.sidecar(recording, "channels.tsv")
    if path is None:
        return
    with reading(path, "as a table of channels"):
        table = read_table(path)
        columns = {key_name(name): table.texts(column) for column, name in enumerate(table.names)}
        blank = [""] * len(table.widths)
        for name, kind, status in zip(
            columns["name"], columns.get("type", blank), columns.get("status", blank), strict=True
        ):
            if (row := index_of(name, contents.channels)) is None:
                contents.notes.append(f"{path.name} lists {name}, which the recording does not have.")
            elif status.lower() == "bad":
                contents.set_aside(row, f"{path.name} marks it as bad")
            elif contents.types[row] != "other":
                contents.types[row] = kind
