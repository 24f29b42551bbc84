from pathlib import Path

from bci_classics.job import log_to
from bci_classics.stages.rereference import rereference

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
rereference(params.id, Path(inputs.trials), output)
