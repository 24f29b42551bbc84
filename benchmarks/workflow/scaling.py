"""How time and memory grow with trials, channels and subjects."""

from pathlib import Path

import numpy as np

from benchmarks.workflow.runs import Measured, measure, print_table, wall_time_s, write_config

RATE_HZ = 100
TRIAL_S = 7


def _noise_subject(
    folder: Path, n_trials: int, n_channels: int, classes: list[str], trial_s: float
) -> Measured:
    """Noise is the hard case for the SVM, since nearly every trial is a support vector."""
    rng = np.random.default_rng(0)
    side = int(np.ceil(np.sqrt(n_channels)))
    places = (np.array(np.divmod(np.arange(n_channels), side)).T - (side - 1) / 2) * 1.6 / side
    names = [f"E{number}" for number in range(n_channels)]
    for name, right in {"C3": -0.4, "Cz": 0, "C4": 0.4}.items():
        names[np.linalg.norm(places - (right, 0), axis=1).argmin()] = name
    folder.mkdir(parents=True)
    np.savez(
        folder / "noise.npz",
        eeg=10
        * rng.standard_normal((n_channels, round((n_trials + 1) * trial_s * RATE_HZ)), dtype=np.float32),
        onsets=2 + trial_s * np.arange(n_trials),
        codes=rng.permutation(np.resize(np.arange(1, len(classes) + 1), n_trials)),
    )
    recording = {"path": "noise.npz", "signal": "eeg", "onsets": "onsets", "markers": "codes"}
    subject = {
        "id": "noise",
        "events": dict(enumerate(classes, start=1)),
        "positions": dict(zip(names, places.tolist(), strict=True)),
        "recordings": [recording | {"rate": RATE_HZ, "unit": "uV", "channels": names}],
    }
    # With two classes, the papers that default to other ones take these.
    pair = {"classes": classes[:2]}
    papers = dict.fromkeys(["lugger1998", "pregenzer1999", "ramoser2000", "yu2014"], pair)
    return measure(
        folder, "--configfile", write_config(folder, data_dir=".", subjects=[subject], papers=papers)
    )


def _print_growth(what: str, runs: dict[int, Measured]) -> None:
    small, large = (run.processes.groupby("rule") for run in runs.values())
    few, many = (group["computing"].sum() for group in (small, large))
    rows: list[list[object]] = [
        [rule, f"{few[rule]:.1f}", f"{many[rule]:.1f}", f"{many[rule] / few[rule]:.1f}x"]
        for rule in many.nlargest(7).index
    ]
    totals = {
        "All processor time (s)": [run.processor_s for run in runs.values()],
        "Peak memory (MB)": [run.processes["peak_mb"].max() for run in runs.values()],
    }
    rows += [
        [name, f"{low:.0f}", f"{high:.0f}", f"{high / low:.1f}x"] for name, (low, high) in totals.items()
    ]
    print_table(["Computing (s)", *(f"{count} {what}" for count in runs), "Ratio"], *rows)


def trials(folder: Path, data_dir: Path) -> None:
    classes = ["left_hand", "right_hand", "feet"]
    runs = {count: _noise_subject(folder / str(count), count, 64, classes, TRIAL_S) for count in (120, 1200)}
    _print_growth("trials", runs)


def berlin(folder: Path, data_dir: Path) -> None:
    """280 trials of 118 channels in 50 minutes, as a subject of berlin2005 has."""
    run = _noise_subject(folder, 280, 118, ["right_hand", "feet"], 10.7)
    print_table(
        ["Wall (s)", "Peak of a worker (MB)"], [f"{run.wall_s:.0f}", f"{run.processes['peak_mb'].max():.0f}"]
    )


def subjects(folder: Path, data_dir: Path) -> None:
    """Ten in eleven are noise, with 90 trials, and the others have 360."""
    runs, rows = {}, []
    for count in (11, 109):
        ids = [f"noise{n + 1:02}" for n in range(count)][: round(count * 10 / 11)]
        ids += [f"sim{n + 1:02}" for n in range(count - len(ids))]
        own = folder / str(count)
        config = write_config(own, subjects=[{"dataset": "simulated", "ids": ids}])
        plan_s = wall_time_s(own, "--dry-run", "--configfile", config)
        runs[count] = measure(own, "--configfile", config)
        size_mb = (own / "results/benchmark/report.html").stat().st_size / 1e6
        rows.append([count, f"{plan_s:.1f}", f"{runs[count].wall_s / 60:.1f}", f"{size_mb:.1f}"])
    _print_growth("subjects", runs)
    print_table(["Subjects", "Planning (s)", "Wall (min)", "Report (MB)"], *rows)
