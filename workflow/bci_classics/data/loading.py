"""From a subject to its clean trials, with an account of all that was left out."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bci_classics.data.cleaning import Cleaned, clean
from bci_classics.data.datasets.catalogue import find_dataset
from bci_classics.data.datasets.downloads.checksums import expected_sha256
from bci_classics.data.recording import Recording
from bci_classics.data.subjects import Subject
from bci_classics.errors import InputError
from bci_classics.files import sha256


@dataclass(frozen=True)
class Loaded(Cleaned):
    checksums: dict[str, str]
    """SHA-256 by the name of each input file."""
    fingerprints: list[str]
    """Of each run's signal. Two subjects that share one are the same person."""


def load_trials(subject: Subject, seed: int) -> Loaded:
    fingerprints = []

    def noted(run: Recording) -> Recording:
        signal_uv = run.signal_uv
        sample = signal_uv[:, :: max(1, signal_uv.shape[1] // 1000)]
        if (sample != sample[:, :1]).any():  # Flat recordings are alike, whoever they are of.
            fingerprints.append(hashlib.sha256(sample.tobytes()).hexdigest()[:16])
        return run

    try:
        checksums, notes = _checksums(subject)
        cleaned = clean(map(noted, read_runs(subject, seed)), subject)
    except InputError as error:
        raise InputError(f"{subject.id}: {error}") from error
    notes += cleaned.notes
    return Loaded(
        cleaned.trials, cleaned.counts, tuple(notes), checksums, fingerprints, doubts=cleaned.doubts
    )


def read_runs(subject: Subject, seed: int) -> Iterator[Recording]:
    """Each of the subject's runs with its cues, one at a time."""
    if subject.dataset == "own":
        from bci_classics.data.datasets.own import read_own  # Simulated subjects need no readers.

        return read_own(subject)
    runs = find_dataset(subject.dataset).read(subject, seed)
    return (run.with_cues_moved(subject.cue_offset_s) if subject.cue_offset_s else run for run in runs)


def _checksums(subject: Subject) -> tuple[dict[str, str], list[str]]:
    downloads = {download.name: download for download in subject.downloads}
    checksums, notes = {}, []
    for path in map(Path, subject.files):
        name = subject.file_name(path)
        try:
            checksums[name] = sha256(path)
        except OSError as error:
            way_out = "Run the `download` target." if name in downloads else "Check its path and permissions."
            raise InputError(f"{path} cannot be read: {error.strerror}. {way_out}") from error
        if name in downloads and expected_sha256(downloads[name], path) not in (None, checksums[name]):
            notes.append(f"{name} differs from the data set's file: its checksum is not the known one.")
    return checksums, notes
