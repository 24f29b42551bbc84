"""Layouts that labs have, written in the config."""

from dataclasses import replace

import numpy as np
import pytest
from openpyxl import Workbook
from scipy.io import savemat

from bci_classics.errors import InputError
from tests.writers.columns import NAMING_FORMATS, columns_of, write_columns
from tests.writers.formats import WRITERS, save_table
from tests.writers.reading import assert_is_sample, eeg_of, load, markers_of, read, ways_out
from tests.writers.sample import CLASS_OF_CODE


@pytest.fixture
def keys(sample):
    return {"rate": 64, "channels": sample.channels}


def assert_has_the_trials(loaded, sample, order=range(4)):
    trials = loaded.trials
    assert trials.labels.tolist() == [CLASS_OF_CODE[code] for code in sample.codes[order]]
    for cue, expected_uv in zip(trials.cues, sample.trials_uv[order], strict=True):
        np.testing.assert_allclose(
            np.diff(trials.signal_uv[:, cue : cue + 9]), np.diff(expected_uv[:, :9]), atol=0.3
        )


@pytest.mark.parametrize("name", NAMING_FORMATS)
def test_a_file_for_each_trial_gets_its_class_from_label(name, sample, tmp_path):
    entries = {}
    for number, (trial_uv, code) in enumerate(zip(sample.trials_uv, sample.codes, strict=True)):
        (folder := tmp_path / CLASS_OF_CODE[code] / str(number)).mkdir(parents=True)
        written = write_columns(name, dict(zip(sample.channels, trial_uv, strict=True)), 64, folder)
        entries[CLASS_OF_CODE[code]] = written | {"path": f"{folder.parent}/*/*.{name}", "events": None}
    with pytest.raises(InputError, match="has no markers") as refusal:
        load(entries["left_hand"])
    assert ways_out(str(refusal.value)) == [{"label": "left_hand"}]
    loaded = load([entries[label] | {"label": label} for label in CLASS_OF_CODE.values()])
    assert_has_the_trials(loaded, sample, np.argsort(sample.codes, kind="stable"))


def test_a_file_for_each_class_is_labelled_trial_by_trial(sample, keys, tmp_path):
    np.save(tmp_path / "cut.npy", sample.trials_uv)
    np.save(tmp_path / "whole.npy", sample.signal_uv)
    expected = [(start, "feet") for start in range(0, 1792, 448)]
    assert (
        markers_of(read(tmp_path / "cut.npy", axes=["trials", "channels", "samples"], label="feet", **keys))
        == expected
    )
    assert markers_of(read(tmp_path / "whole.npy", cut_every=7, label="feet", **keys)) == expected
    assert "pieces of one long" in read(tmp_path / "whole.npy", cut_every=7, label="feet", **keys).notes[0]
    marked = read(**WRITERS["edf"](sample, tmp_path), label="feet", labels_for=[769, 770])
    assert markers_of(marked) == [(cue, "feet") for cue in sample.cues]


@pytest.mark.parametrize("by_name", [False, True])
def test_one_list_labels_the_files_of_a_pattern(by_name, sample, keys, tmp_path):
    names = [f"trial{number}.npy" for number in (1, 2, 10, 11)]
    for name, trial_uv in zip(names, sample.trials_uv, strict=True):
        np.save(tmp_path / name, trial_uv)
    rows = (
        [("file", "side"), *sorted(zip(names, sample.codes, strict=True))]
        if by_name
        else sample.codes[:, None]
    )
    keys |= {
        "path": f"{tmp_path}/*.npy",
        "labels_file": str(tmp_path / "labels.csv"),
        "events": CLASS_OF_CODE,
    }
    save_table(tmp_path / "labels.csv", rows)
    assert_has_the_trials(load(keys), sample)
    save_table(tmp_path / "labels.csv", rows[:-1])
    with pytest.raises(InputError, match=r"0 rows for trial2\.npy" if by_name else "3 labels for 4 files"):
        load(keys)


@pytest.mark.parametrize("suffix", ["mat", "npz"])
def test_the_columns_of_a_matrix_of_events_have_numbers(suffix, sample, keys, tmp_path):
    variables = {"eeg": sample.signal_uv, "stims": np.column_stack([sample.cues / 64, sample.codes, [0] * 4])}
    path = tmp_path / f"run.{suffix}"
    savemat(path, variables) if suffix == "mat" else np.savez(path, **variables)
    for tried in ({"markers": "stims"}, {"markers": "stims", "onsets": "stims"}):
        with pytest.raises(InputError, match="Name") as refusal:
            read(path, signal="eeg", **keys, **tried)
        onsets, markers = ways_out(str(refusal.value))
        assert_is_sample(read(path, signal="eeg", **keys, **onsets, **markers), sample)
    with pytest.raises(InputError, match="has no column 4"):
        read(path, signal="eeg", onsets="stims.4", **keys)


