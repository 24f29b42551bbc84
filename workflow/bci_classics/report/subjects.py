"""What the report says about each subject."""

from collections.abc import Iterator

import pandas as pd

from bci_classics.evaluation.results import where
from bci_classics.evaluation.scoring import Row
from bci_classics.papers.catalogue import PAPERS, about
from bci_classics.report.findings import by_measure
from bci_classics.report.tables import show

Read = dict[str, pd.DataFrame]
"""Tables by their path within the study's folder, without the suffix."""


def subject_sections(tables: Read, keys: list[str]) -> Iterator[Row]:
    own = _Grouped(tables | {"measures": by_measure(tables["methods"])})
    for key, subject in zip(keys, tables["subjects"].to_dict("records"), strict=True):
        name = subject["subject"]
        controls = own.rows("controls", name)
        papers = [_paper(own, paper, name) for paper in PAPERS]
        two_classes = [paper for paper in papers if paper.get("chance") == 50]
        yield subject | {
            "key": key,
            "flags": " ".join(where(controls, flagged=True)["control"].unique()),
            "trials": show(own.rows("trials", name)[["session", "class", "kept", "dropped", "reason"]]),
            "controls": controls[(controls["paper"] == "") | controls["flagged"].astype(bool)].to_dict(
                "records"
            ),
            "papers": papers,
            "best": max(two_classes, key=lambda paper: paper["best_accuracy"], default=None),
            "n_candidates": sum(paper["n_candidates"] for paper in two_classes),
            "bands": _best_bands(own.rows("pregenzer1999/relevance", name)),
        }


class _Grouped:
    """Each table split by subject once, or the time would grow with the square of the subjects."""

    def __init__(self, tables: Read) -> None:
        self._tables = tables
        self._groups: dict[str, dict] = {}

    def rows(self, table: str, subject: str) -> pd.DataFrame:
        if table not in self._groups:
            self._groups[table] = dict(list(self._tables[table].groupby("subject")))
        return self._groups[table].get(subject, self._tables[table][:0])


def _paper(own: _Grouped, paper: str, subject: str) -> Row:
    row = own.rows(f"{paper}/subjects", subject).iloc[0].to_dict() | {"paper": paper}
    if row["status"] != "ok":
        return row
    scores = where(own.rows(f"{paper}/scores", subject), leak_free=True)
    best = scores.loc[scores["accuracy"].idxmax()]
    return (
        row
        | where(own.rows("measures", subject), paper=paper).iloc[0].to_dict()
        | {
            "best_method": ", ".join(
                f"{factor.replace('_', ' ')} {best[factor]}" for factor in about(paper).factors
            ),
            "best_accuracy": best["accuracy"],
            "n_candidates": len(scores),
        }
    )


def _best_bands(relevance: pd.DataFrame) -> str:
    """Such as "C3 10-12, 21 Hz; C4 11 Hz"."""
    if relevance.empty:
        return ""
    selected = where(relevance, phase=relevance["phase"].iloc[0], selected=True)
    channels = []
    for channel, frequencies in selected.groupby("channel", sort=False)["frequency"]:
        runs = frequencies.groupby((frequencies.diff() != 1).cumsum()).agg(["min", "max"]).to_numpy()
        bands = ", ".join(f"{low}-{high}" if high > low else str(low) for low, high in runs)
        channels.append(f"{channel} {bands} Hz")
    return "; ".join(channels)
