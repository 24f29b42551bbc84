"""Small subjects and pipelines for the tests of the ranking."""

from functools import cache

import numpy as np

from bci_classics.data.cleaning import clean
from bci_classics.data.recording import plain_recording
from bci_classics.evaluation.task import HANDS, Task
from bci_classics.pipelines.catalogue import contenders
from bci_classics.pipelines.epochs import Cap, Layout
from bci_classics.pipelines.transfer import Member
from bci_classics.settings.study import Study
from tests.data.builders import bare_subject
from tests.writers.sample import CLASS_OF_CODE, make_sample

MDM = {
    "name": "MDM",
    "pipeline": [
        {"name": "Covariances", "from": "pyriemann.estimation", "parameters": {"estimator": "oas"}},
        {"name": "MDM", "from": "pyriemann.classification"},
    ],
}


def contender(pipeline, **study):
    """A built-in one by its name, or one from a definition or a file's path."""
    is_built_in = isinstance(pipeline, str) and "." not in pipeline
    own = [] if is_built_in else [pipeline]
    found = contenders(Study(study="test", subjects=[{"dataset": "simulated"}], pipelines=own, **study))
    return found[pipeline] if is_built_in else list(found.values())[-1]


def one_step(name, module, **parameters):
    return {"name": "mine", "pipeline": [{"name": name, "from": module, "parameters": parameters}]}


def trials_of(sample):
    recording = plain_recording(sample.signal_uv, sample.rate_hz, sample.channels)
    labels = tuple(CLASS_OF_CODE[code] for code in sample.codes)
    return clean([recording.with_cues("a.edf", sample.cues, labels)], bare_subject()).trials


@cache
def planted(n_trials=80, rate_hz=128):
    return trials_of(make_sample(n_trials, rate_hz))


def layout_of(labels, sessions=None, channels=("C3", "Cz", "C4"), n_samples=128, classes=HANDS):
    sessions = np.full(len(labels), "1") if sessions is None else np.array(sessions)
    return Layout(
        Task(classes, np.array(labels), sessions, np.ones(len(labels), int)), Cap(channels, False), n_samples
    )


def member(subject, epochs, labels, person=None, **layout):
    return Member(
        subject, person or subject, layout_of(labels, n_samples=epochs.shape[2], **layout), lambda: epochs
    )
