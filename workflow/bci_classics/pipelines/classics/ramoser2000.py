"""Ramoser et al. (2000) as a classifier of epochs."""

import numpy as np
from numpy.random import Generator

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.methods.discriminant import fit_lda
from bci_classics.methods.spatial_filters import fit_csp
from bci_classics.papers.ramoser2000.experiments import choose_segments
from bci_classics.papers.ramoser2000.features import covariances_of, segments_of
from bci_classics.papers.ramoser2000.settings import Settings
from bci_classics.pipelines.classics.base import WholeMethod, inner_folds


class Ramoser2000(WholeMethod):
    """CSP on all channels in 8-30 Hz, and LDA, on the segment of 1.5 s that does best in cross-validation.

    It takes two classes. Fitted, it has `window_s_`, `filters_` and `patterns_`. `WholeMethod` has the
    parameters.
    """

    Settings = Settings
    KEYS = ("window", "segment_length", "band", "filter_length", "filter_pairs", "inner_folds")

    def _learn(self, trials: Trials, rng: Generator) -> None:
        if len(trials.channels) < 2:
            raise UnmetNeed("needs two channels or more, but has one")
        settings, labels = self._settings, trials.labels
        segments_s = segments_of(trials, settings)
        by_segment = np.array([covariances_of(trials, segment_s, settings) for segment_s in segments_s])
        folds = inner_folds(trials, settings.inner_folds, 1, rng)
        (best,) = choose_segments(by_segment, labels, [folds], settings)
        self.window_s_ = tuple(segments_s[best].tolist())
        self._csp = fit_csp(by_segment[best], labels).outer(settings.filter_pairs)
        self.filters_, self.patterns_ = self._csp.filters, self._csp.patterns
        self._discriminant = fit_lda(self._csp.log_variance(by_segment[best]), labels)

    def _decide(self, trials: Trials) -> np.ndarray:
        covariances = covariances_of(trials, np.array(self.window_s_), self._settings)
        return self._discriminant.decision(self._csp.log_variance(covariances))
