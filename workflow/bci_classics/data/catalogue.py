"""The known data sets: their subjects, their files and where those come from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bci_classics.data import planted
from bci_classics.data.mne_tables import mne_table
from bci_classics.settings.base import Model

_PHYSIONET = "https://physionet.org/files/eegmmidb/1.0.0"
_BBCI = "https://www.bbci.de/competition"
_BNCI = "https://lampx.tugraz.at/~bci/database"
_GRAZ2003_COPY = (
    "https://raw.githubusercontent.com/Buchali/bci-matlab/d8f6c350413dfa8de831ac13b23b9db45617c07d"
    "/src/data/Graz_dataset/BCIcomp2dataset3.mat"
)
_RIKEN_COPY_OF_A = (
    "https://raw.githubusercontent.com/NibrasAz7/Binary_EEG_Identificatiom"
    "/2528e120e1acb15b31cebb818ec428d2f3c65852"
)
_RIKEN_COPIES = (
    "https://raw.githubusercontent.com/Ilia-Abolhasani/eeg-detection"
    "/f6b906c3ab2e2046cb2ee1eea1eb663827f3becf/Dataset"
)
_SHA256 = {
    "SubA_6chan_2LR_s1.mat": "41cae0bdd2b120a7c8301873a320eba54383593033be168ec7b642708ab19297",
    "SubB_6chan_2LR.mat": "703806aab26091c8e29f2f5db4c7b33c53e249af7ded9fb82038c295970fabe4",
    "SubC_6chan_2LR_s5.mat": "ca6ff045e336df829373ee0c6ec6f3a5548a857a6915dfdea4adea084efb2fdc",
    "SubD_5chan_2LR.mat": "9b91aeffab52ba670813e68d665437cd45eb1998b5ba5b3e99db53e6fb285cd7",
    "SubE_5chan_2LR.mat": "b39f6ec29f8a4d9ce6fde6806545a079e51aae7c93431e1600fc297de4359feb",
    "SubF_6chan_2LR.mat": "84b0937d2532a9f3c869d225c605ceaeffe59338609cf6443c89b83e030cc4a4",
    "SubH_6chan_2LR.mat": "80572f262666399b93ecd97062f57c153e4ce96a9679fa6b15781470f6eda3df",
    "BCIcomp2dataset3.mat": "9ef9b8061d4127f09205c8ea4fe845fafef7ba92880ab69780b9ccf51bbd21df",
    "O3VR.gdf": "947636fada6b7ab8d6d9d6e047fb900c0f3fe00d62abe6250ad76d9c5940043e",
    "true_labels_O3VR.txt": "ec2e710440795db9499422e671f09a7692338255a2c75a6e666a756788663243",
    "true_labels_aa.mat": "8dc2bb62f009fe6e1682fd9dba236877d35909683dd2a933e91c27884f0119c4",
    "true_labels_al.mat": "dc5d36e8dd7e517bb82ad3f10b42799c7cee5a6f07a22190949a01015c08ac37",
    "true_labels_av.mat": "8c410416831697a429e767cdb4aba46d4f165e5350205c0b416bcfcbe297cd1f",
    "true_labels_aw.mat": "6fdd0c3e5b1679512f43ebd2a77bd248d96aeb4febe5a85f404ab1f17f75b796",
    "true_labels_ay.mat": "9d00f86f0bb7432d122278ca0bb3f7308dfb377554c6f59b3c653cdf13dd283d",
}


class Download(Model):
    name: str
    """The path under `data_dir`, with forward slashes."""
    url: str
    sha256: str | None = None
    holds: str | None = None
    """The archive member or MATLAB variable by which a file without a known checksum is recognised."""


Files = list[Download | str]
"""A subject's files in reading order. A string is the name of one that is present and has no address."""


@dataclass(frozen=True)
class Dataset:
    ids: tuple[str, ...]
    length_s: float | None
    """None: what the recordings allow."""
    files: Callable[[str, tuple[int, ...], Path], Files]
    """From the subject's id, its runs and `data_dir`."""
    default_ids: tuple[str, ...] = ()
    """Empty: all."""
    runs: range = range(0)
    """The runs that an entry may choose from."""
    default_runs: tuple[int, ...] = ()
    cue_offset_s: float = 0.0
    """From each cue as the files mark it to the cue as the subject saw it."""


