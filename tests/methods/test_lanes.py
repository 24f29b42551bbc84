import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numba import njit
from numpy.testing import assert_allclose, assert_array_equal

from bci_classics.methods import lanes
from bci_classics.methods.lanes import absolute, at_least, load, spread, store, total


@njit
def combine(rows):
    blocks, sums = lanes.to_blocks(rows), spread(0.0)
    for block in range(blocks.shape[1]):
        a, b = load(blocks, 0, block), load(blocks, 1, block)
        store(blocks, 1, block, at_least(spread(3.0) * a + b, absolute(a - b)))
        sums += a * b
    lanes.from_blocks(blocks, rows)
    return total(sums)


@given(seed=st.integers(0, 999), n_columns=st.integers(1, 45))
def test_lanes_compute_as_numpy_does_and_leave_other_rows_alone(seed, n_columns):
    rows = np.random.default_rng(seed).normal(size=(3, n_columns))
    a, b, c = rows.copy()
    assert_allclose(combine(rows), a @ b, atol=1e-12)
    assert_allclose(rows[1], np.maximum(3 * a + b, np.abs(a - b)), atol=1e-12)
    assert_array_equal(rows[[0, 2]], [a, c])
