"""The paper as the stages see it."""

from bci_classics.papers.protocol import Paper
from bci_classics.papers.ramoser2000 import claims, evidence, experiments, features, settings, tables


class Ramoser2000:
    Settings = settings.Settings
    Features = features.Features
    CLAIMS = claims.CLAIMS
    TABLES = {
        table.__name__: table
        for table in (
            tables.table1,
            tables.spoiled_trial,
        )
    }

    choose_trials = staticmethod(features.choose_trials)
    extract = staticmethod(features.extract)
    make_splits = staticmethod(experiments.make_splits)
    run = staticmethod(experiments.run)
    score_leak_free = staticmethod(experiments.score_leak_free)
    gather = staticmethod(evidence.gather)


PAPER: Paper[settings.Settings, features.Features] = Ramoser2000()
