"""Y1 to Y5. As in the paper's discussion, a filter is averaged over the reductions, and the reverse."""

from functools import partial

from pandas import DataFrame, Series, concat

from bci_classics.evaluation.inference.claims import Claim, Part
from bci_classics.evaluation.inference.effects import by_split, of_learning_curve
from bci_classics.evaluation.inference.intervals import PERCENT
from bci_classics.evaluation.inference.rule import beats, no_loss
from bci_classics.evaluation.results import Results
from bci_classics.papers.catalogue import printed_table
from bci_classics.papers.yu2014.tables import REDUCTIONS

FILTERS = {"none": "no filter", "car": "CAR", "laplacian": "Laplacian", "csp": "CSP"}

_MEANS = concat(
    {name: printed_table("yu2014", table)[list(FILTERS)].mean() for table, name in REDUCTIONS.items()}, axis=1
)
_BY_FILTER, _BY_REDUCTION = _MEANS.mean(axis=1), _MEANS.mean(axis=0)
_COUNTS = printed_table("yu2014", "feature_counts").iloc[0]


def mean(results: Results, column: str = "accuracy", **factor: str) -> Series:
    return by_split(results.table("evidence", "no subject's cap allows the Laplacian", **factor), column)


def lead(factor: str, first: str, second: str, results: Results) -> DataFrame:
    ahead, behind = (mean(results, **{factor: name}) for name in (first, second))
    return of_learning_curve(ahead - behind, (ahead + behind) / 2)


def filter_lead(better: str, worse: str) -> Part:
    return Part(
        f"{FILTERS[better]} minus {FILTERS[worse]}",
        partial(lead, "spatial_filter", better, worse),
        beats(_BY_FILTER[better] - _BY_FILTER[worse]),
    )


def share_kept(results: Results) -> DataFrame:
    kept, every = (mean(results, "n_features", reduction=name) for name in ("loo", "none"))
    return of_learning_curve(100 * kept / every).assign(step=0.0)


def narrowing(reduction: str, results: Results) -> DataFrame:
    before, after = (
        mean(results, "train_accuracy", reduction=name) - mean(results, reduction=name)
        for name in ("none", reduction)
    )
    return of_learning_curve(before - after, mean(results, reduction=reduction))


Y1 = tuple(filter_lead("car", other) for other in FILTERS if other != "car")
Y2 = tuple(filter_lead(other, "csp") for other in FILTERS if other != "csp")
Y3 = (
    Part(
        "PCA by leave-one-out minus no PCA",
        partial(lead, "reduction", "loo", "none"),
        no_loss(_BY_REDUCTION["loo"] - _BY_REDUCTION["none"]),
    ),
    Part(
        "share of the features kept",
        share_kept,
        beats(100 * _COUNTS["loo"] / _COUNTS["none"], null=100),
        PERCENT,
    ),
)
Y4 = (
    Part(
        "no PCA minus the 90% rule",
        partial(lead, "reduction", "none", "variance"),
        beats(_BY_REDUCTION["none"] - _BY_REDUCTION["variance"]),
    ),
)
Y5 = tuple(
    Part(f"narrowing of the gap by {title}", partial(narrowing, name), beats())
    for name, title in {"variance": "the 90% rule", "loo": "leave-one-out"}.items()
)

CLAIMS = (
    Claim("Y1", "CAR is the best filter.", "evidence", Y1),
    Claim("Y2", "CSP is the worst filter.", "evidence", Y2),
    Claim("Y3", "PCA by leave-one-out keeps the accuracy with fewer features.", "evidence", Y3, main=True),
    Claim("Y4", "PCA to 90% of the variance loses accuracy.", "evidence", Y4),
    Claim("Y5", "PCA narrows the gap between training and test accuracy.", "evidence", Y5),
)
