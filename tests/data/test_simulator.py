from functools import cache

import numpy as np
import pytest
from scipy.stats import ttest_ind
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import cross_val_score

from bci_classics.data.loading import load_trials
from bci_classics.data.simulator import planted_truth
from tests.data.builders import subjects_of


def simulated(subject_id, seed=0):
    return load_trials(subjects_of(".", {"dataset": "simulated", "ids": [subject_id]})[0], seed).trials


cached = cache(simulated)


@pytest.fixture(scope="module", autouse=True)
def _free_memory():
    yield
    cached.cache_clear()


def second(trials, values, start_s):
    """(trials, ..., 128): one second of each trial."""
    return np.array([values[..., cue + round(start_s * 128) :][..., :128] for cue in trials.cues])


def bipolar_power(trials, site, start_s):
    """(trials, frequencies), in steps of 1 Hz."""
    front, back = (trials.signal_uv[trials.channels.index(row + site[1])] for row in ("FC", "CP"))
    return np.abs(np.fft.rfft(second(trials, front - back, start_s))) ** 2


def accuracy(features, trials):
    hands = trials.labels != "feet"
    return 100 * cross_val_score(LinearDiscriminantAnalysis(), features[hands], trials.labels[hands]).mean()


def band_accuracy(trials, start_s):
    spectra = [bipolar_power(trials, site, start_s) for site in ("C3", "C4")]
    powers = [spectrum[:, band].sum(axis=1) for spectrum in spectra for band in (slice(9, 14), slice(18, 28))]
    return accuracy(np.log(powers).T, trials)


def test_design():
    trials = cached("sim01")
    assert trials.sessions.tolist() == ["executed"] * 120 + ["imagined"] * 120 + ["feedback"] * 120
    np.testing.assert_array_equal(trials.feedback, trials.sessions == "feedback")
    np.testing.assert_array_equal(trials.executed, trials.sessions == "executed")
    for run in range(1, 13):
        assert np.unique_counts(trials.labels[trials.runs == run]).counts.tolist() == [10, 10, 10]
    assert (len(trials.channels), trials.rate_hz, trials.length_s) == (64, 128, 4.5)
    assert trials.lead_s().min() >= 2
    assert np.diff(trials.cues).min() >= (4.5 + 2) * 128


def test_signal_depends_on_seed_and_id_alone():
    first = simulated("noise01")
    assert (len(first), set(first.runs), set(first.sessions)) == (90, {1, 2}, {"imagined"})
    np.testing.assert_array_equal(first.signal_uv, simulated("noise01").signal_uv)
    for other in (simulated("noise01", seed=1), simulated("noise02")):
        assert (
            abs(np.corrcoef(np.diff(first.signal_uv[0, :9000]), np.diff(other.signal_uv[0, :9000]))[0, 1])
            < 0.1
        )


def test_the_background_falls_as_one_over_f():
    power = (np.abs(np.fft.rfft(simulated("noise01").signal_uv[:, :25_600].reshape(-1, 512))) ** 2).mean(
        axis=0
    )
    assert np.polyfit(np.log(np.arange(8, 120)), np.log(power[8:120]), 1)[0] == pytest.approx(-1, abs=0.15)


def test_accuracies_are_lifelike():
    strong, weak, none = (band_accuracy(cached(name), 0.25) for name in ("sim01", "sim03", "sim04"))
    assert 40 < none < 60
    assert 65 < weak < strong < 95


def test_neither_the_time_before_the_cue_nor_the_eyes_give_the_class():
    trials = cached("sim01")
    frontal = trials.signal_uv[[trials.channels.index(name) for name in ("AF7", "AF8", "Fpz")]]
    assert 40 < accuracy(second(trials, frontal, 0.25).mean(axis=2), trials) < 60
    assert 40 < band_accuracy(trials, -1) < 60


@pytest.mark.parametrize("subject_id", ["sim01", "sim03"])
def test_power_falls_in_the_planted_bands_at_the_planted_places(subject_id):
    trials = cached(subject_id)
    spectra = sum(np.abs(np.fft.rfft(second(trials, trials.signal_uv, start))) ** 2 for start in (1, 2, 3))
    for source in planted_truth(subject_id).sources:
        own = trials.labels == source.reacts_to
        power = np.log(sum(bipolar_power(trials, source.site, start_s) for start_s in (1, 2, 3)))
        falls = ttest_ind(power[~own], power[own]).statistic
        planted = [frequency for low, high in source.bands_hz for frequency in range(low, high + 1)]
        assert set(np.argsort(falls)[-4:]) <= set(planted)
        loss = (spectra[~own].mean(axis=0) - spectra[own].mean(axis=0))[:, planted].sum(axis=1)
        assert np.linalg.norm(trials.positions[loss.argmax()] - source.position) < 0.25


def test_feedback_deepens_the_fed_back_bands_alone():
    trials, truth = cached("sim01"), planted_truth("sim01")
    for source in truth.sources[:2]:
        power = sum(bipolar_power(trials, source.site, start_s) for start_s in (1, 2, 3))
        for low, high in source.bands_hz:
            band = np.log(power[:, low : high + 1].sum(axis=1))
            own = trials.labels == source.reacts_to
            before, after = (
                band[~own & session].mean() - band[own & session].mean()
                for session in (trials.sessions == "imagined", trials.feedback)
            )
            if (low, high) in truth.feedback_bands_hz:
                assert after > before + 0.25
            elif low > 13:  # The two sides' mu bands overlap.
                assert after < before


def test_the_fed_back_bands_reach_the_paper():
    sim01, noise01 = subjects_of(".", {"dataset": "simulated", "ids": ["sim01", "noise01"]})
    assert sim01.paper_defaults == {"pregenzer1999": {"feedback_bands": [[10, 12], [23, 26]]}}
    assert noise01.paper_defaults == {}
