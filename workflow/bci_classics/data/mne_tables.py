"""Tables that MNE ships, read without the cost of importing it."""

from importlib.util import find_spec
from pathlib import Path

from bci_classics.errors import InputError


def mne_table(path: str) -> list[list[str]]:
    """The rows of a text file within the MNE package, split at white space."""
    package = find_spec("mne")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'mne'", name="mne")
    try:
        text = (Path(package.origin).parent / path).read_text(encoding="utf-8")
    except FileNotFoundError:
        raise InputError(f"This version of MNE lacks {path}. Install the one of requirements.lock.") from None
    return [line.split() for line in text.splitlines() if line.strip()]
