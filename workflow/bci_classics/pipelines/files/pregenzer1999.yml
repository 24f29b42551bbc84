# In MOABB, give the paradigm `resample=128` and `channels=["C3", "C4"]`, or evaluate with `return_epochs=True`.
name: pregenzer1999
paradigms: [LeftRightImagery, MotorImagery]
pipeline:
  - name: Pregenzer1999
    from: bci_classics
    parameters: {rate_hz: 128}
