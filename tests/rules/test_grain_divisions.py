"""Divisions with grain on one side, and overstowing: Grain Code A 13 and A 16."""

import math

import pytest
from pytest import approx

from manualgen.rules.grain_divisions import board_thickness, end_loads, load, overstowing_depth


def test_the_check_values():
    assert load("longitudinal", 4, 6) == approx(53.691)
    assert load("longitudinal", 5, 3) == approx(54.623)
    assert board_thickness("longitudinal", 4, 6, 2.5) == approx(63.3, abs=0.05)
    assert load("longitudinal", 8, 10) == approx(166.9, abs=0.05)
    assert load("transverse", 8, 20) == approx(118.9, abs=0.05)


def test_the_load_is_read_linearly_both_ways_up_to_6_m():
    assert load("longitudinal", 4.25, 6.5) == approx((53.691 + 58.202 + 61.488 + 66.342) / 4)
    assert load("transverse", 8.3 - 2.3, 16) == approx(66.930)


@pytest.mark.parametrize(
    ("direction", "height", "extent"),
    [
        ("longitudinal", 1.4, 5),
        ("longitudinal", 4, 1.9),
        ("longitudinal", 6, 10.1),
        ("transverse", 6, 16.1),
        ("transverse", 10, 1.9),
        ("transverse", 7, 57),
    ],
)
def test_nothing_is_extrapolated(direction, height, extent):
    assert math.isnan(load(direction, height, extent))
    assert math.isnan(board_thickness(direction, height, extent, 2.5))


def test_boards_are_thicker_where_the_top_bears_under_half():
    # R is 44.9 %, so k is 1.306.
    assert board_thickness("transverse", 4, 6, 3) == approx(30 * math.sqrt(36187 * 1.306 / (2091.8 * 4)))
    # The load is known here, but R is not.
    assert math.isnan(board_thickness("transverse", 8, 20, 3))


def test_the_end_connections():
    assert end_loads("longitudinal", 200) == approx((100, 110))
    assert end_loads("transverse", 200) == approx((90, 120))


def test_overstowing_is_a_sixteenth_of_the_breadth_and_at_least_1_2_m():
    assert [overstowing_depth(breadth) for breadth in (12, 19.2, 32)] == approx([1.2, 1.2, 2])
