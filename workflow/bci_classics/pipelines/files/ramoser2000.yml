# In MOABB, give the paradigm `resample=128`, or evaluate with `return_epochs=True`.
name: ramoser2000
paradigms: [LeftRightImagery, MotorImagery]
pipeline:
  - name: Ramoser2000
    from: bci_classics
    parameters: {rate_hz: 128}
