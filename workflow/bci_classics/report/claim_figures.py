"""One claim's effect by data set and person, and under each other choice of the analysis."""

from pathlib import Path

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bci_classics.evaluation.inference.rule import CONTRADICTED, REPRODUCED
from bci_classics.evaluation.inference.stability import SEED
from bci_classics.evaluation.results import POOLED, SIMULATED, where
from bci_classics.evaluation.scoring import Row
from bci_classics.plotting.panels import WIDTH_IN, short
from bci_classics.plotting.style import GREY, save_png, use_style
from bci_classics.report.csv_files import read_table
from bci_classics.report.findings import choice_in_words, headline_claims
from bci_classics.report.forest import COLOURS, HOLDS, bound_of
from bci_classics.report.outputs import CLAIM_TABLES

ROW_IN, TOP_IN, BOTTOM_IN = 0.24, 0.35, 1.0
COLOUR_KEY = {
    REPRODUCED: "Blue: reproduced.",
    CONTRADICTED: "Orange: contradicted.",
    SIMULATED: "Brown: simulated, no evidence.",
}


def claim_figures(stability: list[Path], output: Path) -> None:
    """Into the folder `output`, from the paper's tables beside it. A claim without an effect has none."""
    use_style()
    output.mkdir(exist_ok=True)
    claims, parts, evidence = (read_table(output.parent / f"{name}.csv") for name in CLAIM_TABLES)
    choices = read_table(stability[0]) if stability else None
    for claim in headline_claims(claims, None).to_dict("records"):
        if claim["n_subjects"]:
            key = {"claim": claim["claim"], "measure": claim["measure"]}
            others = None if choices is None else where(choices, **key)
            figure = claim_figure(claim, where(parts, **key), where(evidence, **key), others)
            save_png(figure, output / claim["claim"])


def claim_figure(
    claim: Row, parts: pd.DataFrame, evidence: pd.DataFrame, choices: pd.DataFrame | None
) -> Figure:
    parts = parts[parts["n_subjects"] > 0]
    labels = {row.dataset: f"{short(row.dataset)} ({row.n_subjects})" for row in parts.itertuples()}
    panels = {"By data set; grey dots are people": parts.assign(label=parts["dataset"].map(labels))}
    if choices is not None:
        choices = choices[(choices["rerun"] | (choices["choice"] == SEED)) & (choices["n_subjects"] > 0)]
        named = choices["choice"].map(choice_in_words) + " " + choices["value"].astype(str)
        panels["Under other choices"] = choices.assign(
            label=named.mask(choices["choice"] == SEED, "ten seeds")
        )
    n_rows = max(3, *(rows["label"].nunique() for rows in panels.values()))
    height = TOP_IN + n_rows * ROW_IN + BOTTOM_IN
    figure = Figure(figsize=(WIDTH_IN, height))
    for left, (title, rows) in zip((0.15, 0.69), panels.items(), strict=False):
        width = 0.29 if len(panels) > 1 else 0.6
        ax = figure.add_axes((left, BOTTOM_IN / height, width, n_rows * ROW_IN / height), title=title)
        if len(figure.axes) == 1:
            dots = evidence[evidence["dataset"] != POOLED].assign(label=evidence["dataset"].map(labels))
            style = {"color": GREY, "alpha": 0.45, "size": 4, "jitter": 0.25, "zorder": 2}
            sns.stripplot(dots, x="value", y="label", order=list(labels.values()), ax=ax, **style)
        _draw_intervals(ax, rows, claim)
    verdicts = {verdict for rows in panels.values() for verdict in rows["verdict"]}
    key = ["Shaded: the claim holds.", *["Dashed: the paper's effect."] * pd.notna(claim["printed_effect"])]
    key += ["Dotted: the smallest effect of interest."] * (claim["bound"] == "direction")
    colours = [words for verdict, words in COLOUR_KEY.items() if verdict in verdicts]
    figure.supxlabel(f"{claim['measure']} ({claim['unit']})", y=0.48 / height, fontsize=9)
    lines = "\n".join(" ".join(words) for words in (key, colours))
    figure.text(0.1 / WIDTH_IN, 0.08 / height, lines, color=GREY, fontsize=8)
    return figure


def _draw_intervals(ax: Axes, rows: pd.DataFrame, claim: Row) -> None:
    """Rows of one label share its line."""
    places, labels = pd.factorize(rows["label"])
    shared = rows.groupby("label")["label"]
    y = places + 0.7 * ((shared.cumcount() + 0.5) / shared.transform("size") - 0.5)
    colours = [COLOURS.get(verdict, "#333333") for verdict in rows["verdict"]]
    alone = (shared.transform("size") == 1).to_numpy()
    ax.scatter(rows["effect"], y, np.where(alone, 24, 4), colours, marker="D", zorder=4)
    if pd.notna(claim["printed_effect"]):
        ax.axvline(claim["printed_effect"], color=GREY, linestyle="--", linewidth=1)
    bound = bound_of(claim)
    if bound.kind == "direction":  # For the other kinds, this is the edge of the shade.
        ax.axvline(bound.smallest, color="black", linestyle=":", linewidth=1)
    # One person's interval can be so wide that the others would shrink to dots.
    pooled = rows[rows["n_subjects"] >= min(3, rows["n_subjects"].max())]
    reach = np.r_[bound.holds, pooled["ci_low"], pooled["ci_high"], ax.dataLim.intervalx]
    low, high = np.quantile(reach[np.isfinite(reach)], [0, 1]) + np.array([-1e-3, 1e-3])
    limits = low - (high - low) / 15, high + (high - low) / 15
    starts, ends = (rows[name].clip(*limits) for name in ("ci_low", "ci_high"))
    ax.hlines(y, starts, ends, colors=colours, linewidths=np.where(alone, 1.8, 0.6), zorder=3)
    ax.axvspan(*np.clip(bound.holds, *limits), color=HOLDS, linewidth=0, zorder=0)
    ax.locator_params(axis="x", nbins=6)
    ax.set_yticks(range(len(labels)), labels)
    ax.set(xlim=limits, ylim=(len(labels) - 0.5, -0.5), xlabel="", ylabel="")
