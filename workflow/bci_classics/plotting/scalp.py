"""Scalp maps, seen from above with the nose up."""

from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, Normalize
from matplotlib.figure import Figure
from pandas import DataFrame

from bci_classics.errors import UnmetNeed
from bci_classics.features.cap import HAND_AREAS
from bci_classics.plotting.panels import WIDTH_IN, Layout, by_subject

HEAD_RADIUS = 1.0


def scalp_maps(
    rows: DataFrame,
    facet: str,
    columns: int,
    colours: str | Colormap,
    limit: float,
    label: str,
    *,
    dots: bool = False,
) -> Figure:
    """A map of `value` at `x` and `y` for each subject and facet, on one scale from -limit to limit.

    Maps are filled in between the electrodes and never beyond them. With `dots`, they are not filled in.
    """
    rows = rows.dropna(subset=["x", "y"])
    if rows.empty:
        raise UnmetNeed("the electrodes' positions are unknown")
    figure, panels = by_subject(
        rows, Layout(columns=columns, height_in=min(7.6 / columns, 1.8), bare=True), facet
    )
    scale = ScalarMappable(Normalize(-limit, limit), colours)
    for ax, panel in panels:
        _head(ax)
        values = panel["value"].clip(-limit, limit)
        filled = None
        if not dots:
            with suppress(RuntimeError, ValueError):  # Electrodes in one line span no area.
                levels = np.linspace(-limit, limit, 22) * 1.0001
                filled = ax.tricontourf(panel["x"], panel["y"], values, levels, cmap=colours, norm=scale.norm)
        if filled:
            ax.plot(panel["x"], panel["y"], ".", color="#444444", markersize=1)
            ax.plot(*HAND_AREAS.T, "+", color="#009E73", markersize=8, markeredgewidth=1.5)
        else:
            ax.scatter(
                panel["x"], panel["y"], 36, scale.to_rgba(values), edgecolors="#444444", linewidths=0.4
            )
    height = figure.get_figheight()
    bar = figure.add_axes((1 - 0.8 / WIDTH_IN, 1 - 1.7 / height, 0.1 / WIDTH_IN, 1.2 / height))
    figure.colorbar(scale, bar, label=label, ticks=[-limit, 0, limit])
    return figure


def _head(ax: Axes) -> None:
    angles = np.linspace(0, 2 * np.pi, 60)
    outline = np.column_stack([np.sin(angles), np.cos(angles)])
    nose = [[np.nan, np.nan], [-0.12, 0.99], [0, 1.12], [0.12, 0.99]]
    ax.plot(*(HEAD_RADIUS * np.vstack([outline, nose])).T, color="black", linewidth=0.8)
    ax.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.15), aspect="equal")
    ax.set_axis_off()
