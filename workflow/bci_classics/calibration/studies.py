"""Many simulated studies, each drawn from a pool of recordings whose mean effect is the truth."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.inference.claims import Claim, Part
from bci_classics.evaluation.inference.effects import COLUMNS
from bci_classics.evaluation.inference.intervals import POINTS, estimate
from bci_classics.evaluation.inference.rule import CONTRADICTED, REPRODUCED
from bci_classics.evaluation.results import Results
from bci_classics.evaluation.scoring import Row

SIZES = (1, 3, 12, 40)
EVERYONE, ADMITTED_SIZE = "everyone", 12
_FEWEST_ON_EACH_SIDE = 8
_KINDS_OF_DIFFERENCE = {
    "direction": "A beats B",
    "size": "A is within or beyond a margin of B",
    "equal": "A equals B",
}
_KINDS_BY_UNIT = {"r": "A correlation", "ratio": "A ratio", "dimensions": "A count"}


def kind_of(part: Part) -> str:
    if part.scale == POINTS:
        return _KINDS_OF_DIFFERENCE[part.bound.kind]
    other = "A share or an angle" if part.scale.method == "wilson" else "Above chance"
    return _KINDS_BY_UNIT.get(part.scale.unit, other)


def calibrate(
    claims: Sequence[Claim], results: Results, n_studies: int, rng: np.random.Generator
) -> Iterator[Row]:
    """A row for each part of a claim that the pool can test, and each size of study."""
    for claim in claims:
        for part in claim.parts:
            with suppress(UnmetNeed, KeyError):  # A pool of features alone has only some of the tables.
                pool = part.effects(results)[COLUMNS]
                key = {"claim": claim.name, "measure": part.measure, "kind": kind_of(part)}
                people = results.about_subjects("truth").reindex(pool.index)
                for size in SIZES * (len(pool) > 1):
                    found = rates(part, pool, people, size, n_studies, rng)
                    yield key | {"cohort": EVERYONE, "n_subjects": size} | found
                for basis, admitted in _admitted(results, pool.index):
                    found = rates(part, pool, people, ADMITTED_SIZE, n_studies, rng, admitted)
                    yield (
                        key
                        | {"cohort": basis, "n_subjects": ADMITTED_SIZE}
                        | found
                        | _shift(pool["value"], people, admitted)
                    )


def _admitted(results: Results, recordings: pd.Index) -> Iterator[tuple[str, np.ndarray]]:
    """By basis, which recordings the screening admits, where it admits some and refuses some."""
    for basis, rows in results.tables.get("admissions", pd.DataFrame({"basis": []})).groupby("basis"):
        admitted = rows.set_index("subject")["admitted"].reindex(recordings).to_numpy(bool)
        if min(admitted.sum(), (~admitted).sum()) >= _FEWEST_ON_EACH_SIDE:
            yield str(basis), admitted


def _shift(values: pd.Series, people: pd.Series, admitted: np.ndarray) -> Row:
    """How far the admitted recordings lie from all recordings of the same people, and its error by luck."""
    deviations = values - values.groupby(people).transform("mean")
    spread = deviations.std(ddof=people.nunique())
    return {
        "bias": deviations[admitted].mean(),
        "bias_se": spread * np.sqrt(1 / admitted.sum() - 1 / len(values)),
    }


def rates(
    part: Part,
    pool: pd.DataFrame,
    people: pd.Series,
    size: int,
    n_studies: int,
    rng: np.random.Generator,
    admitted: np.ndarray | None = None,
) -> Row:
    """In percent of the studies. For a study of one recording, that person's own mean is the truth."""
    rows, values = pool.to_numpy(float), pool["value"]
    if size == 1:
        drawn, truth = np.arange(len(rows))[:, None], values.groupby(people).transform("mean").to_numpy()
    elif admitted is None:
        drawn, truth = rng.integers(len(rows), size=(n_studies, size)), np.full(n_studies, values.mean())
    else:
        drawn = rng.choice(np.flatnonzero(admitted), (n_studies, size))
        truth = np.full(n_studies, values.groupby(people).transform("mean")[admitted].mean())
    intervals = [part.scale.interval(estimate(rows[members])) for members in drawn]
    verdicts = np.array([part.bound.verdict(interval) for interval in intervals])
    low, high = np.transpose(intervals)
    holds, of_interest = (
        (edges.low < truth) & (truth < edges.high) for edges in (part.bound.holds, part.bound.of_interest)
    )
    too_high, too_low = low > truth + 1e-9, high < truth - 1e-9
    return {
        "truth": values.mean(),
        "truth_se": values.sem(),
        "coverage": 100 * np.mean(~too_high & ~too_low),
        "reproduced": 100 * np.mean(verdicts == REPRODUCED),
        "wrong": 100 * np.mean((verdicts == REPRODUCED) & ~holds | (verdicts == CONTRADICTED) & of_interest),
        # Had the bound lain exactly on the truth, each miss on one side would be a wrong verdict.
        "too_high": 100 * too_high.mean(),
        "too_low": 100 * too_low.mean(),
    }
