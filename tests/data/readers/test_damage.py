"""What fuzzing found, and a short run of it. `tests/by_hand/fuzz.py` runs for longer."""

import random
import struct
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from bci_classics.errors import InputError
from tests.data.builders import drops
from tests.writers.binary import neuroscan_bytes, save_matlab73
from tests.writers.columns import columns_of, write_columns
from tests.writers.damage import hidden_error, mutate
from tests.writers.formats import WRITERS
from tests.writers.reading import load, read
from tests.writers.sample import make_sample


@pytest.mark.parametrize(
    ("name", "place", "new", "cause"),
    [
        ("edf", 236, b"many", "must be a number"),
        ("edf", 252, b"inf ", "must be a number"),
        ("bdf", 256 + 4 * 216, b"1e308   ", "must be a number"),
        ("edf", 256 + 4 * 216, b"-64     ", "impossible size"),
        ("edf", 244, b"1e-30   ", "outside the limits"),
        ("gdf1", 4, b"1,25", "does not start as GDF"),
        ("gdf2", 248, bytes(4), "holds no signal"),
        ("gdf2", 256 + 3 * 216, b"\xff" * 4, "impossible size"),
    ],
)
def test_a_damaged_field_of_a_header_is_named(name, place, new, cause, sample, tmp_path):
    path = Path(WRITERS[name](sample, tmp_path)["path"])
    content = path.read_bytes()
    path.write_bytes(content[:place] + new + content[place + len(new) :])
    with pytest.raises(InputError, match=cause):
        read(path)


@pytest.mark.parametrize("is_compressed", [False, True])
@pytest.mark.parametrize(
    ("variable", "place", "number"),
    [(np.ones((2, 9)), 48, 200), (np.ones((2, 9)), 16, 0x806), (np.array(["a", "b"], object), 32, 2**30)],
    ids=["no such type", "no imaginary part", "a huge cell"],
)
def test_a_matlab_file_that_would_crash_scipy_is_refused(variable, place, number, is_compressed, tmp_path):
    savemat(path := tmp_path / "run.mat", {"x": variable})
    header, body = path.read_bytes()[:128], bytearray(path.read_bytes()[128:])
    struct.pack_into("<I", body, place, number)
    packed = zlib.compress(body)
    path.write_bytes(header + (struct.pack("<II", 15, len(packed)) + packed if is_compressed else body))
    with pytest.raises(InputError, match="it is damaged: a "):
        read(path, rate=100)


@pytest.mark.parametrize(("name", "value"), [(b"\xff", np.ones(3)), ("x", np.dtype("f4"))])
def test_a_matlab_7_3_file_with_an_impossible_variable_is_refused(name, value, tmp_path):
    save_matlab73(tmp_path / "run.mat", {})
    with h5py.File(tmp_path / "run.mat", "r+") as file:
        file[name] = value
    with pytest.raises(InputError, match="it is damaged: a variable"):
        read(tmp_path / "run.mat", rate=100)


def test_a_neuroscan_event_table_that_is_longer_than_its_file_is_refused(sample, tmp_path):
    (tmp_path / "run.cnt").write_bytes(neuroscan_bytes(sample)[:-19])
    with pytest.raises(InputError, match="up to its last event"):
        read(tmp_path / "run.cnt")


def test_a_stamp_that_is_no_time_is_refused(sample, tmp_path):
    times_s = np.where(np.arange(1792) == 9, 1e300, sample.times_s)
    with pytest.raises(InputError, match="time stamp of sample 10 is no time"):
        read(**write_columns("csv", columns_of(sample) | {"time": times_s}, 64, tmp_path))


@pytest.mark.filterwarnings("error")
def test_a_value_beyond_all_measure_is_a_missing_one(sample, tmp_path):
    spoiled = np.where(np.arange(1792) == 600, 3e38, sample.signal_uv[0])
    keys = write_columns("npy", columns_of(sample) | {"C3": spoiled}, 64, tmp_path)
    assert drops(load(keys)) == {"missing values": 1}


@pytest.mark.parametrize("name", ["edf", "gdf2", "bci2000", "csv", "matlab"])
def test_a_damaged_file_is_read_or_refused_with_a_cause(name, tmp_path):
    keys, rng = WRITERS[name](make_sample(2, 32, ("C3", "C4")), tmp_path), random.Random(0)
    content = Path(keys["path"]).read_bytes()
    for _ in range(25):
        Path(keys["path"]).write_bytes(mutate(content, rng))
        assert hidden_error(keys) is None
