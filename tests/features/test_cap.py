from itertools import product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bci_classics.data.simulator import CAP
from bci_classics.features import cap
from tests.features.builders import positions_of


def grid(columns, rows):
    return list(product(range(columns), range(rows)))


def steps_on(points, length):
    """What lies to the front, back, left and right of each point."""
    index = {point: number for number, point in enumerate(points)}
    moves = [(0, length), (0, -length), (-length, 0), (length, 0)]
    return [[index.get((x + right, y + front), -1) for right, front in moves] for x, y in points]


@given(columns=st.integers(2, 6), rows=st.integers(2, 6), scale=st.floats(0.01, 0.5))
def test_neighbours_on_a_dense_or_sparse_grid_are_one_and_two_steps_away(columns, rows, scale):
    points = grid(columns, rows)
    nearest = cap.neighbours(scale * np.array(points))
    assert nearest.tolist() == steps_on(points, 1)
    assert cap.next_nearest(nearest).tolist() == steps_on(points, 2)


def test_no_neighbour_lies_across_a_hole_or_at_an_unknown_place():
    points = grid(5, 5)
    positions = 0.2 * np.array(points)
    positions[12], points[12] = np.nan, (99, 99)
    assert cap.neighbours(positions).tolist() == steps_on(points, 1)


def test_a_lone_electrode_has_no_neighbours():
    assert (cap.neighbours(np.zeros((1, 2))) == -1).all()


def test_the_motor_electrodes_are_the_three_by_three_blocks_around_c3_and_c4():
    found = {CAP[index] for index in cap.around_hand_areas(positions_of(CAP), 9)}
    assert found == {row + column for row in ("FC", "C", "CP") for column in "123456"}


def test_an_electrode_at_an_unknown_place_is_never_a_motor_one():
    assert cap.around_hand_areas(positions_of(["lead 1", "C3", "Oz"]), 9).tolist() == [1, 2]


def test_on_a_cap_of_eight_c3_has_no_neighbour_in_front():
    channels = ["Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2"]
    assert cap.neighbours(positions_of(channels))[2, cap.FRONT] == -1
