"""BIDS's table of channels."""

from pathlib import Path

from bci_classics.data.readers import bids
from bci_classics.data.readers.contents import Contents, index_of
from bci_classics.data.readers.guards import reading
from bci_classics.data.readers.tables.table import NoRows, read_table
from bci_classics.text import key_name


def apply_bids_channels(contents: Contents, recording: Path) -> None:
    """Types and bad channels from `channels.tsv`, which knows them where formats such as EDF do not."""
    path = bids.sidecar(recording, "channels.tsv")
    if path is None:
        return
    with reading(path, "as a table of channels"):
        try:
            table = read_table(path)
        except NoRows:
            return
        columns = {key_name(name): table.texts(column) for column, name in enumerate(table.names)}
        if "name" not in columns:
            contents.notes.append(f"{path.name} has no column called name, and is not used.")
            return
        blank = [""] * len(table.widths)
        for name, kind, status in zip(
            columns["name"], columns.get("type", blank), columns.get("status", blank), strict=True
        ):
            if (row := index_of(name, contents.channels)) is None:
                contents.notes.append(f"{path.name} lists {name}, which the recording does not have.")
            elif status.lower() == "bad":
                contents.set_aside(row, f"{path.name} marks it as bad")
            elif contents.types[row] != "other":
                contents.types[row] = kind
