"""An Excel workbook as the text of a table."""

import csv
import io
import zipfile
from contextlib import closing
from pathlib import Path

from bci_classics.data.readers import guards
from bci_classics.text import tidy

SUFFIXES = (".xlsx", ".xlsm")


def as_text(path: Path) -> tuple[str, list[str]]:
    """The first sheet that holds anything, with a line for each row, and a note if there are more."""
    from openpyxl import load_workbook

    with zipfile.ZipFile(path) as archive:
        guards.check_bytes(sum(member.file_size for member in archive.infolist()), guards.MAX_TEXT_BYTES)
    with closing(load_workbook(path, read_only=True, data_only=True)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs state a wrong size.
            text = io.StringIO()
            csv.writer(text, delimiter="\t", lineterminator="\n").writerows(sheet.iter_rows(values_only=True))
            if text.getvalue().strip('"\t\n'):
                note = f'Of the sheets of {path.name}, only "{tidy(sheet.title)}" is read.'
                return text.getvalue(), [note] * (len(book.worksheets) > 1)
    return "", []
