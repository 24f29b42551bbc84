"""The known data sets, by name."""

from importlib import import_module

from bci_classics.data.datasets.dataset import Dataset
from bci_classics.data.datasets.moabb.entry import as_dataset
from bci_classics.data.datasets.moabb.sets import PREFIX, all_sets, find_set
from bci_classics.errors import InputError, did_you_mean

NAMES = ("simulated", "physionet", "graz2003", "graz2005", "riken", "berlin2005", "graz2008a", "graz2008b")
"""Each has a module of its name here, with a `DATASET`."""


def find_dataset(name: str) -> Dataset:
    """The module is imported on demand, so that a study pays only for the data sets that it names."""
    if name.startswith(PREFIX):
        return as_dataset(find_set(name))
    if name not in NAMES:
        theirs = [PREFIX + known for known in all_sets() if known.lower() == name.lower()]
        hint = f'Did you mean "{theirs[0]}"?' if theirs else did_you_mean(name, NAMES)
        raise InputError(f'There is no data set "{name}". {hint}')
    return import_module(f"bci_classics.data.datasets.{name}").DATASET
