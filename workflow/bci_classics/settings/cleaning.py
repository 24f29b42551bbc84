"""The automatic rule that stands in for the papers' rejection of artefacts by eye."""

from pydantic import Field, PositiveFloat

from bci_classics.settings.base import Model


class ArtefactSettings(Model):
    """Each limit is switched off by `null`. None of them looks at a trial's class."""

    max_peak_ratio: float | None = Field(default=5.0, gt=1)
    """Largest peak-to-peak amplitude of a channel in a trial, in multiples of its median in the session."""
    max_peak_uv: PositiveFloat | None = None
    """Largest peak-to-peak amplitude in microvolts."""
    max_flat: PositiveFloat | None = 0.25
    """Longest time in seconds for which a channel may stay flat or saturated."""
    max_faulty_share: float | None = Field(default=0.3, ge=0, lt=1)
    """Largest share of the trials in which a channel may be flat or missing before it is left out as dead."""
