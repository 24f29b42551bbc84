"""Real trials for the benchmark, from files that a `public` run has downloaded."""

from pathlib import Path

import mne
import numpy as np

LEFT_RIGHT = ("S007", (4, 8, 12))
FISTS_FEET = ("S001", (5, 6, 9, 10, 13, 14))


def physionet_epochs(
    data_dir: Path | None, subject: str, runs: tuple[int, ...], window_s: tuple[float, float]
) -> tuple[np.ndarray, np.ndarray]:
    """(trials, channels, samples) at 8-30 Hz, in µV, and the labels. Raises FileNotFoundError."""
    if data_dir is None:
        raise FileNotFoundError("needs --data-dir")
    epochs, labels = [], []
    for run in runs:
        path = data_dir / "physionet" / subject / f"{subject}R{run:02}.edf"
        if not path.is_file():
            raise FileNotFoundError(f"needs {path}")
        raw = mne.io.read_raw_edf(path, preload=True, verbose="error").filter(8, 30, verbose="error")
        events, _ = mne.events_from_annotations(raw, {"T1": 0, "T2": 1}, verbose="error")
        start, stop = (round(time_s * raw.info["sfreq"]) for time_s in window_s)
        signal_uv = raw.get_data(units="uV")
        epochs += [signal_uv[:, cue + start : cue + stop] for cue in events[:, 0]]
        labels += list(events[:, 2])
    return np.array(epochs), np.array(labels)
