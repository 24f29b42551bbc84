from pathlib import Path

from bci_classics.job import log_to
from bci_classics.papers import module
from bci_classics.stages.figures import figures

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
figures(module(params.paper, "figures"), params.names, map(Path, inputs), output.parent)
