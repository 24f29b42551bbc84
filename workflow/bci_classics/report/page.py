"""report.html: the whole study in one file that needs no network. Its numbers all come from the CSV files."""

import json
import platform
from base64 import b64encode
from importlib.metadata import version
from io import BytesIO
from pathlib import Path

import pandas as pd
import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from PIL import Image

from bci_classics import __version__
from bci_classics.evaluation.results import POOLED, SIMULATED, where
from bci_classics.evaluation.scoring import Row
from bci_classics.files import replacing
from bci_classics.papers.catalogue import PAPERS, about, printed
from bci_classics.report import findings
from bci_classics.report.csv_files import read_table
from bci_classics.report.outputs import STUDY_TABLES, table_names
from bci_classics.report.rule_graph import rule_graph_svg
from bci_classics.report.subjects import subject_sections
from bci_classics.report.tables import cell, number, show

LIBRARIES = (
    "snakemake",
    "numpy",
    "scipy",
    "scikit-learn",
    "pandas",
    "matplotlib",
    "mne",
    "numba",
    "pyriemann",
)


def write_report(config_json: str, subject_keys: list[str], path: Path) -> None:
    folder, config = path.parent, json.loads(config_json)
    tables = _read_tables(folder)
    subjects = list(subject_sections(tables, subject_keys))
    failed = pd.concat(where(tables[name], status="failed") for name in tables if name.endswith("subjects"))
    page = (
        templates(folder)
        .get_template("report.html")
        .render(
            study=config["study"],
            seed=config.get("seed", 0),
            config=yaml.safe_dump(config, sort_keys=False, allow_unicode=True, default_flow_style=None),
            datasets=findings.datasets(
                *(tables[name] for name in ("subjects", "trials", "claims", "controls"))
            ),
            n_claims=tables["claims"]["claim"].nunique(),
            failures=failed.drop_duplicates(["subject", "reason"]).to_dict("records"),
            accuracies=show(findings.mean_accuracies(tables["methods"])),
            controls=tables["controls"],
            papers=[_paper_section(paper, tables) for paper in PAPERS],
            subjects=subjects,
            keys={subject["subject"]: subject["key"] for subject in subjects},
            study_tables=STUDY_TABLES,
            inputs=show(tables["inputs"]),
            versions={"bci-classics": __version__, "Python": platform.python_version()}
            | {name: version(name) for name in LIBRARIES},
            rule_graph=rule_graph_svg(),
        )
    )
    with replacing(path) as partial:
        partial.write_text(page, encoding="utf-8")


def templates(folder: Path) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=lambda name: name is not None and name.endswith(".html"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "number": number,
        "effect": findings.effect,
        "p": lambda value: cell("p_", value, False),
    }
    environment.globals |= {
        "where": where,
        "png": lambda stem: _embedded(folder / f"{stem}.png"),
    }
    return environment


def _embedded(png: Path) -> str:
    """In 256 colours, which look the same in a chart and take a third of the space."""
    smaller = BytesIO()
    with Image.open(png) as image:
        image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(smaller, "png")
    return b64encode(smaller.getvalue()).decode()


def _read_tables(folder: Path) -> dict[str, pd.DataFrame]:
    """All but the long tables of single splits and trials, which the page only links to."""
    names = [*STUDY_TABLES]
    for paper in PAPERS:
        shown = ["subjects", "scores", *about(paper).tables, *(f"printed_{name}" for name in printed(paper))]
        names += [f"{paper}/{name}" for name in shown]
    return {name: read_table(folder / f"{name}.csv") for name in [*names, "pregenzer1999/relevance"]}


def _paper_section(paper: str, tables: dict[str, pd.DataFrame]) -> Row:
    subjects, parts = tables[f"{paper}/subjects"], tables["claim_parts"]
    left_out = subjects[subjects["status"] != "ok"]
    claims = [
        {
            "name": name,
            "statement": rows["statement"].iloc[0],
            "source": rows["source"].iloc[0],
            "findings": [
                row | {"parts": where(parts, claim=name, dataset=row["dataset"]).to_dict("records")}
                for row in rows.to_dict("records")
            ],
        }
        for name, rows in where(tables["claims"], paper=paper).groupby("claim", sort=False)
    ]
    served = where(subjects, status="ok")
    return {
        "name": paper,
        "about": about(paper),
        "served": served["dataset"].value_counts(sort=False).to_dict(),
        "judged": {*served["dataset"], *([POOLED] if set(served["dataset"]) - {SIMULATED} else [])},
        "left_out": left_out.groupby("reason", sort=False)["subject"].agg(list).to_dict(),
        "claims": claims,
        "tables": {
            name: show(tables[f"{paper}/{name}"], tables.get(f"{paper}/printed_{name}"))
            for name in about(paper).tables
        },
        "files": table_names(paper),
    }
