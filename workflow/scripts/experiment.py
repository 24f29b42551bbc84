from pathlib import Path

from bci_classics.job import log_to
from bci_classics.stages.experiment import experiment

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
experiment(params.id, snakemake.wildcards.paper, params.settings, params.seed, Path(inputs.features), output)
