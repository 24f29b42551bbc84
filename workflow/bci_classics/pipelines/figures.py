"""The ranking as a picture."""

from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bci_classics.evaluation.flags import CONFOUNDED
from bci_classics.evaluation.results import POOLED, SIMULATED, Results, where
from bci_classics.pipelines.catalogue import BASELINE, BUILT_IN, EVALUATIONS
from bci_classics.plotting.panels import WIDTH_IN, short
from bci_classics.plotting.style import GREY, PALETTE

_COLOURS = {"your pipeline": PALETTE[4], "built in": PALETTE[0]}
_ROW_IN, _FRAME_IN = 0.27, 0.85


def ranking(results: Results) -> Figure:
    """For each evaluation, every subject's accuracy, and the paired difference from the baseline."""
    ranks = results.table("ranking", "no pipeline could be scored", dataset=[POOLED, SIMULATED])
    scores = results.table("scores")
    contests = [
        rows
        for dataset in (POOLED, SIMULATED)
        for _, rows in where(ranks, dataset=dataset).groupby("evaluation", sort=False)
    ]
    heights = [_ROW_IN * len(rows) + _FRAME_IN for rows in contests]
    figure = Figure(figsize=(WIDTH_IN, sum(heights) + 0.35), layout="constrained")
    axes = figure.subplots(len(contests), 2, squeeze=False, sharex="col", height_ratios=heights)
    for rows, (left, right) in zip(contests, axes, strict=True):
        evaluation, simulated = rows["evaluation"].iloc[0], rows["dataset"].iloc[0] == SIMULATED
        own = where(scores, evaluation=evaluation)
        _accuracies(left, rows, own[(own["dataset"] == SIMULATED) == simulated])
        _differences(right, rows)
        data = "simulated" if simulated else "real"
        title = f"{EVALUATIONS[evaluation]}, {data} subjects (n = {rows['n_subjects'].max()})"
        left.set_title(title, loc="left", fontweight="bold")
        right.set_ylim(left.get_ylim())
    for ax, label in zip(axes[-1], ("Accuracy (%)", "Accuracy minus the baseline's (points)"), strict=True):
        ax.set_xlabel(label)
    figure.legend(handles=_legend(scores), loc="outside upper center", ncols=6, columnspacing=1.2)
    return figure


def _kind(name: str) -> str:
    return "built in" if name in BUILT_IN else "your pipeline"


def _accuracies(ax: Axes, ranks: pd.DataFrame, scores: pd.DataFrame) -> None:
    order = list(ranks["pipeline"])
    palette = {name: _COLOURS[_kind(name)] for name in order}
    for confounded, rows in scores.groupby(scores["signal"] == CONFOUNDED):
        # Seaborn's own jitter is random. Here a subject has the same height in every row and in every run.
        offsets = rows["subject"].map(_offsets(scores))
        sns.scatterplot(
            x=rows["accuracy"],
            y=rows["pipeline"].map(order.index).astype(float) + offsets,
            hue=rows["pipeline"],
            palette=palette,
            marker="X" if confounded else "o",
            s=24 if confounded else 14,
            alpha=0.55,
            linewidth=0,
            legend=False,
            ax=ax,
        )
    ax.plot(ranks["accuracy"], range(len(order)), "|", color="black", markersize=13, markeredgewidth=1.6)
    for chance in scores["chance"].unique():
        ax.axvline(chance, color=GREY, linestyle=":", linewidth=1)
    ax.set_yticks(range(len(order)), [short(name, 26) for name in order])
    ax.set(xlabel="", ylabel="", ylim=(len(order) - 0.5, -0.5))
    ax.tick_params(labelbottom=True)


def _offsets(scores: pd.DataFrame) -> dict[str, float]:
    subjects = scores["subject"].unique()
    return {name: 0.5 * ((number + 0.5) / len(subjects) - 0.5) for number, name in enumerate(subjects)}


def _differences(ax: Axes, ranks: pd.DataFrame) -> None:
    ax.axvline(0, color=GREY, linewidth=1)
    for place, row in enumerate(ranks.itertuples()):
        if row.pipeline != BASELINE:
            colour = _COLOURS[_kind(row.pipeline)]
            ax.plot([row.ci_low, row.ci_high], [place, place], color=colour)
            ax.plot(row.difference, place, "s", color=colour, markersize=5)
    ax.set_yticks(range(len(ranks)), [""] * len(ranks))
    ax.tick_params(labelbottom=True)


def _legend(scores: pd.DataFrame) -> list[Line2D]:
    kinds = dict.fromkeys(map(_kind, scores["pipeline"]))
    marks: list[tuple[str, str, str, Any]] = [(kind, _COLOURS[kind], "o", "") for kind in kinds]
    marks += [("confounded subject", GREY, "X", "")] * bool((scores["signal"] == CONFOUNDED).any())
    marks += [("mean", "black", "|", ""), ("chance", GREY, "", ":"), ("95% interval", GREY, "s", "-")]
    return [
        Line2D([], [], label=label, color=colour, marker=marker, linestyle=line, markersize=6)
        for label, colour, marker, line in marks
    ]
