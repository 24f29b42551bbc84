"""Every job of the workflow pays for its imports."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        (["methods.codebook", "methods.svm", "features.aar"], {"sklearn", "scipy.stats", "scipy.signal"}),
        (
            ["methods.spatial_filters", "methods.components", "methods.neighbours"],
            {"sklearn", "scipy.stats", "scipy.signal", "numba"},
        ),
    ],
)
def test_plain_functions_import_only_what_they_need(modules, unwanted):
    code = "".join(f"import bci_classics.{module};" for module in modules) + "import sys; print(*sys.modules)"
    library = Path(__file__).parents[2] / "workflow"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=library, text=True).split()
    assert not unwanted.intersection(loaded)
