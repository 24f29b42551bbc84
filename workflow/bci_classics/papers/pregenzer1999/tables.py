"""Tables I to III, with the paper's t-test and the corrected one."""

import numpy as np
import pandas as pd

from bci_classics.evaluation.inference.effects import by_split, of_test_scores, p_above_zero
from bci_classics.evaluation.results import SUBJECT_COLUMNS, Results, widen


def _p_values(results: Results, better: dict[str, str], worse: dict[str, str]) -> pd.DataFrame:
    """By subject, the one-tailed p-values of `better` against `worse`."""
    first, second = (
        by_split(results.table("splits", protocol="published", **cell)) for cell in (better, worse)
    )
    corrected = of_test_scores(first - second)
    # The paper's test takes the two sets of scores for independent samples.
    errors = (scores.groupby("subject", sort=False).sem() for scores in (first, second))
    independent = corrected.assign(se=np.hypot(*errors), df=2 * corrected["df"])
    return pd.DataFrame({"p_t_test": p_above_zero(independent), "p_corrected": p_above_zero(corrected)})


def table1_3(results: Results) -> pd.DataFrame:
    scores, index = results.table("scores", protocol="published"), [*SUBJECT_COLUMNS, "classifier"]
    spreads = widen(scores.assign(measure="sd"), index, ["features", "measure"], "sd")
    table = widen(scores, index, ["features"], "accuracy").merge(spreads)
    tests = {
        name: _p_values(
            results, {"features": "selected", "classifier": name}, {"features": "all", "classifier": name}
        )
        for name in scores["classifier"].unique()
    }
    columns = [*index, "all", "all_sd", "selected", "selected_sd"]
    return table[columns].join(pd.concat(tests), on=["classifier", "subject"])


def dslvq_against_lvq1(results: Results) -> pd.DataFrame:
    scores = results.table("scores", protocol="published", features="all", classifier=["lvq1", "dslvq"])
    tests = _p_values(
        results, {"features": "all", "classifier": "dslvq"}, {"features": "all", "classifier": "lvq1"}
    )
    return widen(scores, SUBJECT_COLUMNS, ["classifier"], "accuracy").join(tests, on="subject")


def feedback(results: Results) -> pd.DataFrame:
    return results.table("rises")
