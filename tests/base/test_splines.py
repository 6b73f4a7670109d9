import numpy as np
import pytest
from scipy.interpolate import CubicSpline, PchipInterpolator

from manualgen.base import splines


@pytest.mark.parametrize("count", [2, 3, 4, 9, 30])
def test_curves_and_integrals_are_scipys(count):
    random = np.random.default_rng(count)
    x, first = np.cumsum(random.uniform(0.5, 10, count)), random.normal(size=40)
    y = random.normal(size=(count, 40)).round(1)
    at = np.linspace(x[0], x[-1], 200)
    for slopes, theirs in (
        (splines.spline_slopes(x, y, first), CubicSpline(x, y, bc_type=((1, first), "not-a-knot"))),
        (splines.shape_preserving_slopes(x, y), PchipInterpolator(x, y)),
    ):
        pieces = splines.cubics(x, y, slopes)
        assert splines.evaluated(x, pieces, at) == pytest.approx(theirs(at), abs=1e-9)
        areas = splines.evaluated(x, splines.integrals(x, pieces), at)
        assert areas == pytest.approx(theirs.antiderivative()(at), abs=1e-8)