def test_events_may_be_records(sample, keys, tmp_path):
    events = np.rec.fromarrays([sample.cues / 64, sample.codes], names="onset,code")
    np.savez(tmp_path / "run.npz", eeg=sample.signal_uv, events=events)
    assert_is_sample(read(tmp_path / "run.npz", onsets="events.onset", markers="events.code", **keys), sample)


@pytest.mark.parametrize("stored", ["cell", "structs", "variables", "end to end", "one-hot"])
def test_trials_however_they_are_stored(stored, sample, keys, tmp_path):
    uneven = [trial_uv[:, : 400 + number] for number, trial_uv in enumerate(sample.trials_uv)]
    cell, structs = np.empty(4, object), np.empty(4, [("X", object), ("y", object)])
    for number, trial_uv in enumerate(uneven):
        cell[number], structs[number] = trial_uv, (trial_uv.T, sample.codes[number])
    variables, own = {
        "cell": ({"ft": {"trial": cell}}, {"signal": "ft.trial"}),
        "structs": ({"trials": structs}, {"signal": "trials.*.X", "markers": "trials.*.y"}),
        "variables": ({f"t{8 + number}": each for number, each in enumerate(uneven)}, {"signal": "t*"}),
        "end to end": ({"X": sample.signal_uv}, {"cut_every": 7}),
        "one-hot": (
            {"X": sample.trials_uv, "y": np.eye(2)[sample.codes - 769]},
            {"signal": "X", "axes": ["trials", "channels", "samples"], "events": {1: "left", 2: "right"}},
        ),
    }[stored]
    savemat(tmp_path / "run.mat", {"y": sample.codes} | variables)
    keys |= {"path": str(tmp_path / "run.mat"), "markers": "y", "events": CLASS_OF_CODE}
    assert_has_the_trials(load(keys | own), sample)


@pytest.mark.parametrize(("delimiter", "is_named"), [(",", True), (";", True), (" ", False)])
def test_a_table_may_have_a_row_for_each_channel(delimiter, is_named, sample, keys, tmp_path):
    rows = [[name] * is_named + values.tolist() for name, values in columns_of(sample).items()]
    path = save_table(tmp_path / "run.csv", rows, delimiter, "# exported today\n")
    if delimiter == ";":
        path.write_text(path.read_text().replace(".", ","))
    with pytest.raises(InputError, match="If each row is a channel") as refusal:
        read(path, **keys)
    assert_is_sample(read(path, **keys, **ways_out(str(refusal.value))[0]), sample)


def test_of_columns_with_one_name_that_with_codes_or_the_numbered_one_holds_the_markers(sample, tmp_path):
    def table(*others):
        rows = np.vstack([sample.signal_uv, *others]).T.tolist()
        return save_table(tmp_path / "run.csv", [(*sample.channels, *["Other"] * len(others)), *rows])

    assert_is_sample(read(table(np.full(1792, 192), sample.trigger), rate=64, markers="Other"), sample)
    path = table(np.roll(sample.trigger, 50), sample.trigger)
    assert_is_sample(
        read(path, rate=64, **ways_out(read(path, rate=64, markers="Other").doubts[0])[0]), sample
    )


def save_workbook(path, rows):
    book = Workbook()
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    book.save(path)
    return str(path)


def test_signal_events_and_labels_may_be_in_workbooks(sample, tmp_path):
    signal = save_workbook(tmp_path / "run.xlsx", [sample.channels, *sample.signal_uv.T.tolist()])
    events = save_workbook(
        tmp_path / "cues.xlsx", [["Day 1"], [], ["onset", "cue"], *([cue / 64, "x"] for cue in sample.cues)]
    )
    labels = save_workbook(tmp_path / "labels.xlsx", [["trial", "class"], *enumerate(sample.codes.tolist())])
    recording = read(signal, rate=64, events_file=events, labels_file=labels)
    assert_is_sample(recording, sample)
    assert 'only "Data" is read' in recording.notes[0]


def test_a_bci2000_state_of_any_name_can_hold_the_markers(sample, tmp_path):
    recording = read(**WRITERS["bci2000"](sample, tmp_path), markers="ResultCode")
    assert_is_sample(recording, replace(sample, cues=sample.cues + 99))
    assert eeg_of(recording)[0] == sample.channels
