"""Which subjects are one person, from the config and from their recordings."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from bci_classics.evaluation.people import people
from bci_classics.stages.outcomes import OK, outcome_of


def people_of(named_people: Mapping[str, str], trials: Sequence[Path]) -> dict[str, str]:
    marks = {}
    for (subject, name), loaded in zip(named_people.items(), map(outcome_of, trials), strict=True):
        fingerprints = loaded["parts"]["account"]["fingerprints"] if loaded["status"] == OK else []
        marks[subject] = [f"person {subject}", f"person {name}", *fingerprints]
    return people(marks)
