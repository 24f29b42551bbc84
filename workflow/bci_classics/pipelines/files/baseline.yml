# In MOABB, give the paradigm `resample=128`, or evaluate with `return_epochs=True`.
name: baseline
paradigms: [LeftRightImagery, MotorImagery]
pipeline:
  - name: TangentSpaceBaseline
    from: bci_classics
    parameters: {rate_hz: 128}
