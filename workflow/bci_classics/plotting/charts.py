"""Curves and bars, drawn from tidy rows."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pandas import DataFrame

from bci_classics.plotting.panels import Layout, add_legend, by_dataset, by_subject
from bci_classics.plotting.style import GREY, PALETTE

ACCURACY = "Accuracy (%)"
ERROR = "Error (%)"


def chance_line(ax: Axes, chance: float) -> None:
    ax.axhline(chance, color=GREY, linestyle=":", linewidth=1, label="chance")


def curves(
    rows: DataFrame,
    layout: Layout,
    x: str,
    y: str,
    hue: tuple[str, Mapping[str, str]] | None = None,
    *,
    facet: str | None = None,
    chance: float = 50,
) -> Figure:
    """A panel per subject, with a line for each value of the `hue` column under the name given for it."""
    figure, panels = by_subject(rows, layout, facet)
    lines: dict[str | None, DataFrame]
    for ax, panel in panels:
        lines = (
            {name: panel[panel[hue[0]] == value] for value, name in hue[1].items()} if hue else {None: panel}
        )
        for (name, line), colour in zip(lines.items(), PALETTE, strict=False):
            if len(line):
                means = line.groupby(x)[y].mean()
                ax.plot(means.index, means, marker="o", color=colour, label=name)
        chance_line(ax, chance)
        ax.set_ylim(min(rows[y].min(), chance) - 3, max(rows[y].max(), chance) + 3)
        if (panel[x] % 1 == 0).all():
            ax.locator_params(axis="x", integer=True)
    return add_legend(figure)


def bars(
    rows: DataFrame,
    y_label: str,
    y: str,
    x: tuple[str, Mapping[str, str]],
    hue: tuple[str, Mapping[str, str]],
    chance: Mapping[str, float] | None = None,
) -> Figure:
    """A panel per data set: the mean over subjects as a bar, and each subject as a dot.

    `x` and `hue` are each a column and the names of its values. `chance` is by value of `x`.
    """
    figure, panels = by_dataset(rows, Layout(y_label=y_label, columns=2, height_in=2.2))
    width = 0.8 / len(hue[1])
    for ax, panel in panels:
        groups = [value for value in x[1] if value in set(panel[x[0]])]
        for place, group in enumerate(groups):
            for index, (value, name) in enumerate(hue[1].items()):
                cell = panel[(panel[x[0]] == group) & (panel[hue[0]] == value)]
                _bar(ax, cell, y, place - 0.4 + (index + 0.5) * width, width, PALETTE[index], name)
            if chance:
                ax.hlines(chance[group], place - 0.5, place + 0.5, "black", ":", linewidth=1, label="chance")
        ax.set_xticks(range(len(groups)), [x[1][group] for group in groups])
        ax.set_ylim(min(0, 1.05 * rows[y].min()), 103 if chance else 1.05 * max(rows[y].max(), 1))
    return add_legend(figure)


def _bar(ax: Axes, cell: DataFrame, y: str, centre: float, width: float, colour: str, name: str) -> None:
    if cell.empty:
        return
    ax.bar(centre, cell[y].mean(), 0.92 * width, color=colour, alpha=0.75, label=name)
    spread = np.linspace(-0.35, 0.35, len(cell) + 2)[1:-1] * width
    faces = np.where(cell["flags"] == "", "black", "white")
    ax.scatter(centre + spread, cell[y], s=9, c=faces, edgecolors="black", linewidths=0.6, zorder=3)
