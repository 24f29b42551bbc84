"""Scalp maps, seen from above with the nose up."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, Normalize
from matplotlib.figure import Figure
from pandas import DataFrame

from bci_classics.errors import UnmetNeed
from bci_classics.features.cap import HAND_AREAS
from bci_classics.plotting.panels import WIDTH_IN, Layout, grid, short
from bci_classics.plotting.subjects import PerSubject, cohort_of, interval, n_people, subject_pages

HEAD_RADIUS = 1.0


@dataclass(frozen=True)
class ScalpMaps:
    """Maps of `value` at `x` and `y`, on one scale from -limit to limit."""

    colours: str | Colormap
    limit: float
    label: str
    dots: bool = False
    """Whether to show the electrodes alone. Otherwise a map is filled in between them, and never beyond."""

    def of_all(self, rows: DataFrame, facet: str, columns: int) -> PerSubject:
        return PerSubject(self.pages(rows, facet, columns), self.mean(rows, facet))

    def pages(self, rows: DataFrame, facet: str, columns: int) -> Iterator[Figure]:
        layout = Layout(columns=columns, height_in=min(7.6 / columns, 1.8), bare=True)
        return subject_pages(_placed(rows), layout, self._draw, facet, self._add_scale)

    def mean(self, rows: DataFrame, facet: str) -> Figure:
        """Each electrode's mean between the ends of its interval, for those who share the largest cap."""
        rows, note = cohort_of(_placed(rows))
        sizes = rows.groupby("subject")["channel"].transform("nunique")
        if not (whole := sizes > 0.8 * sizes.max()).all():
            rows, note = rows[whole], f"{note} Smaller caps than the largest are left out."
        maps = {}
        for name, own in rows.groupby(facet, sort=False):
            places = own.groupby("channel")[["x", "y"]].mean()
            values = own.groupby(["channel", "person"])["value"].mean().groupby("channel")
            low, high = np.transpose([interval(each) for _, each in values])
            ends = {"lower end": low, f"mean, {n_people(own)}": values.mean(), "upper end": high}
            for end, found in ends.items():
                if len(known := places.assign(value=found).dropna()):
                    maps[f"{short(str(name))}\n{end}"] = known
        figure, axes = grid(list(maps), Layout(columns=6, height_in=1.27, bare=True), note)
        for ax, panel in zip(axes, maps.values(), strict=True):
            self._draw(ax, panel)
        return self._add_scale(figure)

    @property
    def _scale(self) -> ScalarMappable:
        return ScalarMappable(Normalize(-self.limit, self.limit), self.colours)

    def _draw(self, ax: Axes, panel: DataFrame) -> None:
        _head(ax)
        x, y, values = panel["x"], panel["y"], panel["value"].clip(-self.limit, self.limit)
        if not self.dots:
            with suppress(RuntimeError, ValueError):  # Electrodes in one line span no area.
                levels = np.linspace(-self.limit, self.limit, 22) * 1.0001
                ax.tricontourf(x, y, values, levels, cmap=self.colours, norm=self._scale.norm)
                ax.plot(x, y, ".", color="#444444", markersize=1)
                ax.plot(*HAND_AREAS.T, "+", color="#009E73", markersize=8, markeredgewidth=1.5)
                return
        ax.scatter(x, y, 36, self._scale.to_rgba(values), edgecolors="#444444", linewidths=0.4)

    def _add_scale(self, figure: Figure) -> Figure:
        height = figure.get_figheight()
        bar = figure.add_axes((1 - 0.8 / WIDTH_IN, 1 - 1.7 / height, 0.1 / WIDTH_IN, 1.2 / height))
        figure.colorbar(self._scale, bar, label=self.label, ticks=[-self.limit, 0, self.limit])
        return figure


def _placed(rows: DataFrame) -> DataFrame:
    if (placed := rows.dropna(subset=["x", "y"])).empty:
        raise UnmetNeed("the electrodes' positions are unknown")
    return placed


def _head(ax: Axes) -> None:
    angles = np.linspace(0, 2 * np.pi, 60)
    outline = np.column_stack([np.sin(angles), np.cos(angles)])
    nose = [[np.nan, np.nan], [-0.12, 0.99], [0, 1.12], [0.12, 0.99]]
    ax.plot(*(HEAD_RADIUS * np.vstack([outline, nose])).T, color="black", linewidth=0.8)
    ax.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.15), aspect="equal")
    ax.set_axis_off()
