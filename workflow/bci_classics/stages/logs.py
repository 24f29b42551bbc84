"""Sending a job's output to its log."""

import sys


def log_to(path: str) -> None:
    """For the rest of the process, which is one job. A traceback also reaches the terminal."""
    sys.stdout = sys.stderr = open(path, "w", encoding="utf-8", buffering=1)  # noqa: SIM115, PTH123

    def report(*error: object) -> None:
        for stream in (sys.stdout, sys.__stderr__):
            sys.stderr = stream
            sys.__excepthook__(*error)  # type: ignore[arg-type]

    sys.excepthook = report
