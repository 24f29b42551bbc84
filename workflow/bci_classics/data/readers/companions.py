"""The files that belong to a recording which is stored in several."""

import glob
import re
from pathlib import Path

from bci_classics.text import decode

_HEADER_BYTES = 1_000_000


def companion_files(path: Path) -> list[Path]:
    """BrainVision's data and marker files, EEGLAB's data file, or the later parts of a split FIF file."""
    suffix = path.suffix.lower()
    if suffix == ".vhdr":
        header = brainvision_header(path)
        return [path.parent / header[key] for key in ("DataFile", "MarkerFile") if header.get(key)]
    if suffix == ".set":
        return [file for file in [path.with_suffix(".fdt")] if file.exists()]
    if suffix == ".fif":
        parts = path.parent.glob(f"{glob.escape(path.stem)}-[0-9]*.fif")
        # Numbered runs look the same, but MNE splits only what it has named as raw data or epochs.
        return sorted(parts) if path.stem.endswith(("raw", "eeg", "epo")) else []
    return []


def brainvision_header(path: Path) -> dict[str, str]:
    """The `Key=value` lines of a .vhdr file. Empty if it is unreadable, which its reader then reports."""
    try:
        with path.open("rb") as file:
            text, _ = decode(file.read(_HEADER_BYTES).replace(b"\0", b""))
    except OSError:
        return {}
    lines = re.findall(r"^(\w+) *=(.*)$", text, re.MULTILINE)
    return {key: value.strip().replace("$b", path.stem) for key, value in reversed(lines)}
