"""A dot for each person, with their mean and its interval."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pandas import DataFrame

from bci_classics.evaluation.inference.intervals import Scale
from bci_classics.evaluation.results import SIMULATED
from bci_classics.plotting.curves import Hue
from bci_classics.plotting.panels import Layout, add_legend, grid
from bci_classics.plotting.style import GREY, PALETTE
from bci_classics.plotting.subjects import NO_EVIDENCE, UNBOUNDED, interval, n_people


class Measure(NamedTuple):
    column: str
    label: str
    level: float | None = 0
    """Of a dotted line, such as chance or no difference."""
    scale: Scale = UNBOUNDED


def points(rows: DataFrame, measures: Sequence[Measure], x: Hue, hue: Hue) -> Figure:
    """A panel for each measure, with real and simulated people apart."""
    groups = [group for _, group in rows.groupby(rows["dataset"] == SIMULATED)]
    panels = [(group, measure) for group in groups for measure in measures]
    titles = [
        f"{'Simulated' if group['dataset'].iloc[0] == SIMULATED else 'Real'}, {n_people(group)}"
        for group, _ in panels
    ]
    note = "Dots are people, admitted or not. Diamonds and lines are the mean and its 95% interval."
    note += f" {NO_EVIDENCE}" * int((rows["dataset"] == SIMULATED).any())
    figure, axes = grid(titles, Layout(columns=2, height_in=2.3, gap_in=0.75), note)
    for ax, (group, measure) in zip(axes, panels, strict=True):
        _draw(ax, group, measure, x, hue)
    return add_legend(figure)


def _draw(ax: Axes, rows: DataFrame, measure: Measure, x: Hue, hue: Hue) -> None:
    named = rows.assign(x=rows[x[0]].map(x[1]), hue=rows[hue[0]].map(hue[1]), y=rows[measure.column])
    people = named.groupby(["person", "x", "hue"], as_index=False)["y"].mean().dropna()
    order, hues = [name for name in x[1].values() if name in set(people["x"])], list(hue[1].values())
    shared = {"x": "x", "y": "y", "hue": "hue", "order": order, "hue_order": hues, "ax": ax}
    shared["palette"] = list(PALETTE[: len(hues)])
    sns.stripplot(people, dodge=True, jitter=0.25, size=3, alpha=0.35, legend=False, **shared)
    dodge = np.ptp(np.arange(len(hues)) * 0.8 / len(hues))
    style = {"linestyle": "none", "marker": "D", "markersize": 4, "linewidth": 1.6, "zorder": 3}
    sns.pointplot(
        people, dodge=dodge, errorbar=partial(interval, scale=measure.scale), capsize=0.08, **style, **shared
    )
    if measure.level is not None:
        ax.axhline(measure.level, color=GREY, linestyle=":", linewidth=1)
    ax.set_xticks(range(len(order)), order)
    ax.set(xlabel="", ylabel=measure.label, xlim=(-0.5, len(order) - 0.5))
