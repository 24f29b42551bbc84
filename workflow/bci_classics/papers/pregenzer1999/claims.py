"""P1 to P5."""

from collections.abc import Iterator

import pandas as pd

from bci_classics.evaluation.evidence import (
    SPLIT_INDEX,
    by_split,
    difference,
    of_test_scores,
    of_training_sets,
)
from bci_classics.evaluation.results import Results, where
from bci_classics.evaluation.verdicts import Claim, Part, above_chance, among

CLASSIFIERS = ("1nn", "15nn", "lvq1", "dslvq")


def _nested(results: Results, features: str, classifier: str | list[str]) -> pd.Series:
    return by_split(results.table("splits", protocol="nested", features=features, classifier=classifier))


def p1(results: Results) -> Iterator[Part]:
    lead = _nested(results, "all", "dslvq") - _nested(results, "all", "lvq1")
    yield Part("DSLVQ less LVQ1", of_test_scores(lead), above=0)


def p2(results: Results) -> Iterator[Part]:
    gains = {name: _nested(results, "selected", name) - _nested(results, "all", name) for name in CLASSIFIERS}
    for name, gain in gains.items():
        yield Part(f"gain from selection, {name}", of_test_scores(gain), above=0)
    for name in CLASSIFIERS[1:]:
        yield Part(f"gain of 1nn less that of {name}", of_test_scores(gains["1nn"] - gains[name]), above=0)


def p3(results: Results) -> Iterator[Part]:
    shares = results.table("band_shares", bands="mu_and_beta")
    shares = shares[shares["phase"] == shares.groupby("subject")["phase"].transform("first")]
    yield Part(
        "relevance in mu and beta less their width's share",
        of_training_sets(by_split(shares, "excess")),
        above=0,
    )
    halves = results.table("halves").set_index([*SPLIT_INDEX, "channel", "frequency"])[["first", "second"]]
    lack = "it needs two channels"
    yield Part(
        "split-half r of the sides' difference",
        of_training_sets(_sides(halves)),
        above=0,
        unit="r",
        lack=lack,
    )
    lack = "one subject cannot differ from others"
    yield Part(
        "r with one's own less others' half", of_training_sets(_own(halves)), above=0, unit="r", lack=lack
    )


def _correlation(first: pd.Series, second: pd.Series) -> pd.Series:
    """Within each split of each subject."""
    pairs = pd.DataFrame({"first": first, "second": second})
    centred = pairs - pairs.groupby(SPLIT_INDEX).transform("mean")
    sums = (centred**2).assign(product=centred.prod(axis=1)).groupby(SPLIT_INDEX, sort=False).sum()
    return sums["product"] / (sums["first"] * sums["second"]) ** 0.5


def _sides(halves: pd.DataFrame) -> pd.Series:
    """Whether the difference between the first and the last channel recurs in independent trials."""
    by_frequency = halves.groupby([*SPLIT_INDEX, "frequency"], sort=False)
    sides = by_frequency.first() - by_frequency.last()
    return _correlation(sides["first"], sides["second"])


def _own(halves: pd.DataFrame) -> pd.Series:
    """Whether a half is more like the subject's other half than like other subjects' halves."""
    by_subject = (
        halves["second"].unstack(["subject", "n_train", "n_test"]).droplevel(["n_train", "n_test"], axis=1)
    )
    keys = halves.index.droplevel(["subject", "n_train", "n_test"])
    against = pd.DataFrame(
        {
            subject: _correlation(halves["first"], pd.Series(second.reindex(keys).to_numpy(), halves.index))
            for subject, second in by_subject.items()
        }
    )
    is_own = against.index.get_level_values("subject").to_numpy()[:, None] == against.columns.to_numpy()
    return against.where(is_own).mean(axis=1) - against.mask(is_own).mean(axis=1)


def p4(results: Results) -> Iterator[Part]:
    lack = "no subject has sessions without and with feedback in known bands (`feedback_bands`)"
    shares = results.table(
        "band_shares", bands="fed_back", subject=list(results.table("rises", lack)["subject"])
    )
    phases = (
        of_training_sets(by_split(where(shares, phase=phase), "excess")) for phase in ("feedback", "training")
    )
    yield Part("rise of the fed-back bands' relevance", difference(*phases), above=0)


def p5(results: Results) -> Iterator[Part]:
    lvq, nearest = (100 - _nested(results, "all", names) for names in (["lvq1", "dslvq"], "1nn"))
    lvq_mean, nearest_mean = (errors.groupby("subject").transform("mean") for errors in (lvq, nearest))
    # A single split's ratio can be infinite, so the ratio of the means is linearised over the splits.
    ratio = lvq_mean / nearest_mean.where(nearest_mean > 0)
    evidence = of_test_scores(ratio + (lvq - ratio * nearest) / nearest_mean, full_scale=1)
    informative = above_chance(results, 100 - (lvq + nearest) / 2)
    yield Part("LVQ's error over 1-NN's", among(evidence, informative), above=0.25, below=0.75, unit="ratio")


CLAIMS = (
    Claim("P1", "DSLVQ beats LVQ1 on all features.", "splits", p1),
    Claim("P2", "Selection helps every classifier, and 1-NN most.", "splits", p2),
    Claim(
        "P3", "Relevance lies in the mu and beta bands, and differs between subjects and sides.", "halves", p3
    ),
    Claim("P4", "Feedback raises the relevance of the fed-back bands.", "band_shares", p4),
    Claim("P5", "LVQ's error is near half of 1-NN's.", "splits", p5),
)
