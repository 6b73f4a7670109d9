"""Clipping, thinning and the test for a point in a polygon, held to Shapely and to cases worked by hand."""

import math

import numpy as np
import pytest
import shapely

from manualgen.render.charts.polylines import clipped_lines, clipped_polygon, encloses, thinned

FRAME = (0.0, 0.0, 10.0, 6.0)


def star(seed):
    """A polygon that is not convex, and crosses each side of the frame."""
    angles = np.linspace(0, 2 * math.pi, 24, endpoint=False)
    radii = np.random.default_rng(seed).uniform(1, 9, 24)
    return np.column_stack([5 + radii * np.cos(angles), 3 + radii * np.sin(angles)])


@pytest.mark.parametrize("seed", range(5))
def test_what_is_clipped_or_enclosed_agrees_with_shapely(seed):
    corners, frame = star(seed), shapely.box(*FRAME)
    polygon = shapely.Polygon(corners)
    clipped = shapely.Polygon(clipped_polygon(list(map(tuple, corners)), FRAME))
    assert clipped.area == pytest.approx((polygon & frame).area)
    lines = shapely.MultiLineString(clipped_lines(corners, FRAME))
    inside = shapely.LineString(corners) & frame
    assert lines.length == pytest.approx(inside.length)
    assert lines.hausdorff_distance(inside) < 1e-9
    points = np.random.default_rng(seed).uniform(-4, 14, (500, 2))
    assert encloses(corners, points).tolist() == shapely.contains_xy(polygon, *points.T).tolist()


def test_a_line_is_broken_at_an_empty_value_and_where_it_leaves_the_frame():
    points = np.array(
        [(1, 1), (2, 1), (3, math.nan), (4, 4), (6, 8), (8, 4), (-5, math.inf), (-1, 2), (11, 2)]
    )
    assert clipped_lines(points, FRAME) == [
        [(1, 1), (2, 1)],
        [(4, 4), (5, 6)],
        [(7, 6), (8, 4)],
        [(0, 2), (10, 2)],
    ]


@pytest.mark.parametrize(
    ("line", "kept"),
    [
        ([(0, 0), (1, 0), (2, 0.09), (3, 0)], [(0, 0), (3, 0)]),
        ([(0, 0), (1, 0), (2, 0.11), (3, 0)], [(0, 0), (1, 0), (2, 0.11), (3, 0)]),
        ([(0, 0), (0, 0), (1, 0), (2, 0), (2, 1)], [(0, 0), (2, 0), (2, 1)]),
        # A spike, as in a curve of shear force, keeps both its tips.
        ([(0, 0), (0, 1), (0, 5), (0, -3), (0, 2), (4, 2)], [(0, 0), (0, 5), (0, -3), (0, 2), (4, 2)]),
    ],
)
def test_only_corners_on_a_straight_run_are_left_out(line, kept):
    assert thinned(line, 0.1, ends_path=False) == kept
    assert thinned(line, 0.1, ends_path=True) == [*kept, line[-1]]


def test_a_thinned_curve_stays_within_twice_the_tolerance():
    curve = [(x, 40 * math.sin(x / 30)) for x in np.linspace(0, 300, 2000).tolist()]
    kept = thinned(curve, 0.1, ends_path=False)
    assert len(kept) < 100
    assert shapely.LineString(kept).hausdorff_distance(shapely.LineString(curve)) < 0.2
