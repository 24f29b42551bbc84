import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.power import TTestPower

from bci_classics.evaluation.inference.intervals import POINTS, Estimate, Interval
from bci_classics.evaluation.inference.rule import (
    Finding,
    beats,
    decide,
    no_difference,
    no_loss,
    people_to_clear,
    reaches,
    subjects_needed,
)


def finding(effect, se=1.0, bound=None):
    return Finding(bound or beats(8), POINTS, Estimate(effect, se, 99, 100, 0))


@pytest.mark.parametrize(
    ("bound", "low", "high", "verdict"),
    [
        (beats(8), 1, 9, "reproduced"),
        (beats(8), -1, 1, "contradicted"),
        (beats(8), 1, 3, "contradicted"),
        (beats(8), -1, 5, "inconclusive"),
        (beats(33, null=100), 10, 40, "reproduced"),
        (reaches(90, null=70), 81, 88, "reproduced"),
        (reaches(90, null=70), 72, 88, "inconclusive"),
        (no_loss(), -4, 4, "reproduced"),
        (no_loss(), -20, -6, "contradicted"),
        (no_difference(0), -4, 4, "reproduced"),
        (no_difference(0), 6, 9, "contradicted"),
        (no_difference(0), -9, 4, "inconclusive"),
    ],
)
def test_verdicts(bound, low, high, verdict):
    assert bound.verdict(Interval(low, high)) == verdict


@given(printed=st.floats(0.5, 9), kind=st.sampled_from([beats, no_loss, no_difference]))
def test_an_exact_replication_passes(printed, kind):
    assert kind(printed).verdict(Interval(printed - 0.1, printed + 0.1)) == "reproduced"


def test_every_part_must_hold_and_one_can_contradict():
    assert decide([finding(8), finding(6)]) == ("reproduced", 0)
    assert decide([finding(8), finding(1, se=3)]) == ("inconclusive", 1)
    assert decide([finding(8), finding(-3)]) == ("contradicted", 1)
    assert decide([finding(8), Finding(beats(8), POINTS, None)])[0] == "inconclusive"
    assert decide([Finding(beats(8), POINTS, None)])[0] == "not testable"


def test_many_parts_on_their_bound_contradict_no_more_often_than_one():
    studies = np.random.default_rng(0).normal(4, 1, (2000, 5))
    wrong = [decide([finding(effect) for effect in parts])[0] == "contradicted" for parts in studies]
    assert 0.01 < np.mean(wrong) < 0.035


@pytest.mark.parametrize("size", [0.2, 0.5, 1.2])
def test_the_people_needed_are_those_of_a_power_analysis(size):
    expected = TTestPower().solve_power(size, alpha=0.025, power=0.8, alternative="larger")
    assert people_to_clear(size * 7, 7) == pytest.approx(np.ceil(expected), rel=0.01)


def test_a_claim_needs_the_people_of_its_weakest_part():
    strong, weak = finding(5, se=3), finding(4.5, se=4)
    assert subjects_needed([strong, weak]) == subjects_needed([weak]) > subjects_needed([strong]) > 100
