import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from bci_classics.data.readers.paths import expand_paths
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings
from tests.writers.formats import WRITERS, save_table
from tests.writers.reading import read


@pytest.fixture
def expand(tmp_path):
    def create_and_expand(files, path, **keys):
        for name in files:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).touch()
        return expand_paths(RecordingSettings(path=path, **keys), tmp_path)

    return create_and_expand


def test_patterns_match_in_natural_order_and_pair_up(expand, tmp_path):
    files = [f"P 1/{kind}{number}.csv" for kind in ("run", "cues") for number in (10, 2, 1)]
    found = expand(files, "P 1\\run*.csv", events_file="P 1/cues*.csv")
    expected = [(f"{tmp_path}/P 1/run{n}.csv", f"{tmp_path}/P 1/cues{n}.csv") for n in (1, 2, 10)]
    assert [(each.path, each.events_file) for each in found] == expected


@pytest.mark.parametrize(
    ("stored", "typed"),
    [
        ("run[1].edf", "run[1].edf"),
        (unicodedata.normalize("NFD", "día.edf"), "día.edf"),
        ("a/b.edf", "~/a/../a/b.edf"),
    ],
)
def test_a_name_is_found_as_people_type_it(expand, tmp_path, monkeypatch, stored, typed):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert Path(expand([stored], typed)[0].path).samefile(tmp_path / stored)


def test_a_pattern_does_not_take_a_header_s_data_files_for_recordings(sample, expand, tmp_path):
    entry = WRITERS["brainvision"](sample, tmp_path)
    assert [each.path for each in expand([], "*")] == [entry["path"]]


@pytest.mark.parametrize(
    ("path", "keys", "message"),
    [
        ("P01/Day1.edf", {}, r'P01/Day1\.edf does not exist.*Did you mean "day1\.edf"'),
        ("P02/day1.edf", {}, 'has no "P02". Did you mean "P01"'),
        ("P01/*.xdf", {}, r"matches no file"),
        ("P01", {}, "folder with no BIDS recording"),
        ("C:\\data\\day1.edf", {}, "Windows drive"),
        ("P01/day1.edf", {"labels_file": "y.txt"}, r"y\.txt does not exist"),
        ("P01/day?.edf", {"events_file": "cues.csv"}, "does not match one file for each"),
    ],
)
def test_a_path_that_leads_nowhere_is_named(expand, path, keys, message):
    with pytest.raises(InputError, match=message):
        expand(["P01/day1.edf", "P01/day2.edf", "cues.csv"], path, **keys)


def test_a_bids_folder_gives_sessions_and_the_nearest_events(expand):
    first, second = (f"sub-01/ses-{name}/eeg/sub-01_ses-{name}_task-mi" for name in "ab")
    files = [
        f"{first}_eeg.edf",
        f"{first}_events.tsv",
        f"{second}_eeg.edf",
        "task-mi_events.tsv",
        "task-x_events.tsv",
    ]
    found = [(each.session, Path(each.events_file).name) for each in expand(files, "sub-01")]
    assert found == [("a", "sub-01_ses-a_task-mi_events.tsv"), ("b", "task-mi_events.tsv")]
    assert {each.session for each in expand([], "sub-01", session="all")} == {"all"}


@pytest.mark.parametrize(
    ("other", "message"),
    [
        ("sub-02/eeg/sub-02_task-mi_eeg.edf", "2 subjects"),
        ("sub-01/eeg/sub-01_task-rest_eeg.edf", "tasks mi, rest"),
    ],
)
def test_a_bids_folder_is_one_subject_at_one_task(expand, other, message):
    with pytest.raises(InputError, match=message):
        expand(["sub-01/eeg/sub-01_task-mi_eeg.edf", other], ".")


def test_bids_says_which_channels_are_eyes_or_bad(sample, tmp_path):
    entry = WRITERS["bids"](sample, tmp_path)
    rows = [("name", "type", "status"), ("C3", "EEG", "good"), ("Cz", "VEOG", "n/a"), ("C4", "EEG", "bad")]
    save_table(next(tmp_path.rglob("*_channels.tsv")), rows, "\t")
    assert read(**entry).kinds == ("eeg", "eog", "other")


def test_planning_a_run_and_starting_the_command_line_do_not_import_numpy():
    modules = "bci_classics.data.readers.paths, bci_classics.settings.loading, bci_classics.inspection"
    workflow = Path(__file__).parents[3] / "workflow"
    subprocess.run(
        [sys.executable, "-c", f"import sys, {modules}; assert 'numpy' not in sys.modules"],
        cwd=workflow,
        check=True,
    )
