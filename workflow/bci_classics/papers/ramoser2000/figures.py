"""Figs. 2 to 5, accuracy by segment and by m, and the artefact case."""

from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from bci_classics.evaluation.results import Results
from bci_classics.plotting.charts import ACCURACY, bars, curves
from bci_classics.plotting.panels import Layout
from bci_classics.plotting.scalp import scalp_maps

SYMMETRIC_GREY = LinearSegmentedColormap.from_list("symmetric_grey", ["black", "white", "black"])
"""A pattern's sign is arbitrary, so only the size of a weight shows."""


def _patterns(results: Results, reference: str, ranks: list[int], columns: int) -> Figure:
    rows = results.table("patterns", f"no subject's cap allows {reference}", reference=reference, rank=ranks)
    names = rows["class"] + rows["rank"].map({1: ", 1st", 2: ", 2nd"}) if len(ranks) > 1 else rows["class"]
    return scalp_maps(rows.assign(name=names), "name", columns, SYMMETRIC_GREY, 1, "Relative weight")


def figure2(results: Results) -> Figure:
    return _patterns(
        results, "referential", [1, 2], columns=8 if results.table("scores")["subject"].nunique() > 4 else 4
    )


def figure3(results: Results) -> Figure:
    return _patterns(results, "referential", [1], columns=6)


def figure4(results: Results) -> Figure:
    return _patterns(results, "small_laplacian", [1], columns=6)


def figure5(results: Results) -> Figure:
    return _patterns(results, "bipolar", [1], columns=6)


def segments(results: Results) -> Figure:
    montages = {"all": "all channels", "motor18": "18 channels", "c3c4": "C3 and C4"}
    layout = Layout("Start of the segment (s after the cue)", ACCURACY)
    return curves(
        results.table("segments", reference="referential"),
        layout,
        "start_s",
        "accuracy",
        ("montage", montages),
    )


def filter_pairs(results: Results) -> Figure:
    return curves(results.table("pairs"), Layout("Pairs of filters, m", ACCURACY), "m", "accuracy")


def spoiled_trial(results: Results) -> Figure:
    averages = {"mean": "sample covariance", "median": "robust covariance"}
    rows = results.table("spoiled_trial").assign(case="spoiled")
    cases = ("case", {"spoiled": "one spoiled training trial"})
    return bars(rows, "Turn of the first filters' output (degrees)", "angle", cases, ("average", averages))