def _download(folder: str, url: str, holds: str | None = None) -> Download:
    name = url.rpartition("/")[2]
    return Download(name=f"{folder}/{name}", url=url, sha256=_SHA256.get(name), holds=holds)


@cache
def _physionet_checksums() -> dict[str, str]:
    return {row[0]: row[1] for row in mne_table("data/eegbci_checksums.txt")}


def physionet_is_executed(run: int) -> bool:
    return run % 2 == 1


def _physionet(subject_id: str, runs: tuple[int, ...], data_dir: Path) -> Files:
    executed_first = sorted(runs, key=lambda run: (not physionet_is_executed(run), run))
    names = [f"{subject_id}/{subject_id}R{run:02}.edf" for run in executed_first]
    return [
        Download(name=f"physionet/{name}", url=f"{_PHYSIONET}/{name}", sha256=_physionet_checksums()[name])
        for name in names
    ]


def _graz2003(subject_id: str, runs: tuple[int, ...], data_dir: Path) -> Files:
    official = ["graz2003/dataset_BCIcomp1.mat", "graz2003/labels_data_set_iii.mat"]
    if all((data_dir / name).is_file() for name in official):
        return [*official]
    return [_download("graz2003", _GRAZ2003_COPY)]


def _graz2005(subject_id: str, runs: tuple[int, ...], data_dir: Path) -> Files:
    return [
        _download("graz2005", f"{_BBCI}/download/competition_iii/graz/O3VR.gdf"),
        _download("graz2005", f"{_BBCI}/iii/results/graz_IIIb/true_labels_O3VR.txt"),
    ]


def _riken(subject_id: str, runs: tuple[int, ...], data_dir: Path) -> Files:
    (name,) = (name for name in _SHA256 if name.startswith(f"Sub{subject_id}_"))
    return [_download("riken", f"{_RIKEN_COPY_OF_A if subject_id == 'A' else _RIKEN_COPIES}/{name}")]


def berlin2005_member(subject_id: str) -> str:
    return f"100Hz/data_set_IVa_{subject_id}.mat"


def _berlin2005(subject_id: str, runs: tuple[int, ...], data_dir: Path) -> Files:
    member = berlin2005_member(subject_id)
    labels = _download("berlin2005", f"{_BBCI}/iii/results/berlin_IVa/true_labels_{subject_id}.mat")
    for unpacked in (f"berlin2005/{Path(member).name}", f"berlin2005/{member}"):
        if (data_dir / unpacked).is_file():
            return [unpacked, labels]
    url = f"{_BBCI}/download/competition_iii/berlin/100Hz/data_set_IVa_{subject_id}_mat.zip"
    return [_download("berlin2005", url, holds=member), labels]


def _graz2008(name: str, number: str, letter: str, length_s: float) -> Dataset:
    def files(subject_id: str, runs: tuple[int, ...], data_dir: Path) -> Files:
        return [_download(name, f"{_BNCI}/{number}/{subject_id}{part}.mat", holds="data") for part in "TE"]

    return Dataset(tuple(f"{letter}{subject:02}" for subject in range(1, 10)), length_s, files)


DATASETS = {
    "simulated": Dataset(planted.IDS, 4.5, lambda *_: [], default_ids=planted.DEFAULT_IDS),
    "physionet": Dataset(
        tuple(f"S{subject:03}" for subject in range(1, 110)),
        4.0,
        _physionet,
        runs=range(3, 15),
        default_runs=(4, 8, 12),
    ),
    "graz2003": Dataset(("graz2003",), 6.0, _graz2003),
    "graz2005": Dataset(("O3",), 5.0, _graz2005, cue_offset_s=-2.0),
    "riken": Dataset(tuple("ABCDEFH"), None, _riken),
    "berlin2005": Dataset(("aa", "al", "av", "aw", "ay"), 3.5, _berlin2005),
    "graz2008a": _graz2008("graz2008a", "001-2014", "A", 4.0),
    "graz2008b": _graz2008("graz2008b", "004-2014", "B", 4.5),
}
