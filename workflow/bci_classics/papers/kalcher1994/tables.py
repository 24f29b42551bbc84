"""The paper's table, and accuracy by codebook size."""

from pandas import DataFrame

from bci_classics.evaluation.results import SUBJECT_COLUMNS, Results


def table1(results: Results) -> DataFrame:
    shares = ["big_plus", "plus", "undecided", "minus", "big_minus"]
    return results.table("scores", protocol="published")[
        [*SUBJECT_COLUMNS, "session", *shares, "accuracy", "n_trials"]
    ]


def codebook_size(results: Results) -> DataFrame:
    decisions = results.table("decisions")
    sizes = {
        name: name.replace("correct_with", "prototypes") for name in decisions.filter(like="correct_with")
    }
    by_class = decisions.groupby([*SUBJECT_COLUMNS, "class"], sort=False)[list(sizes)].mean()
    return by_class.groupby(SUBJECT_COLUMNS, sort=False).mean().rename(columns=sizes).reset_index()
