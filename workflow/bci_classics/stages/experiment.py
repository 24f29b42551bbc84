"""The `experiment` rule: a paper's experiments, its held-out score and the baseline, for one subject."""

from functools import partial
from pathlib import Path

import numpy as np

from bci_classics.evaluation.chance import run_confound
from bci_classics.evaluation.scoring import Row, Tables
from bci_classics.evaluation.splits import Split, held_out
from bci_classics.evaluation.task import PaperFeatures, Task
from bci_classics.papers import module
from bci_classics.papers.catalogue import about
from bci_classics.seeds import rng_for
from bci_classics.settings.base import Model
from bci_classics.stages.artefacts import produce, read, require


def experiment(
    subject_id: str, paper: str, settings_json: str, seed: int, features: Path, output: Path
) -> None:
    def compute() -> dict:
        require(features)  # Before any import that a subject without features need not pay for.
        settings = module(paper, "settings").Settings.model_validate_json(settings_json)
        return run_paper(
            subject_id, paper, read(features, "features", module(paper, "features").Features), settings, seed
        )

    produce(output, subject_id, compute)


def run_paper(subject_id: str, paper: str, features: PaperFeatures, settings: Model, seed: int) -> dict:
    from bci_classics.evaluation.baseline import score_baseline

    experiments, task = module(paper, "experiments"), features.task
    draw = partial(rng_for, seed, subject_id, paper)
    splits = experiments.make_splits(features, settings, draw("splits"))
    tables = experiments.run(features, splits, settings, draw("experiments"))
    if about(paper).gathers_evidence:
        tables |= gather_evidence(subject_id, paper, features, settings, seed)
    tables["baseline"] = score_baseline(features.baseline, task.labels, splits)
    if hasattr(experiments, "score_leak_free") and (found := _held_out(task)):
        key, split = found
        rows = experiments.score_leak_free(features, [split], settings, draw("held_out"))
        tables["held_out"] = [key | row for row in rows]
    tables["warnings"] = [run_confound(task.labels, task.runs)]
    account = {"classes": " / ".join(task.classes), "notes": "\n".join(features.notes)}
    return {"tables": tables, "about": account, "class_sizes": np.bincount(task.labels).tolist()}


def gather_evidence(
    subject_id: str, paper: str, features: PaperFeatures, settings: Model, seed: int
) -> Tables:
    """The tables that the paper's claims read, as `run_paper` gives them."""
    draw = partial(rng_for, seed, subject_id, paper)
    if about(paper).gathers_evidence:
        return module(paper, "evidence").gather(features, settings, draw("evidence"))
    experiments = module(paper, "experiments")
    splits = experiments.make_splits(features, settings, draw("splits"))
    return experiments.run(features, splits, settings, draw("experiments"))


def _held_out(task: Task) -> tuple[Row, Split] | None:
    for kind, groups in {"session": task.sessions, "run": task.runs}.items():
        if split := held_out(task.labels, groups):
            return {"held_out": f"{kind} {groups[split.test[0]]}"}, split
    return None
