"""The formats that can be read, by the endings of their files."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bci_classics.data.readers.contents import Contents
from bci_classics.data.readers.formats.arrays import read_arrays
from bci_classics.data.readers.formats.bci2000 import read_bci2000
from bci_classics.data.readers.formats.brainvision import read_brainvision
from bci_classics.data.readers.formats.delimited import read_delimited
from bci_classics.data.readers.formats.edf import read_edf
from bci_classics.data.readers.formats.eeglab import read_eeglab
from bci_classics.data.readers.formats.fif import read_fif
from bci_classics.data.readers.formats.gdf import read_gdf
from bci_classics.data.readers.formats.neuroscan import read_neuroscan
from bci_classics.data.readers.formats.xdf import read_xdf
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings


class Format(NamedTuple):
    name: str
    endings: tuple[str, ...]
    read: Callable[[RecordingSettings], Contents]
    own_keys: tuple[str, ...] = ()
    """The keys that have a meaning for this format and not for all."""


_ONSET_KEYS = ("onsets", "onset_unit", "onset_origin")
_ARRAY_KEYS = ("signal", "axes", *_ONSET_KEYS)
FORMATS = (
    Format("EDF or BDF", (".edf", ".bdf"), read_edf),
    Format("GDF", (".gdf",), read_gdf),
    Format("BrainVision", (".vhdr", ".ahdr"), read_brainvision),
    Format("EEGLAB", (".set",), read_eeglab),
    Format("FIF", (".fif", ".fif.gz"), read_fif),
    Format("XDF", (".xdf", ".xdfz", ".xdf.gz"), read_xdf, ("signal",)),
    Format("BCI2000", (".dat",), read_bci2000),
    Format("Neuroscan", (".cnt",), read_neuroscan),
    Format("MATLAB", (".mat",), read_arrays, _ARRAY_KEYS),
    Format("NumPy", (".npy", ".npz"), read_arrays, _ARRAY_KEYS),
    Format("CSV", (".csv", ".tsv", ".txt"), read_delimited, ("axes",)),
    Format("Excel", (".xlsx", ".xlsm"), read_delimited, ("axes",)),
)
_INSTEAD = {
    **dict.fromkeys((".eeg", ".vmrk", ".amrk"), "Name the .vhdr or .ahdr file that belongs to it."),
    **dict.fromkeys((".xls", ".ods"), "Save it as CSV or .xlsx."),
    **dict.fromkeys(
        (".pkl", ".pickle"), "A pickle can run code and is never loaded. Save it with numpy.savez."
    ),
    **dict.fromkeys((".zip", ".tar", ".gz"), "Unpack it first."),
    ".fdt": "Name the .set file that belongs to it.",
}


def format_of(path: Path) -> Format:
    for each in FORMATS:
        if path.name.lower().endswith(each.endings):
            return each
    endings = ", ".join(ending for each in FORMATS for ending in each.endings)
    way_out = _INSTEAD.get(path.suffix.lower(), f"Export it as one of {endings}.")
    raise InputError(f"{path}: its extension is not that of a recording which can be read. {way_out}")


def check_keys(settings: RecordingSettings, file_format: Format) -> None:
    usable = file_format.own_keys + (_ONSET_KEYS if settings.events_file else ())
    for key in _ARRAY_KEYS:
        if getattr(settings, key) is not None and key not in usable:
            raise InputError(f"`{key}` has no meaning for this {file_format.name} file. Remove the key.")
