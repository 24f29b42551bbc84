from pathlib import Path

from bci_classics.job import log_to
from bci_classics.stages.load import load

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
load(params.subject, params.seed, [Path(path) for path in inputs], output)
