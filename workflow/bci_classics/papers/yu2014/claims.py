"""Y1 to Y5."""

from collections.abc import Iterator

from pandas import Series

from bci_classics.evaluation.evidence import by_split, of_test_scores
from bci_classics.evaluation.results import Results
from bci_classics.evaluation.verdicts import MARGIN, Claim, Part, above_chance, among, gain

FILTERS = ("none", "car", "laplacian", "csp")


def _mean(results: Results, column: str = "accuracy", **factor: str) -> Series:
    """Averaged over the other factor, as the paper does in its discussion."""
    return by_split(results.table("splits", "no subject's cap allows the Laplacian", **factor), column)


def _lead(results: Results, better: str, worse: str) -> Part:
    lead = _mean(results, spatial_filter=better) - _mean(results, spatial_filter=worse)
    return Part(f"{better} less {worse}", of_test_scores(lead), above=0)


def y1(results: Results) -> Iterator[Part]:
    return (_lead(results, "car", other) for other in FILTERS if other != "car")


def y2(results: Results) -> Iterator[Part]:
    return (_lead(results, other, "csp") for other in FILTERS if other != "csp")


def y3(results: Results) -> Iterator[Part]:
    loo, none = (_mean(results, reduction=name) for name in ("loo", "none"))
    yield Part("leave-one-out PCA less no PCA", gain(results, loo, none), above=-MARGIN)
    share = (
        100 * _mean(results, "n_features", reduction="loo") / _mean(results, "n_features", reduction="none")
    )
    evidence = among(of_test_scores(share), above_chance(results, (loo + none) / 2))
    yield Part("share of the features kept", evidence, above=100 / 6, below=50, unit="%")


def y4(results: Results) -> Iterator[Part]:
    loss = _mean(results, reduction="none") - _mean(results, reduction="variance")
    yield Part("no PCA less the 90% rule", of_test_scores(loss), above=0)


def y5(results: Results) -> Iterator[Part]:
    gaps = {
        name: _mean(results, "train_accuracy", reduction=name) - _mean(results, reduction=name)
        for name in ("none", "variance", "loo")
    }
    for name, title in {"variance": "the 90% rule", "loo": "leave-one-out"}.items():
        yield Part(f"narrowing of the gap by {title}", of_test_scores(gaps["none"] - gaps[name]), above=0)


CLAIMS = (
    Claim("Y1", "CAR is the best filter.", "splits", y1),
    Claim("Y2", "CSP is the worst filter.", "splits", y2),
    Claim("Y3", "PCA by leave-one-out keeps the accuracy with about a third of the features.", "splits", y3),
    Claim("Y4", "The 90% rule loses accuracy.", "splits", y4),
    Claim("Y5", "PCA narrows the gap between training and test accuracy.", "splits", y5),
)
