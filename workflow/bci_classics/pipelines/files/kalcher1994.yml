# In MOABB, give the paradigm `resample=128` and `channels=["C3", "Cz", "C4"]`, or evaluate with `return_epochs=True`.
name: kalcher1994
paradigms: [LeftRightImagery, MotorImagery]
pipeline:
  - name: Kalcher1994
    from: bci_classics
    parameters: {rate_hz: 128}
