"""The names of the files that a study writes, for the rules to declare and the jobs to write."""

from bci_classics.papers.catalogue import about, printed

CLAIM_TABLES = ("claims", "claim_parts", "claim_evidence")
STUDY_TABLES = (*CLAIM_TABLES, "trials", "controls", "subjects", "inputs", "methods", "cohort")
STUDY_FIGURES = ("optimism", "baseline")
FIGURE_FORMATS = ("png", "pdf")


def table_names(paper: str) -> list[str]:
    shared = ["scores", "subjects", "baseline", "warnings", *CLAIM_TABLES] + ["held_out"] * about(
        paper
    ).held_out
    return [
        *shared,
        *about(paper).tables,
        *about(paper).data,
        *(f"printed_{name}" for name in printed(paper)),
    ]
