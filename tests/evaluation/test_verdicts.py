import numpy as np
import pandas as pd
import pytest
from bci_classics.evaluation.evidence import by_split
from bci_classics.evaluation.verdicts import MARGIN, Claim, Part, gain, ledger
from scipy import stats

from bci_classics.evaluation.results import Results

HOLDS, FAILS, UNCLEAR = [9, 10, 11, 12], [-9, -10, -11, -12], [-9, 10, -11, 12]


def results_of(**datasets):
    """Each subject scores a pair of accuracies, `new` and `old`, in each of five splits."""
    subjects, splits = [], []
    for dataset, pairs in datasets.items():
        for number, (new, old) in enumerate(pairs):
            key = {"subject": f"{dataset}{number}", "dataset": dataset, "flags": ""}
            subjects.append(key | {"status": "ok", "reason": "", "chance_limit": 58})
            scores = {"n_train": 80, "n_test": 20, "new": new, "old": old}
            splits += [key | scores | {"split": split} for split in range(5)]
    return Results({"subjects": pd.DataFrame(subjects), "splits": pd.DataFrame(splits)})


def leading_by(leads):
    return [(75 + lead, 75) for lead in leads]


def judged(results, **bounds):
    """The claim that `new` less `old` lies within the bounds, by data set."""

    def parts(own):
        new, old = (by_split(own.table("splits", "nothing was scored"), name) for name in ("new", "old"))
        yield Part("new less old", gain(own, new, old), **bounds)

    return ledger("paper", [Claim("X1", "It is so.", "splits", parts)], results)["claims"].set_index(
        "dataset"
    )


@pytest.mark.parametrize(
    ("leads", "bounds", "verdict"),
    [
        (HOLDS, {"above": 0}, "reproduced"),
        (FAILS, {"above": 0}, "contradicted"),
        (UNCLEAR, {"above": 0}, "inconclusive"),
        (HOLDS, {"above": 10}, "inconclusive"),
        (FAILS, {"below": 0}, "reproduced"),
        (HOLDS, {"below": 0}, "contradicted"),
        ([-1, 0, 0, 1], {"above": -MARGIN, "below": MARGIN}, "reproduced"),
        (UNCLEAR, {"above": -MARGIN, "below": MARGIN}, "inconclusive"),
        (HOLDS, {"above": -MARGIN, "below": MARGIN}, "contradicted"),
        (FAILS, {"above": -MARGIN, "below": MARGIN}, "contradicted"),
    ],
)
def test_the_whole_interval_decides(leads, bounds, verdict):
    assert judged(results_of(lab=leading_by(leads)), **bounds).at["lab", "verdict"] == verdict


@pytest.mark.parametrize("leads", [HOLDS, FAILS, UNCLEAR])
def test_simulated_subjects_get_no_verdict_but_show_their_effect(leads):
    row = judged(results_of(simulated=leading_by(leads)), above=0).loc["simulated"]
    assert row["verdict"] == "simulated"
    expected = [np.mean(leads), *stats.ttest_1samp(leads, 0).confidence_interval()]
    assert row[["effect", "ci_low", "ci_high"]].tolist() == pytest.approx(expected)


def test_data_sets_are_not_pooled():
    found = judged(results_of(large=leading_by(HOLDS * 10), small=leading_by(FAILS)), above=0)
    assert found["verdict"].to_dict() == {"large": "reproduced", "small": "contradicted"}
    assert found["n_subjects"].tolist() == [40, 4]


def test_subjects_at_chance_cannot_make_a_claim_of_no_difference_pass():
    guessing = [(50, 51), (52, 50), (49, 49)] * 20
    results = results_of(none=guessing, some=guessing + leading_by(HOLDS))
    found = judged(results, above=-MARGIN, below=MARGIN)
    assert found["verdict"].to_dict() == {"none": "not testable", "some": "contradicted"}
    assert "above chance" in found.at["none", "reason"]
    assert found["n_subjects"].tolist() == [0, 4]


def test_leaving_out_subjects_at_chance_favours_neither_method():
    pairs = [(62, 50), (50, 62), (70, 50), (50, 70)]
    assert judged(results_of(lab=pairs), above=0).at["lab", "effect"] == 0


def test_a_claim_without_results_is_not_testable_and_says_why():
    tables = results_of(lab=leading_by(HOLDS), other=leading_by(HOLDS), empty=leading_by(HOLDS)).tables
    tables["splits"] = tables["splits"].query("dataset == 'lab'")
    tables["subjects"].loc[4:7, ["status", "reason"]] = "unmet", "has two channels"
    found = judged(Results(tables), above=0)
    assert found["verdict"].tolist() == ["reproduced", "not testable", "not testable"]
    assert "other0 has two channels" in found.at["other", "reason"]
    assert found.at["empty", "reason"] == "nothing was scored"


def test_flagged_subjects_stay_in_and_are_counted():
    results = results_of(lab=leading_by(HOLDS))
    results.tables["subjects"].loc[1, "flags"] = "eyes"
    assert judged(results, above=0).loc["lab", ["n_subjects", "n_flagged"]].tolist() == [4, 1]


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ([HOLDS, HOLDS], "reproduced"),
        ([HOLDS, UNCLEAR], "inconclusive"),
        ([HOLDS, UNCLEAR, FAILS], "contradicted"),
        ([HOLDS, []], "inconclusive"),
        ([FAILS, []], "contradicted"),
        ([[], []], "not testable"),
    ],
)
def test_a_claim_is_as_weak_as_its_weakest_part_in_any_order(values, verdict, step):
    parts = [Part("part", pd.DataFrame({"value": own, "se": 1, "df": 9}), above=0) for own in values[::step]]
    claim = Claim("X1", "It is so.", "splits", lambda _: parts)
    tables = ledger("paper", [claim], results_of(lab=leading_by(HOLDS)))
    assert tables["claims"]["verdict"].item() == verdict
    assert len(tables["claim_parts"]) == len(values)
