"""Take one known file out of a zip archive."""

import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from bci_classics.errors import InputError

MAX_MEMBER_BYTES = 2**30


@contextmanager
def unpacked(archive: Path, member: str, name: str) -> Iterator[Path]:
    """Yield a temporary copy of one member. `name` is the archive's in messages.

    No name in the archive becomes a path, so no member can write elsewhere.
    """
    with TemporaryDirectory() as folder:
        copy = Path(folder) / PurePosixPath(member).name
        try:
            with zipfile.ZipFile(archive) as members:
                if member not in members.namelist():
                    raise InputError(f"{name} does not hold {member}.")
                # zipfile reads no further than the declared size, so a false one gains nothing.
                if (size := members.getinfo(member).file_size) > MAX_MEMBER_BYTES:
                    raise InputError(
                        f"{name} unpacks to {size:,} bytes, and the limit is {MAX_MEMBER_BYTES:,}."
                    )
                with members.open(member) as source, copy.open("wb") as target:
                    shutil.copyfileobj(source, target)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise InputError(f"{name} is not a sound zip archive ({error}).") from error
        yield copy
