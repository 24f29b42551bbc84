"""The rules that draw. Every figure is drawn from CSV files, so its numbers can be looked up."""

from importlib import import_module
from pathlib import Path

from pandas import DataFrame

from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.results import Results
from bci_classics.plotting.panels import placeholder
from bci_classics.plotting.style import save, use_style
from bci_classics.plotting.subjects import PerSubject
from bci_classics.report.csv_files import read_table
from bci_classics.report.outputs import COHORT


def figures(drawings: str, names: list[str], tables: list[Path], folder: Path) -> None:
    """Call the module's function of each name, and save what it draws under that name."""
    use_style()
    results = with_roster({path.stem: read_table(path) for path in tables})
    for name in (name for name in names if not name.endswith(COHORT)):
        try:
            drawn = getattr(import_module(f"bci_classics.{drawings}"), name)(results)
        except UnmetNeed as need:
            drawn = PerSubject([placeholder(str(need))], placeholder(str(need)))
        save(drawn.pages if isinstance(drawn, PerSubject) else drawn, folder / name)
        if name + COHORT in names:
            save(drawn.cohort, folder / (name + COHORT))


def with_roster(tables: dict[str, DataFrame]) -> Results:
    """Each row of a subject also gets what a figure needs to know of that subject."""
    if "subjects" not in tables:
        return Results(tables)
    roster = tables["subjects"].set_index("subject")[["admitted", "person", "chance"]]
    return Results(
        {
            name: rows.join(roster.drop(columns=list(rows), errors="ignore"), on="subject")
            if "dataset" in rows and "subject" in rows
            else rows
            for name, rows in tables.items()
        }
    )
