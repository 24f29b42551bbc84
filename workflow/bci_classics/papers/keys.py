"""Types of the settings that several papers have."""

from typing import Annotated, Literal, TypeVar

from pydantic import AfterValidator, Field

Names = TypeVar("Names", bound=tuple)


def _distinct(names: Names) -> Names:
    if len(set(names)) < len(names):
        raise ValueError("give each name once")
    return names


TwoClasses = Annotated[tuple[str, str], AfterValidator(_distinct)]
ThreeClasses = Annotated[tuple[str, str, str], AfterValidator(_distinct)]
Channels = Annotated[tuple[str, ...], Field(min_length=1), AfterValidator(_distinct)]
Derivation = Literal["bipolar", "recorded"]
Share = Annotated[float, Field(gt=0, lt=1)]
Repeats = Annotated[int, Field(ge=2, le=10_000)]
EvidenceRepeats = Annotated[int, Field(ge=1, le=1000)]
Prototypes = Annotated[int, Field(ge=1, le=100)]
Steps = Annotated[int, Field(ge=1, le=10_000_000)]
