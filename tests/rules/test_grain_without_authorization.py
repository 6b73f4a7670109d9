"""Grain in a ship with no document of authorization: International Grain Code, A 9."""

import numpy as np
import pytest
from pytest import approx

from manualgen.rules import grain_without_authorization as rule
from manualgen.ship.hold import Division


def test_grain_is_at_most_a_third_of_the_deadweight():
    assert rule.most_grain(9000) == approx(3000)


def test_a_division_reaches_down_an_eighth_of_the_breadth_and_at_least_2_4_m():
    assert [rule.division_depth(breadth) for breadth in (12, 19.2, 20, 32)] == approx([2.4, 2.4, 2.5, 4])


@pytest.mark.parametrize(
    ("sizes", "suffices"),
    [
        ({}, True),
        ({"aft": 5, "fore": 35, "bottom": 2, "top": 13}, True),
        # A millimetre short at every edge still meets; any more, at any edge, does not.
        ({"aft": 10.001, "fore": 29.999, "bottom": 8.001, "top": 11.999}, True),
        ({"aft": 10.00105}, False),
        ({"fore": 29.99895}, False),
        ({"bottom": 8.00105}, False),
        ({"top": 11.99895}, False),
    ],
)
def test_a_division_must_span_the_length_and_the_heights(sizes, suffices):
    division = Division.model_construct(**{"bottom": 8, "top": 12} | sizes)
    assert rule.division_suffices(division, aft=10, fore=30, bottom=8, top=12) is suffices


def test_a_hold_without_a_division_does_not_qualify():
    assert rule.division_suffices(None, aft=10, fore=30, bottom=8, top=12) is False


def test_both_hatches_and_slack_surfaces_must_be_secured():
    secured = [rule.is_secured(hatches, surfaces) for hatches in (True, False) for surfaces in (True, False)]
    assert secured == [True, False, False, False]


def test_least_gm_follows_the_formula_down_to_0_30_m():
    # 60 x 20 x 0.45 x (5 - 0.645 x 3) = 1,655.1; over 1.3 x 12,000 x 0.0875 = 1,365 that is 1.213 m.
    # At 48,000 t it is 0.303 m, and at 49,000 t it would be 0.297 m.
    gm = rule.least_gm(60, 20, 0.45, np.array(1.3), np.array([12_000, 48_000, 49_000]))
    assert gm == approx([1655.1 / 1365, 1655.1 / 5460, 0.30])
