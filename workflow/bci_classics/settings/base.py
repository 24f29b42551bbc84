"""The base of every settings class, and the value types that they share."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, PositiveFloat


class Model(BaseModel):
    """Frozen settings that refuse unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def _rising(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise ValueError("give [start, end], with the start below the end")
    return pair


Window = Annotated[tuple[float, float], AfterValidator(_rising)]
"""Start and end in seconds after the cue."""

Band = Annotated[tuple[PositiveFloat, PositiveFloat], AfterValidator(_rising)]
"""Lower and upper edge in Hz."""
