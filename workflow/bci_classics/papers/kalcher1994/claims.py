"""K1 to K5."""

from collections.abc import Iterator

import pandas as pd

from bci_classics.evaluation.evidence import difference, of_trials
from bci_classics.evaluation.results import Results
from bci_classics.evaluation.verdicts import MARGIN, Claim, Part, above_chance, among

CHANCE = 100 / 3


def _decisions(results: Results, lack: str = "no decisions", **factors: object) -> pd.DataFrame:
    rows = results.table("decisions", lack, **factors)
    return rows.assign(over_chance=100 * (rows["class"] == rows["predicted"]) - CHANCE)


def k1(results: Results) -> Iterator[Part]:
    yield Part("accuracy less chance", of_trials(_decisions(results), "over_chance"), above=0)


def k2(results: Results) -> Iterator[Part]:
    rows = _decisions(results)
    rows["lead"] = 100 * (
        rows["symbol"].str.endswith("plus").astype(int) - rows["symbol"].str.endswith("minus")
    )
    sessions = pd.concat(of_trials(session, "lead") for _, session in rows.groupby("session", sort=False))
    worst = sessions.sort_values("value", kind="stable").groupby(level=0).head(1)
    yield Part("right less wrong decisions in the worst session", worst, above=0)


def k3(results: Results) -> Iterator[Part]:
    rows = _decisions(results, "no subject has executed, then imagined movements", movement_to_imagery=True)
    yield Part("accuracy on imagery less chance", of_trials(rows, "over_chance"), above=0)


def k4(results: Results) -> Iterator[Part]:
    rows = _decisions(results)
    small = (rows["correct_with_3"] + rows["correct_with_4"]) / 2
    large = (rows["correct_with_6"] + rows["correct_with_8"]) / 2
    rows = rows.assign(gain=small - large, both=(small + large) / 2)
    informative = above_chance(results, of_trials(rows, "both")["value"])
    yield Part("3 or 4 less 6 or 8 prototypes", among(of_trials(rows, "gain"), informative), above=-MARGIN)


def k5(results: Results) -> Iterator[Part]:
    rows = _decisions(results)
    upper = rows["quality"] > rows.groupby("subject")["quality"].transform("median")
    halves = (of_trials(rows[half], "over_chance") for half in (upper, ~upper))
    yield Part("accuracy in the upper less the lower half of quality", difference(*halves), above=0)


CLAIMS = (
    Claim("K1", "Three classes are told apart above chance.", "decisions", k1),
    Claim("K2", "Every session has more right than wrong decisions.", "decisions", k2),
    Claim("K3", "A classifier trained on real movement carries over to imagery.", "decisions", k3),
    Claim("K4", "Three or four prototypes per class suffice.", "decisions", k4),
    Claim("K5", "A decision of higher quality is more often right.", "decisions", k5),
)
