"""The forest plot of all claims, on one scale from "plainly false" to the paper's own effect."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from bci_classics.evaluation.inference.rule import CONTRADICTED, REPRODUCED, Bound
from bci_classics.evaluation.results import SIMULATED
from bci_classics.evaluation.scoring import Row
from bci_classics.papers.catalogue import about
from bci_classics.plotting.panels import short
from bci_classics.plotting.style import GREY, PALETTE
from bci_classics.report import findings

COLOURS = {REPRODUCED: PALETTE[0], CONTRADICTED: PALETTE[4], SIMULATED: "#9a6a00"}
HOLDS = "#dcebf5"
LIMITS = (-1.5, 2.5)
WIDTH_IN, ROW_IN, TOP_IN, BOTTOM_IN = 11.0, 0.33, 0.95, 0.4
_PLOT_IN, _VERDICT_IN = (6.05, 8.4), 8.55


def bound_of(row: Row) -> Bound:
    return Bound(row["bound"], row["false_at"], row["expected_effect"], pd.notna(row["printed_effect"]))


def on_common_scale(row: Row, values: list[float]) -> np.ndarray:
    """0 where the claim is plainly false, and 1 at the paper's effect.

    A claim of equality is false on both sides of 0, and is drawn from the side on which the effect lies.
    """
    found, expected = np.array(values, dtype=float), row["expected_effect"]
    if row["bound"] == "equal":
        found, expected = found * np.copysign(1, row["effect"]), abs(expected)
    return (found - row["false_at"]) / (expected - row["false_at"])


def forest(claims: pd.DataFrame) -> Figure:
    n_rows = len(claims) + claims["paper"].nunique()
    height = TOP_IN + n_rows * ROW_IN + BOTTOM_IN
    figure = Figure(figsize=(WIDTH_IN, height))
    left, right = (edge / WIDTH_IN for edge in _PLOT_IN)
    ax = figure.add_axes((left, BOTTOM_IN / height, right - left, n_rows * ROW_IN / height))
    ax.set(xlim=LIMITS, ylim=(n_rows - 0.5, -0.5), yticks=[])
    ax.set_xticks([0, 1], ["plainly\nfalse", "as in the\npaper"])
    ax.tick_params(top=True, labeltop=True)
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.axvline(0, color=GREY, linewidth=0.7)
    ax.axvline(1, color=GREY, linewidth=0.7, linestyle="--")
    line = 0
    for paper, rows in claims.groupby("paper", sort=False):
        title = f"{findings.cited(str(paper))}. {about(str(paper)).title}"
        _write(ax, 0.1, line + 0.1, title, size=10, weight="bold")
        for offset, row in enumerate(rows.to_dict("records"), start=1):
            _draw_claim(ax, line + offset, row)
        line += len(rows) + 1
    simulated = (claims["dataset"] == SIMULATED).any()
    title = "SIMULATED DATA: no evidence for any claim" if simulated else "Which claims hold?"
    figure.text(0.1 / WIDTH_IN, 1 - 0.3 / height, title, size=13, weight="bold")
    note = (
        "Main claims are in bold. Each row shows the part of the claim that settles it.\n"
        "An interval that lies wholly left of its tick contradicts the claim."
    )
    figure.text(0.1 / WIDTH_IN, 1 - 0.7 / height, note, size=8.5, color=GREY)
    handles = [
        Line2D([], [], color="black", marker="o", markersize=4, label="our effect, 95% interval"),
        Patch(color=HOLDS, label="the claim holds"),
        Line2D(
            [], [], color="black", marker="|", markersize=9, linestyle="", label="smallest effect of interest"
        ),
    ]
    figure.legend(handles=handles, loc="upper right", ncols=3, fontsize=8.5, columnspacing=1)
    return figure


def _write(ax: Axes, x_in: float, y: float, text: str, **style: object) -> None:
    x = (x_in - _PLOT_IN[0]) / (_PLOT_IN[1] - _PLOT_IN[0])
    ax.text(x, y, text, style, transform=ax.get_yaxis_transform(), va="center")


def _draw_claim(ax: Axes, y: int, row: Row) -> None:
    colour, weight = COLOURS.get(row["verdict"], "#444444"), "bold" if row["main"] else "normal"
    detail = ": ".join(
        filter(None, [row["measure"] * bool(row["n_subjects"]), row["reason"].replace("`", "")])
    )
    _write(ax, 0.1, y - 0.17, row["claim"], size=8.5, weight=weight)
    _write(ax, 0.4, y - 0.17, row["statement"], size=8.5, weight=weight)
    _write(
        ax,
        0.4,
        y + 0.24,
        short(detail, 105),
        size=7.5,
        color=GREY,
    )
    verdict = row["verdict"] + ", fragile" * bool(row["fragile"])
    _write(
        ax,
        _VERDICT_IN,
        y - 0.17,
        verdict,
        size=8.5,
        color=colour,
        weight="bold" if row["verdict"] in COLOURS else "normal",
    )
    if not row["n_subjects"]:
        return
    theirs = f"; paper {findings.printed(row)}" if findings.printed(row) else ""
    _write(ax, _VERDICT_IN, y + 0.24, findings.effect(row) + theirs, size=7.5, color="#444444")
    _write(ax, WIDTH_IN - 0.1, y - 0.17, findings.people(row["n_subjects"]), size=7.5, color=GREY, ha="right")
    holds = np.clip(on_common_scale(row, list(bound_of(row).holds)), *LIMITS)
    ax.fill_betweenx([y - 0.4, y + 0.4], *holds, color=HOLDS, linewidth=0, zorder=0)
    ax.plot(0.5, y, "k|", markersize=9)
    found = on_common_scale(row, [row["effect"], row["ci_low"], row["ci_high"]])
    effect, *ends = np.clip(found, *LIMITS)
    ax.plot(ends, [y, y], color=colour, linewidth=2)
    ax.plot(effect, y, "o" * bool(effect == found[0]), color=colour, markersize=5)
    for beyond, edge, arrow in ((found < LIMITS[0], LIMITS[0], "<"), (found > LIMITS[1], LIMITS[1], ">")):
        if beyond.any():
            ax.plot(edge, y, arrow, color=colour, markersize=5, clip_on=False)
