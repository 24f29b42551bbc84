"""report.html: the whole study in one file that needs no network. Its numbers all come from the CSV files."""

import json
import platform
from base64 import b64encode
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import yaml

from bci_classics import __version__
from bci_classics.evaluation.results import where
from bci_classics.files import replacing
from bci_classics.papers.catalogue import PAPERS
from bci_classics.report import findings
from bci_classics.report.csv_files import read_table
from bci_classics.report.digest import digest
from bci_classics.report.outputs import STUDY_TABLES
from bci_classics.report.papers import paper_section, tables_needed
from bci_classics.report.planted import planted
from bci_classics.report.public import public
from bci_classics.report.ranking import ranking_section
from bci_classics.report.rendering import TEMPLATES, templates
from bci_classics.report.rule_graph import rule_graph_svg
from bci_classics.report.subjects import subject_sections
from bci_classics.report.tables import show

LIBRARIES = "snakemake numpy scipy scikit-learn pandas matplotlib seaborn mne numba pyriemann"


def write_report(
    config_json: str,
    subject_keys: list[str],
    stability: list[Path],
    pipelines: list[Path],
    path: Path,
    text: Path,
) -> None:
    folder, config = path.parent, json.loads(config_json)
    study_tables = [*STUDY_TABLES, *(file.stem for file in stability)]
    names = [*study_tables, *(name for paper in PAPERS for name in tables_needed(paper))]
    tables = {name: read_table(folder / f"{name}.csv") for name in [*names, "pregenzer1999/relevance"]}
    failed = pd.concat(where(tables[name], status="failed") for name in tables if name.endswith("subjects"))
    tables["headline"] = findings.headline_claims(tables["claims"], tables.get("stability"))
    subjects, found = subject_sections(tables, subject_keys), findings.paper_findings(tables["headline"])
    script = (TEMPLATES / "tables.js").read_text(encoding="utf-8")
    page = (
        templates(folder)
        .get_template("report.html")
        .render(
            study=config["study"],
            seed=config.get("seed", 0),
            config=yaml.safe_dump(config, sort_keys=False, allow_unicode=True, default_flow_style=None),
            findings=found,
            public_findings=findings.paper_findings(public("claims")),
            n_public=len(public("people")),
            planted=planted,
            datasets=show(findings.datasets(*(tables[name] for name in ("subjects", "trials", "claims")))),
            failures=failed.drop_duplicates(["subject", "reason"]).to_dict("records"),
            accuracies=show(findings.mean_accuracies(tables["methods"])),
            controls=tables["controls"],
            papers=[paper_section(paper, tables) for paper in PAPERS],
            ranking=ranking_section(folder) if pipelines else "",
            subjects=subjects,
            keys={subject["subject"]: subject["key"] for subject in subjects},
            study_tables=study_tables,
            inputs=show(tables["inputs"]),
            versions={"bci-classics": __version__, "Python": platform.python_version()}
            | {name: version(name) for name in LIBRARIES.split()},
            rule_graph=rule_graph_svg(),
            script=script,
            script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        )
    )
    for file, content in {path: page, text: digest(found, subjects, path)}.items():
        with replacing(file) as partial:
            partial.write_text(content, encoding="utf-8")
