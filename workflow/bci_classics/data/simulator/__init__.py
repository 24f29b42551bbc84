"""Simulated motor imagery: `planted` says what a subject holds, and `runs` makes its signal."""

from bci_classics.data.simulator.planted import CAP, planted_truth

__all__ = ["CAP", "planted_truth"]
