"""Damage a file at random, and tell whether a reader names the cause."""

import random
import re
import traceback

from bci_classics.errors import InputError
from tests.writers.reading import load

NUMBERS = (b"0", b"-1", b"1", b"99999999", b"1e308", b"1e-300", b"nan", b"inf", b"0.0001", b"", b"1,5")
PIECES = (
    *NUMBERS,
    b'"',
    b"\n",
    b",",
    b";",
    b"\t",
    b"\0",
    b"\x14",
    b"#",
    b"\xff" * 4,
    b"\xff\xff\xff\x7f",
    bytes(8),
)


def mutate(content: bytes, rng: random.Random) -> bytes:
    """Most changes go to the ends, where headers and event tables are."""
    changed = bytearray(content)
    for _ in range(rng.choice((1, 1, 2, 5))):
        reach = rng.choice((64, 300, 1300, len(changed)))
        place = min(rng.randrange(reach + 1), len(changed))
        place = len(changed) - place if rng.random() < 0.2 else place
        piece = rng.choice((*PIECES, *(rng.randbytes(1) for _ in PIECES)))
        number = re.compile(rb"[\d.]+").search(changed, place)
        kind = rng.randrange(10)
        if kind < 5:
            changed[place : place + len(piece)] = piece
        elif kind < 7 and number:
            new = rng.choice(NUMBERS).ljust(len(number[0]))
            changed[number.start() : number.start() + (len(new) if kind == 5 else len(number[0]))] = new
        elif kind == 7:
            changed[place : place + rng.randrange(40)] = piece
        elif kind == 8:
            changed[place:place] = changed[place : place + rng.randrange(200)] * rng.choice((1, 50))
        else:
            del changed[place:]
    return bytes(changed)


def hidden_error(entry):
    """What a refusal hides. A library may fail on a damaged file in any way, but our own code must not."""
    try:
        load(entry)
    except InputError as refusal:
        error = refusal
    else:
        return None
    while isinstance(error, InputError) and (error.__cause__ or isinstance(error.__context__, MemoryError)):
        error = error.__cause__ or error.__context__
    if isinstance(error, MemoryError):
        return error
    is_ours = "bci_classics" in traceback.extract_tb(error.__traceback__)[-1].filename
    return error if is_ours and not isinstance(error, InputError) else None
