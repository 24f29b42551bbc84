"""The rules that draw. Every figure is drawn from CSV files, so its numbers can be looked up."""

from importlib import import_module
from pathlib import Path

from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.results import Results
from bci_classics.plotting.panels import placeholder
from bci_classics.plotting.style import save, use_style
from bci_classics.report.csv_files import read_table


def figures(drawings: str, names: list[str], tables: list[Path], folder: Path) -> None:
    """Call the module's function of each name, and save what it draws under that name."""
    use_style()
    results = Results({path.stem: read_table(path) for path in tables})
    for name in names:
        try:
            figure = getattr(import_module(f"bci_classics.{drawings}"), name)(results)
        except UnmetNeed as need:
            figure = placeholder(str(need))
        save(figure, folder / name)
