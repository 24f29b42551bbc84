"""The keys under `papers: ramoser2000:`. config/README.md explains each."""

from pydantic import Field

from bci_classics.papers.keys import EvidenceFolds, EvidenceRepeats, Repeats, TwoClasses
from bci_classics.settings.base import Band, Model, Window


class Settings(Model):
    classes: TwoClasses | None = None
    window: Window | None = None
    segment_length: float = Field(default=1.5, ge=0.25)
    band: Band = (8, 30)
    filter_length: float = Field(default=20 / 128, ge=0.05, le=4)
    filter_pairs: int = Field(default=2, ge=1, le=50)
    repeats: Repeats = 20
    evidence_repeats: EvidenceRepeats = 10
    evidence_folds: EvidenceFolds = "in_time"
    test_share: float = Field(default=0.2, gt=0, le=0.5)
    inner_folds: int = Field(default=3, ge=2, le=100)
    artefact_size: float = Field(default=10, gt=0)
