"""Which trials are dropped and which channels are dead."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from bci_classics.data.montage import Channel, listed
from bci_classics.data.preparation import Candidate, Prepared
from bci_classics.data.signals import FLAT, MARKED, MISSING
from bci_classics.settings.cleaning import ArtefactSettings

_FAULT_REASONS = {MARKED: "marked bad in the file", FLAT: "flat or saturated", MISSING: "missing values"}


def drop_incomplete(runs: Sequence[Prepared], length: int) -> None:
    """Drop trials that do not last for `length` samples."""
    for run in runs:
        stretch = run.signals.stretch_of_cues()
        for index in np.flatnonzero(run.signals.cues + length > run.signals.edges[stretch + 1]):
            run.candidates[index].drop("cut short")


def _trial_faults(
    runs: Sequence[Prepared], channels: Sequence[Channel], length: int
) -> Iterator[tuple[Candidate, np.ndarray]]:
    """Each trial that is still kept, with (channels,): the worst fault of each channel in it."""
    for run in runs:
        rows = run.rows_of(channels)
        for candidate, cue in zip(run.candidates, run.signals.cues, strict=True):
            if not candidate.reason:
                yield candidate, run.signals.faults[rows, cue : cue + length].max(axis=1)


def faulty_shares(runs: Sequence[Prepared], channels: Sequence[Channel], length: int) -> np.ndarray:
    """(channels,): the share of the trials in which each channel is flat or missing."""
    faulty = [faults >= FLAT for _, faults in _trial_faults(runs, channels, length)]
    return np.mean(faulty, axis=0) if faulty else np.zeros(len(channels))


def dead_channels(
    runs: Sequence[Prepared], eeg: Sequence[Channel], length: int, max_share: float | None
) -> list[Channel]:
    """The channels that would cost too many trials. Where all fail at once, none of them is to blame."""
    faulty = [faults >= FLAT for _, faults in _trial_faults(runs, eeg, length) if faults.min() < FLAT]
    if max_share is None or not faulty:
        return []
    dead = [channel for channel, share in zip(eeg, np.mean(faulty, axis=0), strict=True) if share > max_share]
    return dead if len(dead) < len(eeg) else []


def drop_faulty(runs: Sequence[Prepared], eeg: Sequence[Channel], length: int) -> list[str]:
    """Drop trials with samples that are no measurements. Returns a note on the channels to blame."""
    blamed: Counter[str] = Counter()
    for candidate, faults in _trial_faults(runs, eeg, length):
        if faults.any():
            candidate.drop(_FAULT_REASONS[faults.max()])
        if faults.min() < FLAT:
            blamed.update(eeg[row].name for row in np.flatnonzero(faults >= FLAT))
    return _blame("flat or missing", blamed)


def drop_repeats(candidates: Sequence[Candidate]) -> None:
    """Keep the first of identical trials, since a copy would sit in training and test set at once."""
    copies = defaultdict(list)
    for candidate in candidates:
        if not candidate.reason:
            copies[candidate.fingerprint].append(candidate)
    for same in copies.values():
        if len({candidate.label for candidate in same}) > 1:
            for candidate in same:
                candidate.drop("same signal under two classes")
        for candidate in same[1:]:
            candidate.drop("repeat of an earlier trial")


def drop_peaks(
    candidates: Sequence[Candidate], peaks_uv: np.ndarray, names: Sequence[str], limits: ArtefactSettings
) -> list[str]:
    """Apply the amplitude limits to peak-to-peak values, (trials, channels). Returns a note, as above."""
    over_absolute = peaks_uv > (limits.max_peak_uv or np.inf)
    over_ratio = np.zeros_like(over_absolute)
    if limits.max_peak_ratio is not None:
        # Gains and impedances change from day to day, so each session is its own measure.
        sessions = np.array([candidate.session for candidate in candidates])
        for session in np.unique(sessions):
            own = peaks_uv[sessions == session]
            over_ratio[sessions == session] = own > limits.max_peak_ratio * np.median(own, axis=0)
    for over, reason in (
        (over_absolute, "amplitude over max_peak_uv"),
        (over_ratio, "amplitude over max_peak_ratio"),
    ):
        for index in np.flatnonzero(over.any(axis=1)):
            candidates[index].drop(reason)
    blamed = Counter(names[column] for column in np.nonzero(over_absolute | over_ratio)[1])
    return _blame("over an amplitude limit", blamed)


def _blame(what: str, blamed: Counter[str]) -> list[str]:
    worst = listed((f"{name} ({count})" for name, count in blamed.most_common()), at_most=5)
    return [f"Channels that were {what}, with the number of trials: {worst}."] if blamed else []
