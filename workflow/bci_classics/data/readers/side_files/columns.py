"""Which column of a table of events or labels holds the markers."""

from collections.abc import Collection

from bci_classics.data.readers.contents import find_name, index_of
from bci_classics.data.readers.tables.table import Table
from bci_classics.errors import InputError
from bci_classics.text import key_name, marker_name

MARKER_COLUMNS = (
    *("trial_type", "marker", "markers", "label", "labels", "class", "event", "description", "condition"),
    *("type", "value", "code", "trigger", "stimulus", "identifier", "event_id", "cue", "y"),
)
"""In order of preference."""


def marker_column(
    table: Table, wanted: str | None, notes: list[str], taken: int | None = None, cues: Collection[str] = ()
) -> int:
    """`taken` is the column of the onsets or of the files' names. `cues` are the markers of `events`."""
    if wanted:
        column = find_name(wanted, table.names, "markers", "column")
    elif usual := _usual_columns(table):
        # BIDS allows one `trial_type` for all events, with the classes in `value`.
        is_first = len(usual[0][1]) > 1 or not usual[0][1].isdisjoint(cues)
        column = next((column for column, markers in usual if is_first or len(markers) > 1), usual[0][0])
        if column != usual[0][0]:
            notes.append(
                f"Markers come from column {table.names[column]}, as {table.names[usual[0][0]]} is the same "
                "for all. `markers` overrides this."
            )
    else:
        column = _only_other(table, taken)
    if table.names.count(table.names[column]) > 1 and wanted != str(column + 1):
        notes.append(
            f"Several columns are called {table.names[column]}. Markers come from column {column + 1}; "
            "`markers` takes another's number."
        )
    return column


def _usual_columns(table: Table) -> list[tuple[int, set[str]]]:
    """Each filled column with a usual name, and the markers in it."""
    columns = [column for name in MARKER_COLUMNS if (column := index_of(name, table.names)) is not None]
    found = [(column, {marker_name(text) for text in set(table.texts(column)) if text}) for column in columns]
    return [(column, markers) for column, markers in found if markers]


def _only_other(table: Table, taken: int | None) -> int:
    others = [
        column for column, name in enumerate(table.names) if column != taken and key_name(name) != "duration"
    ]
    if len(others) != 1:
        raise InputError(
            f"it has the columns {', '.join(table.names)}. Name the one of markers with `markers`."
        )
    return others[0]
