"""Figs. 1 to 3 and 5 to 7, and accuracy by training share."""

from matplotlib.figure import Figure

from bci_classics.evaluation.results import Results, where
from bci_classics.plotting.charts import ACCURACY, bars, curves
from bci_classics.plotting.panels import Layout
from bci_classics.plotting.scalp import scalp_maps

FILTERS = ("spatial_filter", {"none": "no filter", "car": "CAR", "laplacian": "Laplacian", "csp": "CSP"})
REDUCTIONS = ("reduction", {"none": "no PCA", "variance": "PCA, 90% rule", "loo": "PCA, leave-one-out"})
SKETCHED = {"car": "CAR", "laplacian": "small Laplacian", "large_laplacian": "large Laplacian"}


def figure1_3(results: Results) -> Figure:
    rows = results.table("filters", spatial_filter=list(SKETCHED))
    rows = where(rows, subject=list(rows.groupby("dataset", sort=False)["subject"].first()))
    rows = rows.assign(name=rows["spatial_filter"].map(SKETCHED))
    return scalp_maps(rows, "name", 3, "RdBu_r", 0.25, "Weight (centre: about 1)", dots=True)


def figure5(results: Results) -> Figure:
    return bars(
        results.table("scores"), ACCURACY, "accuracy", FILTERS, REDUCTIONS, dict.fromkeys(FILTERS[1], 50)
    )


def figure6(results: Results) -> Figure:
    return bars(results.table("scores"), "Number of features", "n_features", FILTERS, REDUCTIONS)


def figure7(results: Results) -> Figure:
    scores = results.table("scores")
    rows = scores.assign(gap=scores["train_accuracy"] - scores["accuracy"])
    return bars(rows, "Training less test accuracy (points)", "gap", FILTERS, REDUCTIONS)


def training_share(results: Results) -> Figure:
    layout = Layout("Trials used for training (%)", ACCURACY)
    return curves(results.table("splits", reduction="loo"), layout, "train_share", "accuracy", FILTERS)
