from pathlib import Path

from bci_classics.job import log_to
from bci_classics.stages.features import features

log_to(snakemake.log[0])
params, inputs, output = snakemake.params, snakemake.input, Path(snakemake.output[0])
features(
    params.id,
    snakemake.wildcards.paper,
    params.settings,
    Path(inputs.trials),
    Path(inputs.references),
    output,
)
