"""Random numbers that depend on names, and not on cores, job order or the other subjects."""

import hashlib
import json

import numpy as np


def rng_for(seed: int, *names: str) -> np.random.Generator:
    """The generator of one named draw, such as `rng_for(0, "S001", "lugger1998", "splits")`."""
    digest = hashlib.sha256(json.dumps([seed, *names]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest))
