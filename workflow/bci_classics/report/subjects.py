"""What the report says about each subject."""

from collections.abc import Iterator

import pandas as pd

from bci_classics.evaluation.diagnosis import PEAK
from bci_classics.evaluation.flags import CONFOUNDED, CONFOUNDS, IMAGERY, NO_SIGNAL
from bci_classics.evaluation.results import OWN, where
from bci_classics.evaluation.scoring import Row
from bci_classics.papers.catalogue import PAPERS, about
from bci_classics.report.findings import by_measure, cited
from bci_classics.report.public import public
from bci_classics.report.tables import heading, show

Read = dict[str, pd.DataFrame]
"""Tables by their path within the study's folder, without the suffix."""

ANSWERS = {
    IMAGERY: "Motor imagery was found.",
    NO_SIGNAL: "No sign of motor imagery was found.",
    CONFOUNDED: "The classes can be told apart, but perhaps not by motor imagery.",
}
_FRONTAL = "To score without the forehead, list its channels under `exclude_channels`."
ADVICE = {
    "eyes_regressed": f"Eye movements seem to give the class away. {_FRONTAL}",
    "no_frontal": f"The score rests on the frontal channels, which pick up the eyes. {_FRONTAL}",
    "occipital_only": "The back of the head alone gives the class, so the cue's picture may be what is "
    "decoded. A `window` that starts after the picture has gone would tell.",
    "muscle_band": "35-55 Hz alone gives the class, so muscles may have moved. No setting mends that.",
    "pre_cue": "The class shows before the cue. The markers may be late (`cue_offset`), or the order of the "
    "cues may be predictable.",
}


def subject_sections(tables: Read, keys: list[str]) -> list[Row]:
    """The user's own subjects first."""
    own = _Grouped(tables | {"measures": by_measure(tables["methods"])})
    subjects = zip(keys, tables["subjects"].to_dict("records"), strict=True)
    sections = [subject | {"key": key} | _section(own, subject) for key, subject in subjects]
    return sorted(sections, key=lambda section: section["dataset"] != OWN)


def _section(own: "_Grouped", subject: Row) -> Row:
    name = subject["subject"]
    controls, diagnosis = own.rows("controls", name), own.rows("diagnosis", name)
    general = where(controls, paper="")
    papers = [_paper(own, paper, name) for paper in PAPERS]
    two_classes = [paper for paper in papers if paper.get("chance") == 50]
    decoded = where(general, control="permutation")["true_labels"].mean()
    peak = "".join(where(diagnosis, kind=PEAK)["detail"])
    flags = list(where(general, flagged=True)["control"])
    has_signal = pd.notna(decoded) and "permutation" not in flags
    return {
        "answer": _answer(subject, decoded, peak),
        "flags": " ".join(flags),
        "decoded": decoded,
        "n_lower": int((public("people")["true_labels"] < decoded).sum()),
        "peak": peak,
        "doubts": [
            *subject["doubts"].splitlines(),
            *diagnosis[diagnosis["kind"] != PEAK]["detail"],
            *(ADVICE[flag] for flag in flags if flag in CONFOUNDS),
        ],
        "trials": show(own.rows("trials", name)[["session", "class", "kept", "dropped", "reason"]]),
        "controls": controls[(controls["paper"] == "") | controls["flagged"].astype(bool)].to_dict("records"),
        "papers": papers,
        "best": max(two_classes, key=lambda paper: paper["best_accuracy"], default=None)
        if has_signal
        else None,
        "n_candidates": sum(paper["n_candidates"] for paper in two_classes),
        "bands": _best_bands(own, name) if has_signal else "",
    }


def _answer(subject: Row, decoded: float, peak: str) -> str:
    if subject["status"] != "ok":
        return "It failed."
    if pd.isna(decoded):
        return "It has too few trials of two classes to look for motor imagery."
    if subject["signal"] == NO_SIGNAL and peak:
        return "The fixed decoder finds no motor imagery, though the classes differ at one place."
    return ANSWERS[subject["signal"]]


class _Grouped:
    """Each table split by subject once, or the time would grow with the square of the subjects."""

    def __init__(self, tables: Read) -> None:
        self._tables = tables
        self._groups: dict[str, dict] = {}

    def rows(self, table: str, subject: str) -> pd.DataFrame:
        if table not in self._groups:
            self._groups[table] = dict(list(self._tables[table].groupby("subject")))
        return self._groups[table].get(subject, self._tables[table][:0])


def _paper(own: _Grouped, paper: str, subject: str) -> Row:
    info = about(paper)
    row = own.rows(f"{paper}/subjects", subject).iloc[0].to_dict() | {"paper": paper, "cited": cited(paper)}
    if row["status"] != "ok":
        return row
    scores = where(own.rows(f"{paper}/scores", subject), protocol="tuned" if info.tuned else info.leak_free)
    best = scores.loc[scores["accuracy"].idxmax()]
    method = ", ".join(f"{heading(factor)} {heading(str(best[factor]))}" for factor in info.factors)
    return (
        row
        | where(own.rows("measures", subject), paper=paper).iloc[0].to_dict()
        | {"best_method": method, "best_accuracy": best["accuracy"], "n_candidates": len(scores)}
        | {"tuning": _tuning(own.rows(f"{paper}/tuning", subject).iloc[0]) if info.tuned else ""}
    )


def _tuning(usual: pd.Series) -> str:
    choice = f"{usual['channels']}; {usual['start_s']:g}-{usual['end_s']:g} s; {usual['bands']}"
    verb = "kept" if usual["as_published"] else "chose"
    return f"Tuning {verb} {choice}" + (
        f" in {usual['share']:.0f}% of the splits." if usual["share"] < 100 else "."
    )


def _best_bands(own: _Grouped, subject: str) -> str:
    """Such as "C3 10-12, 21 Hz; C4 11 Hz". Only where DSLVQ, in the paper's own window, beats chance."""
    relevance = own.rows("pregenzer1999/relevance", subject)
    score = where(own.rows("measures", subject), paper="pregenzer1999")["leak_free"]
    if relevance.empty or score.item() <= own.rows("pregenzer1999/subjects", subject)["chance_limit"].item():
        return ""
    selected = where(relevance, phase=relevance["phase"].iloc[0], selected=True)
    return "; ".join(
        f"{channel} {', '.join(_bands(found))} Hz"
        for channel, found in selected.groupby("channel", sort=False)["frequency"]
    )


def _bands(frequencies: pd.Series) -> Iterator[str]:
    for _, band in frequencies.groupby((frequencies.diff() != 1).cumsum()):
        yield "-".join(map(str, dict.fromkeys([band.min(), band.max()])))
