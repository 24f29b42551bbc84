"""Where the time of a cold run goes, and what a run with nothing to do costs."""

from pathlib import Path

from bci_classics.data.subjects import resolve_subjects
from bci_classics.papers.catalogue import settings_models
from bci_classics.settings.loading import load_study
from benchmarks.workflow.runs import ACTIVITIES, ROOT, measure, print_table, wall_time_s

ROUNDS = 7


def demo(folder: Path, data_dir: Path) -> None:
    _study(folder, "--configfile", ROOT / "config/config.yaml")


def public(folder: Path, data_dir: Path) -> None:
    config = ROOT / "config/public.yaml"
    study = load_study([config], {"data_dir": str(data_dir)}, settings_models())
    if not all(Path(file).is_file() for subject in resolve_subjects(study) for file in subject.files):
        print("Skipped: --data-dir lacks recordings of the public study, and nothing is downloaded.\n")
        return
    _study(folder, "--configfile", config, "--config", f"data_dir={data_dir}")


def _study(folder: Path, *arguments: object) -> None:
    run = measure(folder, *arguments, cold=True)
    seconds = run.processes[ACTIVITIES].sum()
    print_table(
        ["Jobs", "Wall (s)", "Processor (s)", *ACTIVITIES, "Peak (MB)"],
        [
            (run.processes["rule"] != "Snakemake").sum(),
            f"{run.wall_s:.0f}",
            f"{run.processor_s:.0f}",
            *(f"{share:.0%}" for share in seconds / seconds.sum()),
            f"{run.processes['peak_mb'].max():.0f}",
        ],
    )
    by_rule = run.processes.groupby("rule")[ACTIVITIES].sum()
    costliest = by_rule.loc[by_rule.sum(axis=1).nlargest(10).index].round(1)
    print_table(["Rule (s)", *ACTIVITIES], *map(list, costliest.itertuples()))

    empty = folder / "empty/Snakefile"
    empty.parent.mkdir()
    empty.touch()
    rounds = [
        (wall_time_s(folder, *arguments), wall_time_s(empty.parent, snakefile=empty)) for _ in range(ROUNDS)
    ]
    idle_s, empty_s = map(min, zip(*rounds, strict=True))
    print_table(
        ["Nothing to do (s)", "Empty Snakefile (s)", "Ratio"],
        [f"{idle_s:.2f}", f"{empty_s:.2f}", f"{idle_s / empty_s:.1f}x"],
    )
