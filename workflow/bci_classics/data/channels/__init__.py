"""The names, kinds and positions of channels, which are decided here and nowhere else."""

from bci_classics.data.channels.names import standard_name, standard_position

__all__ = ["standard_name", "standard_position"]
