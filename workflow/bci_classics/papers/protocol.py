"""What every paper provides, in its `paper.py`."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.random import Generator
from pandas import DataFrame

from bci_classics.data.trials import Trials
from bci_classics.evaluation.inference.claims import Claim
from bci_classics.evaluation.results import Results
from bci_classics.evaluation.scoring import Row, Tables
from bci_classics.evaluation.splits import Split
from bci_classics.evaluation.task import Chosen, PaperFeatures
from bci_classics.features.references import References
from bci_classics.settings.base import Model

S = TypeVar("S", bound=Model)
F = TypeVar("F", bound=PaperFeatures)


class Paper(Protocol[S, F]):
    """Its functions return rows and touch no file. `UnmetNeed` says that it cannot be run on a subject."""

    @property
    def Settings(self) -> type[S]: ...

    @property
    def Features(self) -> type[F]: ...

    @property
    def CLAIMS(self) -> tuple[Claim, ...]: ...

    @property
    def TABLES(self) -> Mapping[str, Callable[[Results], DataFrame]]:
        """By the names in `about.yaml`."""

    def choose_trials(self, trials: Trials, settings: S) -> Chosen:
        """The trials that it scores. The screening uses the others."""

    def extract(self, trials: Trials, references: References, settings: S) -> F: ...

    def make_splits(self, features: F, settings: S, rng: Generator) -> list[Split]: ...

    def run(self, features: F, splits: list[Split], settings: S, rng: Generator) -> Tables:
        """The paper's experiments, with the `baseline` on the same samples and splits."""

    def score_leak_free(self, features: F, splits: list[Split], settings: S, rng: Generator) -> list[Row]: ...

    def gather(self, features: F, counted: np.ndarray, settings: S, rng: Generator) -> Tables:
        """What the claims read. It tests only the `counted` trials of the task."""


def load_paper(name: str) -> Paper[Any, Any]:
    """Imported by name, so that one paper's code is no part of the digest of another's jobs."""
    return import_module(f"bci_classics.papers.{name}.paper").PAPER
