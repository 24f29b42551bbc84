import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from bci_classics.data.subjects import Subject, resolve_subjects, subject_key
from bci_classics.errors import InputError
from bci_classics.settings.study import Study
from tests.data.builders import subjects_of

ROOT = Path(__file__).parents[2]


def configured(name, **overrides):
    return resolve_subjects(
        Study(**yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text()) | overrides)
    )


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


@pytest.mark.parametrize(("dataset", "imported"), [("simulated", "[]"), ("physionet", "['numpy']")])
def test_resolving_imports_nothing_heavy(dataset, imported):
    script = (
        "import sys; from bci_classics.data.subjects import Study, resolve_subjects;"
        f"resolve_subjects(Study(study='a', subjects=[{{'dataset': '{dataset}'}}]));"
        "print(sorted({'numpy', 'mne', 'pandas', 'requests', 'scipy'} & set(sys.modules)))"
    )
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "workflow")}
    assert (
        subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()
        == imported
    )


def test_subjects_survive_json(tmp_path):
    touch(tmp_path, "a.edf")
    own = {"id": "Zoë 1", "recordings": ["a.edf"], "events": {769: "Left"}, "artefacts": {"max_flat": None}}
    for subject in [*configured("config"), *configured("competition"), *subjects_of(tmp_path, own)]:
        assert Subject.model_validate_json(subject.model_dump_json()).model_dump() == subject.model_dump()


def test_the_public_study_needs_exactly_the_published_files(shared_data):
    listing = (line.split() for line in (shared_data / "SHA256SUMS").read_text().splitlines())
    known = {name: checksum for checksum, name in listing}
    subjects = configured("public", data_dir=str(shared_data))
    needed = {download.name: download.sha256 for subject in subjects for download in subject.downloads}
    assert needed.items() <= known.items()
    offered = {name for name in known if name.startswith(("physionet", "graz2005", "riken"))}
    assert offered - set(needed) == {"physionet/S088/S088R10.edf"}  # One run of an odd rate.
    for subject in subjects_of(shared_data, {"dataset": "berlin2005"}):
        assert subject.downloads[1].sha256 == known[subject.downloads[1].name]


def test_every_address_uses_tls_and_every_file_can_be_checked():
    downloads = [one for name in ("public", "competition") for s in configured(name) for one in s.downloads]
    assert len(downloads) == 3 + 7 + 172 + 10 + 36
    assert all(one.url.startswith("https://") and (one.sha256 or one.holds) for one in downloads)


def test_physionet_puts_executed_runs_first(tmp_path):
    (subject,) = subjects_of(tmp_path, {"dataset": "physionet", "ids": ["S109"], "runs": [8, 4, 11, 3]})
    assert [Path(file).stem for file in subject.files] == ["S109R03", "S109R11", "S109R04", "S109R08"]
    assert subject.downloads[0].url == "https://physionet.org/files/eegmmidb/1.0.0/S109/S109R03.edf"


def test_an_entry_changes_only_the_limits_that_it_names(tmp_path):
    entry = {"dataset": "graz2003", "artefacts": {"max_flat": None}, "trial_length": 2}
    (subject,) = subjects_of(tmp_path, entry, artefacts={"max_peak_uv": 80, "max_flat": 1})
    assert (subject.artefacts.max_peak_uv, subject.artefacts.max_flat, subject.length_s) == (80, None, 2)


def test_a_subject_does_not_depend_on_the_others(tmp_path):
    (alone,) = subjects_of(tmp_path, {"dataset": "simulated", "ids": ["sim03"]})
    assert subjects_of(tmp_path, {"dataset": "simulated"})[2].model_dump_json() == alone.model_dump_json()


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([{"dataset": "physionnet"}], 'Did you mean "physionet"'),
        ([{"dataset": "physionet", "ids": ["s007"]}], 'no subject "s007". Did you mean "S007"'),
        ([{"dataset": "physionet", "ids": ["x"]}], "look like S001 and S109"),
        ([{"dataset": "physionet", "ids": []}], "`ids` of physionet is empty"),
        ([{"dataset": "physionet", "runs": [2]}], "no run 2 .* from 3 to 14"),
        ([{"dataset": "physionet", "runs": [4, 4]}], "run 4 twice"),
        ([{"dataset": "physionet", "runs": []}], "`runs` of physionet is empty"),
        ([{"dataset": "graz2003", "runs": [1]}], "Remove `runs`"),
        ([{"dataset": "graz2005"}] * 2, '"O3" is listed twice'),
        ([{"dataset": "graz2005"}, {"id": "o3", "recordings": ["day1.edf"]}], '"o3" is too like "O3"'),
        ([{"id": "P01", "recordings": ["dya1.edf"]}], r"P01: .*dya1\.edf.*day1\.edf"),
    ],
)
def test_bad_entries_are_named(tmp_path, entries, message):
    touch(tmp_path, "day1.edf")
    with pytest.raises(InputError, match=message):
        subjects_of(tmp_path, *entries)


@given(st.text(min_size=1))
def test_keys_are_safe_and_tell_similar_ids_apart(subject_id):
    keys = [subject_key(subject_id + ending) for ending in ("", " ", "é", "É", "/..")]
    assert all(re.fullmatch(r"\w[\w-]{0,63}", key, re.ASCII) for key in keys)
    assert len({key.lower() for key in keys}) == len(keys)


def test_a_safe_id_is_its_own_key():
    assert subject_key("sub-01_b") == "sub-01_b"


def test_file_names_are_unique_and_hide_the_machine(tmp_path):
    names = ["data/P01/a.edf", "usb/day1/run.edf", "usb/day2/run.edf", "usb/b.edf"]
    touch(tmp_path, *names)
    entry = {"id": "P01", "recordings": [str(tmp_path / name) for name in names]}
    (subject,) = subjects_of(tmp_path / "usb" / ".." / "data", entry)
    assert list(map(subject.file_name, subject.files)) == [
        "P01/a.edf",
        "day1/run.edf",
        "day2/run.edf",
        "b.edf",
    ]


def test_a_subjects_cue_offset_holds_where_a_recording_has_none(tmp_path):
    touch(tmp_path, "a.edf", "b.edf")
    entry = {"id": "P01", "cue_offset": -1.5, "recordings": ["a.edf", {"path": "b.edf", "cue_offset": 0}]}
    (subject,) = subjects_of(tmp_path, entry)
    assert [recording.cue_offset for recording in subject.recordings] == [-1.5, 0]
    assert subject.cue_offset_s == 0
