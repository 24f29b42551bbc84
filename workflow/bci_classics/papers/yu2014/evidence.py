"""What the claims rest on: the paper's own protocol, without a session that went into the screening."""

import numpy as np
from numpy.random import Generator

from bci_classics.evaluation.scoring import Tables
from bci_classics.evaluation.splits import among
from bci_classics.papers.yu2014.experiments import learning_curve, score_leak_free
from bci_classics.papers.yu2014.features import Features
from bci_classics.papers.yu2014.settings import Settings


def gather(features: Features, counted: np.ndarray, settings: Settings, rng: Generator) -> Tables:
    splits = among(counted, learning_curve(features.task.labels[counted], settings, rng))
    return {"evidence": score_leak_free(features, splits, settings, rng)}
