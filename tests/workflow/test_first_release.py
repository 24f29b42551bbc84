"""A config and a results folder of the first release, under today's code."""

import subprocess
import tarfile
from dataclasses import replace
from io import BytesIO

import pandas as pd
import pytest

from tests.workflow.studies import QUICK, ROOT, Study, small_cap_subject

RELEASE = "7e4e6bb"
ITS_KEYS = {
    paper: {key: value for key, value in keys.items() if key != "evidence_repeats"}
    for paper, keys in QUICK["papers"].items()
}


def test_every_file_column_and_score_of_the_first_release_is_still_there(tmp_path):
    archive = subprocess.run(f"git archive {RELEASE}", shell=True, cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"needs a git checkout that has commit {RELEASE}")
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(tmp_path / "release")
    subject = small_cap_subject(tmp_path)
    study = Study(tmp_path, [subject])
    replace(study, checkout=tmp_path / "release").run(papers=ITS_KEYS)
    kept = [path for path in study.results.rglob("*.*") if "work" not in path.relative_to(tmp_path).parts]
    before = {
        path.relative_to(study.results).as_posix(): pd.read_csv(path)
        for path in kept
        if path.suffix == ".csv"
    }
    assert "tuned" not in set(before["lugger1998/scores.csv"]["protocol"])

    study.run(papers=ITS_KEYS)
    assert [path for path in kept if not path.is_file()] == []
    after = {name: pd.read_csv(study.results / name) for name in before}
    assert [
        (name, column) for name, rows in before.items() for column in rows if column not in after[name]
    ] == []
    assert "tuned" in set(after["lugger1998/scores.csv"]["protocol"])
    for name in ("trials.csv", "lugger1998/table2.csv", "lugger1998/scores.csv", "pregenzer1999/scores.csv"):
        rows = after[name].query("protocol != 'tuned'") if "protocol" in after[name] else after[name]
        columns = before[name].columns.drop("flags", errors="ignore")
        assert len(rows)
        pd.testing.assert_frame_equal(rows[columns], before[name][columns], check_dtype=False)
