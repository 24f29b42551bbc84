"""Text as people save it and type it."""

import codecs
import re
import unicodedata

from bci_classics.errors import InputError

# Byte by byte, so that one stray byte does not garble the rest of a file in UTF-8.
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f\u3000]")
_WHOLE_NUMBER = re.compile(r"([+-]?\d+)[.,]0+|[+-]?\d(\.\d+)?[eE]\+\d\d")


def decode(content: bytes) -> tuple[str, bool]:
    """The text with plain line ends and spaces, and whether the Western code page had to be assumed."""
    marked = _marked_encoding(content)
    try:
        text, assumed = content.decode(marked or "utf-8"), False
    except UnicodeDecodeError:
        if marked:
            raise InputError(f"it is not valid {marked.upper()} text. Save it again as UTF-8.") from None
        text, assumed = content.decode(errors="surrogateescape").translate(_STRAY_BYTES), True
    text = text.rstrip("\x1a")
    if "\0" in text:
        raise InputError("it is not a text file, or it is damaged. Save it again as plain text in UTF-8.")
    return _plain(text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), assumed


def _plain(text: str) -> str:
    """Without the look-alikes that word processors put in."""
    return text if text.isascii() else _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)).replace("\u2212", "-")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero half of each Latin letter.
    even, odd = content[0:200:2], content[1:200:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return None


def tidy(text: str) -> str:
    """One spelling for names that look alike: composed accents, single spaces, nothing unprintable."""
    printable = "".join(letter if letter.isprintable() else " " for letter in _plain(text))
    return " ".join(unicodedata.normalize("NFC", printable).split())


def key_name(text: object) -> str:
    """A key whatever its case and separators: `Data-Dir` is `data_dir`."""
    return re.sub(r"[\s_-]+", "_", str(text).strip().lower())


def marker_name(value: object) -> str:
    """A marker as text, the same from a file and from a config: 769, 769.0 and " 769" are all "769"."""
    name = tidy(value.decode(errors="replace") if isinstance(value, bytes) else str(value))
    if match := _WHOLE_NUMBER.fullmatch(name):
        number = int(match[1]) if match[1] else float(name)
        return str(int(number)) if number == int(number) else name
    return name
