"""Every way in which a file records a break, a loss or saturation."""

from dataclasses import replace

import edfio
import numpy as np
import pybv
import pytest
from scipy.io import loadmat, savemat

from tests.data.builders import drops
from tests.writers.binary import bci2000_bytes, gdf_bytes, neuroscan_bytes
from tests.writers.columns import NAMING_FORMATS, columns_of, write_columns
from tests.writers.formats import WRITERS, edf_signals, entry, save_table
from tests.writers.reading import assert_is_sample, load, markers_of, read, ways_out

COUNTS = {
    "rising": lambda n: n + 1,
    "wrapping": lambda n: (n + 77) % 256,
    "in twos": lambda n: 2 * n % 256,
    "to 128": lambda n: n % 129,
    "of packets": lambda n: n // 2 % 100,
}


@pytest.mark.parametrize(
    ("name", "count"), [*((name, "wrapping") for name in NAMING_FORMATS), *(("npy", each) for each in COUNTS)]
)
def test_a_counter_shows_lost_samples_and_keeps_later_events_in_place(name, count, sample, tmp_path):
    columns = columns_of(sample) | {"Counter": COUNTS[count](np.arange(1792))}
    kept = np.r_[:420, 450:900, 902:1792]
    keys = write_columns(name, {label: values[kept] for label, values in columns.items()}, 64, tmp_path)
    events = save_table(tmp_path / "cues.csv", zip(sample.cues / 64, sample.codes, strict=True))
    recording = read(**keys, events_file=str(events))
    assert recording.breaks == (420, 870)
    assert kept[recording.marker_samples].tolist() == sample.cues.tolist()
    assert "32 samples are missing in 2 place" in recording.notes[0]
    assert read(**keys, max_gap=0.04).breaks == (420,)


@pytest.mark.parametrize("count", COUNTS)
def test_a_counter_that_only_wraps_is_no_break(count, sample, tmp_path):
    keys = write_columns(
        "npy", columns_of(sample) | {"Counter": COUNTS[count](np.arange(1792))}, 64, tmp_path
    )
    assert read(**keys).breaks == ()


def test_a_jump_in_every_round_of_a_counter_is_no_loss(sample, tmp_path):
    columns = columns_of(sample) | {"Counter": np.resize(np.r_[0, np.arange(101, 201).repeat(2)], 1792)}
    assert read(**write_columns("npy", columns, 64, tmp_path)).breaks == ()


def test_a_counter_that_starts_anew_is_a_break(sample, tmp_path):
    columns = columns_of(sample) | {"Counter": np.r_[:700, :300, :792]}
    assert read(**write_columns("npy", columns, 64, tmp_path)).breaks == (700, 1000)


def test_samples_that_repeat_their_count_are_not_used(sample, tmp_path):
    columns = columns_of(sample) | {"Counter": np.r_[:600, 599, 599, 600:1790] % 256}
    assert read(**write_columns("npy", columns, 64, tmp_path)).bad_spans == ((600, 602),)


def test_frequent_short_losses_can_be_joined(sample, tmp_path):
    columns, kept = columns_of(sample) | {"Sample Index": np.arange(1792) % 256}, np.arange(1792) % 500 != 300
    keys = write_columns("csv", {label: values[kept] for label, values in columns.items()}, 64, tmp_path)
    mended = load(keys | ways_out(read(**keys).doubts[0])[0])
    assert (len(mended.trials), mended.trials.length_s, mended.doubts) == (4, 4, ())


@pytest.mark.parametrize("name", ["csv", "bdf", "xdf"])
@pytest.mark.parametrize(("flag", "usual"), [("Validation", 1), ("INTERPOLATED", 0), ("EEG.Interpolated", 0)])
def test_flagged_samples_cost_their_trial(name, flag, usual, sample, tmp_path):
    flags = np.full(1792, usual)
    flags[600:603] = 1 - usual
    keys = write_columns(name, columns_of(sample) | {flag: flags}, 64, tmp_path)
    assert drops(load(keys)) == {"marked bad in the file": 1}


def railed(name, sample, folder):
    """Three samples of the second trial at the lowest value that the file can hold."""
    digital = np.round(sample.signal_uv * 100)
    digital[1, 600:603] = -32767 if name == "gdf" else -32768
    path, spoiled = folder / f"run.{name}", replace(sample, signal_uv=digital / 100)
    if name in ("edf", "bdf"):
        return WRITERS[name](spoiled, folder)
    if name == "vhdr":
        described = {
            "sfreq": 64,
            "ch_names": list(sample.channels),
            "fname_base": "run",
            "folder_out": folder,
        }
        events = np.column_stack([sample.cues, sample.codes])
        pybv.write_brainvision(
            data=0 * digital, events=events, fmt="binary_int16", resolution=0.01, **described
        )
        digital.T.astype("<i2").tofile(folder / "run.eeg")
        return entry(path, "Stimulus/S{}")
    if name == "npz":
        np.savez(path, eeg=digital.astype(np.int16), stim=sample.trigger)
        return entry(path, rate=64, markers="stim")
    if name == "txt":
        spoiled.signal_uv[1, 600:603] = -187500.02
        return WRITERS["openbci"](spoiled, folder)
    states = {"StimulusCode": sample.trigger}
    makers = {
        "gdf": gdf_bytes,
        "cnt": neuroscan_bytes,
        "dat": lambda *_, digital: bci2000_bytes(sample, states, digital),
    }
    path.write_bytes(makers[name](sample, digital=digital))
    return entry(path)


