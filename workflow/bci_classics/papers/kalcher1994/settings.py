"""The keys under `papers: kalcher1994:`. config/README.md explains each."""

from typing import Self

from pydantic import model_validator

from bci_classics.papers.keys import (
    Channels,
    EvidenceRepeats,
    GrazSettings,
    Prototypes,
    Share,
    Steps,
    TwoOrThreeClasses,
)
from bci_classics.settings.base import Band


class Settings(GrazSettings):
    classes: TwoOrThreeClasses | None = None
    channels: Channels = ("C3", "Cz", "C4")
    band: Band = (5, 30)
    prototypes_per_class: Prototypes = 4
    n_steps: Steps = 10_000
    learning_rate: Share = 0.03
    undecided_share: Share = 0.2
    big_share: Share = 0.3
    alpha_band: Band = (8, 13)
    evidence_repeats: EvidenceRepeats = 25

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.window[0] < 0:
            raise ValueError("`window` must start at 0 or later: the decoder waits for the cue")
        if self.undecided_share + self.big_share >= 1:
            raise ValueError("`undecided_share` and `big_share` must add up to less than 1")
        return self
