"""Which papers a subject can serve."""

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.features.references import all_references
from bci_classics.papers import module
from bci_classics.papers.catalogue import settings_models


def survey(trials: Trials) -> dict[str, str | None]:
    """Each paper's unmet need under its default settings, or None where the trials serve it."""
    references = all_references(trials)
    needs: dict[str, str | None] = {}
    for paper, model in settings_models().items():
        try:
            module(paper, "features").extract(trials, references, model())
            needs[paper] = None
        except UnmetNeed as need:
            needs[paper] = str(need)
    return needs
