"""From a pipeline's definition to a fitted scikit-learn estimator. This runs the code that it names."""

import random
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from importlib import import_module
from typing import Any

import numpy as np
from numpy.random import Generator
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.pipeline import make_pipeline

from bci_classics.errors import InputError, UnmetNeed, did_you_mean
from bci_classics.pipelines.catalogue import Contender
from bci_classics.pipelines.classics.base import WholeMethod
from bci_classics.pipelines.epochs import Cap
from bci_classics.pipelines.modules import importing_from
from bci_classics.settings.pipelines import Step

GRID_FOLDS = 3


@contextmanager
def running(contender: Contender) -> Iterator[None]:
    """Within it the pipeline's modules can be imported, and whatever they raise is blamed on it."""
    try:
        with importing_from(contender.folders):
            yield
    except UnmetNeed:
        raise
    except InputError as error:
        raise InputError(f'The pipeline "{contender.name}" failed: {error}') from error
    except (Exception, SystemExit) as error:
        traceback.print_exc()
        cause = f"{type(error).__name__}: {str(error).strip()}"
        raise InputError(
            f'The pipeline "{contender.name}" failed with {cause}\nIts log has the traceback.'
        ) from error


def build(contender: Contender, cap: Cap, rng: Generator) -> Any:
    """A new estimator. A step's `random_state` and `channel_names` are filled in where they are None."""
    seed = int(rng.integers(2**31 - 1))
    # For code that draws from the global generators.
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002
    model = make_pipeline(*(_instance(step) for step in contender.definition.pipeline))
    for _, step in model.steps:
        if isinstance(step, WholeMethod):
            keys = {key: value for key, value in contender.paper_settings.items() if key in step.KEYS}
            step.set_params(bipolar=step.bipolar or cap.bipolar, settings=step.settings or keys)
    known = {"random_state": seed, "channel_names": list(cap.channels)}
    unset = [name for name, value in model.get_params().items() if value is None]
    model.set_params(**{name: known[last] for name in unset if (last := name.split("__")[-1]) in known})
    if not (grid := contender.definition.param_grid):
        return model
    folds = StratifiedKFold(GRID_FOLDS, shuffle=True, random_state=seed)
    return GridSearchCV(model, grid, cv=folds, scoring="balanced_accuracy", error_score="raise")


def _instance(step: Step) -> Any:
    try:
        module = import_module(step.module)
    except ModuleNotFoundError as error:
        raise InputError(
            f'there is no module "{error.name}". Install it, or put its file into the folder of the run or '
            "beside the pipeline's file."
        ) from error
    if not hasattr(module, step.name):
        public = [name for name in dir(module) if not name.startswith("_")]
        raise InputError(f'{step.module} has no "{step.name}". {did_you_mean(step.name, public)}')
    return getattr(module, step.name)(**deepcopy(step.parameters))
