"""A cold run against the first release, and where its time goes."""

import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path

from bci_classics.data.subjects import resolve_subjects
from bci_classics.papers.catalogue import settings_models
from bci_classics.settings.loading import load_study
from benchmarks.workflow.runs import ACTIVITIES, ROOT, cold_time_s, measure, print_table, write_config

RELEASE = "7e4e6bb"
SAME_WORK = {
    paper: {
        key: value
        for key, value in {"evidence_repeats": 1, "tune": False}.items()
        if key in model.model_fields
    }
    for paper, model in settings_models().items()
}
"""As near to the release's work as the config allows: it gathered no evidence beside the papers' tables."""


def demo(folder: Path, data_dir: Path) -> None:
    release = _export_release(folder / "checkout")
    _study(folder, release, [release / "config/config.yaml"])


def public(folder: Path, data_dir: Path) -> None:
    """The 14 subjects that the release's `public` study has."""
    release = _export_release(folder / "checkout")
    configs = [release / "config/public.yaml", write_config(folder, data_dir=str(data_dir))]
    study = load_study(configs, {}, settings_models())
    if not all(Path(file).is_file() for subject in resolve_subjects(study) for file in subject.files):
        print("Skipped: --data-dir lacks recordings of the public study, and nothing is downloaded.\n")
        return
    _study(folder, release, configs)


def _export_release(folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"This needs a git checkout that has commit {RELEASE}.")
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder)
    for checkout in (folder, ROOT):
        subprocess.run([sys.executable, "-m", "compileall", "-qq", checkout / "workflow"], check=True)
    return folder


def _study(folder: Path, release: Path, configs: list[Path]) -> None:
    fewer = write_config(folder / "same", papers=SAME_WORK)
    then_s = cold_time_s(folder / "release", release, "--configfile", *configs)
    runs = {
        "Same work": measure(folder / "same", "--configfile", *configs, fewer, cold=True),
        "Defaults": measure(folder / "default", "--configfile", *configs, cold=True),
    }
    rows: list[list[object]] = [
        [RELEASE, f"{then_s[0]:.0f}", f"{then_s[1]:.0f}", *[""] * (len(ACTIVITIES) + 2)]
    ]
    for name, run in runs.items():
        seconds = run.processes[ACTIVITIES].sum()
        times = [f"{run.wall_s:.0f}", f"{run.processor_s:.0f}", f"{then_s[0] / run.wall_s:.2f}x"]
        shares = [f"{share:.0%}" for share in seconds / seconds.sum()]
        rows.append([name, *times, *shares, f"{run.processes['peak_mb'].max():.0f}"])
    print_table(["Run", "Wall (s)", "Processor (s)", "Speed", *ACTIVITIES, "Peak (MB)"], *rows)
    by_rule = runs["Defaults"].processes.groupby("rule")[ACTIVITIES].sum()
    costliest = by_rule.loc[by_rule.sum(axis=1).nlargest(12).index].round(1)
    print_table(["Stage (s)", *ACTIVITIES], *map(list, costliest.itertuples()))
