"""From a subject to its clean trials, with an account of all that was left out."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from bci_classics.data import montage, screening
from bci_classics.data.checksums import expected_sha256
from bci_classics.data.joining import Joined, join
from bci_classics.data.montage import Channel, listed
from bci_classics.data.preparation import Candidate, Prepared, prepare
from bci_classics.data.sources.dispatch import read_runs
from bci_classics.data.subjects import Subject
from bci_classics.data.trials import Trials
from bci_classics.errors import InputError
from bci_classics.files import sha256

_DEFAULT_LENGTH_S = (0.5, 4.0)
# Units differ by a thousand or more, and no amplifier's gain by this much.
_UNIT_MISMATCH = 200


@dataclass(frozen=True)
class Loaded:
    trials: Trials
    counts: list[dict[str, Any]]
    """Rows of `session, class, kept, dropped, reason`: one for the kept trials, and one for each reason."""
    notes: tuple[str, ...]
    checksums: dict[str, str]
    """SHA-256 by the name of each input file."""


def load_trials(subject: Subject, seed: int) -> Loaded:
    try:
        checksums, notes = _checksums(subject)
        runs = [prepare(run, subject) for run in read_runs(subject, seed)]
        notes += _notes_of_files(runs, subject)
        runs = _at_one_rate(runs, notes)
        trials = _clean(runs, subject, notes)
    except InputError as error:
        raise InputError(f"{subject.id}: {error}") from error
    return Loaded(trials, _counts(_candidates(runs)), tuple(notes), checksums)


def _clean(runs: Sequence[Prepared], subject: Subject, notes: list[str]) -> Trials:
    """Drop what is unfit, and add to `notes` what the counts do not tell."""
    rate_hz = runs[0].signals.rate_hz
    length_s = _length_s(runs, subject, notes)
    length = max(math.ceil(round(length_s * rate_hz, 6)), 1)

    screening.drop_incomplete(runs, length)
    eeg, eog, bipolar = _choose_channels(runs, subject, length, notes)
    notes += screening.drop_faulty(runs, eeg, length)
    screening.drop_repeats(_candidates(runs))
    _require_trials(runs, length_s, notes)

    joined, names = join(runs, eeg, eog), tuple(channel.name for channel in eeg)
    signal_uv, eog_uv = np.split(joined.values_uv, [len(eeg)])
    peaks_uv = np.array([np.ptp(signal_uv[:, cue : cue + length], axis=1) for cue in joined.cues])
    _require_one_unit(runs, joined, peaks_uv)
    notes += screening.drop_peaks(joined.candidates, peaks_uv, names, subject.artefacts)
    _require_trials(runs, length_s, notes)

    positions, position_notes = montage.place(eeg, subject)
    notes += position_notes
    trials = Trials(
        signal_uv=signal_uv,
        eog_uv=eog_uv,
        rate_hz=float(rate_hz),
        channels=names,
        positions=positions,
        bipolar=bipolar,
        spans=joined.spans,
        length_s=length_s,
        cues=joined.cues,
        labels=np.array([candidate.label for candidate in joined.candidates]),
        sessions=np.array([candidate.session for candidate in joined.candidates]),
        runs=joined.runs,
        feedback=np.array([candidate.feedback for candidate in joined.candidates]),
        executed=np.array([candidate.executed for candidate in joined.candidates]),
    ).take(np.array([not candidate.reason for candidate in joined.candidates]))
    if n_overlapping := np.count_nonzero(np.diff(trials.cues) < length - 1):
        notes.append(f"In {n_overlapping} trials the next cue comes before the trial's {length_s:g} s end.")
    return trials


def _candidates(runs: Sequence[Prepared]) -> list[Candidate]:
    return [candidate for run in runs for candidate in run.candidates]


def _checksums(subject: Subject) -> tuple[dict[str, str], list[str]]:
    downloads = {download.name: download for download in subject.downloads}
    checksums, notes = {}, []
    for path in map(Path, subject.files):
        name = subject.file_name(path)
        try:
            checksums[name] = sha256(path)
        except OSError as error:
            way_out = "Run the `download` target." if name in downloads else "Check its path and permissions."
            raise InputError(f"{path} cannot be read: {error.strerror}. {way_out}") from error
        if name in downloads and expected_sha256(downloads[name], path) not in (None, checksums[name]):
            notes.append(f"{name} differs from the data set's file: its checksum is not the known one.")
    return checksums, notes


def _notes_of_files(runs: Sequence[Prepared], subject: Subject) -> list[str]:
    """Each note once, with the files that it concerns unless that is all of them."""
    files: dict[str, set[str]] = {}
    for run in runs:
        for note in run.notes:
            files.setdefault(note, set()).add(run.name)
        if run.unit == "unknown" and subject.artefacts.max_peak_uv:
            files.setdefault("`max_peak_uv` was applied to values of unknown unit.", set()).add(run.name)
    everything = {run.name for run in runs}
    return [
        note if names == everything else f"{listed(sorted(names), at_most=3)}: {note}"
        for note, names in files.items()
    ]


def _at_one_rate(runs: Sequence[Prepared], notes: list[str]) -> list[Prepared]:
    rate_hz = min(run.signals.rate_hz for run in runs)
    for recorded_hz in sorted({run.recorded_rate_hz for run in runs} - {rate_hz}):
        names = listed((run.name for run in runs if run.recorded_rate_hz == recorded_hz), at_most=3)
        notes.append(f"Resampled from {recorded_hz:g} Hz to {rate_hz:g} Hz: {names}.")
    return [run.at_rate(rate_hz) for run in runs]


def _length_s(runs: Sequence[Prepared], subject: Subject, notes: list[str]) -> float:
    """The configured length, or the time that three quarters of the cues have until the next or a break."""
    if subject.length_s is not None:
        return subject.length_s
    room_s = []
    for signals in (run.signals for run in runs):
        cues, limits = np.unique(signals.cues), np.union1d(signals.cues, signals.edges)
        room_s += list((limits[np.searchsorted(limits, cues, side="right")] - cues) / signals.rate_hz)
    typical_s = math.floor(round(100 * np.quantile(room_s, 0.25, method="higher"), 6)) / 100
    shortest_s, longest_s = _DEFAULT_LENGTH_S
    if typical_s < shortest_s:
        raise InputError(
            f"In {listed((run.name for run in runs), at_most=3)}, a cue has only {typical_s:g} s until the "
            "next cue or a break. Check that `events` names one marker per trial, or set `trial_length`."
        )
    if typical_s < longest_s:
        notes.append(f"Trials last {typical_s:g} s, the usual time from a cue to the next or to a break.")
    return min(typical_s, longest_s)


def _choose_channels(
    runs: Sequence[Prepared], subject: Subject, length: int, notes: list[str]
) -> tuple[list[Channel], list[Channel], bool]:
    """The EEG channels, the eye channels, and whether the former are bipolar."""
    files = [(run.name, run.channels) for run in runs]
    montage.check_configured_names(subject, [channel for run in runs for channel in run.channels])
    shared, left_out = montage.shared_channels(files)
    notes += left_out
    eeg, eog = ([channel for channel in shared if channel.role == role] for role in ("eeg", "eog"))

    max_share = subject.artefacts.max_faulty_share
    dead = screening.dead_channels(runs, eeg, length, max_share)
    for channel, share in zip(eog, screening.faulty_shares(runs, eog, length), strict=True):
        if max_share is not None and share > max_share:
            dead.append(channel)
        elif share:
            notes.append(f"{channel.name} holds its last value where it is flat or missing in a trial.")
    if dead:
        notes.append(
            f"Channels left out because they are flat or missing in over {max_share:.0%} of the trials "
            f"(`max_faulty_share`): {listed(channel.name for channel in dead)}."
        )
    eeg, eog = ([channel for channel in group if channel not in dead] for group in (eeg, eog))
    return eeg, eog, montage.recorded_bipolar(subject, files)


def _require_trials(runs: Sequence[Prepared], length_s: float, notes: Sequence[str]) -> None:
    reasons = Counter(candidate.reason for candidate in _candidates(runs))
    if not reasons[""]:
        raise InputError(
            f"No trial of {listed((run.name for run in runs), at_most=3)} is left. Dropped: "
            f"{', '.join(f'{reason} ({count})' for reason, count in reasons.most_common())}. "
            + "".join(f"{note} " for note in notes if note.startswith("Channels"))
            + f"Check `trial_length` ({length_s:g} s), `artefacts` and `exclude_channels`."
        )


def _require_one_unit(runs: Sequence[Prepared], joined: Joined, peaks_uv: np.ndarray) -> None:
    typical = sorted(
        (np.median(peaks_uv[joined.runs == number]), runs[number - 1].name) for number in set(joined.runs)
    )
    (smallest, quiet), (largest, loud) = typical[0], typical[-1]
    if largest > _UNIT_MISMATCH * smallest:
        raise InputError(
            f"A typical trial spans {largest:.3g} µV in {loud} but {smallest:.3g} µV in {quiet}, so their "
            "units seem to differ. Set `unit` for the recording that is wrong."
        )


def _counts(candidates: Sequence[Candidate]) -> list[dict[str, Any]]:
    sessions = list(dict.fromkeys(candidate.session for candidate in candidates))
    counts = Counter((candidate.session, candidate.label, candidate.reason) for candidate in candidates)
    counts.update({(session, label, ""): 0 for session, label, _ in counts})
    return [
        {
            "session": session,
            "class": label,
            "kept": 0 if reason else count,
            "dropped": count if reason else 0,
            "reason": reason,
        }
        for (session, label, reason), count in sorted(
            counts.items(), key=lambda item: (sessions.index(item[0][0]), item[0])
        )
    ]
