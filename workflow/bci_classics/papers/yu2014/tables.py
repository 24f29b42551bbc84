"""Tables 1 to 3, and their comparison by subject on the paper's own recordings."""

import pandas as pd

from bci_classics.evaluation.results import SUBJECT_COLUMNS, Results, widen
from bci_classics.papers.catalogue import printed

REDUCTIONS = {"table1": "none", "table2": "variance", "table3": "loo"}


def _by_filter(results: Results, table: str) -> pd.DataFrame:
    scores = results.table("scores", reduction=REDUCTIONS[table])
    return widen(scores, SUBJECT_COLUMNS, ["spatial_filter"], "accuracy")


def table1(results: Results) -> pd.DataFrame:
    return _by_filter(results, "table1")


def table2(results: Results) -> pd.DataFrame:
    return _by_filter(results, "table2")


def table3(results: Results) -> pd.DataFrame:
    return _by_filter(results, "table3")


def feature_counts(results: Results) -> pd.DataFrame:
    counts = results.table("scores").groupby([*SUBJECT_COLUMNS, "reduction"], sort=False)["n_features"].mean()
    return widen(counts.reset_index(), SUBJECT_COLUMNS, ["reduction"], "n_features")


def by_subject(results: Results) -> pd.DataFrame:
    theirs = pd.concat(
        pd.DataFrame(rows, columns=header).assign(reduction=reduction)
        for table, reduction in REDUCTIONS.items()
        for header, *rows in [printed("yu2014")[table]]
    ).melt(["subject", "reduction"], var_name="spatial_filter", value_name="printed")
    ours = results.table("scores", dataset="berlin2005")
    table = ours[[*SUBJECT_COLUMNS, "reduction", "spatial_filter", "accuracy"]].merge(theirs)
    return table.assign(difference=table["accuracy"] - table["printed"])
