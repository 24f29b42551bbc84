"""What the whole study found, worked out from its tables for the report and the reference summary."""

import pandas as pd

from bci_classics.evaluation.inference.rule import VERDICTS
from bci_classics.evaluation.results import POOLED, SIMULATED, where, widen
from bci_classics.evaluation.scoring import Row
from bci_classics.papers.catalogue import about
from bci_classics.report.tables import number

MEASURES = ["published", "leak_free", "held_out", "baseline"]


def datasets(
    subjects: pd.DataFrame, trials: pd.DataFrame, claims: pd.DataFrame, controls: pd.DataFrame
) -> list[Row]:
    """The size, flagged subjects and claims by verdict of `pooled`, and of each data set."""
    real = subjects[subjects["dataset"] != SIMULATED]
    groups = ([(POOLED, real)] if len(real) else []) + list(subjects.groupby("dataset", sort=False))
    return [
        {
            "name": name,
            "n_subjects": len(own),
            "n_trials": int(where(trials, subject=list(own["subject"]))["kept"].sum()),
            "n_flagged": where(controls, subject=list(own["subject"]), flagged=True)["subject"].nunique(),
            "claims": {
                verdict: where(claims, dataset=name, verdict=verdict).to_dict("records")
                for verdict in (SIMULATED, *VERDICTS)
                if verdict in set(where(claims, dataset=name)["verdict"])
            },
        }
        for name, own in groups
    ]


def by_measure(methods: pd.DataFrame) -> pd.DataFrame:
    """`methods.csv` with a row per subject and paper."""
    index = ["subject", "dataset", "flags", "paper", "chance"]
    wide = widen(methods, index, ["measure"], "accuracy") if len(methods) else methods
    return wide.reindex(columns=[*index, *MEASURES])


def mean_accuracies(methods: pd.DataFrame) -> pd.DataFrame:
    """By data set and paper: the mean of each measure, and how far `published` lies above `nested`."""
    groups = by_measure(methods).groupby(["dataset", "paper"])
    means = groups[["chance", *MEASURES]].mean()
    means.insert(0, "n_subjects", groups.size())
    means.insert(1, "n_flagged", groups["flags"].agg(lambda flags: (flags != "").sum()))
    means = means.reset_index()
    leaks = means["paper"].map(lambda paper: bool(about(paper).leak)).astype(bool)
    means.insert(7, "optimism", (means["published"] - means["leak_free"]).where(leaks))
    return means


def effect(row: Row) -> str:
    """Such as "3.1 (−0.4 to 6.6) points"."""
    if pd.isna(row["effect"]):
        return ""
    decimals = 2 if row["unit"] in ("r", "ratio") else 1
    value, low, high = (number(row[name], decimals) for name in ("effect", "ci_low", "ci_high"))
    unit = "" if row["unit"] in ("r", "ratio") else f" {row['unit']}"
    return f"{value} ({low} to {high}){unit}" if low else f"{value}{unit}"
