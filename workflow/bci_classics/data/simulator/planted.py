"""What the simulator plants in each subject. It depends on the id alone, and not on the seed."""

from dataclasses import dataclass, replace

from bci_classics.data.channels.names import Position, standard_position

BandHz = tuple[int, int]

_CAP_ROWS = """
    FC5 FC3 FC1 FCz FC2 FC4 FC6 C5 C3 C1 Cz C2 C4 C6 CP5 CP3 CP1 CPz CP2 CP4 CP6 Fp1 Fpz Fp2
    AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FT8 T7 T8 T9 T10 TP7 TP8
    P7 P5 P3 P1 Pz P2 P4 P6 P8 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz
"""
CAP = tuple(_CAP_ROWS.split())

DEFAULT_IDS = ("sim01", "sim02", "sim03", "sim04")
ARTEFACTS = ("gaze", "muscle")
IDS = (
    *(f"sim{number:02}" for number in range(1, 1000)),
    *(f"{kind}{number:02}" for kind in (*ARTEFACTS, "noise") for number in range(1, 100)),
)

_WITHOUT_EFFECT = "sim04"
_ERD_DEPTHS = (0.45, 0.37, 0.28, 0.4, 0.33)
# Lower edges under C3 and C4. The lists' lengths share no factor, so combinations repeat late.
_MU_HZ = ((10, 11), (11, 9), (9, 11), (12, 10))
_BETA_HZ = ((20, 23), (24, 19), (18, 22), (22, 18), (19, 24), (23, 20), (21, 17))


@dataclass(frozen=True)
class Source:
    site: str
    reacts_to: str
    """The class that lowers its rhythms."""
    bands_hz: tuple[BandHz, BandHz]
    """Mu and beta, both edges included."""

    @property
    def position(self) -> Position:
        position = standard_position(self.site)
        assert position is not None
        return position


@dataclass(frozen=True)
class Truth:
    sources: tuple[Source, ...]
    """Under C3, C4 and Cz. A subject of pure noise has none."""
    erd_depth: float
    """Share of its amplitude that a rhythm loses during imagery. Zero means no effect at all."""
    feedback_bands_hz: tuple[BandHz, ...]
    artefact: str | None = None
    """One of `ARTEFACTS` that follows the class, in a subject without imagery."""


def planted_truth(subject_id: str) -> Truth:
    if subject_id.startswith("noise"):
        return Truth(sources=(), erd_depth=0.0, feedback_bands_hz=())
    if (kind := subject_id.rstrip("0123456789")) in ARTEFACTS:
        return replace(planted_truth(_WITHOUT_EFFECT), feedback_bands_hz=(), artefact=kind)
    index = int(subject_id.removeprefix("sim")) - 1
    mu_c3, mu_c4 = ((low, low + 2) for low in _MU_HZ[index % len(_MU_HZ)])
    beta_c3, beta_c4 = ((low, low + 3) for low in _BETA_HZ[index % len(_BETA_HZ)])
    return Truth(
        sources=(
            Source("C3", "right_hand", (mu_c3, beta_c3)),
            Source("C4", "left_hand", (mu_c4, beta_c4)),
            Source("Cz", "feet", (mu_c4, beta_c3)),
        ),
        erd_depth=0.0 if subject_id == _WITHOUT_EFFECT else _ERD_DEPTHS[index % len(_ERD_DEPTHS)],
        # One band of each side, so that feedback shifts relevance between bands and does not just add to all.
        feedback_bands_hz=(mu_c3, beta_c4),
    )
