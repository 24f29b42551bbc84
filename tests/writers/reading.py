"""Read back what a writer wrote."""

import re
from pathlib import Path

import numpy as np
import yaml

from bci_classics.data.loading import load_trials
from bci_classics.data.readers.paths import expand_paths
from bci_classics.data.readers.reading import read_recording
from bci_classics.settings.recording import RecordingSettings
from tests.data.builders import subjects_of


def read(path, **keys):
    (settings,) = expand_paths(RecordingSettings(path=str(path), **keys), Path.cwd())
    return read_recording(settings)


def load(entry, **subject_keys):
    """One entry of `recordings`, or a list of them, as a subject's trials."""
    recordings = entry if isinstance(entry, list) else [entry]
    folder = Path(recordings[0]["path"]).parent
    return load_trials(subjects_of(folder, {"id": "P01", "recordings": recordings, **subject_keys})[0], 0)


def ways_out(message):
    """The lines of a config that a message offers."""
    return [yaml.safe_load(line) for line in re.findall(r"`(\w+: [^`]+)`", message)]


def markers_of(recording):
    return list(zip(recording.marker_samples.tolist(), recording.marker_names, strict=True))


def eeg_of(recording):
    """Names and signal of the channels that count as EEG."""
    is_eeg = np.array(recording.kinds) == "eeg"
    return tuple(np.array(recording.channels)[is_eeg].tolist()), recording.signal_uv[is_eeg]


def assert_is_sample(recording, sample):
    """The recording has the sample's EEG, rate and cues."""
    names, signal_uv = eeg_of(recording)
    assert (names, recording.rate_hz) == (sample.channels, sample.rate_hz)
    np.testing.assert_allclose(signal_uv, sample.signal_uv, atol=0.006)
    cues = [(cue, name[-3:]) for cue, name in markers_of(recording) if name.endswith(("769", "770"))]
    assert cues == list(zip(sample.cues.tolist(), map(str, sample.codes), strict=True))
