from pathlib import Path

from bci_classics.job import log_to
from bci_classics.stages.overview import overview

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
overview(params.id, params.simulated, Path(inputs.trials), Path(inputs.references), output.with_suffix(""))
