"""Our methods beside their peers: `python -m benchmarks.methods`."""
