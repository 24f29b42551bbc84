"""R1 to R7."""

from collections.abc import Iterator

from pandas import Series

from bci_classics.evaluation.evidence import by_split, of_test_scores, of_training_sets
from bci_classics.evaluation.results import Results
from bci_classics.evaluation.verdicts import MARGIN, Claim, Part, above_chance, among, gain

OTHER_REFERENCES = ("bipolar", "small_laplacian", "large_laplacian", "car")


def _nested(results: Results, montage: str, reference: str = "referential") -> Series:
    lack = f"no subject's cap allows {reference}/{montage}"
    return by_split(results.table("splits", lack, protocol="nested", reference=reference, montage=montage))


def _informative(
    results: Results, part: str, values: Series, *, above: float, unit: str, least_se: float = 0
) -> Part:
    """A statistic of the filters, which mean nothing for a subject that they do not classify."""
    subjects = above_chance(results, _nested(results, "all"))
    return Part(part, among(of_training_sets(values, least_se=least_se), subjects), above=above, unit=unit)


def r1(results: Results) -> Iterator[Part]:
    # The paper's subjects had already succeeded with two channels.
    good = above_chance(results, _nested(results, "c3c4"))
    evidence = among(of_test_scores(_nested(results, "motor18")), good)
    yield Part("accuracy on 18 channels, where C3 and C4 alone beat chance", evidence, above=90, unit="%")


def r2(results: Results) -> Iterator[Part]:
    yield Part(
        "18 less 2 channels", gain(results, _nested(results, "motor18"), _nested(results, "c3c4")), above=10
    )


def r3(results: Results) -> Iterator[Part]:
    evidence = gain(results, _nested(results, "all"), _nested(results, "motor18"))
    yield Part("all less 18 channels", evidence, below=MARGIN)


def r4(results: Results) -> Iterator[Part]:
    has = set(results.table("splits", montage="all")["reference"])
    for reference in OTHER_REFERENCES:
        referential = _nested(results, "all")
        other = _nested(results, "all", reference) if reference in has else referential[:0]
        lack = Part.lack if reference in has else f"no subject's cap allows {reference}"
        yield Part(
            f"{reference} less referential", gain(results, other, referential), -MARGIN, MARGIN, lack=lack
        )


def r5(results: Results) -> Iterator[Part]:
    peaks = by_split(
        results.table("peaks", "no cap reaches far enough beyond the hand areas"), "near_hand_areas"
    )
    # Two patterns are two tosses of a coin, however steady they are over the training sets.
    yield _informative(
        results, "first patterns that peak there", peaks, above=50, unit="%", least_se=50 / 2**0.5
    )


def r6(results: Results) -> Iterator[Part]:
    angles = by_split(results.table("artefact", average="mean"), "angle")
    yield _informative(results, "turn of the first filters' output", angles, above=45, unit="degrees")


def r7(results: Results) -> Iterator[Part]:
    more, two = (by_split(results.table("pairs", "too few channels for m = 3", m=m)) for m in ([3, 4], 2))
    yield Part("m = 3 or 4 less m = 2", gain(results, more, two), below=MARGIN)


CLAIMS = (
    Claim("R1", "Good subjects pass 90%.", "splits", r1),
    Claim("R2", "Eighteen referential channels beat two by over 10 points.", "splits", r2),
    Claim("R3", "All channels do no better than 18.", "splits", r3),
    Claim("R4", "The reference matters little.", "splits", r4),
    Claim("R5", "The first patterns peak over the hand areas.", "peaks", r5),
    Claim("R6", "One spoiled trial changes the filters severely.", "artefact", r6),
    Claim("R7", "More than two pairs of filters do not help.", "pairs", r7),
)
