"""The keys under `papers: yu2014:`. config/README.md explains each."""

from typing import Literal

from pydantic import Field, PositiveFloat

from bci_classics.papers.keys import Share, TwoClasses
from bci_classics.settings.base import Band, Model, Window


class Settings(Model):
    classes: TwoClasses | None = None
    window: Window | None = None
    band: Band = (7, 30)
    variance_share: Share = 0.9
    c: PositiveFloat = 1.0
    tie_break: Literal["smallest", "median", "largest"] = "smallest"
    train_shares: tuple[Share, ...] = Field(
        default=(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9), min_length=2
    )
    order: Literal["earliest", "random"] = "earliest"
    repeats: int = Field(default=1, ge=1, le=1000)
