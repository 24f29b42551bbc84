"""facts.csv from the installed MOABB, without the network. `make moabb-facts` runs this."""

import csv
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from bci_classics.data.datasets.moabb.session import moabb_session
from bci_classics.data.datasets.moabb.sets import FACTS, Facts


def survey() -> list[Facts]:
    with TemporaryDirectory() as folder, moabb_session(Path(folder), offline=True) as session:
        instances = [kind() for name, kind in session.classes.items() if not name.startswith("Fake")]
        return [facts_of(each) for each in instances if each.paradigm == "imagery"]


def facts_of(dataset: Any) -> Facts:
    metadata = dataset.metadata or dataset.METADATA
    recording, paper = metadata.acquisition, metadata.documentation
    numbers = dataset.subject_list
    if numbers != list(range(numbers[0], numbers[-1] + 1)):
        raise ValueError(f"The subjects of {dataset.code} are not numbered in a row.")
    authors = paper.investigators[0] + " et al." * (len(paper.investigators) > 1)
    return Facts(
        name=type(dataset).__name__,
        first_id=numbers[0],
        last_id=numbers[-1],
        n_sessions=dataset.n_sessions,
        n_channels=recording.channel_types["eeg"],
        has_c3_c4={"c3", "c4"} <= {name.lower() for name in recording.sensors or ()},
        rate_hz=recording.sampling_rate,
        events="|".join(dataset.event_id),
        interval_s=round(dataset.interval[1] - dataset.interval[0], 6),
        licence=paper.license or "not stated",
        citation=f"{authors} {paper.publication_year}" + (f", doi:{dataset.doi}" if dataset.doi else ""),
    )


if __name__ == "__main__":
    rows = [facts.model_dump() for facts in survey()]
    with FACTS.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(Facts.model_fields), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
