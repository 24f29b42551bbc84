"""Neuroscan's continuous files, through MNE."""

import struct
from pathlib import Path

import numpy as np

from bci_classics.data.readers.contents import Contents
from bci_classics.data.readers.formats.mne_raw import from_raw, mark_converter_limits
from bci_classics.data.readers.guards import COPY_AGAIN, check_shape, cut_short
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings

_HEADER_BYTES, _CHANNEL_BYTES, _EVENT_TABLE_HEADER_BYTES = 900, 75, 9


def read_neuroscan(settings: RecordingSettings) -> Contents:
    import mne

    path = Path(settings.path)
    n_bits = _sample_bits(path)
    raw = mne.io.read_raw_cnt(path, data_format=f"int{n_bits}", recompute_n_samples=True, verbose="error")
    contents = from_raw(raw)
    contents.points = None  # The file gives places on the screen, not on the head.
    if n_bits == 16:
        mark_converter_limits(contents, raw, n_bits)
    return contents


def _sample_bits(path: Path) -> int:
    """The header does not say. Its count of samples tells, where it is right, and otherwise the values do."""
    size = path.stat().st_size
    with path.open("rb") as file:
        header = file.read(_HEADER_BYTES)
        if header.startswith((b"RIFF", b"RF64")):
            raise InputError("it is ANT Neuro's CNT, not Neuroscan's. Export it as BrainVision or EDF.")
        if not header.startswith(b"Version"):
            raise InputError("it does not start as Neuroscan's CNT does. Check that its extension is right.")
        if len(header) < _HEADER_BYTES:
            raise cut_short(len(header), _HEADER_BYTES, "bytes of its header")
        n_channels, n_samples, end = (
            struct.unpack_from(code, header, place)[0]
            for code, place in (("<H", 370), ("<i", 864), ("<i", 886))
        )
        start = _HEADER_BYTES + n_channels * _CHANNEL_BYTES
        check_shape(n_channels, end - start)
        if size < end + _EVENT_TABLE_HEADER_BYTES:
            raise cut_short(size, end + _EVENT_TABLE_HEADER_BYTES, "bytes before its events")
        file.seek(end + 1)
        last = end + _EVENT_TABLE_HEADER_BYTES + int.from_bytes(file.read(4), "little")
        if size < last:
            raise cut_short(size, last, "bytes up to its last event")
        for n_bits in (16, 32):
            if end - start == n_samples * n_channels * n_bits // 8:
                return n_bits
        file.seek(start)
        halves = np.frombuffer(file.read(min(end - start, 10**6) // 4 * 4), "<i2").reshape(-1, 2)
    if len(halves) <= n_channels:
        raise InputError(f"it holds no signal. {COPY_AGAIN}")
    # Of a 32-bit sample, the upper half hardly changes from one sample to the next.
    lower, upper = np.abs(halves[n_channels:].astype(int) - halves[:-n_channels]).T
    return 32 if np.median(upper) <= 1 and np.median(lower) > 4 * np.median(upper) else 16
