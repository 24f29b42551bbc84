"""The `datasets` command: what each data set offers. It needs neither MOABB nor the network."""

from collections.abc import Sequence
from itertools import cycle, islice
from textwrap import fill

import numpy as np

from bci_classics.data.datasets.catalogue import find_dataset
from bci_classics.data.datasets.moabb.entry import HOW_TO_INSTALL, is_installed
from bci_classics.data.datasets.moabb.sets import PREFIX, all_sets
from bci_classics.data.datasets.summaries import OURS, Summary, in_words, of_moabb
from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.evaluation.task import require_window
from bci_classics.papers.catalogue import PAPERS
from bci_classics.papers.keys import GrazSettings
from bci_classics.papers.protocol import load_paper

_HEADINGS = ("dataset", "people", "channels", "size", "licence", "papers", "classes")
_WIDTH = 110
_MOST_CLASSES = 4
_TRIALS_PER_CLASS = 40


def datasets_text() -> str:
    usable = {PREFIX + name: about for name, about in all_sets().items() if not about.refused}
    rows = [_row(name, summary, find_dataset(name).length_s) for name, summary in OURS.items()]
    rows += [_row(name, of_moabb(about), about.trial_s) for name, about in usable.items()]
    initials = ", ".join(f"{_initial(paper)} {paper}" for paper in PAPERS)
    notes: dict[str, list[str]] = {}
    refusals: dict[str, list[str]] = {}
    for name, about in all_sets().items():
        if about.refused:
            refusals.setdefault(f"{about.refused}.", []).append(name)
            continue
        executed = {"": "", ".": "Its movements are executed."}.get(about.executed, "Some runs are executed.")
        terms = about.terms and "It needs `accept_terms: true`."
        if text := " ".join(filter(None, [executed, about.note, terms])):
            notes.setdefault(text, []).append(name)
    paragraphs = [
        _aligned([_HEADINGS, *rows]),
        fill(
            f"Papers that a set can test with their default settings: {initials}. The first three need "
            "C3 and C4, and are left out where MOABB lists no such electrodes. A paper's `classes` and "
            "`channels` can name others, and `pipelines` take any two classes. MOABB's licences are as it "
            "states them. `simulated` is a data set too, for trying things out.",
            _WIDTH,
        ),
        _section("Notes on MOABB's sets", notes),
        _section("Refused, because their results would mislead", refusals),
    ]
    if not is_installed():
        paragraphs.append(fill(f"MOABB is not installed. {HOW_TO_INSTALL}", _WIDTH, break_on_hyphens=False))
    return "\n\n".join(paragraphs)


def papers_for(summary: Summary, length_s: float | None) -> list[str]:
    """By each paper's own choice of trials, from a subject that is like the set's in all but the signal."""
    trials, papers = _stand_in(summary, length_s or np.inf), []
    for name in PAPERS:
        paper = load_paper(name)
        settings = paper.Settings()
        try:
            paper.choose_trials(trials, settings)
            if isinstance(settings, GrazSettings):
                require_window(trials, settings.window)
            require_window(trials, (0, getattr(settings, "segment_length", 0)))
        except UnmetNeed:
            continue
        if summary.has_c3_c4 or not isinstance(settings, GrazSettings):
            papers.append(name)
    return papers


def _stand_in(summary: Summary, length_s: float) -> Trials:
    count = _TRIALS_PER_CLASS * len(summary.classes)
    nothing = np.zeros(count, dtype=bool)
    return Trials(
        signal_uv=np.empty((summary.n_channels, 0)),
        eog_uv=np.empty((0, 0)),
        rate_hz=1,
        channels=tuple(map(str, range(summary.n_channels))),
        positions=np.full((summary.n_channels, 2), np.nan),
        bipolar=summary.bipolar,
        spans=np.array([[0, count]]),
        length_s=length_s,
        cues=np.arange(count),
        labels=np.array(list(islice(cycle(summary.classes), count))),
        sessions=np.full(count, "1"),
        runs=np.ones(count, dtype=int),
        feedback=nothing,
        executed=nothing,
    )


def _initial(paper: str) -> str:
    return paper[0].upper()


def _row(name: str, summary: Summary, length_s: float | None) -> tuple[str, ...]:
    papers, classes = papers_for(summary, length_s), summary.classes
    more = f" and {len(classes) - _MOST_CLASSES} more" if classes[_MOST_CLASSES:] else ""
    return (
        name,
        str(summary.n_people),
        f"{summary.n_channels}{' bipolar' * summary.bipolar}",
        "?" if summary.size_gb is None else in_words(summary.size_gb),
        summary.licence,
        "".join(_initial(paper) if paper in papers else "-" for paper in PAPERS),
        ", ".join(classes[:_MOST_CLASSES]) + more,
    )


def _aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _section(title: str, names_by_text: dict[str, list[str]]) -> str:
    items = [f"{', '.join(names)}: {text}" for text, names in names_by_text.items()]
    return "\n".join(
        [f"{title}:", *(fill(item, _WIDTH, initial_indent="  ", subsequent_indent="    ") for item in items)]
    )
