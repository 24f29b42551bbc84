"""One file of a subject: what it holds and how to read it."""

from typing import Literal

from bci_classics.settings.base import Model


class RecordingSettings(Model):
    path: str
    session: str = "1"
    feedback: bool = False
    task: Literal["imagined", "executed"] = "imagined"
    events: dict[str, str] | None = None
    """Marker to class. Replaces the subject's map for this file."""
