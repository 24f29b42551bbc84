"""Rates, clocks, and the origins that events count from."""

from dataclasses import replace

import mne
import numpy as np
import pytest
import pyxdf

from bci_classics.errors import InputError
from tests.writers.binary import xdf_bytes
from tests.writers.columns import NAMING_FORMATS, columns_of, write_columns
from tests.writers.formats import entry, mne_raw, save_table, xdf_streams
from tests.writers.reading import assert_is_sample, load, read, ways_out
from tests.writers.sample import make_sample

FAST = make_sample(n_trials=6, rate_hz=250, channels=("C3", "C4"))
SAMPLES = np.arange(len(FAST.trigger))


def humming(hum_hz):
    return replace(FAST, signal_uv=(FAST.signal_uv + 5 * np.sin(2 * np.pi * hum_hz * FAST.times_s)).round(2))


def stamped(name, sample, stamps_s, folder, kept=slice(None)):
    """A file whose cues are stamped by the same clock as its samples."""
    path = folder / f"run.{name}"
    if name == "xdf":
        eeg, cues = xdf_streams(sample)
        eeg |= {"times": stamps_s[kept], "values": eeg["values"][kept]}
        path.write_bytes(xdf_bytes([eeg, cues | {"times": stamps_s[sample.cues]}]))
    else:
        rows = np.vstack([stamps_s, *columns_of(sample).values()]).T[kept].tolist()
        save_table(path, [("time", *columns_of(sample)), *rows])
    return entry(path)


