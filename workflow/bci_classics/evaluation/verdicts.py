"""The one rule that turns evidence into a verdict. docs/verdicts.md explains it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import inf, isfinite

import pandas as pd

from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.evidence import Interval, interval, of_test_scores
from bci_classics.evaluation.results import SIMULATED, Results
from bci_classics.evaluation.scoring import Row, Tables

MARGIN = 5.0
"""Percentage points within which two accuracies count as the same."""

VERDICTS = ("reproduced", "contradicted", "inconclusive", "not testable")
REPRODUCED, CONTRADICTED, INCONCLUSIVE, NOT_TESTABLE = VERDICTS

_FINDING = ["claim", "dataset", "verdict", "effect", "ci_low", "ci_high", "n_subjects"]
_DETAIL = ["measure", "unit", "holds_if", "n_flagged", "reason", "paper", "source"]
COLUMNS = {
    "claims": [*_FINDING, "statement", *_DETAIL],
    "claim_parts": [*_FINDING, *_DETAIL],
    "claim_evidence": ["claim", "dataset", "measure", "subject", "value", "se", "df"],
}


@dataclass(frozen=True)
class Part:
    """One effect that a claim asserts to lie `above` and `below` some bounds."""

    measure: str
    evidence: pd.DataFrame
    above: float = -inf
    below: float = inf
    unit: str = "points"
    lack: str = "no subject scores above chance"
    """Why the evidence would be empty."""

    def holds_if(self) -> str:
        if isfinite(self.above) and isfinite(self.below):
            return f"between {self.above:.3g} and {self.below:.3g}"
        return f"above {self.above:g}" if isfinite(self.above) else f"below {self.below:g}"

    def verdict(self, found: Interval) -> str:
        if self.above < found.low and found.high < self.below:
            return REPRODUCED
        if found.high < self.above or self.below < found.low:
            return CONTRADICTED
        return INCONCLUSIVE


@dataclass(frozen=True)
class Claim:
    name: str
    statement: str
    source: str
    """The paper's table whose rows give the evidence."""
    parts: Callable[[Results], Iterable[Part]]


def above_chance(results: Results, scores: pd.Series) -> pd.Index:
    """The subjects whose mean score over the splits is beyond guessing."""
    mean = scores.groupby("subject", sort=False).mean()
    return mean.index[mean > results.about_subjects("chance_limit").reindex(mean.index)]


def among(evidence: pd.DataFrame, subjects: pd.Index) -> pd.DataFrame:
    return evidence[evidence.index.isin(subjects)]


def gain(results: Results, first: pd.Series, second: pd.Series) -> pd.DataFrame:
    """First less second, for claims about the size of a difference.

    Two methods always agree on a subject without signal, so such subjects do not count. They are told by
    the mean of both scores, which favours neither.
    """
    return among(of_test_scores(first - second), above_chance(results, ((first + second) / 2).dropna()))


def ledger(paper: str, claims: Sequence[Claim], results: Results) -> dict[str, pd.DataFrame]:
    """Every claim on every data set, each data set on its own."""
    datasets = {name: results.of_dataset(name) for name in results.tables["subjects"]["dataset"].unique()}
    rows: Tables = {name: [] for name in COLUMNS}
    for claim in claims:
        about = {"statement": claim.statement, "paper": paper, "source": f"{paper}/{claim.source}.csv"}
        for dataset, own in datasets.items():
            for name, found in judge(claim, own, dataset).items():
                rows[name] += [about | row for row in found]
    return {name: pd.DataFrame(rows[name], columns=columns) for name, columns in COLUMNS.items()}


def judge(claim: Claim, results: Results, dataset: str) -> Tables:
    """One data set's row of `claims`, and the rows of `claim_parts` and `claim_evidence` behind it."""
    key = {"claim": claim.name, "dataset": dataset}
    try:
        parts = list(claim.parts(results))
    except UnmetNeed as need:
        untested = {"verdict": NOT_TESTABLE, "n_subjects": 0, "reason": _reason(results, need)}
        return {"claims": [key | untested]}
    rows = [key | _judge_part(part, results) for part in parts]
    summary = _deciding(rows)
    if dataset == SIMULATED:
        for row in (summary, *rows):
            row["verdict"] = SIMULATED if row["n_subjects"] else row["verdict"]
    evidence = [
        key | {"measure": part.measure} | row
        for part in parts
        for row in part.evidence.rename_axis("subject").reset_index().to_dict("records")
    ]
    return {"claims": [summary], "claim_parts": rows, "claim_evidence": evidence}


def _reason(results: Results, need: UnmetNeed) -> str:
    subjects = results.tables["subjects"]
    if (subjects["status"] == "ok").any():
        return str(need)
    return f"no subject serves the paper ({subjects['subject'].iloc[0]} {subjects['reason'].iloc[0]})"


def _judge_part(part: Part, results: Results) -> Row:
    row = {"measure": part.measure, "unit": part.unit, "holds_if": part.holds_if()}
    if part.evidence.empty:
        return row | {"verdict": NOT_TESTABLE, "n_subjects": 0, "reason": part.lack}
    found = interval(part.evidence)
    flags = results.about_subjects("flags").reindex(part.evidence.index)
    return row | {
        "verdict": part.verdict(found),
        "effect": found.effect,
        "ci_low": found.low,
        "ci_high": found.high,
        "n_subjects": len(part.evidence),
        "n_flagged": int((flags.fillna("") != "").sum()),
    }


def _deciding(parts: list[Row]) -> Row:
    """The part that settles the claim: all must be reproduced, and one contradicted part is enough."""
    tested = [part for part in parts if part["verdict"] != NOT_TESTABLE]
    if not tested:
        return dict(parts[0])
    weakest = min(tested, key=lambda part: (CONTRADICTED, INCONCLUSIVE, REPRODUCED).index(part["verdict"]))
    untested = next((part for part in parts if part["verdict"] == NOT_TESTABLE), None)
    if untested and weakest["verdict"] == REPRODUCED:
        reason = f"one part is not testable: {untested['reason']}"
        return weakest | {"verdict": INCONCLUSIVE, "reason": reason}
    return dict(weakest)
