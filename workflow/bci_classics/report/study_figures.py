"""The figures that span the papers."""

from matplotlib.figure import Figure
from pandas import DataFrame

from bci_classics.evaluation.results import Results
from bci_classics.papers.catalogue import PAPERS, about
from bci_classics.plotting.charts import ACCURACY, bars


def _by_paper(rows: DataFrame, measures: dict[str, str]) -> Figure:
    chance = rows.groupby("paper")["chance"].first().to_dict()
    papers = {paper: paper.rstrip("0123456789").title() for paper in PAPERS}
    return bars(rows, ACCURACY, "accuracy", ("paper", papers), ("measure", measures), chance)


def optimism(results: Results) -> Figure:
    leaky = [paper for paper in PAPERS if about(paper).leak]
    rows = results.table("methods", "no subject serves a paper whose protocol leaks", paper=leaky)
    return _by_paper(
        rows, {"leak_free": "nested", "published": "published", "held_out": "held-out session or run"}
    )


def baseline(results: Results) -> Figure:
    measures = {"leak_free": "the paper's method, without leaks", "baseline": "tangent space"}
    return _by_paper(results.table("methods"), measures)
