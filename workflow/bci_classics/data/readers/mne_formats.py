"""BrainVision and FIF, through MNE, after the checks for a cut file that MNE does not make."""

import struct
from pathlib import Path
from typing import Any

import numpy as np

from bci_classics.data.readers.companions import brainvision_header
from bci_classics.data.readers.contents import Contents, Marker, end_to_end
from bci_classics.data.readers.guards import COPY_AGAIN, check_bytes, check_shape, cut_short, opened
from bci_classics.errors import InputError
from bci_classics.settings.recording import MICROVOLTS, RecordingSettings, voltage_unit

_BLOCK_VALUES = 10**7
_BRAINVISION_BYTES = {"INT_16": 2, "INT_32": 4, "IEEE_FLOAT_32": 4}
_FIF_FILE_ID, _FIF_BLOCK_START, _FIF_BLOCK_END, _FIF_EPOCHS_BLOCK = 100, 104, 105, 373


def read_brainvision(settings: RecordingSettings) -> Contents:
    import mne

    path = Path(settings.path)
    header = brainvision_header(path)
    _check_brainvision(path, header)
    raw = mne.io.read_raw_brainvision(path, verbose="error")
    contents = _from_raw(raw)
    for row in range(len(contents.channels)):
        # MNE has converted to volts, which would hide the stored unit from the `unit` key.
        stored = "".join(header.get(f"Ch{row + 1}", "").split(",")[3:4]).strip() or "µV"
        contents.units[row] = stored
        if unit := voltage_unit(stored):
            contents.signal[row] *= MICROVOLTS["V"] / MICROVOLTS[unit]
    if header.get("MarkerFile"):
        # `raw` has dropped the markers past its end, which are the sign of a cut data file.
        marks = mne.read_annotations(path.parent / header["MarkerFile"], sfreq=contents.rate_hz)
        last = round(marks.onset.max(initial=0) * contents.rate_hz)
        if last > contents.n_samples + 1:
            raise cut_short(contents.n_samples, last, "samples that its markers need")
    return contents


def _check_brainvision(path: Path, header: dict[str, str]) -> None:
    if not {"DataFile", "NumberOfChannels", "SamplingInterval"} <= header.keys():
        raise InputError(f"it is not a complete BrainVision header. {COPY_AGAIN}")
    for key in ("DataFile", "MarkerFile"):
        if header.get(key) and not (path.parent / header[key]).is_file():
            raise InputError(
                f'it needs "{header[key]}" beside it. If the files were renamed, correct {key} in the header.'
            )
    size, n_channels = (path.parent / header["DataFile"]).stat().st_size, int(header["NumberOfChannels"])
    check_bytes(size)
    check_shape(n_channels, size and 1)
    if header.get("DataFormat") == "BINARY" and header.get("BinaryFormat") in _BRAINVISION_BYTES:
        n_samples, rest = divmod(size, n_channels * _BRAINVISION_BYTES[header["BinaryFormat"]])
        expected = int(header.get("DataPoints") or n_samples + bool(rest))
        if n_samples < expected:
            raise cut_short(n_samples, expected, f"samples in {header['DataFile']}")


def read_fif(settings: RecordingSettings) -> Contents:
    import mne

    path = Path(settings.path)
    if _FIF_EPOCHS_BLOCK not in _fif_blocks(path):
        return _from_raw(mne.io.read_raw_fif(path, verbose="error"))
    epochs = mne.read_epochs(path, proj=False, preload=False, verbose="error")
    check_shape(len(epochs.ch_names), len(epochs.events) * len(epochs.times))
    contents = _described(end_to_end(epochs.get_data(verbose="error")).astype(np.float32), epochs.info)
    contents.cut_into_trials(len(epochs.times))
    lead = round(-epochs.tmin * contents.rate_hz)
    if lead < 0:
        contents.notes.append(
            f"The epochs start {epochs.tmin:g} s after their events. Their start is the cue."
        )
    names = {code: name for name, code in epochs.event_id.items()}
    for start, code in zip(contents.trial_starts, epochs.events[:, 2], strict=True):
        contents.markers.append(Marker(start + min(max(lead, 0), len(epochs.times) - 1), names[code]))
    contents.marker_source = "events"
    return contents


def _fif_blocks(path: Path) -> set[int]:
    """The kinds of block in a FIF file, all of which must be closed."""
    kinds, depth = set(), 0
    with opened(path) as file:
        if file.read(4) != struct.pack(">i", _FIF_FILE_ID):
            raise InputError("it does not start as FIF does. Check that its extension is right.")
        file.seek(0)
        while len(tag := file.read(16)) == 16:
            kind, _, size, following = struct.unpack(">iiIi", tag)
            if 0 < following < file.tell():
                raise InputError(f"it is damaged: a tag points backwards. {COPY_AGAIN}")
            end = max(file.tell() + size, following)
            check_bytes(end)
            depth += (kind == _FIF_BLOCK_START) - (kind == _FIF_BLOCK_END)
            if kind == _FIF_BLOCK_START:
                kinds.add(int.from_bytes(file.read(4), "big"))
            if following < 0:
                break
            file.seek(end)
    if depth or not kinds:
        raise InputError(f"it is cut short: it ends within a block. {COPY_AGAIN}")
    return kinds


def _from_raw(raw: Any) -> Contents:
    n_channels, n_samples = len(raw.ch_names), int(raw.n_times)
    check_shape(n_channels, n_samples)
    signal = np.empty((n_channels, n_samples), np.float32)
    # MNE reads float64, so the whole signal at once would take three times the memory.
    block = _BLOCK_VALUES // n_channels
    for start in range(0, n_samples, block):
        signal[:, start : start + block] = raw.get_data(
            start=start, stop=min(start + block, n_samples), verbose="error"
        )
    contents = _described(signal, raw.info)
    marks = raw.annotations
    contents.markers = contents.markers_at(
        marks.onset - raw.first_time, list(marks.description), marks.duration
    )
    return contents


def _described(signal: np.ndarray, info: Any) -> Contents:
    contents = Contents(
        signal=signal,
        rate_hz=float(info["sfreq"]),
        channels=list(info["ch_names"]),
        units=["V"] * len(signal),
        types=info.get_channel_types(),
        points=np.array([channel["loc"][:3] for channel in info["chs"]]),
    )
    for name in info["bads"]:
        contents.set_aside(contents.channels.index(name), "the file marks it as bad")
    return contents
