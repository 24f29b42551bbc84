"""The report's section on the pipelines. Its numbers all come from the CSV files in `pipelines/`."""

from base64 import b64encode
from pathlib import Path

import pandas as pd

from bci_classics.evaluation.flags import MARKS
from bci_classics.evaluation.results import POOLED, SIMULATED, where
from bci_classics.evaluation.scoring import Row
from bci_classics.pipelines.catalogue import BASELINE, BUILT_IN, EVALUATIONS, TABLES
from bci_classics.report.csv_files import read_table
from bci_classics.report.rendering import templates
from bci_classics.report.tables import number


def ranking_section(folder: Path) -> str:
    """The HTML for a study's results folder, headed `<h2 id="pipelines">`. Empty without pipelines."""
    own = folder / "pipelines"
    if not (own / "ranking.csv").is_file():
        return ""
    ranking, subjects, missing = (
        read_table(own / f"{name}.csv") for name in ("ranking", "subjects", "missing")
    )
    environment = templates(folder)
    environment.filters["signed"] = _signed
    contests, scored = _contests(ranking), where(subjects, status="ok")
    real = [contest for contest in contests if contest["dataset"] not in (POOLED, SIMULATED)]
    return environment.get_template("ranking.html").render(
        headline=[
            contest for name in (POOLED, SIMULATED) for contest in contests if contest["dataset"] == name
        ],
        by_dataset=real if len({contest["dataset"] for contest in real}) > 1 else [],
        failures=_by_reason(where(missing, status="failed")),
        unmet=_by_reason(where(missing, status="unmet")),
        left_out=_names_by(subjects[subjects["status"] != "ok"], "reason"),
        notes=_names_by(scored[scored["notes"] != ""], "notes"),
        classes=scored["classes"].value_counts().to_dict(),
        flagged=[
            row | {"mark": MARKS.get(row["signal"], "")}
            for row in scored[scored["flags"] != ""].to_dict("records")
        ],
        picture=b64encode((own / "ranking.png").read_bytes()).decode(),
        baseline=BASELINE,
        built_in=BUILT_IN,
        files=TABLES,
    )


def _signed(value: float) -> str:
    return "+" * (round(value, 1) > 0) + number(value)


def _contests(ranking: pd.DataFrame) -> list[Row]:
    outcomes = {name: ranking[name].astype(object).fillna("") for name in ranking.filter(like="outcome")}
    return [
        {
            "title": EVALUATIONS[evaluation],
            "dataset": dataset,
            "rows": rows.to_dict("records"),
            "any_confounded": rows["n_confounded"].any(),
        }
        for (evaluation, dataset), rows in ranking.assign(**outcomes).groupby(
            ["evaluation", "dataset"], sort=False
        )
    ]


def _names_by(rows: pd.DataFrame, column: str) -> dict[str, list[str]]:
    return {str(text): list(own["subject"].unique()) for text, own in rows.groupby(column, sort=False)}


def _by_reason(missing: pd.DataFrame) -> list[Row]:
    return [
        {
            "reason": reason,
            "pipelines": list(rows["pipeline"].unique()),
            "subjects": list(rows["subject"].unique()),
        }
        for reason, rows in missing.groupby("reason", sort=False)
    ]
