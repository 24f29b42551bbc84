"""The competition data sets, on generated files of their documented structure."""

import csv
import tracemalloc
import zipfile

import numpy as np
import pytest
from scipy.io import loadmat

from bci_classics.data.datasets.downloads import archives
from bci_classics.data.loading import load_trials
from bci_classics.errors import InputError
from tests.data.builders import drops, subjects_of, write_mat

MEMBER = "100Hz/data_set_IVa_aa.mat"
CAP = {"C3": (-1 / 2.6, 0), "CFC4": (0.28, 0.1), "C4": (1 / 2.6, 0)}


def load(folder, dataset, subject_id):
    return load_trials(subjects_of(folder, {"dataset": dataset, "ids": [subject_id]})[0], seed=0)


def write_berlin(folder, codes=(1, 2, 2, 1, 1, 2), cap=CAP, spacing=600):
    """The first channel rises by 30 µV for the one sample of each cue. The later half is unlabelled."""
    counts = np.random.default_rng(0).integers(
        -40, 40, (spacing * (len(codes) + 1), len(cap)), dtype=np.int16
    )
    cues = spacing * np.arange(1, len(codes) + 1)
    counts[cues, 0] = 300
    known = np.where(np.arange(len(codes)) < len(codes) / 2, codes, np.nan)
    right, front = np.array(list(cap.values())).T
    write_mat(
        folder / "berlin2005" / MEMBER,
        cnt=counts,
        mrk={"pos": cues + 1.0, "y": known, "className": np.array(["right", "foot"], dtype=object)},
        nfo={
            "fs": 100,
            "clab": np.array(list(cap), dtype=object),
            "xpos": right[:, None],
            "ypos": front[:, None],
        },
    )
    write_mat(folder / "berlin2005/true_labels_aa.mat", true_y=codes)


def zip_berlin(folder, *other_members):
    unpacked = folder / "berlin2005" / MEMBER
    with zipfile.ZipFile(folder / "berlin2005/data_set_IVa_aa_mat.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in other_members:
            archive.writestr(name, "text")
        archive.write(unpacked, MEMBER)
    unpacked.unlink()


@pytest.mark.parametrize("zipped", [False, True])
def test_berlin2005(tmp_path, zipped):
    write_berlin(tmp_path)
    if zipped:
        zip_berlin(tmp_path)
    trials = load(tmp_path, "berlin2005", "aa").trials
    assert trials.labels.tolist() == ["right_hand", "feet", "feet", "right_hand", "right_hand", "feet"]
    np.testing.assert_allclose(trials.signal_uv[0, trials.cues], 30, atol=1)
    np.testing.assert_allclose(trials.positions, [(-0.4, 0), (0.29, 0.1), (0.4, 0)], atol=0.005)
    assert (trials.channels, trials.length_s) == (tuple(CAP), 3.5)


def test_berlin2005_at_full_size_with_its_real_labels_and_cap(shared_data, tmp_path):
    with (shared_data / "berlin2005/channels_xpos_ypos.csv").open() as file:
        cap = {row["name"]: (float(row["xpos"]), float(row["ypos"])) for row in csv.DictReader(file)}
    labels = "berlin2005/true_labels_aa.mat"
    write_berlin(tmp_path, loadmat(shared_data / labels)["true_y"].ravel(), cap, spacing=1070)
    (tmp_path / labels).unlink()
    (tmp_path / labels).symlink_to(shared_data / labels)
    tracemalloc.start()
    loaded = load(tmp_path, "berlin2005", "aa")
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    (tmp_path / "berlin2005" / MEMBER).unlink()
    assert peak_bytes < 500e6
    assert [row["kept"] for row in loaded.counts] == [140, 140]
    assert (loaded.trials.channels, loaded.notes) == (tuple(cap), ())


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"true_y": [2, 1, 1, 2, 2, 1]}, "contradict"),
        ({"true_y": [1, 2]}, "2 labels for 6 trials"),
        ({"true_y": [1, 2, 2, 1, 1, 0]}, "between 1 and 2"),
        ({"y": [1]}, "lacks the variable 'true_y'"),
    ],
)
def test_labels_that_do_not_belong_are_refused(tmp_path, variables, cause):
    write_berlin(tmp_path)
    write_mat(tmp_path / "berlin2005/true_labels_aa.mat", **variables)
    with pytest.raises(InputError, match=f"aa: .*true_labels_aa.mat .*{cause}"):
        load(tmp_path, "berlin2005", "aa")


