"""FIF, through MNE, after the check for a cut file that MNE does not make."""

import struct
from pathlib import Path

import numpy as np

from bci_classics.data.readers.contents import Contents, Marker, end_to_end
from bci_classics.data.readers.formats.mne_raw import described, from_raw
from bci_classics.data.readers.guards import COPY_AGAIN, check_bytes, check_shape, damaged, opened
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings

_FIF_FILE_ID, _FIF_BLOCK_START, _FIF_BLOCK_END, _FIF_EPOCHS_BLOCK = 100, 104, 105, 373


def read_fif(settings: RecordingSettings) -> Contents:
    import mne

    path = Path(settings.path)
    if _FIF_EPOCHS_BLOCK not in _fif_blocks(path):
        return from_raw(mne.io.read_raw_fif(path, verbose="error"))
    epochs = mne.read_epochs(path, proj=False, preload=False, verbose="error")
    check_shape(len(epochs.ch_names), len(epochs.events) * len(epochs.times))
    contents = described(end_to_end(epochs.get_data(verbose="error")).astype(np.float32), epochs.info)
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
                raise damaged("a tag points backwards")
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
