"""A study as its YAML file describes it."""

from typing import Any

from pydantic import Field, PositiveFloat

from bci_classics.settings.base import Model
from bci_classics.settings.cleaning import ArtefactSettings
from bci_classics.settings.recording import RecordingSettings

PaperOverrides = dict[str, dict[str, Any]]
"""Paper to key to value. Each paper's own settings class checks its keys."""


class SubjectEntry(Model):
    """What any entry of `subjects` may set."""

    papers: PaperOverrides = {}
    artefacts: ArtefactSettings | None = None
    """Keys set here replace the study's."""
    trial_length: PositiveFloat | None = None
    """Seconds after the cue that belong to a trial. Default: the data set's, or what the recording allows."""
    exclude_channels: tuple[str, ...] = ()


class OwnSubject(SubjectEntry):
    id: str
    recordings: tuple[RecordingSettings, ...] = Field(min_length=1)
    events: dict[str, str] | None = None
    """Marker to class."""
    eog_channels: tuple[str, ...] = ()
    """Eye channels whose names or types do not say so."""
    bipolar: bool | None = None
    """Whether each channel is already a bipolar pair. Default: told from the channels' names."""
    positions: dict[str, tuple[float, float]] = {}
    """Channel to (right, front) on the flattened head: Cz is (0, 0), C4 (0.4, 0) and Fz (0, 0.4)."""


class DatasetEntry(SubjectEntry):
    dataset: str
    ids: tuple[str, ...] | None = None
    runs: tuple[int, ...] | None = None


class ControlSettings(Model):
    permutations: int = Field(default=500, ge=200, le=100_000)


class Study(Model):
    study: str
    subjects: tuple[OwnSubject | DatasetEntry, ...] = Field(min_length=1)
    seed: int = Field(default=0, ge=0)
    data_dir: str = "data"
    papers: PaperOverrides = {}
    artefacts: ArtefactSettings = ArtefactSettings()
    controls: ControlSettings = ControlSettings()
