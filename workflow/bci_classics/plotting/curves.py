"""Curves of each subject, and the cohort's mean curve with its interval."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pandas import DataFrame, Series

from bci_classics.plotting.panels import Layout, add_legend, grid
from bci_classics.plotting.style import GREY, PALETTE
from bci_classics.plotting.subjects import PerSubject, cohort_of, interval, n_people, subject_pages

Hue = tuple[str, Mapping[str, str]]
"""A column, and the names of those of its values that are drawn."""


def curves(
    rows: DataFrame, layout: Layout, x: str, y: str, hue: Hue | None = None, *, facet: str | None = None
) -> PerSubject:
    """A line for each value of `hue`, and one at each subject's `chance`."""
    limits = min(rows[y].min(), rows["chance"].min()) - 3, max(rows[y].max(), 50) + 3

    def draw(ax: Axes, panel: DataFrame) -> None:
        for name, colour, line in _lines(panel, hue):
            means = line.groupby(x)[y].mean()
            ax.plot(means.index, means, marker="o", color=colour, label=name)
        _finish(ax, panel[x], panel["chance"].iloc[0], "chance")
        ax.set_ylim(limits)

    # People with two and with three classes have different chance levels, so they share no mean.
    classes = (100 / rows["chance"]).map("{:.0f} classes".format)
    named = rows.assign(panel=rows[facet] if facet else classes if classes.nunique() > 1 else "")
    mean = mean_curves(named, layout, x, y, hue, facet="panel", level=("chance", "chance"))
    return PerSubject(subject_pages(rows, layout, draw, facet), mean)


def mean_curves(
    rows: DataFrame,
    layout: Layout,
    x: str,
    y: str,
    hue: Hue | None = None,
    *,
    facet: str,
    level: tuple[str, str],
    errorbar: Callable[[Series], tuple[float, float]] = interval,
) -> Figure:
    """`level` is the column that holds the height of a dotted line, and that line's name."""
    rows, note = cohort_of(rows)
    panels = [panel for _, panel in rows.groupby(facet, sort=False)]
    titles = [", ".join(filter(None, [panel[facet].iloc[0], n_people(panel)])) for panel in panels]
    common = [_where_most_have_values(panel, x) for panel in panels]
    if sum(map(len, common)) < len(rows):
        note += " Points that under half of them have are left out."
    if hue and any(panel.groupby(hue[0])["person"].nunique().nunique() > 1 for panel in panels):
        note += " Not every line has all of them."
    figure, axes = grid(titles, replace(layout, columns=2, height_in=1.9), note)
    for ax, panel in zip(axes, common, strict=True):
        for name, colour, line in _lines(panel, hue):
            people = line.groupby(["person", x], as_index=False)[y].mean()
            style = {"marker": "o", "markeredgewidth": 0, "err_kws": {"linewidth": 0}}
            sns.lineplot(people, x=x, y=y, errorbar=errorbar, color=colour, label=name, ax=ax, **style)
        _finish(ax, panel[x], panel[level[0]].mean(), level[1])
        ax.set(xlabel="", ylabel="")
    return add_legend(figure)


def _where_most_have_values(panel: DataFrame, x: str) -> DataFrame:
    counts = panel.groupby(x)["person"].transform("nunique")
    return panel[counts >= counts.max() / 2]


def _lines(panel: DataFrame, hue: Hue | None) -> list[tuple[str | None, str, DataFrame]]:
    if hue is None:
        return [(None, PALETTE[0], panel)]
    column, names = hue
    lines = zip(names.values(), PALETTE, (panel[panel[column] == value] for value in names), strict=False)
    return [line for line in lines if len(line[2])]


def _finish(ax: Axes, x: Series, level: float, name: str) -> None:
    ax.axhline(level, color=GREY, linestyle=":", linewidth=1, label=name)
    if (x % 1 == 0).all():
        ax.locator_params(axis="x", integer=True)
