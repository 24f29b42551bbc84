"""From a subject's recordings to one `Trials`. `steps` has the order."""

from bci_classics.data.cleaning.steps import Cleaned, clean

__all__ = ["Cleaned", "clean"]
