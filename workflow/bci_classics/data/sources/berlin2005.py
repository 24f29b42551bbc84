"""BCI Competition III, set IVa."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bci_classics.data.archives import unpacked
from bci_classics.data.catalogue import berlin2005_member
from bci_classics.data.readers.matlab import read_matlab
from bci_classics.data.recording import Recording, plain_recording
from bci_classics.data.sources.structure import REPLACE_IT, channels_first, class_names, documented_structure
from bci_classics.data.subjects import Subject
from bci_classics.errors import InputError

_STEP_UV = 0.1
# The files have C4 at 1 / 2.6, where we have it at 0.4.
_POSITION_SCALE = 1.04


def read_runs(subject: Subject) -> Iterator[Recording]:
    yield _read_run(subject)


def _read_run(subject: Subject) -> Recording:
    signal_path, labels_path = map(Path, subject.files)
    name = subject.file_name(signal_path)
    variables = _read_variables(signal_path, berlin2005_member(subject.id), name)
    with documented_structure(f"{name} with {subject.file_name(labels_path)}"):
        info, marks = variables["nfo"], variables["mrk"]
        channels = tuple(str(channel) for channel in np.ravel(info["clab"]))
        places = _POSITION_SCALE * np.c_[np.ravel(info["xpos"]), np.ravel(info["ypos"])]
        positions = {site: (x, y) for site, (x, y) in zip(channels, places.tolist(), strict=True)}
        values = channels_first(variables["cnt"], len(channels))
        recording = plain_recording(values, float(info["fs"]), channels)
        np.multiply(recording.signal_uv, _STEP_UV, out=recording.signal_uv)

        cues, codes = (
            np.ravel(marks["pos"]).astype(np.int64) - 1,
            np.ravel(read_matlab(labels_path)["true_y"]),
        )
        labels = class_names(codes, ("right_hand", "feet"), len(cues))
        training = np.ravel(marks["y"]).astype(float)
        if not np.all(np.isnan(training) | (training == codes)):
            raise ValueError("the labels contradict those of the training trials")
    return recording.with_cues(name, cues, labels, positions=positions)


def _read_variables(path: Path, member: str, name: str) -> dict[str, Any]:
    if path.suffix != ".zip":
        return read_matlab(path)
    try:
        with unpacked(path, member, name) as copy:
            return read_matlab(copy)
    except InputError as error:
        raise InputError(f"{error}\nSomething is wrong with {path}. {REPLACE_IT}") from error
