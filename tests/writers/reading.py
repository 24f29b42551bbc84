"""Read back what a writer wrote."""

from pathlib import Path

import numpy as np

from bci_classics.data.readers.paths import expand_paths
from bci_classics.data.readers.reading import read_recording
from bci_classics.settings.recording import RecordingSettings


def read(path, **keys):
    (settings,) = expand_paths(RecordingSettings(path=str(path), **keys), Path.cwd())
    return read_recording(settings)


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
