"""One paper's results over the subjects, as its tables, claims and figures see them."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from bci_classics.errors import UnmetNeed

SUBJECT_COLUMNS = ["subject", "dataset", "flags"]
SIMULATED, OWN = "simulated", "own"
POOLED = "pooled"
"""In place of a data set: all real subjects together."""


@dataclass(frozen=True)
class Results:
    tables: dict[str, pd.DataFrame]
    """By file name. `subjects` has a row per subject of the study, whether the paper ran on it or not."""

    def table(
        self, name: str, lack: str = "no subject has what this needs", /, **factors: object
    ) -> pd.DataFrame:
        """The rows with these factors, each a value or a list. With none, `lack` says what is missing."""
        rows = self.tables.get(name, pd.DataFrame())
        rows = where(rows, **factors) if len(rows) else rows
        if rows.empty:
            raise UnmetNeed(lack)
        return rows

    def of_subjects(self, subjects: list[str]) -> "Results":
        return Results(
            {name: where(rows, subject=subjects) for name, rows in self.tables.items() if len(rows)}
        )

    def about_subjects(self, column: str) -> pd.Series:
        return self.tables["subjects"].set_index("subject")[column]


def where(rows: pd.DataFrame, **factors: object) -> pd.DataFrame:
    for factor, wanted in factors.items():
        rows = rows[rows[factor].isin(wanted if isinstance(wanted, list) else [wanted])]
    return rows


def widen(rows: pd.DataFrame, index: Sequence[str], columns: Sequence[str], values: str) -> pd.DataFrame:
    """One row per `index` and one column per combination of `columns`, both in order of appearance."""
    named = rows.assign(column=rows[list(columns)].astype(str).agg("_".join, axis=1))
    wide = named.pivot(index=list(index), columns="column", values=values)[named["column"].unique()]
    return rows[list(index)].drop_duplicates().join(wide, on=list(index)).reset_index(drop=True)
