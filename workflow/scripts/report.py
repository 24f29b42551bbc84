from pathlib import Path

from bci_classics.job import log_to
from bci_classics.report.page import write_report

log_to(snakemake.log[0])
params, output = snakemake.params, Path(snakemake.output[0])
write_report(params.config, params.subject_keys, output)
