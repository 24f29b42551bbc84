"""Downloads, from a server on the loopback interface."""

import hashlib
import io
import shutil
import ssl
import subprocess
import threading
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from scipy.io import savemat

from bci_classics.data.datasets.dataset import Download
from bci_classics.data.datasets.downloads import fetching
from bci_classics.data.datasets.downloads.fetching import fetch
from bci_classics.data.subjects import Subject
from bci_classics.errors import InputError

CONTENT = bytes(range(256)) * 40
SHA256 = hashlib.sha256(CONTENT).hexdigest()
ORIGIN = "https://origin.invalid/file"
GOOD, CUT = (200, CONTENT), (200, CONTENT[:1000], len(CONTENT))
LOGIN = (200, b"\n<!DOCTYPE html><html><body>Please log in</body></html>")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        """Give the server's answers in turn, and then the last one again."""
        self.server.asked.append(self.path)
        status, body, *promised = self.server.answers[: len(self.server.asked)][-1]
        self.send_response(status)
        self.send_header("Content-Length", str(promised[0] if promised else len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def mirror(monkeypatch, tls=None):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.answers = [], [GOOD]
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        address = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}/base/"
        monkeypatch.setenv(fetching.MIRROR_VARIABLE, address)
        monkeypatch.delenv("BCI_CLASSICS_OFFLINE")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(fetching, "PAUSES_S", (0, 0))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def server(monkeypatch):
    with mirror(monkeypatch) as running:
        yield running


def needing(folder, name="set/a.edf", sha256=SHA256, holds=None):
    wanted = Download(name=name, url=ORIGIN, sha256=sha256, holds=holds)
    return Subject(id="S1", key="S1", dataset="set", data_dir=str(folder), downloads=[wanted])


def files_in(folder):
    return sorted(path.name for path in folder.rglob("*") if path.is_file())


def mat(**variables):
    savemat(buffer := io.BytesIO(), variables)
    return buffer.getvalue()


def zipped(member):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(member, CONTENT)
    return buffer.getvalue()


def test_passing_failures_are_retried_until_the_file_lands(server, tmp_path, capsys):
    server.answers = [(503, b""), CUT, GOOD]
    fetch(needing(tmp_path))
    assert server.asked == ["/base/set/a.edf"] * 3
    assert (files_in(tmp_path), (tmp_path / "set/a.edf").read_bytes()) == (["a.edf"], CONTENT)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("answer", "cause", "n_tries"),
    [
        ((404, b"<html>"), "no such file (HTTP 404)", 1),
        ((403, b""), "refuses access", 1),
        ((500, b""), "HTTP 500", 3),
        (CUT, "cut off", 3),
        ((200, CONTENT[::-1]), "checksum is wrong", 1),
        (LOGIN, "web page", 1),
    ],
)
def test_each_failure_has_its_message_and_leaves_nothing(server, tmp_path, answer, cause, n_tries):
    server.answers = [answer]
    with pytest.raises(InputError) as error:
        fetch(needing(tmp_path))
    for part in ("S1: set/a.edf", cause, ORIGIN, str(tmp_path / "set/a.edf")):
        assert part in str(error.value)
    assert (files_in(tmp_path), len(server.asked)) == ([], n_tries)


def test_a_silent_server_is_given_up(server, tmp_path, monkeypatch):
    server.shutdown()
    monkeypatch.setattr(fetching, "TIMEOUT_S", 0.05)
    with pytest.raises(InputError, match="stopped answering"):
        fetch(needing(tmp_path))


def test_what_is_there_is_left_alone(server, tmp_path):
    (tmp_path / "a.edf").write_bytes(b"the user's own")
    fetch(needing(tmp_path, "a.edf"))
    (tmp_path / "b.edf").symlink_to(tmp_path / "unplugged disk")
    with pytest.raises(InputError, match="broken link"):
        fetch(needing(tmp_path, "b.edf"))
    with pytest.raises(InputError, match="cannot be written"):
        fetch(needing(tmp_path, "a.edf/c.edf"))
    assert (server.asked, files_in(tmp_path)) == ([], ["a.edf"])
    assert (tmp_path / "a.edf").read_bytes() == b"the user's own"


def test_the_first_checksum_is_recorded_and_binds_later_downloads(server, tmp_path):
    subject, first = needing(tmp_path, "A01T.mat", sha256=None, holds="data"), mat(data=[1, 2])
    server.answers = [(200, first), (200, mat(data=[1, 3]))]
    fetch(subject)
    assert (tmp_path / "A01T.mat.sha256").read_text() == f"{hashlib.sha256(first).hexdigest()}  A01T.mat\n"
    (tmp_path / "A01T.mat").unlink()
    with pytest.raises(InputError, match=r"checksum is wrong.*A01T\.mat\.sha256"):
        fetch(subject)


@pytest.mark.parametrize(
    ("name", "body", "cause"),
    [
        ("a.mat", mat(other=1), 'not hold the variable "data"'),
        ("a.mat", mat(data=list(range(999)))[:900], "not a sound MATLAB file"),
        ("a.zip", zipped("other"), "does not hold data"),
        ("a.zip", zipped("data")[:900], "not a sound zip"),
        ("a.zip", zipped("data").replace(CONTENT[:9], bytes(9)), "not a sound zip"),
    ],
    ids=["other variable", "cut mat", "other member", "cut zip", "damaged zip"],
)
def test_without_a_checksum_the_structure_decides(server, tmp_path, name, body, cause):
    server.answers = [(200, body), (200, zipped("data") if name == "a.zip" else mat(data=1))]
    subject = needing(tmp_path, name, sha256=None, holds="data")
    with pytest.raises(InputError, match=cause):
        fetch(subject)
    assert files_in(tmp_path) == []
    fetch(subject)
    assert files_in(tmp_path) == [name, f"{name}.sha256"]


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_a_certificate_must_be_trusted(tmp_path, monkeypatch):
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem "
        "-out certificate.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "certificate.pem", tmp_path / "key.pem")
    with mirror(monkeypatch, tls):
        with pytest.raises(InputError, match="TLS certificate"):
            fetch(needing(tmp_path))
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "certificate.pem"))
        fetch(needing(tmp_path))
    assert (tmp_path / "set/a.edf").read_bytes() == CONTENT
