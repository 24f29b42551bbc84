"""Running without a network: a file that is missing is an error, and no download."""

import os
from collections.abc import Iterable
from pathlib import Path

from bci_classics.data.subjects import Subject
from bci_classics.errors import InputError

OFFLINE_VARIABLE = "BCI_CLASSICS_OFFLINE"
_MOST_NAMED = 5


def offline_by_variable() -> bool:
    """Any value counts but those that plainly say no, so that a misspelt yes downloads nothing."""
    return os.environ.get(OFFLINE_VARIABLE, "").strip().lower() not in ("", "0", "false", "no", "off")


def require_present(subjects: Iterable[Subject]) -> None:
    missing = [
        f"{subject.id}: {Path(subject.data_dir, download.name)}, from {download.url}"
        for subject in subjects
        for download in subject.downloads
        if not Path(subject.data_dir, download.name).is_file()
    ]
    if missing:
        switch = f"unset {OFFLINE_VARIABLE}" if offline_by_variable() else "set `offline: false`"
        more = [f"and {len(missing) - _MOST_NAMED} more"] if missing[_MOST_NAMED:] else []
        raise InputError(
            "\n  ".join(
                [f"The run is offline, and lacks {len(missing)} file(s):", *missing[:_MOST_NAMED], *more]
            )
            + f"\nPut them there, point `data_dir` to where they are, or {switch} to download them."
        )
