"""A text table with a row for each sample, among them the exports of OpenBCI's GUI and of OpenViBE."""

import re
from pathlib import Path

import numpy as np

from bci_classics.data.channels.kinds import channel_kind
from bci_classics.data.channels.names import standard_position
from bci_classics.data.readers import clock
from bci_classics.data.readers.contents import Contents, index_of
from bci_classics.data.readers.guards import UnknownRate
from bci_classics.data.readers.tables.table import SECONDS, Table, read_table
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings
from bci_classics.text import key_name, marker_name

_PLAUSIBLE_RATES_HZ = (20, 20_000)
_STATED_RATE = re.compile(
    r"(?:sampl\w+[ _]?(?:rate|freq\w*)|\bs?fs\b|\bsrate)\W*(?:hz\W*)?(\d+(?:[.,]\d+)?) *(k?)", re.I
)
_TIME_COLUMN = re.compile(r"(t|times?|time_?stamps?|seconds|time:\d+hz)(?:_(s|sec|ms|us|ns))?")
_OPENVIBE_COLUMNS = ("Event Id", "Event Date")


def read_delimited(settings: RecordingSettings) -> Contents:
    table = read_table(Path(settings.path))
    is_named = settings.channels and len(settings.channels) == len(table.names)
    names = list(settings.channels or ()) if is_named else _own_names(table)
    times_s, time_notes = _times_s(table, names, settings.rate)
    measured_hz = None if times_s is None else clock.measured_rate_hz(times_s)
    rate_hz = settings.rate or _stated_rate_hz(table) or measured_hz
    if rate_hz is None:
        raise UnknownRate(settings.path)
    contents = Contents(
        signal=np.full((len(names), len(table.widths)), np.nan, np.float32),
        rate_hz=rate_hz,
        channels=names,
        units=table.units[: len(names)],
        notes=table.notes + time_notes,
    )
    is_openvibe = all(index_of(name, table.names) is not None for name in _OPENVIBE_COLUMNS)
    chosen = settings.own_markers
    for column, name in enumerate(names):
        is_chosen = chosen is not None and key_name(chosen) in (key_name(name), key_name(table.names[column]))
        _fill(
            contents,
            table,
            column,
            "trigger" if is_chosen else channel_kind(name, unit=contents.units[column]),
        )
    if measured_hz and abs(measured_hz / rate_hz - 1) > clock.RATE_TOLERANCE:
        contents.notes.append(
            f"The column of times gives {measured_hz:g} Hz, not {rate_hz:g}, and is not used."
        )
    elif times_s is not None:
        clock.set_clock(contents, times_s)
    if is_openvibe:
        _add_openvibe_events(contents, table)
    else:
        _find_trials(contents, times_s)
    if "OpenBCI" in table.preamble:
        contents.units = [unit or "uV" for unit in contents.units]
    return contents


def _own_names(table: Table) -> list[str]:
    """Before version 5, OpenBCI's GUI wrote no header: a counter, the EEG, then other sensors and time."""
    if table.has_header or "OpenBCI" not in table.preamble:
        return list(table.names)
    stated = re.search(r"Number of channels\D*(\d+)", table.preamble)
    n_eeg = int(stated[1]) if stated else max(count for count in (0, 4, 8, 16) if count < len(table.names))
    names = ["Sample Index", *(f"EXG Channel {number}" for number in range(n_eeg))]
    return names + [f"Other {number}" for number in range(len(table.names) - len(names))]


def _fill(contents: Contents, table: Table, column: int, kind: str) -> None:
    is_signal = kind in ("eeg", "eog") and (
        standard_position(contents.channels[column]) or not table.is_text(column)
    )
    if is_signal and (table.widths <= column).any() and (table.widths > column).mean() > 0.5:
        raise InputError(
            f"line {table.line_numbers[np.argmax(table.widths <= column)]} ends before column "
            f"{table.names[column]}. Complete or remove that line."
        )
    if is_signal or (kind == "other" and table.is_clean(column)):
        contents.signal[column] = table.numbers(column)
    elif kind != "other":
        texts = table.texts(column)
        idle = ("", "0") if texts.count("") <= len(texts) / 2 else ("",)
        names = {text: marker_name(text) for text in set(texts)}
        if table.is_clean(column) and "" not in names and set(names.values()) - {"0"}:
            # All-numeric codes stay numbers, so that 0 can label a whole trial.
            contents.signal[column] = table.numbers(column)
            return
        used = sorted({name for name in names.values() if name not in idle})
        codes = {name: code for code, name in enumerate(used, start=1)}
        contents.signal[column] = [codes.get(names[text], np.nan) for text in texts]
        contents.code_names[column] = used


