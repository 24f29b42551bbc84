"""L1 to L6."""

from functools import partial

from pandas import DataFrame, Series

from bci_classics.evaluation.inference.claims import Claim, Part
from bci_classics.evaluation.inference.effects import by_split, of_test_scores, of_training_sets
from bci_classics.evaluation.inference.intervals import CORRELATION, CORRELATION_DIFFERENCE, PERCENT, Scale
from bci_classics.evaluation.inference.rule import CLEAR_CORRELATION, beats, no_gain, no_loss, reaches
from bci_classics.evaluation.results import Results
from bci_classics.papers.catalogue import printed_table

Cell = tuple[str, str, str]
"""Features, selection and classifier."""

_TABLE = {"all": printed_table("lugger1998", "table1")} | dict(
    list(printed_table("lugger1998", "table2").groupby("selection"))
)
_R = printed_table("lugger1998", "correlations")
_FIRST = printed_table("lugger1998", "first_components")


def scores(results: Results, cell: Cell, column: str = "accuracy") -> Series:
    features, selection, classifier = cell
    rows = results.table("evidence", features=features, selection=selection, classifier=classifier)
    return by_split(rows, column)


def lead(first: Cell, second: Cell, results: Results) -> DataFrame:
    return of_test_scores(scores(results, first) - scores(results, second))


def printed_lead(first: Cell, second: Cell) -> float:
    errors = [
        _TABLE[selection][f"{features}_error_{name}"].mean() for features, selection, name in (first, second)
    ]
    return errors[1] - errors[0]


def keeps(features: str, selection: str, classifier: str) -> Part:
    cells = (features, selection, classifier), (features, "all", classifier)
    measure = f"{features.upper()} with {classifier.upper()}: by {selection} minus all features"
    return Part(measure, partial(lead, *cells), no_loss(printed_lead(*cells)))


def saves(features: str) -> Part:
    def saved(results: Results) -> DataFrame:
        every, kept = (scores(results, (features, name, "lda"), "dim") for name in ("all", "angle"))
        return of_training_sets(every - kept)

    printed = _TABLE["all"][f"{features}_dim"].mean() - _TABLE["angle"][f"{features}_dim"].mean()
    return Part(f"{features.upper()}: dimensions saved", saved, beats(printed), Scale("dimensions", lowest=0))


def statistic(results: Results, column: str, features: str = "aar") -> Series:
    return by_split(results.table("evidence_components", features=features), column)


def beyond_shuffled(column: str, results: Results) -> DataFrame:
    # Each training set has one shuffle, whose noise is no part of the subject's error.
    by_chance = statistic(results, f"{column}_shuffled").groupby("subject").transform("mean")
    return of_training_sets(statistic(results, column) - by_chance)


_LOSS = ("aar", "all", "lda"), ("aar", "variance", "lda")
L1 = (
    Part("AAR with LDA: all features minus by variance", partial(lead, *_LOSS), beats(printed_lead(*_LOSS))),
)
L2 = (keeps("band", "variance", "lda"), keeps("band", "variance", "lvq3"))
_CLASSIFIERS = ("aar", "all", "lvq3"), ("aar", "all", "lda")
L3 = (
    keeps("aar", "angle", "lda"),
    keeps("band", "angle", "lda"),
    keeps("band", "angle", "lvq3"),
    saves("aar"),
    saves("band"),
    # Where LVQ3 fails on all AAR features, no selection can lose to it. So it is judged by itself.
    Part(
        "all AAR features: LVQ3 minus LDA",
        partial(lead, *_CLASSIFIERS),
        no_loss(printed_lead(*_CLASSIFIERS)),
        decides=False,
    ),
)
L4 = (
    Part(
        "AAR: correlation of angle and error",
        lambda results: of_training_sets(statistic(results, "correlation")),
        reaches(_R["aar_r"].mean(), null=0),
        CORRELATION,
    ),
    Part(
        "AAR: that correlation minus the one with shuffled labels",
        partial(beyond_shuffled, "correlation"),
        beats(assumed=CLEAR_CORRELATION),
        CORRELATION_DIFFERENCE,
    ),
    Part(
        "correlation for AAR minus that for BAND",
        lambda results: of_training_sets(
            statistic(results, "correlation") - statistic(results, "correlation", "band")
        ),
        beats((_R["aar_r"] - _R["band_r"]).mean()),
        CORRELATION_DIFFERENCE,
    ),
)
L5 = (
    Part(
        "variance in AAR's first component",
        lambda results: of_training_sets(statistic(results, "first_variance")),
        reaches(_FIRST["aar_variance"].mean(), null=_FIRST["band_variance"].mean()),
        PERCENT,
    ),
    Part(
        "its accuracy alone minus chance",
        lambda results: of_test_scores(statistic(results, "first_accuracy") - 50),
        no_gain(50 - _TABLE["variance"].query("aar_dim == 1")["aar_error_lda"].mean()),
    ),
    # A discriminant gives little weight to a direction of large variance, whatever the labels are.
    Part(
        "how often it ranks last by angle, minus with shuffled labels",
        partial(beyond_shuffled, "first_is_last"),
        beats(),
        decides=False,
    ),
)
L6 = tuple(
    Part(
        f"{features.upper()} with LDA: by error minus by angle",
        partial(lead, (features, "error", "lda"), (features, "angle", "lda")),
        no_loss(),
    )
    for features in ("aar", "band")
)

CLAIMS = (
    Claim("L1", "Keeping the AAR components that hold 95% of the variance loses accuracy.", "evidence", L1),
    Claim("L2", "BAND components that hold 95% of the variance keep the accuracy.", "evidence", L2),
    Claim(
        "L3",
        "Selection by angle keeps the accuracy with fewer dimensions, for AAR and BAND.",
        "evidence",
        L3,
        main=True,
    ),
    Claim(
        "L4",
        "A component's angle and error correlate strongly for AAR, less for BAND.",
        "evidence_components",
        L4,
    ),
    Claim(
        "L5",
        "AAR's first component holds most of the variance, and nothing of the class.",
        "evidence_components",
        L5,
    ),
    Claim("L6", "Ranking by error does as well as ranking by angle.", "evidence", L6),
)
