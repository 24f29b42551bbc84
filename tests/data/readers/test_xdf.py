import gzip

import numpy as np
import pytest

from bci_classics.errors import InputError
from tests.writers.binary import xdf_bytes
from tests.writers.formats import xdf_streams
from tests.writers.reading import assert_is_sample, markers_of, read


@pytest.fixture
def read_streams(tmp_path):
    def write_and_read(streams, **keys):
        (tmp_path / "run.xdf").write_bytes(xdf_bytes(streams))
        return read(tmp_path / "run.xdf", **keys)

    return write_and_read


def test_markers_follow_a_clock_that_drifts_and_jitters(sample, read_streams):
    eeg, cues = xdf_streams(sample, start_s=0)
    jitter_s = np.random.default_rng(0).normal(0, 0.01, len(eeg["times"]))
    recording = read_streams(
        [eeg | {"times": eeg["times"] * 1.01 + jitter_s}, cues | {"times": cues["times"] * 1.01}]
    )
    assert_is_sample(recording, sample)
    assert recording.breaks == ()


def test_lost_samples_are_a_break_and_a_marker_among_them_is_left_out(sample, read_streams):
    eeg, cues = xdf_streams(sample)
    kept = np.r_[:570, 590:1792]
    recording = read_streams([eeg | {"times": eeg["times"][kept], "values": eeg["values"][kept]}, cues])
    assert recording.breaks == (570,)
    assert recording.marker_samples.tolist() == [128, 1024 - 20, 1472 - 20]
    assert "20 samples are missing in 1 place" in recording.notes[0]
    assert "1 marker(s) lie in a gap" in recording.notes[1]


def test_a_second_eeg_stream_needs_a_choice(sample, read_streams):
    eeg, cues = xdf_streams(sample)
    streams = [eeg | {"name": "Filtered", "values": eeg["values"] / 2}, eeg, cues]
    with pytest.raises(InputError, match=r"Filtered, Amp\. Name the EEG with `signal`"):
        read_streams(streams)
    assert_is_sample(read_streams(streams, signal="amp"), sample)


def test_streams_that_repeat_each_other_s_markers_need_a_choice(sample, read_streams):
    eeg, cues = xdf_streams(sample)
    streams = [eeg, cues | {"name": "Echo", "times": cues["times"] + 0.1}, cues]
    with pytest.raises(InputError, match="count each cue twice"):
        read_streams(streams)
    assert_is_sample(read_streams(streams, markers="Cues"), sample)


@pytest.mark.parametrize("is_regular", [False, True])
def test_a_stream_of_numbers_can_hold_the_markers(sample, read_streams, is_regular):
    eeg, cues = xdf_streams(sample)
    cues["values"] = sample.codes[:, None]
    if is_regular:
        cues |= {"rate": 64, "times": eeg["times"], "values": sample.trigger[:, None]}
    assert_is_sample(read_streams([eeg, cues], markers="Cues"), sample)


def test_a_compressed_file_is_read(sample, tmp_path):
    (tmp_path / "run.xdfz").write_bytes(gzip.compress(xdf_bytes(xdf_streams(sample))))
    assert_is_sample(read(tmp_path / "run.xdfz"), sample)


def test_a_chunk_that_pyxdf_would_skip_is_refused(sample, tmp_path):
    content = xdf_bytes(xdf_streams(sample))
    (tmp_path / "run.xdf").write_bytes(content.replace(b"\4\3\0\0\x00770", b"\7\3\0\0\x00770"))
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path / "run.xdf")


def test_a_real_file_has_its_cues_two_seconds_apart(shared_data):
    recording = read(shared_data / "lab-files/gtec.xdf")
    cues = [sample for sample, name in markers_of(recording) if name.startswith("switch")]
    assert (len(cues), recording.kinds, recording.breaks) == (50, ("eeg",) * 16, ())
    assert np.median(np.diff(cues)) / recording.rate_hz == pytest.approx(2, abs=0.02)
