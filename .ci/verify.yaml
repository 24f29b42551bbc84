# The part of the public study that CI verifies. S004 serves all five papers.
data_dir: ../shared/data
subjects:
  - dataset: graz2003
  - dataset: graz2005
  - dataset: physionet
    ids: [S004]
    runs: [4, 6, 8, 10, 12, 14]
