"""MOABB in tests: optional, and kept from the network and the home folder."""

from contextlib import contextmanager
from importlib.util import find_spec

import pytest

from bci_classics.data.datasets.moabb.session import moabb_session

needs_moabb = [
    pytest.mark.skipif(not find_spec("moabb"), reason="needs MOABB: run `make install-moabb`"),
    # One process then pays for the import.
    pytest.mark.xdist_group("moabb"),
]


@contextmanager
def confined(folder):
    with moabb_session(folder, offline=True) as session:
        yield session


def link_physionet(source, data_dir, *subjects):
    """Lays the imagined runs out as MOABB would have downloaded them."""
    for subject in subjects:
        folder = data_dir / "moabb/MNE-eegbci-data/files/eegmmidb/1.0.0" / subject
        folder.mkdir(parents=True)
        for name in (f"{subject}R{run:02}.edf" for run in range(4, 15, 2)):
            (folder / name).symlink_to(source / "physionet" / subject / name)
