"""Running without a network: a file that is missing is an error, and no download."""

import os
from collections.abc import Iterable
from pathlib import Path

from bci_classics.data.datasets.moabb.records import folder_of, is_moabb, recorded_files
from bci_classics.data.subjects import Subject
from bci_classics.errors import InputError

OFFLINE_VARIABLE = "BCI_CLASSICS_OFFLINE"
_MOST_NAMED = 5


def offline_by_variable() -> bool:
    """Any value counts but those that plainly say no, so that a misspelt yes downloads nothing."""
    return os.environ.get(OFFLINE_VARIABLE, "").strip().lower() not in ("", "0", "false", "no", "off")


def require_present(subjects: Iterable[Subject]) -> None:
    missing = [f"{subject.id}: {file}" for subject in subjects for file in _missing(subject)]
    if missing:
        switch = f"unset {OFFLINE_VARIABLE}" if offline_by_variable() else "set `offline: false`"
        more = [f"and {len(missing) - _MOST_NAMED} more"] if missing[_MOST_NAMED:] else []
        raise InputError(
            "\n  ".join(
                [f"The run is offline, and lacks {len(missing)} file(s):", *missing[:_MOST_NAMED], *more]
            )
            + f"\nPut them there, point `data_dir` to where they are, or {switch} to download them."
        )


def _missing(subject: Subject) -> list[str]:
    if not is_moabb(subject):
        paths = {Path(subject.data_dir, each.name): each.url for each in subject.downloads}
        return [f"{path}, from {url}" for path, url in paths.items() if not path.is_file()]
    # Until a subject has been read once, only its job can tell whether the folder holds its files.
    if not any(folder_of(subject).glob("*")):
        return [f"MOABB's files, under {folder_of(subject)}"]
    return [file for file in recorded_files(subject) if not Path(file).is_file()]
