"""The ledger of all five papers, on simulated subjects that stand in for several data sets."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bci_classics.evaluation.results import where
from bci_classics.papers.catalogue import PAPERS
from bci_classics.stages.tables import build_tables
from tests.papers.builders import mean_accuracy, simulated_outcomes, study_rows

pytestmark = pytest.mark.xdist_group("simulated")

CLAIMS = [
    f"{letter}{n + 1}" for letter, count in zip("KLPRY", (5, 6, 5, 7, 5), strict=True) for n in range(count)
]
DATASETS = {"six": ["sim01", "sim02"] * 3, "one": ["sim01"], "simulated": ["sim02"], "unserved": [None]}


@pytest.fixture(scope="module")
def tables():
    def rows(paper):
        return study_rows(
            *(
                (f"{dataset}{number}", dataset, source and simulated_outcomes(source)[paper])
                for dataset, sources in DATASETS.items()
                for number, source in enumerate(sources)
            )
        )

    return {paper: build_tables(paper, rows(paper)) for paper in PAPERS}


def joined(tables, name):
    return pd.concat([own[name] for own in tables.values()], ignore_index=True)


def interval_of(evidence):
    count = len(evidence)
    se, df = evidence[["se", "df"]].iloc[0]
    if count > 1:
        se, df = max(stats.sem(evidence["value"]), np.linalg.norm(evidence["se"]) / count), count - 1
    return evidence["value"].mean() + se * np.array(stats.t.interval(0.95, df))


def verdict_of(evidence, holds_if):
    if evidence.empty:
        return "not testable"
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", holds_if)]
    above, below = {"above": [*numbers, np.inf], "below": [-np.inf, *numbers]}.get(
        holds_if.split()[0], numbers
    )
    low, high = interval_of(evidence)
    if above < low and high < below:
        return "reproduced"
    return "contradicted" if high < above or low > below else "inconclusive"


def test_each_data_set_has_exactly_the_28_claims(tables):
    for dataset in DATASETS:
        assert where(joined(tables, "claims"), dataset=dataset)["claim"].tolist() == CLAIMS


def test_each_claim_points_to_a_table_that_exists(tables):
    for source in joined(tables, "claims")["source"].unique():
        paper, name = source.removesuffix(".csv").split("/")
        assert len(tables[paper][name])


def test_every_verdict_follows_from_the_rows_of_its_evidence(tables):
    evidence, parts = joined(tables, "claim_evidence"), joined(tables, "claim_parts")
    claims = where(joined(tables, "claims"), dataset=["six", "one"])
    assert set(claims["verdict"]) >= {"reproduced", "contradicted", "inconclusive"}
    for claim in claims.itertuples():
        key, found = {"claim": claim.claim, "dataset": claim.dataset}, set()
        for part in where(parts, **key).itertuples():
            rows = where(evidence, **key, measure=part.measure)
            assert (part.verdict, part.n_subjects) == (verdict_of(rows, part.holds_if), len(rows)), part
            assert rows.empty or [part.ci_low, part.ci_high] == pytest.approx(interval_of(rows)), part
            found.add(part.verdict)
        agreed = found.copy().pop() if len(found) == 1 else "inconclusive"
        assert claim.verdict == ("contradicted" if "contradicted" in found else agreed), claim


def test_simulated_and_unserved_subjects_decide_nothing(tables):
    claims = joined(tables, "claims")
    simulated, unserved = (where(claims, dataset=dataset) for dataset in ("simulated", "unserved"))
    assert set(simulated["verdict"]) <= {"simulated", "not testable"}
    assert where(simulated, verdict="simulated")["effect"].notna().all()
    assert set(unserved["verdict"]) == {"not testable"}
    assert unserved["reason"].str.contains("unserved0 has too few trials").all()


@pytest.mark.parametrize(
    ("claim", "paper", "shared", "factor", "first", "second"),
    [
        ("L2", "lugger1998", {"features": "band"}, "selection", "variance", "all"),
        ("L3", "lugger1998", {"features": "aar"}, "selection", "angle", "all"),
        ("L6", "lugger1998", {"features": "aar"}, "selection", "error", "angle"),
        ("P1", "pregenzer1999", {"features": "all"}, "classifier", "dslvq", "lvq1"),
        ("P2", "pregenzer1999", {"classifier": "1nn"}, "features", "selected", "all"),
        ("R2", "ramoser2000", {"reference": "referential"}, "montage", "motor18", "c3c4"),
        ("R3", "ramoser2000", {"reference": "referential"}, "montage", "all", "motor18"),
        ("R4", "ramoser2000", {"montage": "all"}, "reference", "bipolar", "referential"),
        ("Y1", "yu2014", {}, "spatial_filter", "car", "none"),
        ("Y2", "yu2014", {}, "spatial_filter", "none", "csp"),
        ("Y3", "yu2014", {}, "reduction", "loo", "none"),
        ("Y4", "yu2014", {}, "reduction", "none", "variance"),
    ],
)
def test_an_effect_is_the_difference_of_the_leak_free_scores_that_the_claim_names(
    tables, claim, paper, shared, factor, first, second
):
    scores = where(tables[paper]["scores"], dataset="one", leak_free=True, **shared)
    expected = mean_accuracy(scores, **{factor: first}) - mean_accuracy(scores, **{factor: second})
    parts = where(tables[paper]["claim_parts"], dataset="one", claim=claim)
    assert parts["effect"].iloc[0] == pytest.approx(expected)


@pytest.mark.parametrize("claim", ["K1", "K2", "K3", "K5", "P4", "R5"])
def test_claims_whose_effect_is_planted_are_reproduced(tables, claim):
    assert where(joined(tables, "claims"), dataset="six", claim=claim)["verdict"].item() == "reproduced"


def test_the_other_effects_are_what_their_tables_show(tables):
    def mean(paper, table, column="accuracy", **factors):
        return where(tables[paper][table], dataset="one", **factors)[column].mean()

    def nested(paper, **factors):
        return mean(paper, "scores", leak_free=True, **factors)

    def gap(reduction):
        return mean("yu2014", "scores", "train_accuracy", reduction=reduction) - nested(
            "yu2014", reduction=reduction
        )

    k3, k4, k6, k8 = (mean("kalcher1994", "codebook_size", f"prototypes_{size}") for size in (3, 4, 6, 8))
    lvq, nearest = (nested("pregenzer1999", features="all", classifier=c) for c in (["lvq1", "dslvq"], "1nn"))
    expected = {
        "K4": (k3 + k4 - k6 - k8) / 2,
        "L1": nested("lugger1998", features="aar", selection="variance") - 50,
        "L4": np.corrcoef(
            where(tables["lugger1998"]["components"], dataset="one", features="aar")[["angle", "error"]].T
        )[0, 1],
        "L5": mean("lugger1998", "components", "variance", features="aar", component=1),
        "P5": (100 - lvq) / (100 - nearest),
        "R1": nested("ramoser2000", reference="referential", montage="motor18"),
        "R6": mean("ramoser2000", "spoiled_trial", "angle", average="mean"),
        "R7": mean("ramoser2000", "pairs", m=[3, 4]) - mean("ramoser2000", "pairs", m=2),
        "Y5": gap("none") - gap("variance"),
    }
    found = where(joined(tables, "claim_parts"), dataset="one").groupby("claim")["effect"].first()
    assert found[list(expected)].to_dict() == pytest.approx(expected)
