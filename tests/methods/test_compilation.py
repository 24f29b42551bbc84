"""The compiled loops on machines where numba has no cache, or is switched off."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numba.core import caching

from bci_classics.features.jit import cached_jit

TRAIN = """
import numpy as np
from bci_classics.features.aar import adaptive_autoregression
from bci_classics.methods import lvq_rules

rng = np.random.default_rng(0)
features, labels, order = rng.normal(size=(20, 11)), np.arange(20) % 2, rng.integers(0, 20, 200)
results = [adaptive_autoregression(features.ravel())[-1]]
for rule, more in (("lvq1", ()), ("lvq3", (0.3, 0.1)), ("dslvq", (0.3, 0.1, 0.1, np.full(11, 1 / 11)))):
    prototypes = features[:4].copy()
    getattr(lvq_rules, f"train_{rule}")(prototypes, labels[:4], features, labels, order, 0.05, *more)
    results.append(prototypes.ravel())
values = np.concatenate(results).tolist()
"""


def test_a_loop_runs_where_no_folder_can_be_written(monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)

    @cached_jit()
    def double(number):
        return 2 * number

    assert (double(21), double.stats.cache_path) == (42, None)


def test_without_the_compiler_the_loops_give_the_same_numbers():
    compiled = {}
    exec(TRAIN, compiled)
    printed = subprocess.check_output(
        [sys.executable, "-c", f"{TRAIN}print(values)"],
        cwd=Path(__file__).parents[2] / "workflow",
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
    )
    assert np.array(json.loads(printed)) == pytest.approx(compiled["values"], abs=1e-9)
