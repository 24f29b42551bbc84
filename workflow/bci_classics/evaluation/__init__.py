"""Splits, controls, statistics and verdicts."""
