"""Print the workflow's time and memory as Markdown tables."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.workflow import breakdown, launchers, scaling

_PARTS = {
    "demo": breakdown.demo,
    "public": breakdown.public,
    "launchers": launchers.launchers,
    "trials": scaling.trials,
    "subjects": scaling.subjects,
    "berlin": scaling.berlin,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.workflow", description=__doc__)
    parser.add_argument("--data-dir", type=Path, default="data", help="nothing is downloaded")
    parser.add_argument("--only", nargs="+", choices=_PARTS, default=list(_PARTS), help="parts to run")
    parser.add_argument("--keep", type=Path, help="a new folder in which the runs' results stay")
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        for name in arguments.only:
            print(f"## {name}\n", flush=True)
            _PARTS[name](Path(arguments.keep or scratch, name).resolve(), arguments.data_dir.resolve())


if __name__ == "__main__":
    main()
