"""The whole workflow's time and memory: `python -m benchmarks.workflow`."""