def _stated_rate_hz(table: Table) -> float | None:
    if match := re.fullmatch(r"Time:(\d+)Hz", table.names[0], re.IGNORECASE):
        return float(match[1])
    if (column := index_of("Sampling Rate", table.names)) is not None:
        return float(table.numbers(column)[0])
    if match := _STATED_RATE.search(table.preamble):
        return float(match[1].replace(",", ".")) * (1000 if match[2] else 1)
    return None


def _times_s(table: Table, names: list[str], rate_hz: float | None) -> tuple[np.ndarray | None, list[str]]:
    """The first column of times that can serve as a clock, and a note if its unit had to be inferred."""
    for column, name in enumerate(names):
        match = _TIME_COLUMN.fullmatch(key_name(name))
        if not match or len(table.widths) < 3 or table.is_text(column):
            continue
        times = table.numbers(column)
        if not np.isfinite(times).all():
            line = table.line_numbers[np.argmin(np.isfinite(times))]
            raise InputError(f"line {line} has no time in column {name}. Complete or remove that line.")
        step = clock.typical_step(times)
        if step > 0 and (unit := match[2] or table.units[column].lower()) in SECONDS:
            return times * SECONDS[unit], []
        # Steps of 1 may count samples as well as milliseconds.
        for unit in ("s", "ms", "us", "ns") if step > 0 and (step != 1 or rate_hz == 1000) else ():
            if _PLAUSIBLE_RATES_HZ[0] <= 1 / (step * SECONDS[unit]) < _PLAUSIBLE_RATES_HZ[1]:
                return times * SECONDS[unit], [f"Column {name} is taken to count {unit}."] * (unit != "s")
    return None, []


def _find_trials(contents: Contents, times_s: np.ndarray | None) -> None:
    """A label that is held from one trial into the next shows no change, so other columns must tell."""
    is_start = np.zeros(contents.n_samples, bool)
    for name, values in zip(contents.channels, contents.signal, strict=True):
        if key_name(name) in ("trial", "epoch"):
            is_start[1:] |= np.abs(np.diff(values)) > 0
    if times_s is not None:
        restarts = [sample for sample in contents.breaks if times_s[sample] < times_s[sample - 1]]
        is_start[restarts] = True
        if restarts and times_s[0] < 0:
            contents.notes.append(
                f"Each trial starts at {times_s[0]:g} s. If its label fills the trial and the cue is at 0 s, "
                f"it needs `cue_offset: {-times_s[0]:g}`."
            )
    if is_start.any():
        contents.trial_starts = [0, *np.flatnonzero(is_start).tolist()]


def _add_openvibe_events(contents: Contents, table: Table) -> None:
    """A row lists its events and their times, each joined by colons."""
    id_column, date_column = (index_of(name, table.names) or 0 for name in _OPENVIBE_COLUMNS)
    names, times_s = [], []
    for line, ids, dates in zip(
        table.line_numbers, table.texts(id_column), table.texts(date_column), strict=True
    ):
        if not ids:
            continue
        if not re.fullmatch(":".join([r"\d+([.,]\d*)?"] * (ids.count(":") + 1)), dates):
            raise InputError(
                f'line {line}: Event Date "{dates[:40]}" lacks a time for an Event Id. Export it again.'
            )
        names += ids.split(":")
        times_s += [float(date.replace(",", ".")) for date in dates.split(":")]
    contents.markers = contents.markers_at(np.array(times_s), names)
    contents.marker_source = table.names[id_column]
    for column, name in enumerate(table.names):
        if key_name(name).startswith("event_"):
            contents.types[column] = "other"