def test_an_archive_writes_nothing_and_has_a_size_limit(tmp_path, monkeypatch):
    folder, scratch = tmp_path / "data", tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    write_berlin(folder)
    zip_berlin(folder, "../stray.txt", str(tmp_path / "absolute.txt"))
    before = set(tmp_path.rglob("*"))
    load(folder, "berlin2005", "aa")
    assert set(tmp_path.rglob("*")) == before
    monkeypatch.setattr(archives, "MAX_MEMBER_BYTES", 1000)
    with pytest.raises(InputError, match="the limit is 1,000"):
        load(folder, "berlin2005", "aa")


def bnci_run(seed, n_channels, codes, cue_s):
    """The first channel is 90 µV for the one sample of each cue. The first trial is marked as an artefact."""
    values = np.random.default_rng(seed).normal(0, 10, (2000 * (len(codes) + 1), n_channels))
    starts = 100 + 2000 * np.arange(len(codes))
    values[starts + 250 * cue_s, 0] = 90
    return {
        "X": values,
        "trial": starts[:, None] + 1,
        "y": np.array(codes)[:, None],
        "fs": 250,
        "classes": np.array(["left hand", "right hand"], dtype=object),
        "artifacts": (np.arange(len(codes)) == 0).astype(np.uint8)[:, None],
    }


def write_bnci(path, runs):
    write_mat(path, data=np.array(runs, dtype=object))


def test_graz2008a(tmp_path):
    for seed, part in enumerate("TE"):
        runs = [bnci_run([seed, run], 25, codes, 2) for run, codes in enumerate([[], [1, 2, 3], [1, 4, 1]])]
        write_bnci(tmp_path / f"graz2008a/A01{part}.mat", runs)
    loaded = load(tmp_path, "graz2008a", "A01")
    trials = loaded.trials
    assert trials.labels.tolist() == ["right_hand", "feet", "tongue", "left_hand"] * 2
    assert (trials.sessions.tolist(), trials.runs.tolist()) == (list("11112222"), [1, 1, 2, 2, 3, 3, 4, 4])
    assert drops(loaded) == {"artefact marked by the data set": 4}
    np.testing.assert_allclose(trials.signal_uv[0, trials.cues], 90, atol=2)
    assert (len(trials.channels), trials.channels[7:12:2], len(trials.eog_uv)) == (22, ("C3", "Cz", "C4"), 3)


def test_graz2008b(tmp_path):
    sessions = [bnci_run(seed, 6, [1, 2, 1], 3) for seed in range(5)]
    write_bnci(tmp_path / "graz2008b/B01T.mat", sessions[:3])
    write_bnci(tmp_path / "graz2008b/B01E.mat", sessions[3:])
    trials = load(tmp_path, "graz2008b", "B01").trials
    assert trials.sessions.tolist() == list("1122334455")
    assert trials.feedback.tolist() == [False] * 4 + [True] * 6
    np.testing.assert_allclose(trials.signal_uv[0, trials.cues], 90, atol=2)
    assert (trials.channels, trials.bipolar, len(trials.eog_uv)) == (("C3", "Cz", "C4"), True, 3)

    write_bnci(tmp_path / "graz2008b/B01E.mat", sessions[4:])
    with pytest.raises(InputError, match=r"B01E\.mat .* 1 sessions, and not 2"):
        load(tmp_path, "graz2008b", "B01")
    write_bnci(tmp_path / "graz2008b/B01E.mat", [bnci_run(0, 25, [1], 3)] * 2)
    with pytest.raises(InputError, match="not samples by 6 channels"):
        load(tmp_path, "graz2008b", "B01")
