"""Types of the settings that several papers have."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bci_classics.settings.base import Model, Window, distinct

TwoClasses = Annotated[tuple[str, str], AfterValidator(distinct)]
TwoOrThreeClasses = Annotated[tuple[str, ...], Field(min_length=2, max_length=3), AfterValidator(distinct)]
Channels = Annotated[tuple[str, ...], Field(min_length=1), AfterValidator(distinct)]
Derivation = Literal["bipolar", "recorded", "minus_behind", "minus_cz", "laplacian"]
EvidenceFolds = Literal["in_time", "random"]
Share = Annotated[float, Field(gt=0, lt=1)]
Repeats = Annotated[int, Field(ge=2, le=10_000)]
EvidenceRepeats = Annotated[int, Field(ge=1, le=1000)]
Prototypes = Annotated[int, Field(ge=1, le=100)]
Steps = Annotated[int, Field(ge=1, le=10_000_000)]


class GrazSettings(Model):
    """Where and when the three Graz papers look."""

    channels: Channels = ("C3", "C4")
    derivation: Derivation = "bipolar"
    window: Window = (0.25, 1.25)
    tune: bool = True

    def tunes(self, key: str) -> bool:
        """A value that the user has set is never tuned, even if it is the default."""
        return self.tune and key not in self.model_fields_set
