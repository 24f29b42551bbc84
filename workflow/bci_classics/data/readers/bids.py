"""Where BIDS keeps a recording and the tables that describe it."""

import re
from pathlib import Path

from bci_classics.errors import InputError

_RECORDING = re.compile(r"sub-.+_eeg\.(edf|bdf|vhdr|set|fif|gdf|xdf)", re.IGNORECASE)
_LEVELS = 4
"""eeg, session, subject and root: the folders from which a table can apply to a recording."""


def entities(path: Path) -> dict[str, str]:
    """The parts of a BIDS recording's name, such as {"sub": "01", "ses": "a"}. Empty for other files."""
    return _pairs(path) if _RECORDING.fullmatch(path.name) else {}


def _pairs(path: Path) -> dict[str, str]:
    return dict(re.findall(r"([a-z]+)-([^_]+)_", path.name))


def recordings(folder: Path) -> list[Path]:
    """The recordings in a BIDS folder, which must all be of one subject and one task."""
    patterns = ("*", "eeg/*", "ses-*/eeg/*", "sub-*/eeg/*", "sub-*/ses-*/eeg/*")
    files = [file for pattern in patterns for file in folder.glob(pattern) if entities(file)]
    if not files:
        raise InputError(
            f"{folder} is a folder with no BIDS recording (sub-*_eeg.*). "
            f'Name a file, or give a pattern such as "{folder.name}/*.edf".'
        )
    subjects, tasks = (sorted({entities(file).get(key, "") for file in files}) for key in ("sub", "task"))
    if len(subjects) > 1:
        raise InputError(
            f"{folder} holds {len(subjects)} subjects. "
            f'Give each its own entry, with a path such as "{folder.name}/sub-{subjects[0]}".'
        )
    if len(tasks) > 1:
        raise InputError(
            f"{folder} holds the tasks {', '.join(tasks)}. Choose one with a pattern such as "
            f'"{folder.name}/**/*_task-{tasks[0]}_*eeg{files[0].suffix}".'
        )
    return files


def sidecar(recording: Path, ending: str) -> Path | None:
    """The nearest table, such as `events.tsv`, that applies to a recording by the inheritance principle."""
    own = entities(recording).items()
    if not own:
        return None
    for folder in recording.parents[:_LEVELS]:
        tables = [table for table in folder.glob(f"*_{ending}") if not table.name.startswith(".")]
        applying = [table for table in tables if _pairs(table) and _pairs(table).items() <= own]
        if applying:
            return max(applying, key=lambda table: len(_pairs(table)))
        if (folder / "dataset_description.json").exists():
            break
    return None
