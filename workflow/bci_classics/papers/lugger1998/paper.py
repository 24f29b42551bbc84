"""The paper as the stages see it."""

from bci_classics.papers.lugger1998 import claims, evidence, experiments, features, settings, tables
from bci_classics.papers.protocol import Paper


class Lugger1998:
    Settings = settings.Settings
    Features = features.Features
    CLAIMS = claims.CLAIMS
    TABLES = {
        table.__name__: table
        for table in (
            tables.table1,
            tables.table2,
            tables.correlations,
        )
    }

    choose_trials = staticmethod(features.choose_trials)
    extract = staticmethod(features.extract)
    make_splits = staticmethod(experiments.make_splits)
    run = staticmethod(experiments.run)
    score_leak_free = staticmethod(experiments.score_leak_free)
    gather = staticmethod(evidence.gather)


PAPER: Paper[settings.Settings, features.Features] = Lugger1998()
