"""Each analysis finds what the simulator planted."""

import numpy as np
import pandas as pd
import pytest

from bci_classics.data.simulator.planted import planted_truth
from bci_classics.evaluation.results import where
from bci_classics.papers.catalogue import PAPERS, about
from tests.papers.builders import mean_accuracy, simulated_outcomes

pytestmark = [pytest.mark.xdist_group("simulated"), pytest.mark.parametrize("subject", ["sim01", "sim02"])]

NEXT_ELECTRODE = 0.25
"""A distance that takes in the four nearest electrodes, which are 0.2 away."""


def table(subject, paper, name, **factors):
    return where(pd.DataFrame(simulated_outcomes(subject)[paper]["tables"][name]), **factors)


def within(frequency_hz, bands_hz):
    return any(low <= frequency_hz <= high for low, high in bands_hz)


def distance(row, source):
    return np.linalg.norm(row[["x", "y"]].to_numpy(float) - source.position)


@pytest.mark.parametrize("paper", PAPERS)
def test_the_baseline_beats_guessing_on_each_papers_channels_and_splits(subject, paper):
    sizes = simulated_outcomes(subject)[paper]["class_sizes"]
    assert mean_accuracy(table(subject, paper, "baseline")) > 100 / len(sizes) + 3 * 50 / np.sqrt(sum(sizes))
    own, baseline = (
        table(subject, paper, name)[["split", "n_train", "n_test"]] for name in ("splits", "baseline")
    )
    assert set(own.itertuples(index=False)) == set(baseline.itertuples(index=False))


@pytest.mark.parametrize("paper", ["kalcher1994", "lugger1998", "ramoser2000", "yu2014"])
def test_the_papers_method_beats_guessing(subject, paper):
    sizes = simulated_outcomes(subject)[paper]["class_sizes"]
    factors = {"protocol": about(paper).leak_free} | about(paper).headline
    limit = 100 / len(sizes) + 3 * 50 / np.sqrt(sum(sizes))
    assert mean_accuracy(table(subject, paper, "splits"), **factors) > limit
    if about(paper).held_out:
        assert mean_accuracy(table(subject, paper, "held_out"), **factors) > 100 / len(sizes)


def test_alpha_power_falls_most_over_the_source_of_each_class(subject):
    for source in planted_truth(subject).sources:
        erd = table(subject, "kalcher1994", "erd", **{"class": source.reacts_to})
        deepest = erd.loc[erd["value"].idxmin()]
        assert deepest["value"] < 0
        assert distance(deepest, source) < NEXT_ELECTRODE


def test_dslvq_finds_the_planted_bands_of_each_side(subject):
    for source in planted_truth(subject).sources[:2]:
        rows = table(subject, "pregenzer1999", "relevance", phase="training", channel=source.site)
        best = rows.loc[rows["median"].idxmax()]
        assert best["selected"]
        assert within(best["frequency"], source.bands_hz)
        planted = rows["frequency"].map(lambda hz, bands=source.bands_hz: within(hz, bands))
        assert rows["median"][planted].mean() > rows["median"][~planted].mean()


def test_feedback_raises_the_relevance_of_the_fed_back_bands(subject):
    rows = table(subject, "pregenzer1999", "relevance")
    medians = rows.pivot(index=["channel", "frequency"], columns="phase", values="median")
    rises = medians["feedback"] - medians["training"]
    fed_back = np.array([within(hz, planted_truth(subject).feedback_bands_hz) for _, hz in rises.index])
    assert rises[fed_back].sum() > 0


def test_the_first_csp_pattern_of_a_class_is_the_source_that_the_other_class_lowers(subject):
    c3, c4, _ = planted_truth(subject).sources
    patterns = table(subject, "ramoser2000", "patterns", reference="referential", rank=1)
    for lowered, kept in [(c3, c4), (c4, c3)]:
        pattern = where(patterns, **{"class": lowered.reacts_to})
        assert distance(pattern.loc[pattern["value"].abs().idxmax()], kept) < NEXT_ELECTRODE
    assert (table(subject, "ramoser2000", "peaks")["near_hand_areas"] == 100).all()


def test_a_spoiled_trial_turns_the_filters_less_under_the_robust_average(subject):
    angles = table(subject, "ramoser2000", "artefact").groupby("average")["angle"].mean()
    assert angles["median"] < angles["mean"]


def test_lugger_errs_more_in_the_window_that_starts_before_the_erd(subject):
    errors = table(subject, "lugger1998", "windows", features="band").set_index("start_s")["error"]
    assert errors[0] > errors[0.5:3].mean()


def test_all_components_classify_as_the_original_features_do(subject):
    """LDA is invariant under rotation and reordering."""
    for name, dim in {"aar": 12, "band": 16}.items():
        splits = table(subject, "lugger1998", "splits", features=name, selection="all", classifier="lda")
        curves = table(subject, "lugger1998", "curves", features=name, dim=dim)
        assert curves["error"].tolist() == pytest.approx([100 - mean_accuracy(splits)] * 5)
