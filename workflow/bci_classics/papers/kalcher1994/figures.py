"""Fig. 1, and accuracy by codebook size and by the share left undecided."""

from matplotlib.figure import Figure

from bci_classics.evaluation.results import SUBJECT_COLUMNS, Results
from bci_classics.plotting.charts import ACCURACY, curves
from bci_classics.plotting.panels import Layout
from bci_classics.plotting.scalp import scalp_maps

CHANCE = 100 / 3


def figure1(results: Results) -> Figure:
    erd = results.table("erd", "a map needs eight electrodes at known places, and signal before the cue")
    return scalp_maps(erd, "class", 6, "RdBu_r", 60, "Change in power (%)")


def codebook_size(results: Results) -> Figure:
    rows = results.table("codebook_size").melt(SUBJECT_COLUMNS, var_name="size", value_name="accuracy")
    rows["size"] = rows["size"].str.removeprefix("prototypes_").astype(int)
    return curves(rows, Layout("Prototypes per class", ACCURACY), "size", "accuracy", chance=CHANCE)


def undecided(results: Results) -> Figure:
    layout = Layout("Decisions withheld for low quality (%)", ACCURACY)
    return curves(results.table("undecided"), layout, "undecided", "accuracy", chance=CHANCE)
