# In MOABB, give the paradigm `resample=128`, or evaluate with `return_epochs=True`.
name: yu2014
paradigms: [LeftRightImagery, MotorImagery]
pipeline:
  - name: Yu2014
    from: bci_classics
    parameters: {rate_hz: 128}
