"""Lay the sound stretches of a subject's runs end to end."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci_classics.data.channels.montage import Channel
from bci_classics.data.cleaning.preparation import Candidate, Prepared
from bci_classics.data.cleaning.signals import remove_offsets
from bci_classics.data.spans import true_spans


@dataclass(frozen=True)
class Joined:
    values_uv: np.ndarray
    """(channels, samples): the EEG channels, then the eye channels, without offsets."""
    spans: np.ndarray
    candidates: list[Candidate]
    cues: np.ndarray
    runs: np.ndarray


def join(runs: Sequence[Prepared], eeg: Sequence[Channel], eog: Sequence[Channel]) -> Joined:
    """Only stretches that hold a kept trial are taken, so no bridged EEG sample reaches an analysis."""
    pieces = [(number, run, *piece) for number, run in enumerate(runs, 1) for piece in _pieces(run, eeg)]
    edges = np.cumsum([0] + [stop - start for _, _, start, stop, _ in pieces])
    values_uv = np.empty((len(eeg) + len(eog), edges[-1]), dtype=np.float32)
    candidates, cues, numbers = [], [], []
    for offset, (number, run, start, stop, kept) in zip(edges[:-1], pieces, strict=True):
        target = values_uv[:, offset : offset + stop - start]
        for new, row in zip(target, run.rows_of([*eeg, *eog]), strict=True):
            new[:] = run.signals.values_uv[row, start:stop]
        leads = run.signals.cues[kept] - start
        remove_offsets(target, run.signals.rate_hz, leads[0])
        candidates += [run.candidates[index] for index in kept]
        cues += list(offset + leads)
        numbers += [number] * len(kept)
    return Joined(values_uv, np.c_[edges[:-1], edges[1:]], candidates, np.array(cues), np.array(numbers))


def _pieces(run: Prepared, eeg: Sequence[Channel]) -> list[tuple[int, int, np.ndarray]]:
    """Start, stop and kept candidates of each stretch without break or fault that has any."""
    faulty = run.signals.faults[run.rows_of(eeg)].max(axis=0) > 0
    edges = np.union1d(run.signals.edges, true_spans(faulty))
    kept = np.flatnonzero([not candidate.reason for candidate in run.candidates])
    pieces = np.searchsorted(edges, run.signals.cues[kept], side="right") - 1
    return [(edges[piece], edges[piece + 1], kept[pieces == piece]) for piece in np.unique(pieces)]
