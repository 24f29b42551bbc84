from pathlib import Path

from bci_classics.job import tell
from bci_classics.report.verification import verify

tell(lambda: verify(Path(snakemake.input[0]).parent, Path(snakemake.params.reference)), snakemake.log[0])
