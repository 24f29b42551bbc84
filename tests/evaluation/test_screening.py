from dataclasses import replace

import numpy as np
import pytest

from bci_classics.evaluation.screening import screen
from bci_classics.evaluation.task import HANDS, Chosen, Task, imagery
from tests.features.builders import during, noise_trials

FIRST = np.arange(80) < 40


def subject(with_imagery, seed=0, **fields):
    trials = noise_trials(80, ("C3", "C4"), seed=seed, **fields)
    for row, hand in enumerate(reversed(HANDS)):
        trials.signal_uv[row, during(trials, (0, 3), with_imagery & (trials.labels == hand))] *= 0.6
    return trials


def screened(trials):
    return screen(trials, Chosen(imagery(trials), HANDS))


@pytest.mark.parametrize(
    ("fields", "basis"),
    [({"executed": FIRST}, "executed runs"), ({"sessions": np.where(FIRST, "a", "b")}, "earlier session")],
)
def test_admission_rests_on_other_trials_than_those_that_count(fields, basis):
    good_at_first, good_later = subject(FIRST, **fields), subject(~FIRST, **fields)
    admission = screened(good_at_first)
    assert (admission.admitted, admission.basis) == (True, basis)
    assert not screened(good_later).admitted
    scored = imagery(good_at_first)
    assert list(scored.cues[admission.counted(Task.of(scored, HANDS))]) == list(good_at_first.cues[~FIRST])


def test_the_scored_trials_do_not_move_the_score():
    trials = subject(FIRST, executed=FIRST)
    other = replace(trials, signal_uv=trials.signal_uv.copy())
    other.signal_uv[0, during(trials, (0, 3), ~FIRST)] *= 7
    assert screened(other) == screened(trials)


def test_one_session_is_judged_by_the_fixed_decoder_which_seldom_admits_noise():
    admission = screened(subject(True))
    assert (admission.admitted, admission.basis) == (True, "fixed decoder")
    assert sum(screened(subject(False, seed)).admitted for seed in range(20)) <= 1
