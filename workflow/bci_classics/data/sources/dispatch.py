"""The runs of any subject."""

from collections.abc import Iterator
from importlib import import_module

from bci_classics.data.recording import Recording
from bci_classics.data.simulator import simulate
from bci_classics.data.subjects import Subject


def read_runs(subject: Subject, seed: int) -> Iterator[Recording]:
    """Each data set has a module of its name here, imported on demand because readers are slow to import."""
    if subject.simulated:
        runs = simulate(subject.id, seed)
    else:
        runs = import_module(f"bci_classics.data.sources.{subject.dataset}").read_runs(subject)
    return (run.with_cues_moved(subject.cue_offset_s) if subject.cue_offset_s else run for run in runs)
