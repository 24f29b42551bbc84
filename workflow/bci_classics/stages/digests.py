"""Fingerprints of code and recordings. Snakemake reruns a job whose parameters change, so these are some."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^\s*from bci_classics((?:\.\w+)*) import (\([^)]*\)|.*)", re.MULTILINE)
_PIECE_BYTES = 4096


@cache
def code_digest(*patterns: str) -> str:
    """Of the package's files that match the patterns, and of every module that they import in turn."""
    digest = hashlib.sha256()
    for path in sorted(with_imports(path for pattern in patterns for path in PACKAGE.glob(pattern))):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def with_imports(paths: Iterable[Path]) -> set[Path]:
    found: set[Path] = set()
    waiting = list(paths)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imported_by(path)
    return found


@cache
def _imported_by(path: Path) -> list[Path]:
    """A pattern finds the imports in a tenth of the time that parsing takes. A test compares the two."""
    candidates = []
    for module, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
        source = PACKAGE.joinpath(*module.split("."))
        if source.is_dir():
            candidates += [source / f"{name}.py" for name in ("__init__", *re.findall(r"\w+", names))]
        else:
            candidates.append(source.with_suffix(".py"))
    return [candidate for candidate in candidates if candidate.is_file()]


def file_stamps(paths: Iterable[str]) -> str:
    """Changes when a file is edited or replaced, and not when it only gets new rights or another link."""
    digest = hashlib.sha256()
    for path in paths:
        digest.update(_stamp(Path(path)))
    return digest.hexdigest()[:16]


def _stamp(path: Path) -> bytes:
    """Size, time, and a few pieces of the content, which tell a replacement that has kept both."""
    try:
        state = path.stat()
        pieces = [f"{state.st_size} {state.st_mtime_ns} ".encode()]
        if path.is_file():
            with path.open("rb", buffering=0) as file:
                for start in (0, state.st_size // 2, max(state.st_size - _PIECE_BYTES, 0)):
                    file.seek(start)
                    pieces.append(file.read(_PIECE_BYTES))
    except OSError:
        return b"unreadable"
    return b"".join(pieces)
