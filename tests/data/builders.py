"""Small recordings and subjects for the tests of the data layer."""

from collections import Counter

import edfio
import numpy as np
from scipy.io import savemat

from bci_classics.data.recording import plain_recording
from bci_classics.data.subjects import Subject, resolve_subjects
from bci_classics.settings.study import Study

CUES_S = 3 + 6 * np.arange(20)
LABELS = ("left_hand", "right_hand") * 10


def noise_run(seed=0, rate_hz=100, channels=("C3", "Cz", "C4"), n_eog=0, name="a.edf", **fields):
    """Twenty trials in 123 s of white noise of 10 µV. Tests spoil its signal in place."""
    values = np.random.default_rng(seed).normal(0, 10, (len(channels), round(123 * rate_hz)))
    recording = plain_recording(values, rate_hz, channels, n_eog)
    return recording.with_cues(name, np.round(CUES_S * rate_hz).astype(int), LABELS, **fields)


def bare_subject(**fields):
    return Subject(id="P01", key="P01", dataset="own", data_dir="/data", **fields)


def subjects_of(data_dir, *entries, **study):
    return resolve_subjects(Study(study="test", data_dir=str(data_dir), subjects=entries, **study))


def drops(cleaned):
    total = Counter()
    for row in cleaned.counts:
        total[row["reason"]] += row["dropped"]
    return dict(+total)


def write_edf(path, markers=("T1", "T2") * 10, **run_fields):
    recording = noise_run(**run_fields)
    signals = [
        edfio.EdfSignal(values.astype(float), recording.rate_hz, label=name, physical_dimension="uV")
        for name, values in zip(recording.channels, recording.signal_uv, strict=True)
    ]
    annotations = [
        edfio.EdfAnnotation(float(cue), None, marker) for cue, marker in zip(CUES_S, markers, strict=False)
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    edfio.Edf(signals, annotations=annotations).write(path)


def write_mat(path, **variables):
    path.parent.mkdir(parents=True, exist_ok=True)
    savemat(path, variables)
