"""Figs. 1 to 3 and 5 to 7, and accuracy by training share."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from bci_classics.evaluation.inference.intervals import PERCENT
from bci_classics.evaluation.results import Results, where
from bci_classics.plotting.curves import curves
from bci_classics.plotting.panels import Layout
from bci_classics.plotting.points import Measure, points
from bci_classics.plotting.scalp import ScalpMaps
from bci_classics.plotting.style import ACCURACY
from bci_classics.plotting.subjects import PerSubject

FILTERS = ("spatial_filter", {"none": "no filter", "car": "CAR", "laplacian": "Laplacian", "csp": "CSP"})
REDUCTIONS = ("reduction", {"none": "no PCA", "variance": "PCA, 90% rule", "loo": "PCA, leave-one-out"})
SKETCHED = {"car": "CAR", "laplacian": "small Laplacian", "large_laplacian": "large Laplacian"}


def figure1_3(results: Results) -> Iterator[Figure]:
    rows = results.table("filters", spatial_filter=list(SKETCHED))
    rows = where(rows, subject=list(rows.groupby("dataset", sort=False)["subject"].first()))
    rows = rows.assign(name=rows["spatial_filter"].map(SKETCHED))
    return ScalpMaps("RdBu_r", 0.25, "Weight (centre: about 1)", dots=True).pages(rows, "name", 3)


def figure5(results: Results) -> Figure:
    scores = results.table("scores")
    plain = where(scores, spatial_filter="none", reduction="none").set_index("subject")["accuracy"]
    rows = scores.assign(lead=scores["accuracy"] - scores["subject"].map(plain))
    measures = [
        Measure("accuracy", ACCURACY, 50, PERCENT),
        Measure("lead", "Minus no filter, no PCA (points)"),
    ]
    return points(rows, measures, FILTERS, REDUCTIONS)


def figure6(results: Results) -> Figure:
    return points(results.table("scores"), [Measure("n_features", "Number of features")], FILTERS, REDUCTIONS)


def figure7(results: Results) -> Figure:
    scores = results.table("scores")
    rows = scores.assign(gap=scores["train_accuracy"] - scores["accuracy"])
    return points(rows, [Measure("gap", "Training minus test accuracy (points)")], FILTERS, REDUCTIONS)


def training_share(results: Results) -> PerSubject:
    layout = Layout("Trials used for training (%)", ACCURACY)
    return curves(results.table("splits", reduction="loo"), layout, "train_share", "accuracy", FILTERS)
