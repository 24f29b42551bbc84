"""Only what has evidence counts as EEG, and what is left out is named."""

import numpy as np
import pytest

from bci_classics.errors import InputError
from tests.writers.binary import xdf_bytes
from tests.writers.columns import NAMING_FORMATS, columns_of, write_columns
from tests.writers.formats import entry, save_table, xdf_streams
from tests.writers.reading import assert_is_sample, eeg_of, load, read, ways_out
from tests.writers.sample import make_sample


def noise(sample, n_rows=1):
    return np.random.default_rng(1).normal(0, 9, (n_rows, len(sample.trigger))).round(2)


@pytest.mark.parametrize("name", NAMING_FORMATS)
def test_a_word_among_sites_is_left_out_until_the_config_calls_it_eeg(name, sample, tmp_path):
    strangers = ("pos_x", "goal", "X1", "joystick")
    columns = columns_of(sample) | dict(zip(strangers, noise(sample, 4), strict=True))
    keys = write_columns(name, columns, 64, tmp_path)
    recording = read(**keys)
    assert_is_sample(recording, sample)
    assert any(", ".join(strangers) in note for note in recording.notes)
    assert eeg_of(read(**keys, eeg_channels=["c3", 3, "goal"]))[0] == ("C3", "C4", "goal")
    assert load(keys, positions={"goal": [0.2, 0.2]}).trials.channels == (*sample.channels, "goal")


def test_electrodes_outside_the_standard_stay_and_a_bare_number_is_pointed_out(sample, tmp_path):
    others = ("CB1", "CFC3", "M2", "E17", "Ch9")
    keys = write_columns(
        "csv", columns_of(sample) | dict(zip(others, noise(sample, 5), strict=True)), 64, tmp_path
    )
    loaded = load(keys)
    assert loaded.trials.channels == (*sample.channels, *others)
    assert ways_out(loaded.doubts[0]) == [{"exclude_channels": ["Ch9"]}]
    assert load(keys, exclude_channels=["Ch9"]).doubts == ()


def test_an_eye_channel_that_only_the_config_knows_is_in_microvolts(sample, tmp_path):
    keys = write_columns("fif", columns_of(sample) | {"hor": noise(sample)[0]}, 64, tmp_path)
    assert load(keys, eog_channels=["hor"]).trials.eog_uv.std() == pytest.approx(9, rel=0.1)


@pytest.mark.parametrize("suffix", ["csv", "npy"])
@pytest.mark.parametrize("has_marker", [True, False])
@pytest.mark.parametrize(
    ("n_eeg", "first", "counter", "clock"), [(4, 1, 0, 13), (8, 0, 15, 17), (8, 1, 0, 22), (16, 1, 0, 30)]
)
def test_brainflow_s_layouts_need_no_header(tmp_path, suffix, has_marker, n_eeg, first, counter, clock):
    sample = make_sample(2, 64, tuple(str(first + 1 + row) for row in range(n_eeg)))
    values = noise(sample, clock + 2)
    values[first : first + n_eeg], values[counter] = sample.signal_uv, np.arange(values.shape[1]) % 256
    values[clock], values[clock + 1] = 1.7e9 + sample.times_s, sample.trigger
    values, path = values[: clock + 1 + has_marker], tmp_path / f"run.{suffix}"
    np.save(path, values) if suffix == "npy" else np.savetxt(path, values.T, "%.6f", "\t")
    recording = read(path)
    assert (eeg_of(recording)[0], recording.rate_hz) == (sample.channels, 64)
    assert recording.marker_samples.tolist() == sample.cues.tolist() * has_marker
    assert "BrainFlow's layout" in recording.notes[0]


@pytest.mark.parametrize("suffix", ["csv", "xdf"])
def test_the_unicorn_s_layout_needs_no_names(tmp_path, suffix):
    sample = make_sample(2, 64, tuple("12345678"))
    values, path = np.vstack([sample.signal_uv, noise(sample, 9)]), tmp_path / f"run.{suffix}"
    values[15], values[16] = np.arange(values.shape[1]) + 1, 1
    values[16, 50:60] = 0
    stream = xdf_streams(sample)[0] | {"channels": (), "values": values.T}
    path.write_bytes(xdf_bytes([stream])) if suffix == "xdf" else save_table(path, values.T)
    recording = read(path, rate=64)
    assert (eeg_of(recording)[0], recording.bad_spans) == (sample.channels, ((50, 60),))


def test_an_old_ganglion_file_has_four_channels_before_its_sensors(sample, tmp_path):
    rows = [(index % 200, *values, "12:00:01.250") for index, values in enumerate(noise(sample, 7).T)]
    recording = read(save_table(tmp_path / "run.txt", rows, ", ", "%OpenBCI Raw EEG Data\n"), rate=200)
    assert recording.kinds == ("other", *["eeg"] * 4, *["other"] * 4)


def test_columns_without_any_evidence_are_a_doubt_and_a_unix_time_is_a_clock(sample, tmp_path):
    rows = np.vstack([1.7e12 + 1000 * sample.times_s, sample.signal_uv, sample.trigger]).T
    keys = entry(save_table(tmp_path / "run.csv", rows))
    loaded = load(keys)
    assert (loaded.trials.channels, loaded.trials.rate_hz, len(loaded.trials)) == (("2", "3", "4"), 64, 4)
    assert (
        load(keys | ways_out(loaded.doubts[0])[1]).doubts
        == load(keys | {"channels": sample.channels}).doubts
        == ()
    )


def test_a_stream_of_another_sensor_is_no_eeg(sample, tmp_path):
    eeg, cues = xdf_streams(sample)
    motion = eeg | {"name": "Wrist", "type": "Accelerometer", "channels": ()}
    (tmp_path / "run.xdf").write_bytes(xdf_bytes([motion, cues]))
    with pytest.raises(InputError, match=r"no EEG stream, only Wrist \(Accelerometer\)"):
        read(tmp_path / "run.xdf")
    assert read(tmp_path / "run.xdf", signal="Wrist").kinds == ("eeg",) * 3
    (tmp_path / "run.xdf").write_bytes(xdf_bytes([motion, eeg | {"type": "ExG"}, cues]))
    assert_is_sample(read(tmp_path / "run.xdf"), sample)
