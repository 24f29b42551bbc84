"""Left and right hand imagery from the RIKEN Brain Science Institute, cut into trials."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from bci_classics.data.readers.matlab import read_matlab
from bci_classics.data.recording import Recording, plain_recording
from bci_classics.data.sources.structure import class_names, documented_structure
from bci_classics.data.subjects import Subject
from bci_classics.settings.recording import MICROVOLTS

_IN_MICROVOLTS = "B"
_OVERSIZED = "E"


def read_runs(subject: Subject) -> Iterator[Recording]:
    (path,) = subject.files
    name, variables = subject.file_name(path), read_matlab(Path(path))
    unit = "µV" if subject.id == _IN_MICROVOLTS else "V"
    with documented_structure(name):
        values, info = np.asarray(variables["EEGDATA"]), variables["Info"]
        channels = tuple(str(channel) for channel in np.ravel(info["channels"]))
        if values.ndim != 3 or len(values) != len(channels):
            raise ValueError(f"the signal has the shape {values.shape}")
        labels = class_names(variables["LABELS"], ("left_hand", "right_hand"), values.shape[2])
        end_to_end = values.transpose(0, 2, 1).reshape(len(channels), -1)
        recording = plain_recording(end_to_end * MICROVOLTS[unit], float(info["srate"]), channels)
    notes = [
        "This is a third party's copy. It marks neither cues, runs nor feedback: each trial is taken to "
        "start at its cue, and all count as one run without feedback."
    ]
    if subject.id == _OVERSIZED:
        notes.append("The amplitudes are about ten times those of the data set's other subjects.")
    starts = np.arange(len(labels)) * values.shape[1]
    recording = replace(recording, breaks=tuple(starts[1:].tolist()), unit=unit)
    yield recording.with_cues(name, starts, labels, notes=tuple(notes))