@pytest.mark.parametrize("name", ["csv", "xdf"])
@pytest.mark.parametrize(("pace", "hum_hz"), [(1.08, 0), (1.1, 50), (0.64, 50), (0.9, 60)])
def test_a_rate_from_receive_times_is_right_or_doubted(name, pace, hum_hz, tmp_path):
    sample = humming(hum_hz)
    stamps_s = 1.6e9 + (SAMPLES // 10 * 10 * pace + SAMPLES % 10 / 20) / 250
    keys = stamped(name, sample, stamps_s, tmp_path)
    recording = read(**keys)
    if name == "xdf" and hum_hz:
        assert recording.rate_hz == 250
    else:
        assert {"rate": 250} in ways_out(recording.doubts[0])
    mended = read(**keys, rate=250)
    assert (mended.rate_hz, mended.doubts, mended.breaks) == (250, (), ())
    np.testing.assert_allclose(mended.marker_samples, sample.cues, atol=10)


def test_a_clock_that_rate_overrules_still_shows_pauses_and_places_its_own_events(tmp_path):
    stamps_s = 1.6e9 + 1.1 * FAST.times_s + 60 * (SAMPLES >= 5000)
    events = save_table(tmp_path / "cues.csv", zip(stamps_s[FAST.cues], FAST.codes, strict=True))
    recording = read(**stamped("csv", FAST, stamps_s, tmp_path), rate=250, events_file=str(events))
    assert_is_sample(recording, FAST)
    assert recording.breaks == (5000,)


@pytest.mark.parametrize("name", NAMING_FORMATS)
def test_mains_hum_shows_a_wrong_rate_and_lets_the_config_overrule_it(name, tmp_path):
    sample = humming(50)
    keys = write_columns(name, columns_of(sample), 200, tmp_path)
    (doubt,) = read(**keys).doubts
    mended = read(**keys | ways_out(doubt)[0])
    assert_is_sample(mended, sample)
    assert mended.doubts == ()


@pytest.mark.parametrize("hum_hz", [50, 60, 100, 120, 180, 11])
def test_hum_at_its_place_its_harmonics_and_rhythms_are_no_doubt(hum_hz, tmp_path):
    assert read(**write_columns("npy", columns_of(humming(hum_hz)), 250, tmp_path)).doubts == ()


def late_steps(rng):
    return np.cumsum((rng.random(len(SAMPLES)) < 0.003) * rng.uniform(0.002, 0.006, len(SAMPLES)))


SOUND_DELAYS_S = {
    "late steps": late_steps,
    "wander": lambda rng: 0.04 * np.sin(FAST.times_s / 15) + rng.normal(0, 0.0002, len(SAMPLES)),
    "jitter": lambda rng: rng.normal(0, 0.002, len(SAMPLES)),
    "a stall that catches up": lambda rng: np.where(SAMPLES > 2600, (3200 - SAMPLES).clip(0) / 260, 0),
}


@pytest.mark.parametrize("name", ["csv", "xdf"])
@pytest.mark.parametrize("delay", SOUND_DELAYS_S)
def test_sound_stamps_are_not_cut_into_pieces(name, delay, tmp_path):
    stamps_s = 900 + FAST.times_s + SOUND_DELAYS_S[delay](np.random.default_rng(0))
    recording = read(**stamped(name, FAST, stamps_s, tmp_path))
    assert (recording.breaks, recording.doubts) == ((), ())
    assert recording.rate_hz == pytest.approx(250, rel=0.01)
    np.testing.assert_allclose(recording.marker_samples, FAST.cues, atol=3)


def test_a_pause_breaks_the_stream_where_pyxdf_does(tmp_path):
    stamps_s = (
        900 + FAST.times_s + 30 * (SAMPLES >= 5000) + SOUND_DELAYS_S["jitter"](np.random.default_rng(0))
    )
    keys = stamped("xdf", FAST, stamps_s, tmp_path)
    segments = pyxdf.load_xdf(keys["path"])[0][0]["info"]["segments"]
    assert read(**keys).breaks == tuple(start for start, _ in segments[1:]) == (5000,)


def test_a_stream_that_lost_most_of_its_samples_is_refused_for_that(tmp_path):
    keys = stamped("xdf", FAST, 900 + FAST.times_s, tmp_path, kept=SAMPLES % 10 < 4)
    with pytest.raises(InputError, match="60% of the samples are missing"):
        load(keys)


def test_a_marker_whose_time_occurs_twice_is_left_out(tmp_path):
    recording = read(**stamped("xdf", FAST, 900 + FAST.times_s - 6 * (SAMPLES >= 5000), tmp_path))
    assert (recording.breaks, recording.marker_samples.tolist()) == (
        (5000,),
        FAST.cues[[0, 1, 4, 5]].tolist(),
    )
    assert "go back 1 time" in recording.doubts[0]


@pytest.fixture
def cropped(sample, tmp_path):
    """Its first sample has the number 128."""
    raw = mne.io.RawArray(mne_raw(sample).get_data(), mne_raw(sample).info, 128, verbose="error")
    raw.save(tmp_path / "run_raw.fif", verbose="error")
    return tmp_path / "run_raw.fif"


@pytest.mark.parametrize("file", ["events.npy", "run-eve.fif", "run.eve", "run-eve.txt"])
def test_mne_s_events_count_from_before_the_first_sample(cropped, sample, file):
    events, path = (
        np.column_stack([sample.cues + 128, 0 * sample.cues, sample.codes]),
        cropped.with_name(file),
    )
    np.save(path, events) if path.suffix == ".npy" else mne.write_events(path, events, verbose="error")
    keys = {"events_file": str(path), "onset_unit": "samples"}
    assert_is_sample(read(cropped, **keys), sample)
    assert read(cropped, **keys, onset_origin="start").marker_samples[0] == sample.cues[0] + 128


@pytest.mark.parametrize(("column", "scale"), [("sample", 1), ("onset", 1 / 64)])
def test_onsets_that_fit_two_origins_are_a_doubt(cropped, sample, column, scale):
    rows = [(column, "code"), *zip((sample.cues + 128) * scale, sample.codes, strict=True)]
    events = str(save_table(cropped.with_name("cues.csv"), rows))
    mended = read(cropped, events_file=events, **ways_out(read(cropped, events_file=events).doubts[0])[0])
    assert_is_sample(mended, sample)
    assert mended.doubts == ()
