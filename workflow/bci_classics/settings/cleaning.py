"""The automatic rule that stands in for the papers' rejection of artefacts by eye."""

from pydantic import Field, PositiveFloat

from bci_classics.settings.base import Model


class ArtefactSettings(Model):
    """Each limit is switched off by `null`. None of them looks at a trial's class."""

    max_peak_ratio: float | None = Field(default=5.0, gt=1)
    """Largest peak-to-peak amplitude of a channel in a trial, in multiples of its median over the trials."""
    max_peak_uv: PositiveFloat | None = None
    """Largest peak-to-peak amplitude in microvolts."""
    max_flat: PositiveFloat | None = 0.25
    """Longest time in seconds for which a channel may stay flat or saturated."""
