"""Fetch the files of a public data set that are not yet in `data_dir`."""

import os
import sys
import time
from pathlib import Path

from bci_classics.data.datasets.dataset import Download
from bci_classics.data.datasets.downloads.archives import unpacked
from bci_classics.data.datasets.downloads.checksums import expected_sha256, record_path, record_sha256
from bci_classics.data.offline import offline_by_variable, require_present
from bci_classics.data.subjects import Subject
from bci_classics.errors import InputError
from bci_classics.files import replacing, sha256

MIRROR_VARIABLE = "BCI_CLASSICS_MIRROR"
PAUSES_S = (1.0, 3.0)
"""Before each further try."""
TIMEOUT_S = 60


class _Passing(InputError):
    """A failure that another try may not meet."""


def fetch(subject: Subject) -> None:
    if offline_by_variable():
        require_present([subject])
    for download in subject.downloads:
        path = Path(subject.data_dir) / download.name
        if path.is_file():
            continue
        mirror = os.environ.get(MIRROR_VARIABLE)
        url = f"{mirror.rstrip('/')}/{download.name}" if mirror else download.url
        try:
            _fetch_with_retries(download, url, path)
        except (InputError, OSError) as error:
            cause = f"It cannot be written: {error.strerror}." if isinstance(error, OSError) else error
            raise InputError(
                f"{subject.id}: {download.name} could not be downloaded"
                f"{f' from the mirror in {MIRROR_VARIABLE}' if mirror else ''}. {cause}\n"
                f"Get {download.url} by other means, and save it as {path}."
            ) from error


def _fetch_with_retries(download: Download, url: str, path: Path) -> None:
    if os.path.lexists(path):
        raise InputError("A folder or a broken link has its name, and is left as it is.")
    for pause_s in PAUSES_S:
        try:
            return _fetch_once(download, url, path)
        except _Passing as error:
            print(f"{download.name}: {error} Trying again in {pause_s:g} s.", file=sys.stderr)
            time.sleep(pause_s)
    return _fetch_once(download, url, path)


def _fetch_once(download: Download, url: str, path: Path) -> None:
    print(f"Downloading {download.name}", file=sys.stderr)
    with replacing(path) as partial:
        _transfer(url, partial)
        if _is_web_page(partial):
            raise InputError("The server sent a web page instead. The site may want you to log in.")
        expected, found = expected_sha256(download, path), sha256(partial)
        if expected is None:
            _check_structure(download, partial)
            record_sha256(path, found)
        elif found != expected:
            origin = (
                "" if download.sha256 else f", as {record_path(path).name} records from the first download"
            )
            raise InputError(f"Its checksum is wrong: SHA-256 is {found} and should be {expected}{origin}.")


def _transfer(url: str, target: Path) -> None:
    # Imported here, so that a subject whose files are present does not pay for them.
    from pooch import HTTPDownloader
    from requests import exceptions

    try:
        HTTPDownloader(progressbar=True, chunk_size=2**16, timeout=TIMEOUT_S)(url, str(target), None)
    except exceptions.HTTPError as error:
        assert error.response is not None
        status = error.response.status_code
        if status in (404, 410):
            raise InputError(f"The server has no such file (HTTP {status}).") from error
        if status in (401, 403):
            raise InputError(f"The server refuses access (HTTP {status}). It may want a login.") from error
        failure = _Passing if status >= 500 or status in (408, 429) else InputError
        raise failure(f"The server answered with an error (HTTP {status}).") from error
    except exceptions.SSLError as error:
        raise InputError("The server's TLS certificate or connection could not be verified.") from error
    except exceptions.ChunkedEncodingError as error:
        raise _Passing("The transfer was cut off before the end of the file.") from error
    except (exceptions.ConnectionError, exceptions.Timeout) as error:
        raise _Passing("The server cannot be reached, or stopped answering.") from error
    except exceptions.RequestException as error:
        raise InputError(f"The request failed ({type(error).__name__}).") from error


def _is_web_page(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(1024).removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    return start.startswith(b"<") and any(tag in start for tag in (b"html", b"<head", b"<body", b"<form"))


def _check_structure(download: Download, partial: Path) -> None:
    """A first checksum is worth recording only for a file that can be read to its end."""
    assert download.holds is not None
    if download.name.endswith(".zip"):
        with unpacked(partial, download.holds, "What arrived"):
            return
    from bci_classics.data.readers.formats.matlab import read_matlab

    try:
        variables = read_matlab(partial)
    except InputError as error:
        raise InputError("What arrived is not a sound MATLAB file.") from error
    if download.holds not in variables:
        raise InputError(f'What arrived does not hold the variable "{download.holds}".')
