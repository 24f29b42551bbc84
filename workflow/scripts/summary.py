from pathlib import Path

from bci_classics.job import log_to
from bci_classics.stages.summary import summary

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
summary(params.subjects, list(map(Path, inputs.trials)), list(map(Path, inputs.controls)), output.parent)
