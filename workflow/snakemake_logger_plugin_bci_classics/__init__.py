"""Snakemake finds a logger by its package's name. `bci-classics run` asks for this one."""

from bci_classics.terminal import QuietHandler as LogHandler

__all__ = ["LogHandler"]
