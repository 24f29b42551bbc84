"""Fingerprints of code and recordings. Snakemake reruns a job whose parameters change, so these are some."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^\s*from bci_classics((?:\.\w+)*) import (\([^)]*\)|.*)", re.MULTILINE)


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
    """Changes when a file is replaced, even by an older one of the same size, without reading any."""
    states = [Path(path).stat() if Path(path).exists() else None for path in paths]
    stamps = [state and (state.st_size, state.st_mtime_ns, state.st_ctime_ns) for state in states]
    return hashlib.sha256(repr(stamps).encode()).hexdigest()[:16]
