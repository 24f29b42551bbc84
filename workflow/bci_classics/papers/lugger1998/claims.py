"""L1 to L6."""

from collections.abc import Iterator

from pandas import Series

from bci_classics.evaluation.evidence import by_split, of_test_scores, of_training_sets
from bci_classics.evaluation.results import Results
from bci_classics.evaluation.verdicts import MARGIN, Claim, Part, above_chance, among, gain

FEATURE_SETS = ("aar", "band")


def _nested(results: Results, features: str, selection: str, column: str = "accuracy") -> Series:
    """The mean of LDA and LVQ3, since the paper makes its claims for both."""
    return by_split(
        results.table("splits", protocol="nested", features=features, selection=selection), column
    )


def _statistic(results: Results, features: str, column: str) -> Series:
    return by_split(results.table("statistics", features=features), column)


def _loss(results: Results, features: str, selection: str, against: str) -> Part:
    evidence = gain(results, _nested(results, features, selection), _nested(results, features, against))
    return Part(f"{features.upper()} accuracy, {selection} less {against}", evidence, above=-MARGIN)


def l1(results: Results) -> Iterator[Part]:
    informative = above_chance(results, _nested(results, "aar", "all"))
    evidence = among(of_test_scores(_nested(results, "aar", "variance") - 50), informative)
    yield Part("AAR accuracy at 95% of the variance less chance", evidence, below=MARGIN)


def l2(results: Results) -> Iterator[Part]:
    yield _loss(results, "band", "variance", against="all")


def l3(results: Results) -> Iterator[Part]:
    for features in FEATURE_SETS:
        yield _loss(results, features, "angle", against="all")
    for features in FEATURE_SETS:
        saved = _nested(results, features, "all", "dim") - _nested(results, features, "angle", "dim")
        yield Part(
            f"{features.upper()} dimensions saved", of_training_sets(saved), above=0, unit="dimensions"
        )


def l4(results: Results) -> Iterator[Part]:
    informative = above_chance(results, _nested(results, "aar", "all"))
    aar, band = (_statistic(results, features, "correlation") for features in FEATURE_SETS)
    yield Part("AAR correlation", among(of_training_sets(aar), informative), above=0.7, unit="r")
    yield Part(
        "AAR less BAND correlation", among(of_training_sets(aar - band), informative), above=0, unit="r"
    )


def l5(results: Results) -> Iterator[Part]:
    variance, lead = (_statistic(results, "aar", column) for column in ("first_variance", "first_angle_lead"))
    yield Part("variance of AAR's first component", of_training_sets(variance), above=74, unit="%")
    yield Part("its angle less the largest other angle", of_training_sets(lead), above=0, unit="degrees")


def l6(results: Results) -> Iterator[Part]:
    for features in FEATURE_SETS:
        yield _loss(results, features, "error", against="angle")


CLAIMS = (
    Claim("L1", "AAR components that hold 95% of the variance classify at chance.", "splits", l1),
    Claim("L2", "BAND components that hold 95% of the variance keep the accuracy.", "splits", l2),
    Claim(
        "L3", "Selection by angle keeps the accuracy with fewer dimensions, for AAR and BAND.", "splits", l3
    ),
    Claim("L4", "A component's angle and error correlate strongly for AAR, less for BAND.", "statistics", l4),
    Claim(
        "L5",
        "AAR's first component holds 74% of the variance or more, and ranks last by angle.",
        "statistics",
        l5,
    ),
    Claim("L6", "Ranking by error does as well as ranking by angle.", "splits", l6),
)
