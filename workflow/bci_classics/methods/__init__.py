"""Classifiers and projections, as plain functions and as scikit-learn estimators."""
