"""The volume that bodies have in common, against closed forms."""

from pytest import approx

from manualgen.geometry.loft import loft
from manualgen.geometry.shared_volume import is_inside, shared_volume


def prism(aft, fore, points, mirrored=True):
    return loft([(aft, points), (fore, points)], mirrored).body


BOX = prism(0, 10, [(0, 0), (5, 0), (5, 4), (0, 4)])
# Its half-breadth is twice the height.
VEE = prism(4, 30, [(0, 0), (16, 8), (0, 8)])


def test_a_box_and_a_vee():
    # The half section of the box lacks a triangle 5 m wide and 2.5 m high.
    assert shared_volume(BOX, VEE) == approx(6 * 2 * (20 - 6.25), rel=1e-3)
    assert shared_volume(BOX, VEE, prism(0, 7, [(0, 0), (9, 0), (9, 9), (0, 9)], False)) == approx(
        41.25, rel=1e-3
    )


def test_a_pyramid_alone():
    square = [(0, 0), (3, 0), (3, 6), (0, 6)]
    frustum = loft([(0, square), (9, [(y / 3, z / 3) for y, z in square])]).body
    assert shared_volume(frustum) == approx(9 / 3 * (36 + 12 + 4), rel=5e-3)


def test_bodies_that_meet_at_a_slope_share_nothing():
    assert shared_volume(VEE, prism(4, 30, [(0, 0), (16, 0), (16, 8)], False)) == approx(0, abs=1e-6)


def test_points():
    assert [is_inside(VEE, 10, y, 2) for y in (-4.1, -3.9, 0, 3.9, 4.1)] == [False, True, True, True, False]
    assert not is_inside(VEE, 3, 0, 2)
