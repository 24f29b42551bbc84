"""BCI Competition II, set III: the official pair of files, or the copy that joins them."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from bci_classics.data.readers.matlab import read_matlab
from bci_classics.data.recording import Recording, plain_recording
from bci_classics.data.sources.structure import bipolar_at, class_names, documented_structure
from bci_classics.data.subjects import Subject

_RATE_HZ = 128
_TRIAL_SAMPLES, _CUE_SAMPLE = 9 * _RATE_HZ, 3 * _RATE_HZ
_CHANNELS = bipolar_at("C3", "Cz", "C4")


def read_runs(subject: Subject) -> Iterator[Recording]:
    name = subject.file_name(subject.files[0])
    variables = {key: value for path in subject.files for key, value in read_matlab(Path(path)).items()}
    notes = ["The values are in arbitrary units."]
    with documented_structure(" with ".join(map(subject.file_name, subject.files))):
        if len(subject.files) == 1:
            values, codes = np.asarray(variables["X"]), variables["y"]
            notes.append("This is a third party's copy, which joins the training and the test trials.")
        else:
            values = np.concatenate([variables["x_train"], variables["x_test"]], axis=2)
            codes = np.r_[np.ravel(variables["y_train"]), np.ravel(variables["y_test"])]
        if values.ndim != 3 or values.shape[:2] != (_TRIAL_SAMPLES, len(_CHANNELS)):
            raise ValueError(f"the signal has the shape {values.shape}")
        labels = class_names(codes, ("left_hand", "right_hand"), values.shape[2])
        recording = plain_recording(
            values.transpose(1, 2, 0).reshape(len(_CHANNELS), -1), _RATE_HZ, _CHANNELS
        )
    starts = np.arange(len(labels)) * _TRIAL_SAMPLES
    recording = replace(recording, breaks=tuple(starts[1:].tolist()), unit="unknown")
    yield recording.with_cues(name, starts + _CUE_SAMPLE, labels, feedback=True, notes=tuple(notes))
