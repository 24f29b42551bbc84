"""Yu's choice of dimension, with one scikit-learn fit per dimension and trial."""

import numpy as np
from sklearn.model_selection import LeaveOneOut, cross_val_predict
from sklearn.svm import SVC


def leave_one_out_errors(features, labels, c=1.0, tol=1e-3):
    predicted = cross_val_predict(SVC(kernel="linear", C=c, tol=tol), features, labels, cv=LeaveOneOut())
    return int((predicted != labels).sum())


def choose_dimension(scores, labels, c=1.0, tol=1e-3):
    errors = [leave_one_out_errors(scores[:, : k + 1], labels, c, tol) for k in range(scores.shape[1])]
    return int(np.argmin(errors)) + 1
