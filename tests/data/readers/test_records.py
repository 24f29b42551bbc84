"""EDF, BDF and GDF."""

import edfio
import mne
import numpy as np
import pytest

from bci_classics.errors import InputError
from tests.writers.binary import gdf_bytes
from tests.writers.formats import WRITERS, edf_signals
from tests.writers.reading import assert_is_sample, eeg_of, markers_of, read


def assert_agrees_with_mne(path):
    ours, theirs = read(path), mne.io.read_raw(path, verbose="error")
    is_known = np.isfinite(ours.signal_uv)
    assert (ours.rate_hz, list(ours.channels)) == (theirs.info["sfreq"], theirs.ch_names)
    np.testing.assert_allclose(ours.signal_uv[is_known], theirs.get_data()[is_known] * 1e6, atol=1e-4)
    samples = np.round(theirs.annotations.onset * ours.rate_hz).astype(int).tolist()
    assert sorted(markers_of(ours)) == sorted(zip(samples, theirs.annotations.description, strict=True))
    return ours


@pytest.mark.parametrize("name", ["edf", "gdf1", "gdf2"])
def test_written_files_agree_with_mne(name, sample, tmp_path):
    assert_agrees_with_mne(WRITERS[name](sample, tmp_path)["path"])


def test_a_real_edf_agrees_with_mne(shared_data):
    assert_agrees_with_mne(shared_data / "physionet/S001/S001R04.edf")


def test_a_real_gdf_agrees_with_mne_and_shows_its_gaps(shared_data):
    is_missing = np.isnan(assert_agrees_with_mne(shared_data / "graz2005/O3VR.gdf").signal_uv)
    assert 0 < is_missing.mean() < 0.01
    assert (is_missing[0] == is_missing[1]).all()


@pytest.mark.parametrize(
    "options", [{"version": 2.51}, {"extra_header": bytes(512)}, {"dtypes": ["<i2", "<f4", "<i4"]}]
)
def test_gdf_as_biosig_writes_it(options, sample, tmp_path):
    (tmp_path / "run.gdf").write_bytes(gdf_bytes(sample, **options))
    assert_is_sample(read(tmp_path / "run.gdf"), sample)


def test_gdf_marks_missing_values_new_segments_and_rejected_trials(sample, tmp_path):
    digital = np.round(sample.signal_uv * 100)
    digital[1, 10:13] = -32768
    events = [(0, 32766, 0), (100, 1023, 50), (640, 32766, 0)]
    (tmp_path / "run.gdf").write_bytes(gdf_bytes(sample, events=events, digital=digital))
    recording = read(tmp_path / "run.gdf")
    assert np.argwhere(np.isnan(recording.signal_uv)).tolist() == [[1, 10], [1, 11], [1, 12]]
    assert (recording.breaks, recording.bad_spans) == ((640,), ((100, 150),))


def test_a_cut_event_table_is_refused(sample, tmp_path):
    (tmp_path / "run.gdf").write_bytes(gdf_bytes(sample)[:-5])
    with pytest.raises(InputError, match=r"cut short.*event table"):
        read(tmp_path / "run.gdf")


def test_discontinuous_edf_has_a_break_and_its_markers_stay_on_their_samples(sample, tmp_path):
    marks = [edfio.EdfAnnotation(2, None, "before"), edfio.EdfAnnotation(20.5, None, "after")]
    content = edfio.Edf(edf_signals(sample), annotations=marks).to_bytes().replace(b"EDF+C", b"EDF+D")
    for second in range(10, 28):
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 50))
    (tmp_path / "run.edf").write_bytes(content.replace(b"+20.5\x14", b"+70.5\x14"))
    recording = read(tmp_path / "run.edf")
    assert recording.breaks == (10 * 64,)
    assert markers_of(recording) == [(2 * 64, "before"), (20.5 * 64, "after")]


def test_an_edf_that_was_never_closed_is_read_with_a_note(sample, tmp_path):
    path = tmp_path / WRITERS["edf"](sample, tmp_path)["path"]
    content = path.read_bytes()
    path.write_bytes(content[:236] + b"-1      " + content[244:])
    recording = read(path)
    assert_is_sample(recording, sample)
    assert "not closed" in recording.notes[0]


def test_channels_at_other_rates_leave_the_eeg_as_it_is(sample, tmp_path):
    trigger = np.zeros(4 * sample.signal_uv.shape[1])
    trigger[4 * sample.cues + 3] = sample.codes
    others = [
        edfio.EdfSignal(trigger, 256, label="Trigger", physical_range=(-32768, 32767)),
        edfio.EdfSignal(np.sin(np.arange(28.0)), 1, label="Sensor", physical_dimension="uV"),
    ]
    edfio.Edf([*edf_signals(sample), *others]).write(tmp_path / "run.edf")
    recording = read(tmp_path / "run.edf")
    assert_is_sample(recording, sample)
    assert "Sensor is not used" in recording.notes[0]


def test_each_channel_is_scaled_by_its_own_unit(sample, tmp_path):
    signals = [
        edfio.EdfSignal(row / scale, 64, label=name, physical_dimension=unit)
        for row, name, (unit, scale) in zip(
            sample.signal_uv, sample.channels, [("uV", 1), ("mV", 1e3), ("V", 1e6)], strict=True
        )
    ]
    edfio.Edf(signals).write(tmp_path / "run.edf")
    np.testing.assert_allclose(eeg_of(read(tmp_path / "run.edf"))[1], sample.signal_uv, atol=0.01)


def test_cues_in_annotations_and_in_the_trigger_channel_count_once(sample, tmp_path):
    trigger = edfio.EdfSignal(sample.trigger * 1.0, 64, label="STI 014", physical_range=(-1000, 1000))
    marks = [
        edfio.EdfAnnotation(cue / 64, None, str(code))
        for cue, code in zip(sample.cues, sample.codes, strict=True)
    ]
    edfio.Edf([*edf_signals(sample), trigger], annotations=marks).write(tmp_path / "run.edf")
    assert len(read(tmp_path / "run.edf").marker_names) == len(sample.cues)
