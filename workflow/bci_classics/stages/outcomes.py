"""How each job of a subject ended. The Snakefile imports this, so it does without NumPy."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from zipfile import ZipFile

OK, UNMET, FAILED = "ok", "unmet", "failed"
CONTENTS = "contents.json"


def outcome_of(artefact: Path) -> dict[str, Any]:
    """Its `status` and `reason`, and its `parts` where the status is ok."""
    with ZipFile(artefact) as archive:
        return json.loads(archive.read(CONTENTS))


def withdraw_failures(artefacts: Iterable[Path]) -> list[str]:
    """The reasons of all failures. Their artefacts are removed, so that the next run tries again."""
    reasons = []
    for artefact in artefacts:
        if artefact.is_file() and (outcome := outcome_of(artefact))["status"] == FAILED:
            reasons.append(outcome["reason"])
            artefact.unlink()
    return list(dict.fromkeys(reasons))
