"""Spatial filters, PCA and a linear SVM."""
