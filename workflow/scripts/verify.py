from pathlib import Path

from bci_classics.report.verification import verify
from bci_classics.stages.logs import tell

tell(lambda: verify(Path(snakemake.input[0]).parent, Path(snakemake.params.reference)), snakemake.log[0])
