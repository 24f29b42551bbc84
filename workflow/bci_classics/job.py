"""The process of one job: its log and its garbage collector. Each script imports this first."""

import atexit
import gc
import sys
from collections.abc import Callable
from pathlib import Path

from bci_classics.errors import InputError

# Searching the imported libraries for cycles, while they load and again at the exit, costs a third as much
# time again as the imports.
gc.set_threshold(200_000)
atexit.register(gc.freeze)


def log_to(log: str) -> None:
    """Send all output to the log for the rest of the process, which is one job. A crash is also shown."""
    file = Path(log).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115
    sys.stdout = sys.stderr = file

    def show_crash(*error: object) -> None:
        for stream in (file, sys.__stderr__):
            sys.stderr = stream
            sys.__excepthook__(*error)  # type: ignore[arg-type]

    sys.excepthook = show_crash


def tell(job: Callable[[], str], log: str) -> None:
    """Run a job whose answer, or refusal, the user waits for. Both go to the terminal and the log."""
    try:
        message, status = job(), 0
    except InputError as error:
        message, status = str(error), 1
    Path(log).write_text(f"{message}\n", encoding="utf-8")
    print(message, file=sys.stderr)
    sys.exit(status)
