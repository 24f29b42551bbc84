"""findings.txt: the report's first screen as plain text, which the terminal shows after a run."""

from pathlib import Path
from textwrap import fill

from bci_classics.evaluation.results import OWN, SIMULATED
from bci_classics.evaluation.scoring import Row

WIDTH, MOST_SUBJECTS, MOST_DOUBTS = 110, 3, 3


def digest(findings: list[Row], subjects: list[Row], report: Path) -> str:
    simulated = findings[0]["dataset"] == SIMULATED
    lines = [
        "The data is simulated, and no evidence for any claim. Each paper's main claim:"
        if simulated
        else "Each paper's main claim:"
    ]
    for row in findings:
        verdict = row["verdict"] + ", fragile" * bool(row["fragile"])
        lines.append(_item(f"{row['cited']}, {verdict}: {row['statement']} {row['evidence']}"))
    own = [subject for subject in subjects if subject["dataset"] == OWN]
    lines += [f"{subject['subject']}: {subject['answer']}" for subject in own[:MOST_SUBJECTS]]
    if doubts := [f"{subject['subject']}: {doubt}" for subject in own for doubt in subject["doubts"]]:
        lines += ["To check:", *map(_item, doubts[:MOST_DOUBTS])]
        lines += [f"  The report has {len(doubts) - MOST_DOUBTS} more."] * bool(doubts[MOST_DOUBTS:])
    # A file's markers may hold characters that a terminal would obey.
    text = "\n".join([*lines, f"The report is {report.as_posix()}", ""])
    return "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in text)


def _item(text: str) -> str:
    return fill(text, WIDTH, initial_indent="  ", subsequent_indent="    ")
