"""Survival with a hold flooded: SOLAS XII/4 and regulation 27 of the Load Line Convention."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx
from support.curves import declared, judged

from manualgen.rules import flooding
from manualgen.rules.flooding import Residual

LISTED = [-0.1, 0.1, 0.3, 0.4, 0.1, -0.1]


def residual(gz, gm=0.5, flooding_angle=90.0):
    """From GZ at every 10 degrees."""
    return flooding.residual(10.0 * np.arange(len(gz)), np.array(gz), gm, flooding_angle)


def test_it_applies_to_bulk_carriers_from_150_m():
    assert flooding.applies(True, 150)
    assert not flooding.applies(True, 149.99)
    assert not flooding.applies(False, 200)


def test_permeability_of_a_loaded_and_an_empty_hold():
    assert (flooding.permeability(is_loaded=True), flooding.permeability(is_loaded=False)) == (0.9, 0.95)


# The areas are sums of triangles and trapezoids, in metre-degrees.
@pytest.mark.parametrize(
    ("gz", "given", "heel", "extent", "greatest_gz", "area"),
    [
        pytest.param(LISTED, {}, 5, 40, 0.35, 0.25 + 2 + 1.625, id="only 20 degrees of the range count"),
        pytest.param(LISTED, {"flooding_angle": 15}, 5, 10, 0.2, 0.25 + 0.75, id="an opening immerses"),
        pytest.param(LISTED, {"flooding_angle": 3}, 5, 0, 0, 0, id="an opening is under water"),
        pytest.param(LISTED[:3], {}, 5, 15, 0.3, 0.25 + 2, id="the curve ends"),
        pytest.param([-0.1, 0.1, -0.1, 0.5], {}, 5, 10, 0.1, 0.5, id="GZ vanishes"),
        pytest.param([-0.1, 0, 0.2, 0.2], {}, 10, 20, 0.2, 1 + 2, id="she rests at a tabulated heel"),
        pytest.param([0, -0.1, 0.1, 0.3], {"gm": -0.01}, 15, 15, 0.3, 0.25 + 2, id="she lolls"),
        pytest.param([-0.3, 0.1, 0.3], {"gm": -0.01}, 7.5, 12.5, 0.3, 0.125 + 2, id="she lists and lolls"),
    ],
)
def test_what_is_left_beyond_the_final_heel(gz, given, heel, extent, greatest_gz, area):
    assert astuple(residual(gz, **given)) == approx((heel, extent, greatest_gz, math.radians(area)), abs=1e-7)


@pytest.mark.parametrize(("upright_gz", "gm"), [(0, 0.5), (-1e-13, 0.5), (0, 0)])
def test_flooded_evenly_she_stays_exactly_upright(upright_gz, gm):
    found = residual([upright_gz, 0.1, 0.2, 0.3], gm)
    assert (found.heel, found.range) == (0, 30)


def test_she_capsizes_if_gz_stays_negative():
    found = residual([0, -0.1, -0.05], gm=-0.5)
    assert math.isnan(found.heel)
    assert (found.range, found.greatest_gz, found.area) == (0, 0, 0)


@pytest.mark.parametrize(("deck_dry", "limit"), [(False, 15), (True, 17)])
def test_each_criterion_passes_on_its_limit_and_fails_just_past_it(deck_dry, limit):
    assert flooding.heel_limit(deck_dry) == limit
    on = flooding.outcomes(Residual(limit, 20, 0.1, 0.0175), 0.001, deck_dry, 0.001)
    past = flooding.outcomes(Residual(limit + 0.01, 19.99, 0.099, 0.0174), 0.0009, deck_dry, 0.0)
    assert [judged(each) for each in on] == [(at, at, True) for at in (0.001, limit, 0.001, 20, 0.1, 0.0175)]
    assert {each.criterion.name: judged(each)[1:] for each in past} == {
        "openings": (0, False),
        "flooded_heel": (limit + 0.01, False),
        "flooded_gm": (0.0009, False),
        "range": (19.99, False),
        "residual_gz": (0.099, False),
        "flooded_area": (0.0174, False),
    }


def test_openings_are_left_out_if_she_lists_none():
    names = [each.criterion.name for each in flooding.outcomes(Residual(0, 30, 1, 1), 1, True, None)]
    assert names == ["flooded_heel", "flooded_gm", "range", "residual_gz", "flooded_area"]


def test_she_must_float():
    assert judged(flooding.afloat(True)) == (1, 1, True)
    assert judged(flooding.afloat(False)) == (1, 0, False)


def test_records():
    assert declared(flooding) == {
        "SURVIVAL": ("flooding", "SOLAS XII/4", "flooding", "m", "at most"),
        "AFLOAT": ("afloat", "SOLAS XII/4", "flooding", "", "at least"),
        "OPENINGS": ("openings", "Load Lines 27(13)(a)", "flooding", "m", "at least"),
        "HEEL": ("flooded_heel", "Load Lines 27(13)(c)", "flooding", "°", "at most"),
        "GM": ("flooded_gm", "Load Lines 27(13)(d)", "flooding", "m", "at least"),
        "RANGE": ("range", "Load Lines 27(13)(e)", "flooding", "°", "at least"),
        "RESIDUAL_GZ": ("residual_gz", "Load Lines 27(13)(e)", "flooding", "m", "at least"),
        "RESIDUAL_AREA": ("flooded_area", "Load Lines 27(13)(e)", "flooding", "m rad", "at least"),
    }


def test_there_is_no_range_where_gz_is_negative_at_the_first_heel():
    assert astuple(residual([0, -0.1, -0.2], gm=0.01)) == (approx(0, abs=1e-6), 0, 0, 0)
