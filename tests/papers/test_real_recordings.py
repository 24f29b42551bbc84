"""Accuracies on public recordings, beside those of an independent script on scipy and scikit-learn.

Splits and filters move them by 3 points or so, and by 8 on `physionet`, whose subjects have 45 trials.
"""

from dataclasses import replace
from functools import cache

import pytest

from bci_classics.evaluation.results import where
from tests.papers.builders import experiments_on, extracted, loaded, mean_accuracy

pytestmark = pytest.mark.xdist_group("real")

GRAZ_POINTS, PHYSIONET_POINTS = 3, 8
EARLY_S, LATE_S = (0.25, 1.25), (1, 2)


@cache
def graz_tables(data_dir, paper, dataset, window_s, **keys):
    trials = loaded(dataset, {"graz2005": "O3"}.get(dataset, dataset), data_dir, cue_offset=0)
    return experiments_on(paper, *extracted(paper, trials, window=window_s, **keys))


def published(tables, **factors):
    return mean_accuracy(tables["splits"], protocol="published", **factors)


@pytest.mark.parametrize(
    ("dataset", "window_s", "features", "expected"),
    [
        ("graz2003", EARLY_S, "aar", {"all": 61, "variance": 49, "angle": 64}),
        ("graz2003", EARLY_S, "band", {"all": 80, "variance": 80, "angle": 77}),
        ("graz2003", LATE_S, "aar", {"all": 78, "variance": 50, "angle": 79}),
        ("graz2003", LATE_S, "band", {"all": 82, "variance": 80, "angle": 80}),
        ("graz2005", EARLY_S, "aar", {"all": 69}),
        ("graz2005", EARLY_S, "band", {"all": 79}),
    ],
)
def test_luggers_lda(shared_data, dataset, window_s, features, expected):
    tables = graz_tables(shared_data, "lugger1998", dataset, window_s, n_steps=1)
    found = {
        name: published(tables, features=features, selection=name, classifier="lda") for name in expected
    }
    assert found == pytest.approx(expected, abs=GRAZ_POINTS)


@pytest.mark.parametrize(
    ("window_s", "expected", "most_relevant"),
    [
        (EARLY_S, {"1nn": 57, "15nn": 63, "lvq1": 67, "dslvq": 68}, {("C3", 11), ("C4", 10), ("C3", 21)}),
        (LATE_S, {"1nn": 62, "15nn": 70, "lvq1": 74, "dslvq": 76}, {("C4", 10), ("C3", 11)}),
    ],
)
def test_pregenzers_classifiers_and_relevances(shared_data, window_s, expected, most_relevant):
    tables = graz_tables(shared_data, "pregenzer1999", "graz2003", window_s, repeats=40, inner_repeats=2)
    found = {name: published(tables, features="all", classifier=name) for name in expected}
    best = tables["relevance"].nlargest(len(most_relevant), "median")
    assert found == pytest.approx(expected, abs=GRAZ_POINTS)
    assert set(zip(best["channel"], best["frequency"], strict=True)) == most_relevant


@pytest.mark.parametrize(
    ("subject_id", "expected"),
    [("S007", {"all": 94, "motor18": 95, "c3c4": 80}), ("S042", {"all": 92, "motor18": 97, "c3c4": 84})],
)
def test_ramosers_referential_montages(shared_data, subject_id, expected):
    features, settings = extracted("ramoser2000", loaded("physionet", subject_id, shared_data))
    referential = {row: each for row, each in features.derivations.items() if row.startswith("referential")}
    tables = experiments_on("ramoser2000", replace(features, derivations=referential), settings)
    found = {montage: published(tables, montage=montage) for montage in expected}
    assert found == pytest.approx(expected, abs=PHYSIONET_POINTS)


def test_yus_filters_without_pca(shared_data):
    trials = loaded("physionet", "S001", shared_data, runs=[6, 10, 14])
    splits = experiments_on("yu2014", *extracted("yu2014", trials, order="random", repeats=3))["splits"]
    found = where(splits, reduction="none").groupby("spatial_filter")["accuracy"].mean()
    assert found[["none", "car"]].tolist() == pytest.approx([76, 90], abs=PHYSIONET_POINTS)
