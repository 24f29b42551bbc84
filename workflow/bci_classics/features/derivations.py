"""The ways to make a few channels over the motor areas, of which a subject's cap allows some."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from bci_classics.errors import UnmetNeed
from bci_classics.features import cap
from bci_classics.features.references import Reference, References


def derivations(references: References, channels: Sequence[str], *, bipolar: bool) -> dict[str, Reference]:
    """By name, as in the config. Channels that are `bipolar` already are always taken as they are."""
    recorded, found = references["referential"], {}
    whole = {"bipolar": references["graz"], "recorded": recorded}
    if not bipolar:
        behind = cap.neighbours(recorded.positions)[:, cap.BACK]
        whole["minus_behind"] = _minus(recorded, behind).take(np.flatnonzero(behind >= 0))
        if "Cz" in recorded.channels:
            whole["minus_cz"] = _minus(recorded, np.full(len(behind), recorded.channels.index("Cz")))
        if "small_laplacian" in references:
            whole["laplacian"] = references["small_laplacian"]
    for name, reference in whole.items():
        with suppress(UnmetNeed):
            found[name] = reference.pick(channels)
    return found


def _minus(recorded: Reference, others: np.ndarray) -> Reference:
    """Each electrode minus another. One that would be subtracted from itself stays as it is."""
    is_other = others != np.arange(len(others))
    return replace(recorded, matrix=recorded.matrix - recorded.matrix[others] * is_other[:, None])
