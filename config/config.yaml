# The default study. Its EEG is simulated, so it runs offline, and it says nothing about real people.
# It shows that each method finds what was planted. For real recordings, see public.yaml.
# README.md, beside this file, explains every key.
study: demo
seed: 0
subjects:
  - dataset: simulated
    ids: [sim01, sim02, sim03, sim04] # Strong, medium and weak effects, and none at all.
