"""BAND and AAR features, and the ranking of their components."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter, resample

from bci_classics.evaluation.splits import k_fold
from bci_classics.papers.lugger1998.ranking import Ranking
from bci_classics.papers.lugger1998.settings import Settings
from tests.features.builders import sinusoid, trials_of
from tests.papers.builders import extracted

CUES_S = 60 + 5 * np.arange(20)
N_SAMPLES = 170 * 128


def features_of(signal_uv, rate_hz=128, **keys):
    return extracted("lugger1998", trials_of(signal_uv, CUES_S * rate_hz, rate_hz, ("C3", "C4")), **keys)[0]


@pytest.mark.parametrize("band_filter", ["causal", "zero_phase"])
def test_band_holds_four_powers_for_each_band_and_channel(band_filter):
    signal_uv = np.array([[2, 6], [4, 8]]) @ [sinusoid(10, N_SAMPLES), sinusoid(24, N_SAMPLES)]
    band = features_of(signal_uv, band_filter=band_filter).band
    assert_allclose(band, np.broadcast_to(np.repeat([2, 8, 18, 32], 4), band.shape), rtol=0.02)


@pytest.mark.parametrize("rate_hz", [128, 160, 256])
def test_aar_finds_each_channels_process_of_128_hz_at_any_higher_rate(rate_hz):
    processes = np.array([[0.9, -0.5, 0, 0, 0, 0], [-0.3, 0, 0.3, 0, 0, 0]])
    rng = np.random.default_rng(0)
    signal_uv = [lfilter([1], [1, *-process], rng.normal(size=N_SAMPLES)) for process in processes]
    aar = features_of(resample(signal_uv, 170 * rate_hz, axis=1), rate_hz).aar
    assert_allclose(aar.mean(axis=(0, 1)), processes.ravel(), atol=0.05)


def test_variance_keeps_the_loud_direction_and_angle_and_error_the_informative_one():
    rng, labels = np.random.default_rng(0), np.arange(600) % 2
    values = rng.normal(size=(600, 3)) * [30, 3, 0.5] + np.outer(labels, [0, 0, 2])
    rotation, _ = np.linalg.qr(rng.normal(size=(3, 3)))
    ranking = Ranking.of(values @ rotation, labels, k_fold(labels, 3, 3, rng))
    kept = {name: chosen.tolist() for name, chosen in ranking.selections(Settings()).items()}
    assert kept == {"variance": [0], "angle": [2], "error": [2]}
    statistics = ranking.statistics()
    assert statistics["first_variance"] == pytest.approx(100 * 900 / 910.25, abs=0.3)
    assert statistics["correlation"] > 0.9
