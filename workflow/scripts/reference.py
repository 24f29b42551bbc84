from pathlib import Path

from bci_classics.job import tell
from bci_classics.report.reference import write_reference

tell(
    lambda: write_reference(Path(snakemake.input[0]).parent, Path(snakemake.params.reference)),
    snakemake.log[0],
)
