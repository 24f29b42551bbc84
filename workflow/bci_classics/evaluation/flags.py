"""What a subject's flags, which are the names of controls, say about its signal."""

from collections.abc import Iterable, Mapping
from typing import Any

CONFOUNDS = frozenset(
    {"eyes_regressed", "no_frontal", "occipital_only", "muscle_band", "pre_cue", "run_confound"}
)
"""`eyes` is none: a gaze that follows the cue need not reach the band power that the methods read."""
IMAGERY, NO_SIGNAL, CONFOUNDED = "imagery", "no signal", "confounded"
MARKS = {IMAGERY: "", NO_SIGNAL: "°", CONFOUNDED: "†"}


def flags_of(controls: Iterable[Mapping[str, Any]]) -> str:
    return " ".join(row["control"] for row in controls if row["flagged"])


def signal_of(flags: str, harmless: frozenset[str] = frozenset()) -> str:
    names = set(flags.split()) - harmless
    return CONFOUNDED if names & CONFOUNDS else NO_SIGNAL if "permutation" in names else IMAGERY


def mark_of(flags: str) -> str:
    return MARKS[signal_of(flags)]
