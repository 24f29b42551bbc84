"""A lab's own recordings, as the config describes them."""

from collections import defaultdict
from collections.abc import Iterator

from bci_classics.data.datasets.markers import (
    find_cues,
    look_alikes,
    match_markers,
    missing_marker,
    standard_class,
)
from bci_classics.data.readers.reading import read_recording
from bci_classics.data.readers.variables import UNLABELLED
from bci_classics.data.recording import Recording
from bci_classics.data.subjects import Subject
from bci_classics.data.wording import CODE_PAGE_NOTE, listed, tally
from bci_classics.errors import InputError

_NO_MARKERS = (
    "If all of it is of one class, say which, as in `label: left_hand`. "
    "Else name the source of its cues with `markers`, `events_file` or `labels_file`."
)


def read_own(subject: Subject) -> Iterator[Recording]:
    way_out = set_events = f"Set `events` for {subject.id} in the config."
    # A file may hold only some of the classes, so a marker is missing only if no file with its map has it.
    files_by_map: dict[tuple[str, ...], list[tuple[str, tuple[str, ...]]]] = defaultdict(list)
    for settings in subject.recordings:
        name, recording = subject.file_name(settings.path), read_recording(settings, subject.positions)
        found = recording.marker_names
        doubts = "".join(f"\n{doubt}" for doubt in recording.doubts)
        for note in recording.notes:
            if note.endswith(CODE_PAGE_NOTE) and not "".join(found).isascii():
                way_out = f"{set_events} {note}"
        events = settings.events or {marker: marker for marker in found if standard_class(marker)}
        if settings.label and settings.label not in events:
            events = {marker: events[marker] for marker in events if marker in found}
            events[settings.label] = settings.label
        if not set(found) - ({UNLABELLED} - set(events)):
            raise InputError(f"{name} has {tally(found)}. {_NO_MARKERS}{doubts}")
        if not events:
            raise InputError(
                f"No class is given for the markers of {name}. It has {tally(found)}.\n{way_out}{doubts}"
            )
        typed = {marker: events[match] for marker, match in match_markers(found, events).items()}
        if not typed:
            raise missing_marker(name, next(iter(events)), found, way_out + doubts)
        files_by_map[tuple(events)].append((name, found))

        classes = {marker: standard_class(label) or label for marker, label in typed.items()}
        notes = _notes(found, typed, classes)
        if not settings.events and not settings.label:
            notes.append("No `events` are given, so the markers that name a class are the cues.")
        yield recording.with_cues(
            name,
            *find_cues(recording, classes),
            session=settings.session,
            feedback=settings.feedback,
            executed=settings.task == "executed",
            notes=tuple(notes),
        )

    for wanted, files in files_by_map.items():
        matched = {match for _, found in files for match in match_markers(found, wanted).values()}
        if missing := [marker for marker in wanted if marker not in matched]:
            names = listed((name for name, _ in files), at_most=3)
            everything = [marker for _, found in files for marker in found]
            raise missing_marker(
                f"The set of {names}" if files[1:] else names, missing[0], everything, way_out
            )


def _notes(found: tuple[str, ...], typed: dict[str, str], classes: dict[str, str]) -> list[str]:
    """What became of a file's markers, given each cue's class as it was typed and as it is taken."""
    renamed = sorted({(typed[marker], label) for marker, label in classes.items() if typed[marker] != label})
    notes = [f'The class "{old}" is taken as {new}.' for old, new in renamed]
    if unused := sorted(set(found) - set(classes)):
        notes.append(f"Markers that were not used: {listed(unused, at_most=10)}.")
    return notes + [
        f'The marker "{marker}" ({found.count(marker)}) looks like "{cue}", but is spelled otherwise and '
        "gives no trial. If it is a cue, add it to `events`."
        for marker, cue in look_alikes(unused, classes).items()
    ]
