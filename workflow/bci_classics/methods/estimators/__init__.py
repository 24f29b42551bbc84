"""The methods as scikit-learn estimators. No other part of `methods` imports scikit-learn."""

from bci_classics.methods.estimators.angle_pca import AnglePCA
from bci_classics.methods.estimators.csp import CSP
from bci_classics.methods.estimators.lvq import DSLVQ, LVQ1, LVQ3

__all__ = ["CSP", "DSLVQ", "LVQ1", "LVQ3", "AnglePCA"]
