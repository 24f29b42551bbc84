"""Which papers can be run on a subject."""

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.features.references import all_references
from bci_classics.papers.catalogue import PAPERS
from bci_classics.papers.protocol import load_paper


def survey(trials: Trials) -> dict[str, str | None]:
    """Each paper's unmet need under its default settings, or None where it can be run."""
    references = all_references(trials)
    needs: dict[str, str | None] = {}
    for name in PAPERS:
        paper = load_paper(name)
        try:
            paper.extract(trials, references, paper.Settings())
            needs[name] = None
        except UnmetNeed as need:
            needs[name] = str(need)
    return needs
