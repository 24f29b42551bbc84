from pathlib import Path

from bci_classics.job import log_to
from bci_classics.stages.controls import controls

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
controls(params.id, params.permutations, params.seed, Path(inputs.trials), output)
