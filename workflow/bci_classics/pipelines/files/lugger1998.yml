# In MOABB, give the paradigm `resample=128` and `channels=["C3", "C4"]`, or evaluate with `return_epochs=True`.
name: lugger1998
paradigms: [LeftRightImagery, MotorImagery]
pipeline:
  - name: Lugger1998
    from: bci_classics
    parameters: {rate_hz: 128}
