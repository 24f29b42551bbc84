"""Tables as the page shows them: headed in words, rounded, and with the printed rows marked."""

from dataclasses import dataclass, field
from math import isnan

import pandas as pd

_WORDS = {
    **{
        word: word.upper()
        for word in ("aar", "band", "lda", "lvq1", "lvq3", "dslvq", "car", "csp", "sd", "loo")
    },
    **{"dim": "dim.", "dataset": "data", "laplacian": "Laplacian"},
}
_HEADINGS = {
    "start_s": "from (s)",
    "end_s": "to (s)",
    "share": "splits (%)",
    "leak_free": "leak-free",
    "p_t_test": "p, t-test",
    "p_corrected": "p, corrected",
    "p_value": "p",
    "sha256": "SHA-256",
}


@dataclass(frozen=True)
class Line:
    cells: list[str]
    flags: str = ""
    printed: bool = False


@dataclass(frozen=True)
class Table:
    headings: list[str]
    numeric: list[bool]
    lines: list[Line] = field(default_factory=list)


def heading(column: str) -> str:
    words = column.removeprefix("n_").split("_")
    return _HEADINGS.get(column) or " ".join(_WORDS.get(word, word) for word in words)


def number(value: float, decimals: int = 1) -> str:
    """With a true minus, and none before a zero."""
    return "" if isnan(value) else f"{round(value, decimals) + 0:.{decimals}f}".replace("-", "−")


def cell(column: str, value: object, whole: bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return str(value)
    if column.startswith("p_"):
        return "< 0.001" if value < 0.001 else number(value, 3)
    return number(value, 2 if column.endswith(("_r", "_s")) else 0 if whole else 1)


def show(ours: pd.DataFrame, printed: pd.DataFrame | None = None) -> Table:
    """Our rows and then the paper's. A printed row of one of our subjects follows that subject's."""
    rows = ours.assign(is_printed=False)
    if printed is not None:
        theirs = printed.assign(dataset="printed", flags="", is_printed=True)
        columns = [
            "subject",
            "dataset",
            *(name for name in (*rows, *theirs) if name not in ("subject", "dataset")),
        ]
        rows = pd.concat([part for part in (rows, theirs) if len(part)]).reindex(
            columns=dict.fromkeys(columns)
        )
        if set(ours["subject"]) & set(printed["subject"]):
            rows = rows.iloc[pd.factorize(rows["subject"])[0].argsort(kind="stable")]
    shown = rows.drop(columns=["flags", "is_printed"], errors="ignore")
    counts = {
        name
        for name in shown
        if name.startswith(("n_", "in_", "fed_back", "largest")) or name.endswith("_dim")
    }
    lines = [
        Line(
            [cell(name, row[name], name in counts) for name in shown], row.get("flags", ""), row["is_printed"]
        )
        for row in rows.to_dict("records")
    ]
    numeric = [name.startswith("p_") or pd.api.types.is_numeric_dtype(shown[name]) for name in shown]
    return Table([heading(name) for name in shown], numeric, lines)
