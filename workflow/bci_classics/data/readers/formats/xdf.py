"""XDF, as LabRecorder writes it: a stream of EEG, and streams of markers on the same clock."""

import logging
from collections import Counter
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import numpy as np

from bci_classics.data.readers import clock
from bci_classics.data.readers.contents import Contents, Marker, find_name, index_of, numbered
from bci_classics.data.readers.guards import COPY_AGAIN, check_bytes, check_shape, opened
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings
from bci_classics.text import marker_name

Stream = dict[str, Any]


def read_xdf(settings: RecordingSettings) -> Contents:
    streams = [stream for stream in _load(Path(settings.path)) if len(stream["time_stamps"])]
    eeg = _signal_stream(streams, settings.signal)
    contents = _contents_of(eeg)
    if "footer" not in eeg:
        contents.notes.append("The file was not closed, so the end of the recording may be missing.")
    others = [stream for stream in streams if stream is not eeg]
    wanted = settings.own_markers
    if wanted is None:
        chosen = [stream for stream in others if not _is_signal(stream)]
    elif index_of(wanted, [*contents.channels, *(settings.channels or ())]) is None:
        chosen = [others[find_name(wanted, list(map(_name, others)), "markers", "marker stream")]]
        contents.marker_source = wanted
    else:
        chosen = []
    found = [_markers_of(stream, contents) for stream in chosen]
    in_streams = Counter(name for markers in found for name in {marker.name for marker in markers})
    if not settings.events_file and (shared := [name for name, count in in_streams.items() if count > 1]):
        raise InputError(
            f'several of its streams ({", ".join(map(_name, chosen))}) have the marker "{min(shared)}", '
            "which would count each cue twice. Name one with `markers`."
        )
    contents.markers = [marker for markers in found for marker in markers]
    if unused := [_name(stream) for stream in others if not any(stream is each for each in chosen)]:
        contents.notes.append(f"These streams are not used: {', '.join(unused)}.")
    return contents


def _load(path: Path) -> list[Stream]:
    import pyxdf

    _check_chunks(path)
    # pyxdf skips what it cannot parse, and says so only in its log.
    complaints, logger = BufferingHandler(capacity=10**9), logging.getLogger("pyxdf")
    logger.addHandler(complaints)
    try:
        with opened(path) as file:
            streams, _ = pyxdf.load_xdf(file, dejitter_timestamps=False)
    finally:
        logger.removeHandler(complaints)
    if any(record.levelno >= logging.ERROR for record in complaints.buffer):
        raise InputError(f"it is damaged: some of its samples cannot be read. {COPY_AGAIN}")
    return streams


def _check_chunks(path: Path) -> None:
    """pyxdf fills the rest of a cut chunk with its last sample."""
    with opened(path) as file:
        if file.read(4) != b"XDF:":
            raise InputError("it does not start as XDF does. Check that its extension is right.")
        while width := file.read(1):
            length = int.from_bytes(file.read(width[0]), "little") if width[0] in (1, 4, 8) else 0
            if length:
                check_bytes(file.tell() + length)
                file.seek(file.tell() + length - 1)
            if not length or not file.read(1):
                raise InputError(f"it is cut short or damaged: a chunk is incomplete. {COPY_AGAIN}")


def _field(node: Any, *keys: str) -> Any:
    """The first element at a path in a stream's XML header, or "" if there is none."""
    for key in keys:
        node = (node.get(key) or [""])[0] if isinstance(node, dict) else ""
    return node or ""


def _name(stream: Stream) -> str:
    return marker_name(_field(stream["info"], "name"))


def _is_signal(stream: Stream) -> bool:
    info = stream["info"]
    return float(_field(info, "nominal_srate")) > 0 and _field(info, "channel_format") != "string"


def _signal_stream(streams: list[Stream], wanted: str | None) -> Stream:
    signals = [stream for stream in streams if _is_signal(stream)]
    if not signals:
        raise InputError("it has no stream of regular samples. Check that the EEG stream was recorded.")
    if wanted:
        return signals[find_name(wanted, list(map(_name, signals)), "signal", "stream of samples")]
    eeg = [stream for stream in signals if _field(stream["info"], "type").lower() == "eeg"] or signals
    if len(eeg) > 1:
        raise InputError(f"it has the streams {', '.join(map(_name, eeg))}. Name the EEG with `signal`.")
    return eeg[0]


def _contents_of(stream: Stream) -> Contents:
    values, times_s = stream["time_series"], stream["time_stamps"]
    check_shape(values.shape[1], len(values) - 1)
    described = (_field(stream["info"], "desc", "channels") or {}).get("channel", [])
    if len(described) != values.shape[1]:
        described = [{}] * values.shape[1]
    contents = Contents(
        signal=values.T.astype(np.float32),
        rate_hz=float(_field(stream["info"], "nominal_srate")),
        channels=[
            _field(each, "label") or number
            for each, number in zip(described, numbered(len(described)), strict=True)
        ],
        units=[_field(each, "unit") for each in described],
        types=[_field(each, "type") for each in described],
    )
    measured_hz = clock.measured_rate_hz(times_s)
    if abs(measured_hz / contents.rate_hz - 1) > clock.RATE_TOLERANCE:
        contents.notes.append(
            f"The stream states {contents.rate_hz:g} Hz, but is read at its stamps' {measured_hz:g} Hz."
        )
        contents.rate_hz = measured_hz
    clock.set_clock(contents, times_s)
    if contents.times_s is None:
        raise InputError(
            "its time stamps run backwards, so markers cannot be placed. Export it as FIF or EDF."
        )
    return contents


def _markers_of(stream: Stream, contents: Contents) -> list[Marker]:
    names = [",".join(map(marker_name, values)) for values in stream["time_series"]]
    times_s = stream["time_stamps"]
    if _is_signal(stream):
        # A regular stream holds a code at every sample, as a trigger channel does.
        starts = [i for i, name in enumerate(names) if name != "0" and (i == 0 or name != names[i - 1])]
        names, times_s = [names[i] for i in starts], times_s[starts]
    return contents.markers_at(times_s, names)
