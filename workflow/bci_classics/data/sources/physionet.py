"""PhysioNet's EEG Motor Movement/Imagery data set."""

from collections.abc import Iterator
from pathlib import Path

from bci_classics.data.catalogue import physionet_is_executed
from bci_classics.data.readers.reading import read_recording
from bci_classics.data.recording import Recording
from bci_classics.data.sources.markers import find_cues, missing_marker
from bci_classics.data.sources.structure import REPLACE_IT
from bci_classics.data.subjects import Subject
from bci_classics.settings.recording import RecordingSettings

_ONE_FIST_RUNS = (3, 4, 7, 8, 11, 12)
_ONE_FIST = {"T1": "left_hand", "T2": "right_hand"}
_FISTS_OR_FEET = {"T1": "both_hands", "T2": "feet"}
_IRREGULAR = ("S088", "S089", "S092", "S100", "S104")


def read_runs(subject: Subject) -> Iterator[Recording]:
    for path in subject.files:
        name, number = subject.file_name(path), int(Path(path).stem[-2:])
        recording = read_recording(RecordingSettings(path=path))
        classes = _ONE_FIST if number in _ONE_FIST_RUNS else _FISTS_OR_FEET
        for marker in classes:
            if marker not in recording.marker_names:
                raise missing_marker(name, marker, recording.marker_names, REPLACE_IT)
        executed = physionet_is_executed(number)
        yield recording.with_cues(
            name,
            *find_cues(recording, classes),
            session="executed" if executed else "imagined",
            executed=executed,
            notes=("Other studies commonly leave this subject out.",) if subject.id in _IRREGULAR else (),
        )
