from functools import cache

import numpy as np
import pytest

from bci_classics.evaluation.ablations import ablations
from bci_classics.evaluation.flags import flags_of, signal_of
from bci_classics.evaluation.task import Task, imagery, main_contrast
from tests.papers.builders import loaded


@cache
def flagged(*subject):
    trials, classes = main_contrast(imagery(loaded(*subject)))
    return flags_of(ablations(trials, Task.of(trials, classes), np.random.default_rng(0)))


@pytest.mark.parametrize(("subject_id", "flag"), [("gaze01", "no_frontal"), ("muscle01", "muscle_band")])
def test_a_class_that_lies_only_in_an_artefact_is_confounded(subject_id, flag):
    assert flag in flagged("simulated", subject_id).split()
    assert signal_of(flagged("simulated", subject_id)) == "confounded"


@pytest.mark.parametrize("subject_id", ["sim01", "sim04"])
def test_neither_imagery_nor_its_absence_is_confounded(subject_id):
    assert flagged("simulated", subject_id) == ""


def test_s015_needs_its_frontal_channels_and_s007_does_not(shared_data):
    assert "no_frontal" in flagged("physionet", "S015", shared_data).split()
    assert flagged("physionet", "S007", shared_data) == ""


def test_no_signal_is_not_a_confound_and_neither_is_gaze_alone():
    assert [signal_of(flags) for flags in ("permutation", "eyes", "permutation pre_cue")] == [
        "no signal",
        "imagery",
        "confounded",
    ]
