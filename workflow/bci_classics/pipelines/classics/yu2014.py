"""Yu et al. (2014) as a classifier of epochs."""

import numpy as np
from numpy.random import Generator

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.features.power import log_variance
from bci_classics.features.references import all_references
from bci_classics.methods.components import principal_components
from bci_classics.methods.svm import choose_dimension, fit_svm
from bci_classics.papers.yu2014.features import covariances_of
from bci_classics.papers.yu2014.settings import Settings
from bci_classics.pipelines.classics.base import WholeMethod


class Yu2014(WholeMethod):
    """Each channel's log power in 7-30 Hz against the common average, PCA, and a linear SVM.

    Leave-one-out chooses `n_components_`. Bipolar channels are taken as they are. It takes two classes.
    `WholeMethod` has the parameters.
    """

    Settings = Settings
    KEYS = ("window", "band", "c", "tie_break")

    def _learn(self, trials: Trials, rng: Generator) -> None:
        if len(trials.channels) < 3 and not trials.bipolar:
            raise UnmetNeed(f"needs three channels for a common average, but has {len(trials.channels)}")
        settings, references = self._settings, all_references(trials)
        self._filters = references.get("car", references["referential"]).matrix
        powers = self._powers(trials)
        self._components = principal_components(powers)
        scores = self._components.project(powers)
        self.n_components_ = choose_dimension(scores, trials.labels, settings.c, settings.tie_break)
        self._discriminant = fit_svm(scores[:, : self.n_components_], trials.labels, settings.c)

    def _powers(self, trials: Trials) -> np.ndarray:
        return log_variance(covariances_of(trials, self._settings), self._filters)

    def _decide(self, trials: Trials) -> np.ndarray:
        scores = self._components.project(self._powers(trials))
        return self._discriminant.decision(scores[:, : self.n_components_])
