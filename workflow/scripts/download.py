from contextlib import redirect_stdout
from pathlib import Path

from bci_classics.stages.download import download

# Progress goes to stderr, and stays on the terminal.
with Path(snakemake.log[0]).open("w", encoding="utf-8") as log, redirect_stdout(log):
    download(snakemake.params.subject, Path(snakemake.output[0]))
