"""An effect and its standard error for each subject, and the 95% interval that they give a data set.

Evidence is a table of `value`, `se` and `df`, indexed by subject.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from bci_classics.evaluation.scoring import ALL_TRIALS

SPLIT_INDEX = ["subject", "split", "n_train", "n_test"]


class Interval(NamedTuple):
    effect: float
    low: float
    high: float


def by_split(rows: pd.DataFrame, column: str = "accuracy") -> pd.Series:
    """A column's mean in each split of each subject. Two such series can be subtracted."""
    return rows.groupby(SPLIT_INDEX, sort=False)[column].mean()


def _summary(values: pd.Series) -> pd.DataFrame:
    return (
        values.dropna()
        .rename("value")
        .reset_index()
        .groupby("subject", sort=False)
        .agg(
            value=("value", "mean"),
            variance=("value", "var"),
            count=("value", "size"),
            n_train=("n_train", "mean"),
            n_test=("n_test", "mean"),
        )
    )


def _evidence(value: pd.Series, se: pd.Series, count: pd.Series) -> pd.DataFrame:
    return pd.DataFrame({"value": value, "se": se, "df": count - 1}).dropna(subset="value")


def of_test_scores(values: pd.Series, *, full_scale: float = 100) -> pd.DataFrame:
    """The mean over splits, with Nadeau and Bengio's (2003) correction for their overlap.

    Splits can agree exactly, as at 100%, so the error is at least one trial's share of `full_scale`.
    """
    each = _summary(values)
    se = np.sqrt(each["variance"] * (1 / each["count"] + each["n_test"] / each["n_train"]))
    return _evidence(
        each["value"], se.clip(lower=full_scale / (each["n_train"] + each["n_test"])), each["count"]
    )


def of_training_sets(values: pd.Series, *, least_se: float = 0) -> pd.DataFrame:
    """A statistic of a fitted model, with the delete-d jackknife's error from the training sets.

    Its value is that of the split `ALL_TRIALS` where there is one, and else the mean over the splits.
    """
    is_whole = values.index.get_level_values("split") == ALL_TRIALS
    each = _summary(values[~is_whole])
    value = _summary(values[is_whole])["value"] if is_whole.any() else each["value"]
    se = np.sqrt(each["variance"] * (each["n_train"] / each["n_test"] + 1 / each["count"]))
    return _evidence(value, se.clip(lower=least_se), each["count"])


def of_trials(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """The mean over independent trials, each class weighing the same."""
    classes = rows.groupby(["subject", "class"], sort=False)[column].agg(["mean", "var", "size"])
    classes["error"] = classes["var"].fillna(classes["var"].max()) / classes["size"]
    each = classes.groupby("subject", sort=False)
    count = each["size"].sum()
    se = np.sqrt(each["error"].sum()) / each.size()
    return _evidence(each["mean"].mean(), se.clip(lower=100 / count), count)


def difference(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """First less second, where they come from different trials."""
    se = np.sqrt(first["se"] ** 2 + second["se"] ** 2)
    return _evidence(first["value"] - second["value"], se, first["df"].clip(upper=second["df"]) + 1)


def interval(evidence: pd.DataFrame) -> Interval:
    """Student's interval over the subjects, or a single subject's own.

    A few subjects can agree by luck, so the error is never below what their own errors imply.
    """
    count = len(evidence)
    effect = float(evidence["value"].mean())
    if count == 1:
        se, df = evidence["se"].iloc[0], evidence["df"].iloc[0]
    else:
        se, df = max(evidence["value"].sem(), np.sqrt((evidence["se"] ** 2).sum()) / count), count - 1
    half_width = float(stdtrit(df, 0.975) * se)
    return Interval(effect, effect - half_width, effect + half_width)


def p_above_zero(evidence: pd.DataFrame) -> pd.Series:
    """Each subject's one-tailed p-value."""
    return stdtr(evidence["df"].astype(float), -evidence["value"] / evidence["se"])
