"""Writing results/reference/: the findings of the `public` study, for a visitor who runs nothing."""

import shutil
from pathlib import Path

from bci_classics.errors import InputError
from bci_classics.evaluation.results import where
from bci_classics.files import replacing
from bci_classics.papers.catalogue import PAPERS, about
from bci_classics.report import findings
from bci_classics.report.csv_files import read_table
from bci_classics.report.page import templates
from bci_classics.report.tables import show
from bci_classics.report.verification import FINE_TOLERANCE, TOLERANCE, compared_tables, require_public

HEADLINE_FIGURES = {"lugger1998": "figure4", "pregenzer1999": "figure3_5", "ramoser2000": "figure3"}


def write_reference(folder: Path, reference: Path) -> str:
    require_public(folder)
    for paper in PAPERS:
        if failed := list(where(read_table(folder / paper / "subjects.csv"), status="failed")["subject"]):
            raise InputError(f"The reference stays as it is, because {paper} failed for {', '.join(failed)}.")
    figures = {f"{paper}/{name}": about(paper).figures[name] for paper, name in HEADLINE_FIGURES.items()}
    files = [f"{name}.csv" for name in (*compared_tables(), "claim_evidence")]
    for name in (*files, *(f"{stem}.png" for stem in ("optimism", "baseline", *figures))):
        with replacing(reference / name) as partial:
            shutil.copyfile(folder / name, partial)

    subjects, trials, claims, controls, methods = (
        read_table(folder / f"{name}.csv") for name in ("subjects", "trials", "claims", "controls", "methods")
    )
    summary = (
        templates(folder)
        .get_template("reference.md")
        .render(
            datasets=findings.datasets(subjects, trials, claims, controls),
            claims=claims,
            controls=controls,
            accuracies=show(findings.mean_accuracies(methods)),
            figures=figures,
            files=files,
            tolerances=(TOLERANCE, FINE_TOLERANCE),
        )
    )
    with replacing(reference / "README.md") as partial:
        partial.write_text(summary, encoding="utf-8")
    return "Wrote results/reference/."
