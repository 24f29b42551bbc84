"""What MNE has read, as `Contents`."""

from typing import Any

import numpy as np

from bci_classics.data.readers.contents import Contents
from bci_classics.data.readers.guards import check_shape
from bci_classics.data.readers.losses import mark_integer_limits

_BLOCK_VALUES = 10**7


def from_raw(raw: Any) -> Contents:
    n_channels, n_samples = len(raw.ch_names), int(raw.n_times)
    check_shape(n_channels, n_samples)
    signal = np.empty((n_channels, n_samples), np.float32)
    # MNE reads float64, so the whole signal at once would take three times the memory.
    block = _BLOCK_VALUES // n_channels
    for start in range(0, n_samples, block):
        signal[:, start : start + block] = raw.get_data(
            start=start, stop=min(start + block, n_samples), verbose="error"
        )
    contents = described(signal, raw.info)
    contents.first_sample = int(raw.first_samp)
    marks = raw.annotations
    contents.markers = contents.markers_at(
        marks.onset - raw.first_time, list(marks.description), marks.duration
    )
    return contents


def mark_converter_limits(contents: Contents, raw: Any, n_bits: int) -> None:
    """For a format that stores whole numbers. Call it while the signal is as MNE has scaled it."""
    for row, channel in enumerate(raw.info["chs"]):
        if step := channel["cal"] * channel["range"]:
            mark_integer_limits(contents, row, contents.signal[row] / step, n_bits)


def described(signal: np.ndarray, info: Any) -> Contents:
    contents = Contents(
        signal=signal,
        rate_hz=float(info["sfreq"]),
        channels=list(info["ch_names"]),
        units=["V"] * len(signal),
        types=info.get_channel_types(),
        points=np.array([channel["loc"][:3] for channel in info["chs"]]),
    )
    for name in dict.fromkeys(info["bads"]):
        contents.set_aside(contents.channels.index(name), "the file marks it as bad")
    return contents
