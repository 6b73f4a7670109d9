"""How the voids of a filled hold move past its girders: International Grain Code, B 2.

The section is a box 20 m wide and 15 m deep, so every void is a triangle or a trapezoid under a surface at 15 degrees.
"""

from dataclasses import astuple

import numpy as np
from pytest import approx
from support.curves import tan

from manualgen.geometry.outline import Outline
from manualgen.rules.void_transfer import Bays

DECK = 15.0
GRADIENT = tan(15)


def box(breadth):
    return Outline.through(np.array([[-1, 0], [1, 0], [1, 1], [-1, 1]]) * [breadth / 2, DECK])


def shifted(girder_depths, areas):
    """The girders are given as {y: depth}."""
    bays = Bays(box(20), [(y, DECK - depth) for y, depth in girder_depths.items()], angle=15)
    return [astuple(void) for void in bays.shifted(areas)]


def held_by(depth):
    """The area of the triangle that fits behind a girder."""
    return depth**2 / (2 * GRADIENT)


def triangle(low, high, area):
    """The void in the high corner of a bay. Its centre is a third of its breadth from that corner."""
    breadth = np.sqrt(2 * area / GRADIENT)
    assert breadth <= high - low
    return approx((low, high, DECK + GRADIENT * (high - breadth), area, area * (high - breadth / 3)))


def trapezoid(low, high, area):
    """The void that spans a bay: a level layer, and the wedge that the slope moves across it."""
    breadth, middle = high - low, (low + high) / 2
    assert area >= GRADIENT * breadth**2 / 2
    level = DECK - area / breadth + GRADIENT * middle
    return approx((low, high, level, area, area * middle + GRADIENT * breadth**3 / 12))


def test_a_full_hatchway_15_m_wide():
    (void,) = Bays(box(15), [], angle=15).shifted([15 * 0.15])
    assert void.moment == approx(13.80, abs=0.005)
    assert astuple(void) == triangle(-7.5, 7.5, 2.25)


def test_the_surface_slopes_at_the_angle_that_is_given():
    (void,) = Bays(box(20), [], angle=25).shifted([120])
    assert void.moment == approx(20**3 * tan(25) / 12)


def test_voids_that_fit_behind_their_girders_stay_in_their_bays():
    assert shifted({-4: 0.6, 4: 0.6}, [0.3, 0, 0.2]) == [triangle(-10, -4, 0.3), triangle(4, 10, 0.2)]


def test_each_girder_holds_what_fits_and_passes_on_the_rest():
    first, second = held_by(0.6), held_by(0.8)
    assert shifted({-4: 0.6, 4: 0.8}, [2, 1, 0.5]) == [
        triangle(-10, -4, first),
        triangle(-4, 4, second),
        triangle(4, 10, 3.5 - first - second),
    ]


def test_a_narrow_bay_spills_before_its_void_reaches_the_girder_behind_it():
    # Its void is 0.6 m deep at the high girder, and has a mean depth of 0.6 - 1 x tan(15) over its 2 m.
    first, second = held_by(0.6), 2 * (0.6 - GRADIENT)
    assert shifted({2: 0.6, 4: 0.6}, [5, 0, 0]) == [
        triangle(-10, 2, first),
        trapezoid(2, 4, second),
        triangle(4, 10, 5 - first - second),
    ]


def test_voids_join_once_the_surface_is_below_the_girders_between_them():
    assert shifted({8: 0.2}, [3, 1]) == [triangle(-10, 10, 4)]
    assert shifted({6: 0.1, 8: 0.2}, [3, 0.5, 0.5]) == [triangle(-10, 10, 4)]


def test_a_deep_girder_keeps_its_own_void_when_those_beyond_it_join():
    first = held_by(0.6)
    assert shifted({-4: 0.6, 8: 0.2}, [2, 2, 1]) == [triangle(-10, -4, first), triangle(-4, 10, 5 - first)]


def test_joined_voids_spill_past_the_next_girder():
    held = held_by(1.0)
    assert shifted({2: 0.1, 4: 1.0}, [3, 1, 0]) == [triangle(-10, 4, held), triangle(4, 10, 4 - held)]


def test_a_void_does_not_move_back_into_a_bay_that_is_not_full():
    # The girder could hold 0.075 m2.
    assert shifted({8: 0.2}, [0.07, 3]) == [triangle(-10, 8, 0.07), trapezoid(8, 10, 3)]
    assert shifted({-4: 0.6, 8: 0.2}, [0.7, 0, 3])[-1] == trapezoid(8, 10, 3)


def test_a_girder_of_no_depth_divides_nothing():
    assert shifted({8: 0}, [0, 4]) == [triangle(-10, 10, 4)]


def test_a_void_larger_than_its_bay_fills_it_and_counts_whole_at_its_centre():
    ((low, high, level, area, moment),) = shifted({0: DECK}, [0, 160])
    assert (low, high, area, moment) == approx((0, 10, 150, 160 * 5))
    assert -np.inf < level <= 0
