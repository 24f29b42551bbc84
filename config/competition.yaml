# The public data closest to the papers. Missing files are fetched into `data_dir`.
# The loaders are tested on generated files of the documented structure; the originals have not been run.
# docs/data.md gives each data set's source, terms and quirks.
study: competition
seed: 0
data_dir: data
subjects:
  # BCI Competition III, set IVa: the recordings of yu2014. Right hand against feet, 118 channels.
  # The site may ask for registration. If so, fetch the files by hand; the error says where they go.
  - dataset: berlin2005
  # BCI Competition IV, set 2a: four classes, 22 channels, two sessions.
  - dataset: graz2008a
  # BCI Competition IV, set 2b: three bipolar channels, two sessions without feedback and three with.
  - dataset: graz2008b
