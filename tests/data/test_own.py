import hashlib

import pytest

from bci_classics.data.loading import load_trials
from bci_classics.errors import InputError
from tests.data.builders import drops, subjects_of, write_edf

HANDS = {"T1": "left_hand", "T2": "right_hand"}
SIDES = {"left": "left_hand", "right": "right_hand"}


def load(folder, recordings, **entry):
    return load_trials(subjects_of(folder, {"id": "P01", "recordings": recordings, **entry})[0], seed=0)


def test_recordings_become_sessions_in_their_order(tmp_path):
    write_edf(tmp_path / "P01/a.edf", seed=0, markers=("T1", "T2", "T0", "T2") * 5)
    write_edf(tmp_path / "P01/b.edf", seed=1, rate_hz=200, channels=("c4", "c3", "cz"))
    recordings = [
        {"path": "P01/a.edf", "session": "monday", "task": "executed"},
        {"path": "P01/b.edf", "session": "friday", "feedback": True, "events": {"T2": "feet"}},
    ]
    loaded = load(tmp_path, recordings, events=HANDS)
    assert [(row["session"], row["class"], row["kept"]) for row in loaded.counts] == [
        ("monday", "left_hand", 5),
        ("monday", "right_hand", 10),
        ("friday", "feet", 10),
    ]
    assert loaded.trials.executed.tolist() == (~loaded.trials.feedback).tolist() == [True] * 15 + [False] * 10
    assert "P01/a.edf: Markers that were not used: T0." in loaded.notes
    assert str(tmp_path) not in " ".join(loaded.notes)
    assert loaded.checksums == {
        name: hashlib.sha256((tmp_path / name).read_bytes()).hexdigest()
        for name in ("P01/a.edf", "P01/b.edf")
    }


def test_class_names_are_matched_or_left_as_typed(tmp_path):
    write_edf(tmp_path / "a.edf", markers=("S  1", "b", "c", "d", "e") * 4)
    events = {"s1": "Left Hand", "b": "RIGHT", "c": "foot", "d": "Left Foot", "e": "=1+1"}
    loaded = load(tmp_path, ["a.edf"], events=events)
    assert loaded.trials.labels[:5].tolist() == ["left_hand", "right_hand", "feet", "Left Foot", "=1+1"]
    assert 'The class "foot" is taken as feet.' in loaded.notes


def test_markers_that_differ_only_by_case_stay_apart(tmp_path):
    write_edf(tmp_path / "a.edf", markers=("r", "R") * 10)
    assert len(load(tmp_path, ["a.edf"], events={"R": "right_hand"}).trials) == 10


@pytest.mark.parametrize("slip", ["Left", "left.", "\uff4ceft"])
def test_a_marker_that_may_be_a_slip_for_a_cue_is_pointed_out(tmp_path, slip):
    write_edf(tmp_path / "a.edf", markers=(slip, "rest", *("left", "right") * 9))
    (note,) = [note for note in load(tmp_path, ["a.edf"], events=SIDES).notes if "looks like" in note]
    assert note.startswith(f'The marker "{slip}" (1) looks like "left"')


def test_a_marker_that_a_code_page_garbled_is_blamed_on_it(tmp_path):
    write_edf(tmp_path / "a.edf")
    (tmp_path / "cues.csv").write_text("onset,label\n3,左手\n9,右手\n", "gbk")
    with pytest.raises(InputError, match=r'(?s)no marker "左手".*cues\.csv is read as Western.*UTF-8'):
        load(tmp_path, [{"path": "a.edf", "events_file": "cues.csv"}], events={"左手": "left_hand"})


def test_markers_that_name_a_class_need_no_events(tmp_path):
    write_edf(tmp_path / "a.edf", markers=("LeftHand", "right_hand", "rest", "rest") * 5)
    assert load(tmp_path, ["a.edf"]).trials.labels.tolist() == ["left_hand", "right_hand"] * 5


def test_each_file_may_hold_one_class(tmp_path):
    write_edf(tmp_path / "a.edf", seed=0, markers=("T1",) * 20)
    write_edf(tmp_path / "b.edf", seed=1, markers=("T2",) * 5)
    labels = load(tmp_path, ["*.edf"], events=HANDS).trials.labels
    assert labels.tolist() == ["left_hand"] * 20 + ["right_hand"] * 5


def test_a_file_listed_twice_counts_once(tmp_path):
    write_edf(tmp_path / "a.edf")
    assert drops(load(tmp_path, ["a.edf", "a.edf"], events=HANDS)) == {"repeat of an earlier trial": 20}


@pytest.mark.parametrize("events", [{"left": "left_hand"}, {"T1": "feet", "left": "left_hand"}])
def test_a_missing_marker_is_named_beside_those_found(tmp_path, events):
    write_edf(tmp_path / "day1.edf", markers=("T2", "T0", "T1", "T0") * 5)
    with pytest.raises(InputError) as error:
        load(tmp_path, ["day1.edf"], events=events)
    assert str(error.value) == (
        'P01: day1.edf has no marker "left". It has T0 (10), T1 (5), T2 (5).\n'
        "Set `events` for P01 in the config."
    )


def test_unknown_markers_without_events_are_shown(tmp_path):
    write_edf(tmp_path / "a.edf")
    with pytest.raises(InputError, match=r"P01: No class is given .* a\.edf\. It has T1 \(10\), T2 \(10\)"):
        load(tmp_path, ["a.edf"])


def test_a_broken_file_names_its_subject(tmp_path):
    (tmp_path / "a.edf").touch()
    with pytest.raises(InputError, match=r"P01: .*a\.edf.* empty"):
        load(tmp_path, ["a.edf"], events=HANDS)
