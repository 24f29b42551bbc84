# snakemake --workflow-profile profiles/slurm, from a folder that the nodes share.
# Snakemake then no longer reads profiles/default, so its settings are repeated here.
force-use-threads: true
keep-going: true
rerun-incomplete: true
nolock: true
scheduler: greedy
quiet: [reason, host]

executor: slurm
jobs: 100
# With one core per Slurm job, the members of a group run one after the other.
cores: 1
latency-wait: 30
# With the default, sacct, a run on a cluster that keeps no accounts waits for ever.
# squeue forgets a job after the cluster's MinJobAge, usually 300 s. Where that is under 180 s, take sacct.
slurm-status-command: squeue

# Enough for 1,200 trials of 64 channels, or 280 of 118. Add slurm_account or slurm_partition here.
# MOABB holds a whole subject in memory: for its sets, give `load` 8000 MB or more.
default-resources:
  mem_mb: 1000
  runtime: 5
set-resources:
  load: {mem_mb: 2000}
  features: {mem_mb: 2000}
  experiment: {mem_mb: 2000, runtime: 30}
  variants: {mem_mb: 2000, runtime: 120}
  stability_table: {mem_mb: 4000, runtime: 30}
  controls: {runtime: 10}
  epochs: {mem_mb: 2000}
  pipeline_on_subject: {mem_mb: 2000, runtime: 20}
  pipeline_across_subjects: {mem_mb: 4000, runtime: 120}
  report: {mem_mb: 2000}

# Most jobs take seconds, so each subject is one Slurm job, and everything that spans subjects is another.
# Each pipeline across the subjects of a data set is a job of its own.
groups:
  load: subject
  rereference: subject
  screen: subject
  features: subject
  experiment: subject
  controls: subject
  diagnosis: subject
  overview: subject
  epochs: subject
  pipeline_on_subject: subject
  kalcher1994_tables: study
  kalcher1994_figures: study
  lugger1998_tables: study
  lugger1998_figures: study
  pregenzer1999_tables: study
  pregenzer1999_figures: study
  ramoser2000_tables: study
  ramoser2000_figures: study
  yu2014_tables: study
  yu2014_figures: study
  pipeline_tables: study
  pipeline_figures: study
  claim_figures: study
  summary: study
  summary_figures: study
  report: study
