"""Cues are neither merged nor invented."""

from dataclasses import replace

import edfio
import numpy as np
import pytest

from tests.data.builders import drops
from tests.writers.binary import xdf_bytes
from tests.writers.columns import NAMING_FORMATS, columns_of, write_columns
from tests.writers.formats import WRITERS, edf_signals, xdf_streams
from tests.writers.reading import assert_is_sample, load, markers_of, read, ways_out


@pytest.mark.parametrize("name", NAMING_FORMATS)
def test_the_edge_of_a_pulse_is_no_cue(name, sample, tmp_path):
    trigger = np.zeros(1792)
    trigger[100:110], trigger[500:510], trigger[900:910], trigger[1300:1310] = 1, 3, 3, 3
    trigger[510], trigger[899] = 1, 2
    recording = read(**write_columns(name, columns_of(sample) | {"Trigger": trigger}, 64, tmp_path))
    assert markers_of(recording) == [(100, "1"), (500, "3"), (900, "3"), (1300, "3")]
    assert any("2 brief value(s) of Trigger" in note for note in recording.notes)


@pytest.mark.parametrize(
    ("idle", "pulse", "markers"), [(0, [1, 3, 3, 3], "13"), (0, [1, 2], "12"), (3, [1], "13"), (0, [2], "2")]
)
def test_a_code_of_one_sample_that_is_meant_stays(idle, pulse, markers, sample, tmp_path):
    trigger = np.full(1792, idle)
    trigger[sample.cues[:, None] + np.arange(len(pulse))] = pulse
    recording = read(**write_columns("npy", columns_of(sample) | {"Trigger": trigger}, 64, tmp_path))
    assert "".join(recording.marker_names).removeprefix(str(idle)) == markers * 4


@pytest.mark.parametrize("name", NAMING_FORMATS)
@pytest.mark.parametrize("first", [0, 1])
def test_labels_on_every_row_are_a_doubt_whose_way_out_parts_the_trials(name, first, sample, tmp_path):
    labels = np.array([1, 1, 0, 1, 0, 0, 1]) + first
    keys = write_columns(name, columns_of(sample) | {"Trigger": labels.repeat(256)}, 64, tmp_path)
    (doubt,) = read(**keys).doubts
    mended = read(**keys | ways_out(doubt)[0])
    assert markers_of(mended) == [(256 * trial, str(label)) for trial, label in enumerate(labels)]
    assert mended.doubts == ()


def test_labels_that_are_held_between_rests_are_no_doubt(sample, tmp_path):
    held = np.repeat([0, 1, 0, 1, 0, 2, 0, 2, 0], [128, 256, 128, 256, 128, 256, 256, 256, 128])
    recording = read(**write_columns("npy", columns_of(sample) | {"Trigger": held}, 64, tmp_path))
    assert (recording.marker_names, recording.doubts) == (tuple("1122"), ())


def test_equal_markers_in_a_stream_that_states_a_rate_are_separate(sample, tmp_path):
    eeg, cues = xdf_streams(sample)
    (tmp_path / "run.xdf").write_bytes(xdf_bytes([eeg, cues | {"rate": 100, "values": np.ones((4, 1))}]))
    for keys in ({}, {"markers": "Cues"}):
        assert markers_of(read(tmp_path / "run.xdf", **keys)) == [(cue, "1") for cue in sample.cues]


@pytest.mark.parametrize("name", ["gdf2", "fif", "brainvision"])
def test_two_cues_within_a_moment_are_at_most_one_trial(name, sample, tmp_path):
    cues, codes = (
        np.r_[sample.cues, sample.cues[:2] + 3],
        np.r_[sample.codes, sample.codes[0], 1539 - sample.codes[1]],
    )
    order = np.argsort(cues)
    loaded = load(
        WRITERS[name](replace(sample, cues=cues[order], codes=codes[order]), tmp_path), trial_length=4
    )
    assert drops(loaded) == {"repeat of an earlier trial": 1, "two classes at one cue": 2}


def test_annotations_that_lack_some_of_the_trigger_s_cues_are_a_doubt(sample, tmp_path):
    trigger = edfio.EdfSignal(sample.trigger * 1.0, 64, label="Trigger", physical_range=(-1000, 1000))
    first = edfio.EdfAnnotation(2, None, str(sample.codes[0]))
    edfio.Edf([*edf_signals(sample), trigger], annotations=[first]).write(tmp_path / "run.edf")
    assert_is_sample(read(tmp_path / "run.edf", **ways_out(read(tmp_path / "run.edf").doubts[0])[0]), sample)


def test_nihon_kohden_s_time_stamps_are_onsets_and_no_markers(sample, tmp_path):
    marks = [edfio.EdfAnnotation(1.25, None, "cue" + "_" * 20), edfio.EdfAnnotation(3, None, "+1.0")]
    content = edfio.Edf(edf_signals(sample), annotations=marks).to_bytes()
    written = b"\x14\x14\0+1.25\x14cue" + b"_" * 20 + b"\x14"
    stray = b"\x14\x14+1.250000\x14cue\x14".ljust(len(written), b"\0")
    assert written in content
    (tmp_path / "run.edf").write_bytes(content.replace(written, stray))
    assert markers_of(read(tmp_path / "run.edf")) == [(80, "cue"), (192, "1")]
