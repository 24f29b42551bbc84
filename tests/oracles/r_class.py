"""LVQ1 and LVQ3 of R's `class` package, which is written in C."""

import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

MISSING = "needs Rscript with the class package (Debian: r-cran-class)"


@dataclass(frozen=True)
class Training:
    order: np.ndarray
    prototypes: np.ndarray
    cpu_s: float
    """R's own measure of `n_timed` further fits."""


def is_installed():
    command = ["Rscript", "-e", "library(class)"]
    return bool(shutil.which("Rscript")) and subprocess.run(command, capture_output=True).returncode == 0


def train(rule, prototypes, owners, features, labels, n_steps, rate, n_timed=0):
    with TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "trials.txt", np.column_stack([labels, features]))
        np.savetxt(folder / "start.txt", np.column_stack([owners, prototypes]))
        command = ["Rscript", Path(__file__).with_name("lvq.R"), folder, rule, n_steps, rate, n_timed]
        printed = subprocess.run([str(word) for word in command], capture_output=True, check=True).stdout
        order = np.loadtxt(folder / "order.txt", dtype=np.int64)
        return Training(order, np.loadtxt(folder / "prototypes.txt", ndmin=2), float(printed))
