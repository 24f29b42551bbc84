"""BrainVision, FIF and EEGLAB."""

import mne
import numpy as np
import pytest
from scipy.io import savemat

from bci_classics.data.channels import standard_position
from bci_classics.data.readers.paths import expand_paths, source_files
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings
from tests.writers.formats import WRITERS, mne_raw
from tests.writers.reading import assert_is_sample, eeg_of, markers_of, read
from tests.writers.sample import make_sample


def test_brainvision_names_the_file_that_it_lacks(sample, tmp_path):
    entry = WRITERS["brainvision"](sample, tmp_path)
    (tmp_path / "run.vmrk").unlink()
    assert '"run.vmrk" is missing' in read(**entry).doubts[0]
    (tmp_path / "run.eeg").unlink()
    with pytest.raises(InputError, match=r'needs "run\.eeg" beside it'):
        read(**entry)


def test_a_brainvision_pause_is_a_break_and_a_bad_interval_is_marked(sample, tmp_path):
    entry = WRITERS["brainvision"](sample, tmp_path)
    with (tmp_path / "run.vmrk").open("a") as file:
        file.write("Mk8=Bad Interval,Userdefined,301,20,0\nMk9=New Segment,,501,1,0\n")
    recording = read(**entry)
    assert (recording.breaks, recording.bad_spans) == ((500,), ((300, 320),))


def test_fif_types_bad_channels_and_joins_are_kept(sample, tmp_path):
    raw = mne.concatenate_raws([mne_raw(sample), mne_raw(sample)], verbose="error")
    raw.set_channel_types({"Cz": "eog"})
    raw.info["bads"] = ["C4"]
    raw.save(tmp_path / "run_raw.fif.gz", verbose="error")
    recording = read(tmp_path / "run_raw.fif.gz")
    assert (recording.kinds, recording.breaks) == (("eeg", "eog", "other"), (1792,))
    assert recording.notes == ("Channel C4 is not used: the file marks it as bad.",)


def test_microvolts_stored_as_volts_are_recognised(sample, tmp_path):
    mne_raw(sample).apply_function(lambda values: values * 1e6).save(
        tmp_path / "run_raw.fif", verbose="error"
    )
    recording = read(tmp_path / "run_raw.fif")
    np.testing.assert_allclose(recording.signal_uv, sample.signal_uv, atol=1e-3)
    assert "taken as microvolts" in recording.notes[0]


def test_a_fif_saved_with_mne_s_default_type_still_has_eeg(sample, tmp_path):
    info = mne.create_info([*sample.channels, "ECG"], 64)
    mne.io.RawArray(sample.signal_uv[[0, 1, 2, 0]], info, verbose="error").save(
        tmp_path / "a_raw.fif", verbose="error"
    )
    recording = read(tmp_path / "a_raw.fif")
    assert recording.kinds == ("eeg", "eeg", "eeg", "other")
    assert "declares no channel as EEG" in recording.notes[0]


def test_a_fif_whose_tags_form_a_loop_is_refused(sample, tmp_path):
    path = tmp_path / WRITERS["fif"](sample, tmp_path)["path"]
    content = path.read_bytes()
    path.write_bytes(content[:48] + (36).to_bytes(4, "big") + content[52:])
    with pytest.raises(InputError, match="points backwards"):
        read(path)


def test_the_parts_of_a_split_fif_are_one_recording(tmp_path):
    long = make_sample(n_trials=20)
    mne_raw(long).save(tmp_path / "run_raw.fif", split_size="1.2MB", verbose="error")
    (settings,) = expand_paths(RecordingSettings(path="*.fif"), tmp_path)
    assert len(source_files(settings)) == len(list(tmp_path.iterdir())) > 2
    assert read(settings.path).signal_uv.shape == long.signal_uv.shape


def test_positions_of_channels_with_a_lab_s_own_names_match_the_standard_ones(tmp_path):
    sites = ("Fz", "Cz", "Pz", "C3", "C4", "T7", "T8", "Oz", "FC3", "CP4")
    raw = mne_raw(make_sample(2, channels=sites)).set_montage("easycap-M1")
    raw.rename_channels({"FC3": "E1", "CP4": "E2"}).save(tmp_path / "run_raw.fif", verbose="error")
    positions = read(tmp_path / "run_raw.fif").positions
    expected = [standard_position("FC3"), standard_position("CP4")]
    np.testing.assert_allclose([positions["E1"], positions["E2"]], expected, atol=0.05)


def test_real_epochs_have_their_cue_half_a_second_into_each_trial(shared_data):
    recording = read(shared_data / "lab-files/openbci-epo.fif")
    assert eeg_of(recording)[0] == ("Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2")
    assert recording.marker_names.count("Left Fist") == recording.marker_names.count("Right Fist") == 25
    assert set(recording.marker_samples - (0, *recording.breaks)) == {125}


@pytest.fixture
def eeglab_pair(sample, tmp_path):
    """As EEGLAB saves it by default: the header in a struct, and the samples in a second file."""
    events = [(cue + 1.0, float(code)) for cue, code in zip(sample.cues, sample.codes, strict=True)]
    header = {"data": "old name.fdt", "srate": 64.0, "nbchan": 3.0, "pnts": 1792.0, "trials": 1.0}
    header["chanlocs"] = np.array([(name,) for name in sample.channels], [("labels", object)])
    header["event"] = np.array([*events, (500.5, "boundary")], [("latency", object), ("type", object)])
    savemat(tmp_path / "run.set", {"EEG": header})
    sample.signal_uv.T.astype("<f4").tofile(tmp_path / "run.fdt")
    return tmp_path / "run.set"


@pytest.mark.parametrize("data_file", ["run.fdt", "old name.fdt"])
def test_eeglab_finds_its_data_file_by_either_name(eeglab_pair, sample, data_file):
    moved = eeglab_pair.with_suffix(".fdt").rename(eeglab_pair.with_name(data_file))
    recording = read(eeglab_pair)
    assert_is_sample(recording, sample)
    assert (recording.breaks, len(markers_of(recording))) == ((500,), 4)
    assert source_files(RecordingSettings(path=str(eeglab_pair))) == [eeglab_pair, moved]


def test_a_cut_eeglab_data_file_is_refused(eeglab_pair):
    eeglab_pair.with_suffix(".fdt").write_bytes(bytes(1200))
    with pytest.raises(InputError, match=r"cut short: it holds 300 of 5,376 values in run\.fdt"):
        read(eeglab_pair)
