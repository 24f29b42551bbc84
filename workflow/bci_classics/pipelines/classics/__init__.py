"""Each paper's own method, and the baseline, as a scikit-learn classifier of epochs."""
