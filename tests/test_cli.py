import os
import subprocess
import sys

import pytest

from tests.workflow.studies import Study, edf_subject

COMMAND = [sys.executable, "-c", "import sys; from bci_classics.cli import main; sys.exit(main())"]


def test_inspect_ends_quietly_when_its_reader_has_gone(tmp_path):
    edf_subject(tmp_path)
    reading, writing = os.pipe()
    os.close(reading)
    command = [*COMMAND, "inspect", next(tmp_path.glob("data/*"))]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize(
    ("arguments", "shown", "fails"),
    [
        (["--dry-run"], "sim07: load", False),
        (["--list-target-rules"], "lugger1998_experiment3", False),
        (["no_such_target"], "no_such_target", True),
        (["--config", "seeed=1"], 'Did you mean "seed"', True),
    ],
)
def test_the_quiet_terminal_hides_no_listing_and_no_error(tmp_path, arguments, shown, fails):
    study = Study(tmp_path, [{"dataset": "simulated", "ids": ["sim07"]}])
    assert shown in study.run("--logger=bci-classics", *arguments, fails=fails)
