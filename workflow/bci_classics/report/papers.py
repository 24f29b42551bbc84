"""What the report says about each paper."""

from bci_classics.evaluation.results import POOLED, SIMULATED, where
from bci_classics.evaluation.scoring import Row
from bci_classics.papers.catalogue import about, printed
from bci_classics.report.findings import cited
from bci_classics.report.outputs import table_names
from bci_classics.report.subjects import Read
from bci_classics.report.tables import show


def tables_needed(paper: str) -> list[str]:
    """All but the long tables of single splits and trials, which the page only links to."""
    names = ["subjects", "scores", *about(paper).tables, *(f"printed_{name}" for name in printed(paper))]
    return [f"{paper}/{name}" for name in names + ["tuning"] * bool(about(paper).tuned)]


def paper_section(paper: str, tables: Read) -> Row:
    subjects = tables[f"{paper}/subjects"]
    ran, left_out = where(subjects, status="ok"), subjects[subjects["status"] != "ok"]
    datasets = list(ran["dataset"].unique())
    real = [name for name in datasets if name != SIMULATED]
    # With one real data set, its rows would repeat the pooled ones.
    shown = [POOLED] * bool(real) + [name for name in datasets if real != [name]]
    return {
        "name": paper,
        "cited": cited(paper),
        "about": about(paper),
        "ran": ran["dataset"].value_counts(sort=False).to_dict(),
        "n_admitted": len(where(ran, admitted=True)),
        "cohort": show(ran[["subject", "dataset", "admitted", "basis", "score", "signal"]]),
        "tuning": about(paper).tuned and show(tables[f"{paper}/tuning"]),
        "left_out": left_out.groupby("reason", sort=False)["subject"].agg(list).to_dict(),
        "claims": [
            _claim(row, shown, tables) for row in where(tables["headline"], paper=paper).to_dict("records")
        ],
        "tables": {
            name: show(tables[f"{paper}/{name}"], tables.get(f"{paper}/printed_{name}"))
            for name in about(paper).tables
        },
        "files": table_names(paper),
    }


def _claim(headline: Row, datasets: list[str], tables: Read) -> Row:
    rows, parts = (where(tables[name], claim=headline["claim"]) for name in ("claims", "claim_parts"))
    changes = []
    if "stability" in tables:
        changes = where(tables["stability"], claim=headline["claim"], changed=True).to_dict("records")
    return headline | {
        "changes": changes,
        "findings": [
            row | {"parts": where(parts, dataset=dataset).to_dict("records")}
            for dataset in datasets
            for row in where(rows, dataset=dataset).to_dict("records")
        ],
    }
