# The study for a night or a cluster: `make full`. It needs MOABB and a network.
# It has never been run as a whole. No download has been tried against its real address.
# It downloads about 36.0 GB, and the three competition sets, whose size is not known.
# `make full ARGS=--dry-run` says what is still to come, and fetches nothing.
# A subject that fails costs only its own rows. The same command then tries it again.
# Each data set has its own terms: see `bci-classics datasets`.
study: full
seed: 0
data_dir: data
subjects:
  # All 109 people, with the executed runs that kalcher1994 trains on.
  - dataset: physionet
    runs: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
  - dataset: graz2003
  - dataset: graz2005
  - dataset: riken

  # The competitions. berlin2005 holds the recordings of yu2014; its site may ask for registration.
  - dataset: berlin2005
  - dataset: graz2008a
  - dataset: graz2008b

  # Left, right and feet in several sessions, for kalcher1994.
  - dataset: moabb/Zhou2016
  - dataset: moabb/Zhou2020
  # Runs without and then with feedback, for pregenzer1999. P4 also needs the `feedback_bands` that were used.
  - dataset: moabb/Dreyer2023
  - dataset: moabb/BNCI2014_002
  # Full caps, for ramoser2000 and yu2014. moabb/Lee2019_MI would add 54 people, and 61 GB.
  - dataset: moabb/GrosseWentrup2009
  - dataset: moabb/Weibo2014
