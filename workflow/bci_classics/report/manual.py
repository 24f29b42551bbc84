"""The pages of docs/ that show what the report shows. `make docs` writes them."""

from pathlib import Path

from bci_classics.papers.catalogue import PAPERS, about
from bci_classics.report.rendering import templates
from bci_classics.report.rule_graph import rule_graph_svg


def pages() -> dict[str, str]:
    papers = {paper: about(paper) for paper in PAPERS}
    return {
        "docs/deviations.md": templates(Path()).get_template("deviations.md").render(papers=papers),
        "docs/rule_graph.svg": rule_graph_svg(),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        Path(name).write_text(text, encoding="utf-8")
