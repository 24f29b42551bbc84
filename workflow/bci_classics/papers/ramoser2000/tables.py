"""Table I, and the artefact case."""

from pandas import DataFrame

from bci_classics.evaluation.results import SUBJECT_COLUMNS, Results, widen


def table1(results: Results) -> DataFrame:
    scores = results.table("scores", protocol="published")
    return widen(scores, SUBJECT_COLUMNS, ["reference", "montage"], "accuracy")


def spoiled_trial(results: Results) -> DataFrame:
    by_average = results.table("artefact").groupby([*SUBJECT_COLUMNS, "average"], sort=False)
    return by_average[["angle", "accuracy_clean", "accuracy_spoiled"]].mean().reset_index()
