"""The files that users' scripts rely on."""

import csv

import pytest

from bci_classics.evaluation.results import where
from bci_classics.papers.catalogue import PAPERS
from tests.workflow.studies import FORMULA, SCRIPT

pytestmark = pytest.mark.xdist_group("study")

SCORES = "subject protocol accuracy sd n_trials"
COLUMNS = {
    "trials": "subject session class kept dropped reason",
    "claims": "claim dataset verdict effect ci_low ci_high n_subjects statement",
    "cohort": "subject paper admitted basis score",
    "controls": "subject control accuracy flagged",
    "kalcher1994/scores": f"{SCORES} session big_plus plus undecided minus big_minus",
    "lugger1998/scores": f"{SCORES} features selection classifier dim",
    "pregenzer1999/scores": f"{SCORES} features classifier",
    "pregenzer1999/relevance": "subject phase channel frequency median q1 q3 selected",
    "ramoser2000/scores": f"{SCORES} reference montage",
    "yu2014/scores": f"{SCORES} spatial_filter reduction n_features",
}
FACTORS = {
    "lugger1998": {
        "protocol": "published nested tuned",
        "features": "aar band",
        "selection": "all variance angle error",
        "classifier": "lda lvq3",
    },
    "pregenzer1999": {
        "protocol": "published nested tuned",
        "features": "all selected",
        "classifier": "1nn 15nn lvq1 dslvq",
    },
    "ramoser2000": {
        "protocol": "published nested",
        "reference": "referential bipolar small_laplacian large_laplacian car",
        "montage": "all motor18 c3c4",
    },
    "yu2014": {
        "protocol": "published",
        "spatial_filter": "none car laplacian csp",
        "reduction": "none variance loo",
    },
}


@pytest.mark.parametrize("name", COLUMNS)
def test_tables_have_the_promised_columns(study, name):
    assert len(study.table(name))
    assert set(COLUMNS[name].split()) <= set(study.table(name))


@pytest.mark.parametrize("paper", FACTORS)
def test_scores_have_the_promised_factors(study, paper):
    scores = where(study.table(f"{paper}/scores"), subject="sim01")
    assert {factor: set(scores[factor]) for factor in FACTORS[paper]} == {
        factor: set(values.split()) for factor, values in FACTORS[paper].items()
    }


def test_every_claim_is_judged_on_each_data_set_and_simulation_is_no_evidence(study):
    claims = study.table("claims")
    assert claims.groupby("dataset")["claim"].nunique().to_dict() == {
        "simulated": 28,
        "own": 28,
        "pooled": 28,
    }
    assert set(where(claims, dataset="simulated")["verdict"]) == {"simulated"}
    assert "simulated" not in set(where(claims, dataset="own")["verdict"])
    assert (where(claims, verdict="not testable")["reason"] != "").all()
    assert all((study.results / source).is_file() for source in claims["source"])


def test_a_subject_that_cannot_serve_a_paper_is_listed_with_the_reason(study):
    rows = {paper: where(study.table(f"{paper}/subjects"), subject="P 2").iloc[0] for paper in PAPERS}
    assert [paper for paper, row in rows.items() if row["status"] == "ok"] == list(PAPERS[:3])
    assert "channels, but has 2" in rows["ramoser2000"]["reason"]


def test_every_cue_is_counted(study):
    trials = study.table("trials")
    counts = (trials["kept"] + trials["dropped"]).groupby(trials["subject"]).sum()
    assert counts.to_dict() == {"sim01": 360, "007": 40, "P 2": 40}


def test_no_cell_is_a_formula(study):
    cells = set()
    for path in study.results.rglob("*.csv"):
        with path.open(encoding="utf-8", newline="") as file:
            cells |= {cell for row in csv.reader(file) for cell in row}
    assert {f"'{FORMULA}", SCRIPT} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


def test_the_name_in_a_header_reaches_no_result(study):
    assert b"Secretname" in next(study.folder.glob("data/*.edf")).read_bytes()
    assert not [path for path in study.results.rglob("*.*") if b"Secretname" in path.read_bytes()]


def test_snakemakes_own_report_works_too(study):
    study.run("--report", "snakemake.html")
    assert "figure3_5.png" in (study.folder / "snakemake.html").read_text(encoding="utf-8")
