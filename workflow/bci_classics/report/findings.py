"""What the whole study found, worked out from its tables for the report, the terminal and the reference."""

from collections import Counter

import pandas as pd

from bci_classics.evaluation.flags import CONFOUNDED, NO_SIGNAL
from bci_classics.evaluation.inference.rule import VERDICTS
from bci_classics.evaluation.inference.stability import WITHOUT_DATASET
from bci_classics.evaluation.results import POOLED, SIMULATED, where, widen
from bci_classics.evaluation.scoring import Row
from bci_classics.papers.catalogue import about
from bci_classics.report.tables import number

MEASURES = ["published", "leak_free", "held_out", "baseline", "tuned", "tuned_baseline"]
_UNITLESS = ("r", "ratio")


def author(paper: str) -> str:
    return paper.rstrip("0123456789").title()


def cited(paper: str) -> str:
    return f"{author(paper)} {paper[len(author(paper)) :]}"


def people(count: float) -> str:
    return f"{count:,.0f} {'person' if count == 1 else 'people'}"


def headline_claims(claims: pd.DataFrame, stability: pd.DataFrame | None) -> pd.DataFrame:
    """The study's answer to each claim: of all real subjects together or, without any, of the simulated.

    `fragile` is None where the target `stability` has not been run.
    """
    rows = where(claims, dataset=POOLED if POOLED in set(claims["dataset"]) else SIMULATED)
    fragile = {} if stability is None else stability.groupby("claim")["fragile"].first().to_dict()
    return rows.assign(fragile=[fragile.get(claim) for claim in rows["claim"]])


def paper_findings(claims: pd.DataFrame) -> list[Row]:
    """From the headline claims: each paper's main claim, and in words its effect and the other verdicts."""
    found = []
    for paper, rows in claims.groupby("paper", sort=False):
        (main,) = where(rows, main=True).to_dict("records")
        counts = Counter(where(rows, main=False)["verdict"])
        others = ", ".join(f"{counts[name]} {name}" for name in VERDICTS if counts[name])
        found.append(
            main
            | {
                "cited": cited(str(paper)),
                "evidence": evidence(main),
                "others": f"Other claims: {others}." if others and rows["n_subjects"].any() else "",
            }
        )
    return found


def evidence(row: Row) -> str:
    """Such as "DSLVQ minus LVQ1: 3.1 (−0.4 to 6.6) points in 12 people; the paper had 4.0."."""
    if not row["n_subjects"]:
        return sentence(row["reason"].split(" (")[0])
    theirs = f"; the paper had {printed(row)}" if printed(row) else ""
    return sentence(f"{row['measure']}: {effect(row)} in {people(row['n_subjects'])}{theirs}") + (
        f" {sentence(row['reason'])}" if row["reason"] else ""
    )


def choice_in_words(choice: str) -> str:
    return "leaving out" if choice == WITHOUT_DATASET else f"{choice.replace('_', ' ')} ="


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def effect(row: Row, prefix: str = "") -> str:
    """Such as "3.1 (−0.4 to 6.6) points"."""
    if pd.isna(row[f"{prefix}effect"]):
        return ""
    value, low, high = (_rounded(row, prefix + name) for name in ("effect", "ci_low", "ci_high"))
    unit = "" if row["unit"] in _UNITLESS else f" {row['unit']}"
    return f"{value} ({low} to {high}){unit}" if low else f"{value}{unit}"


def printed(row: Row) -> str:
    return _rounded(row, "printed_effect")


def _rounded(row: Row, column: str) -> str:
    return number(row[column], 2 if row["unit"] in _UNITLESS else 1)


def datasets(subjects: pd.DataFrame, trials: pd.DataFrame, claims: pd.DataFrame) -> pd.DataFrame:
    """The size, the signal and the number of each verdict, for `pooled` and each data set."""
    real = subjects[subjects["dataset"] != SIMULATED]
    groups = ([(POOLED, real)] if len(real) else []) + list(subjects.groupby("dataset", sort=False))
    return pd.DataFrame(
        {
            "dataset": name,
            "n_subjects": len(own),
            "n_trials": int(where(trials, subject=list(own["subject"]))["kept"].sum()),
        }
        | {f"n_{signal}": len(where(own, signal=signal)) for signal in (NO_SIGNAL, CONFOUNDED)}
        | {f"n_{verdict}": len(where(claims, dataset=name, verdict=verdict)) for verdict in VERDICTS}
        for name, own in groups
    )


def by_measure(methods: pd.DataFrame) -> pd.DataFrame:
    """`methods.csv` with a row per subject and paper."""
    index = ["subject", "dataset", "flags", "paper", "chance"]
    wide = widen(methods, index, ["measure"], "accuracy") if len(methods) else methods
    return wide.reindex(columns=[*index, *MEASURES])


def mean_accuracies(methods: pd.DataFrame) -> pd.DataFrame:
    """By data set, paper and chance level: each measure's mean, and `published` minus `nested`."""
    groups = by_measure(methods).groupby(["dataset", "paper", "chance"])
    means = groups[MEASURES].mean()
    means.insert(0, "n_subjects", groups.size())
    means = means.reset_index()
    leaks = means["paper"].map(lambda paper: bool(about(paper).leak)).astype(bool)
    means.insert(6, "optimism", (means["published"] - means["leak_free"]).where(leaks))
    return means
