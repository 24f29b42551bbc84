"""One folder per paper. docs/architecture.md says what each of its files provides."""

from importlib import import_module
from types import ModuleType


def module(paper: str, name: str) -> ModuleType:
    """One file of a paper, such as its `features`."""
    return import_module(f"bci_classics.papers.{paper}.{name}")
