"""Feed damaged files to the readers, under limits on memory and time. It needs Linux.

    python -m tests.by_hand.fuzz --seconds 120 edf gdf2

A finding is a crash, a hang, a file that exhausts the memory, or an error of our own code that reaches the
user only as "not valid". Each is kept in a folder of its own.
"""

import faulthandler
import random
import resource
import shutil
import signal
import sys
import tempfile
import time
import traceback
from argparse import ArgumentParser
from pathlib import Path

from tests.writers.damage import hidden_error, mutate
from tests.writers.formats import WRITERS
from tests.writers.sample import make_sample

MEMORY_BYTES, HANG_S = 2 * 2**30, 10


class Hang(BaseException):
    """No `except Exception` of a reader may swallow it."""


def finding(entry: dict) -> str | None:
    signal.alarm(HANG_S)
    try:
        error = hidden_error(entry)
    except (Exception, Hang) as raised:
        error = raised
    finally:
        signal.alarm(0)
    return error and place_of(error)


def place_of(error: BaseException) -> str:
    frame = [each for each in traceback.extract_tb(error.__traceback__) if "bci_classics" in each.filename][
        -1
    ]
    return f"{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"


def fuzz(name: str, seconds: float, seed: int, folder: Path) -> int:
    (work := folder / name).mkdir()
    entry = WRITERS[name](make_sample(2, 32, ("C3", "C4")), work)
    originals = {file: file.read_bytes() for file in sorted(work.rglob("*")) if file.is_file()}
    rng, found, n_files, end_s = random.Random(seed), set(), 0, time.monotonic() + seconds
    while time.monotonic() < end_s:
        file = rng.choice(list(originals))
        file.write_bytes(mutate(originals[file], rng))
        if (place := finding(entry)) and place not in found:
            found.add(place)
            shutil.copytree(work, folder / f"{name}-{place}")
        file.write_bytes(originals[file])
        n_files += 1
    print(f"{name}: {n_files} files, {', '.join(sorted(found)) or 'no finding'}", flush=True)
    return len(found)


def hang(*_: object) -> None:
    raise Hang


def main() -> int:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("formats", nargs="*", default=list(WRITERS), help=", ".join(WRITERS))
    parser.add_argument("--seconds", type=float, default=120, help="for each format")
    parser.add_argument("--seed", type=int, default=0)
    arguments, folder = parser.parse_args(), Path(tempfile.mkdtemp(prefix="fuzz-"))
    print(f"Findings, and the file that is being read, are in {folder}", flush=True)
    faulthandler.enable()
    signal.signal(signal.SIGALRM, hang)
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    return int(sum(fuzz(name, arguments.seconds, arguments.seed, folder) for name in arguments.formats) > 0)


if __name__ == "__main__":
    sys.exit(main())
