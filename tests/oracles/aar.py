"""Least mean squares, sample by sample in NumPy."""

import numpy as np


def adaptive_autoregression(signal, order=6, update_coefficient=0.007, capped=True):
    usual_step = update_coefficient / signal.var()
    padded = np.concatenate([np.zeros(order), signal])
    a = np.zeros(order)
    coefficients = np.empty((len(signal), order))
    for t, y in enumerate(signal):
        past = padded[t : t + order][::-1]
        energy = past @ past
        step = 1 / energy if capped and usual_step * energy > 1 else usual_step
        a = coefficients[t] = a + step * (y - a @ past) * past
    return coefficients
