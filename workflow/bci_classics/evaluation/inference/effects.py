"""Each subject's effect, with the standard error that counts when that subject stands alone.

Effects are a table indexed by subject: `value`, `se`, `df`, and `step`, the least by which one trial moves
the value. A continuous measure has a `step` of 0.
"""

import numpy as np
import pandas as pd
from scipy.special import stdtr

SPLIT_INDEX = ["subject", "split", "n_train", "n_test"]
COLUMNS = ["value", "se", "df", "step"]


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


def effects(value: pd.Series, se: pd.Series, df: pd.Series, step: pd.Series | float = 0.0) -> pd.DataFrame:
    """Splits can agree exactly, as at 100%, so the error is at least one step."""
    found = pd.DataFrame({"value": value, "se": se, "df": df, "step": step}).dropna(subset="value")
    return found.assign(se=found["se"].clip(lower=found["step"]))


def of_test_scores(values: pd.Series, *, full_scale: float = 100) -> pd.DataFrame:
    """The mean over splits, with Nadeau and Bengio's (2003) correction for their overlap."""
    each = _summary(values)
    se = np.sqrt(each["variance"] * (1 / each["count"] + each["n_test"] / each["n_train"]))
    return effects(each["value"], se, each["count"] - 1, full_scale / (each["n_train"] + each["n_test"]))


def of_training_sets(values: pd.Series, *, step: float = 0) -> pd.DataFrame:
    """The mean of a fitted model's statistic, with the delete-d jackknife's error."""
    each = _summary(values)
    se = np.sqrt(each["variance"] * (each["n_train"] / each["n_test"] + 1 / each["count"]))
    return effects(each["value"], se, each["count"] - 1, step)


def of_learning_curve(values: pd.Series, accuracy: pd.Series | None = None) -> pd.DataFrame:
    """The mean over training shares, which are points of one curve and no repeats.

    They share their trials, so their errors do not average out: the error is the mean of each share's
    binomial one, at that share's `accuracy`. A value that is itself a percentage serves as its own.
    """
    each = _summary(values)
    n_test = values.index.get_level_values("n_test").to_numpy()
    # One more right and one more wrong trial keep the error of a perfect score above zero.
    share = ((values if accuracy is None else accuracy.reindex(values.index)) / 100 * n_test + 1) / (
        n_test + 2
    )
    se = (100 * np.sqrt(share * (1 - share) / n_test)).groupby("subject", sort=False).mean()
    n_trials = each["n_train"] + each["n_test"]
    return effects(each["value"], se, n_trials - 1, 100 / n_trials)


def of_trials(rows: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    """The mean of `values` over the independent trials of `rows`, each class weighing the same."""
    classes = values.groupby([rows["subject"], rows["class"]], sort=False).agg(["mean", "var", "size"])
    largest = classes["var"].groupby("subject").transform("max")
    classes["error"] = classes["var"].fillna(largest) / classes["size"]
    each = classes.groupby("subject", sort=False)
    count = each["size"].sum()
    return effects(each["mean"].mean(), np.sqrt(each["error"].sum()) / each.size(), count - 1, 100 / count)


def ratio_by_trial(rows: pd.DataFrame, numerator: pd.Series, denominator: pd.Series) -> pd.Series:
    """Values whose mean under `of_trials` is the ratio of two such means, with its error (delta method)."""
    top, bottom = (
        rows["subject"].map(of_trials(rows, values)["value"]) for values in (numerator, denominator)
    )
    ratio = top / bottom.where(bottom > 0)
    return ratio + (numerator - ratio * denominator) / bottom


def ratio_by_split(numerator: pd.Series, denominator: pd.Series) -> pd.Series:
    """Likewise for series by split, where one split's own ratio can be infinite."""
    top, bottom = (values.groupby("subject").transform("mean") for values in (numerator, denominator))
    ratio = top / bottom.where(bottom > 0)
    return ratio + (numerator - ratio * denominator) / bottom


def difference(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """First minus second, where they come from different trials."""
    se = np.sqrt(first["se"] ** 2 + second["se"] ** 2)
    return effects(first["value"] - second["value"], se, first["df"].clip(upper=second["df"]), first["step"])


def by_person(found: pd.DataFrame, people: pd.Series) -> pd.DataFrame:
    """One row per person: the mean of the subjects that `people` gives the same name."""
    return found.groupby(people.reindex(found.index).to_numpy(), sort=False).mean().rename_axis("subject")


def p_above_zero(found: pd.DataFrame) -> pd.Series:
    """Each subject's one-tailed p-value."""
    return stdtr(found["df"].astype(float), -found["value"] / found["se"])