@pytest.mark.parametrize("name", ["edf", "bdf", "gdf", "vhdr", "cnt", "dat", "npz", "txt"])
def test_a_moment_at_the_limit_of_the_range_is_saturation(name, sample, tmp_path):
    keys = railed(name, sample, tmp_path)
    assert drops(load(keys)) == {"flat or saturated": 1}
    assert drops(load(keys, artefacts={"max_flat": None, "max_peak_ratio": None})) == {}


def test_a_range_that_is_fitted_to_the_data_is_no_saturation(sample, tmp_path):
    signals = [edfio.EdfSignal(row, 64, label=name) for name, row in columns_of(sample).items()]
    edfio.Edf(signals).write(tmp_path / "run.edf")
    assert read(tmp_path / "run.edf").saturated == ()


def test_biosemi_reports_a_pause_and_a_loose_cms_in_its_status(sample, tmp_path):
    status = sample.trigger + 2**20
    status[640:704] += 2**16
    status[1100:1110] -= 2**20
    channel = edfio.BdfSignal(status * 1.0, 64, label="Status", physical_range=(-(2**23), 2**23 - 1))
    edfio.Bdf([*edf_signals(sample, edfio.BdfSignal), channel]).write(tmp_path / "run.bdf")
    recording = read(tmp_path / "run.bdf")
    assert_is_sample(recording, sample)
    assert (recording.breaks, recording.bad_spans) == ((640,), ((1100, 1110),))


def test_an_edf_that_calls_itself_continuous_breaks_where_its_records_jump(sample, tmp_path):
    content = edfio.Edf(edf_signals(sample), annotations=[edfio.EdfAnnotation(2, None, "cue")]).to_bytes()
    for second in range(10, 28):
        content = content.replace(b"+%d\x14\x14" % second, b"+%d\x14\x14" % (second + 50))
    (tmp_path / "run.edf").write_bytes(content)
    assert read(tmp_path / "run.edf").breaks == (640,)


@pytest.mark.parametrize("name", ["gdf2", "fif", "edf"])
@pytest.mark.parametrize("rejected_at", [448, 576, 890])
def test_a_rejection_without_a_duration_costs_its_own_trial(name, rejected_at, sample, tmp_path):
    samples, codes = np.r_[sample.cues - 128, rejected_at, sample.cues], np.r_[[768] * 4, 1023, sample.codes]
    loaded = load(WRITERS[name](replace(sample, cues=samples, codes=codes), tmp_path))
    assert drops(loaded) == {"marked bad in the file": 1}
    assert [769 + (label == "right_hand") for label in loaded.trials.labels] == sample.codes[
        [0, 2, 3]
    ].tolist()


def test_a_gdf_rejection_lasts_until_its_end_marker(sample, tmp_path):
    (tmp_path / "run.gdf").write_bytes(gdf_bytes(sample, events=[(100, 1023, 0), (900, 0x83FF, 0)]))
    assert read(tmp_path / "run.gdf").bad_spans == ((100, 900),)


def test_eeglab_s_numeric_boundary_is_a_break(sample, tmp_path):
    joined = replace(sample, cues=np.r_[sample.cues, 500], codes=np.r_[sample.codes, -99])
    recording = read(**WRITERS["eeglab"](joined, tmp_path))
    assert (recording.breaks, len(markers_of(recording))) == ((500,), 4)


def test_epochs_that_are_marked_for_rejection_in_eeglab_are_dropped(sample, tmp_path):
    keys = WRITERS["eeglab_epochs"](sample, tmp_path)
    variables = {name: value for name, value in loadmat(keys["path"]).items() if not name.startswith("__")}
    savemat(keys["path"], variables | {"reject": {"rejmanual": [0, 0, 1, 0]}}, appendmat=False)
    assert drops(load(keys)) == {"marked bad in the file": 1}


@pytest.mark.parametrize("name", ["fif", "edf", "bids"])
def test_a_bad_mark_without_a_duration_costs_its_trial(name, sample, tmp_path):
    marked = replace(sample, cues=np.r_[sample.cues, 600], codes=np.r_[sample.codes.astype(str), ["BAD_pop"]])
    assert drops(load(WRITERS[name](marked, tmp_path))) == {"marked bad in the file": 1}


def test_a_dc_correction_in_brainvision_is_a_break(sample, tmp_path):
    keys = WRITERS["brainvision"](sample, tmp_path)
    with (tmp_path / "run.vmrk").open("a") as file:
        file.write("Mk9=DC Correction,,501,1,0\n")
    assert read(**keys).breaks == (500,)


def test_a_block_that_is_rejected_in_neuroscan_is_not_used(sample, tmp_path):
    content = bytearray(neuroscan_bytes(sample))
    # The last two events become the start and the end of a rejected block.
    content[-2 * 19 + 3], content[-19 + 3] = 0xC0, 0xD0
    (tmp_path / "run.cnt").write_bytes(content)
    assert read(tmp_path / "run.cnt").bad_spans == (tuple(sample.cues[2:]),)


def test_bci2000_s_samples_while_it_is_suspended_are_not_used(sample, tmp_path):
    states = {"Running": np.arange(1792) < 1700, "StimulusCode": sample.trigger}
    (tmp_path / "run.dat").write_bytes(bci2000_bytes(sample, states))
    assert read(tmp_path / "run.dat").bad_spans == ((1700, 1792),)
