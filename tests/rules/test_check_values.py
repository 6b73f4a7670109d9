"""Figures printed in the CCS guidelines and in the 1980 textbook."""

import datetime

import numpy as np
import pytest
from pytest import approx

from manualgen.base.numeric import last_passing, rounded
from manualgen.geometry.gz_curves import GzCurves
from manualgen.geometry.levers import kn_curves
from manualgen.rules import grain, hold_mass, intact, weather


def one_case(heel, kn, km, kg, flooding=90.0):
    curves = kn_curves(np.array(heel, float), np.array([kn], float), np.array([km]))
    return GzCurves(
        curves, np.array([0]), np.array([kg]), np.array([km]), np.array([flooding]), np.array([18.6])
    )


@pytest.fixture
def ccs_condition():
    heel = np.array([0, 5, 12, 20, 30, 40, 50, 60])
    gz = np.array([0, 0.386, 0.958, 1.696, 2.3, 2.482, 2.351, 1.917])
    return one_case(heel, gz + 9.053 * np.sin(np.radians(heel)), 13.449, 9.053, flooding=43.5)


def test_ccs_intact_example(ccs_condition):
    attained = {each.name: rule(ccs_condition).attained[0] for each, rule in intact.GENERAL_CRITERIA.items()}
    assert attained.pop("gz_max_angle") == approx(40.6, abs=0.2)
    expected = {"gm": 4.396, "area_30": 0.639, "area_40": 1.062, "area_30_40": 0.423, "gz_30": 2.482}
    assert attained == approx(expected, abs=0.0015)


def test_ccs_weather_example(ccs_condition):
    gust = weather.gust(ccs_condition, np.array([0.023]), np.array([18.21]))
    assert (gust.area_a[0], gust.area_b[0]) == approx((0.235, 1.188), abs=0.0015)
    assert gust.steady_heel[0] == approx(0.29, abs=0.02)


def test_roll_angle_worked_by_hand(ccs_condition):
    one = np.ones(1)
    windage_at = weather.Windage(
        0.625 * 1.025 * 180 * 30 * 10 * one, 10 * one, one, one, 180 * one, 30, 1.025, 504, False, 121.5
    )
    roll = weather.roll(ccs_condition, windage_at)
    # C = 0.3646, T = 10.434 s, s = 0.07596, r = 0.6732, X1 = 0.90, X2 = 0.96, k = 0.835
    assert roll.angle[0] == approx(109 * 0.835 * 0.9 * 0.96 * (0.6732 * 0.07596) ** 0.5, abs=0.005)


def test_textbook_allowable_moment():
    heel = np.array([0, 12, 20, 30, 40, 60])
    case = one_case(heel, 2.01 * np.sin(np.radians(heel)) / np.sin(np.radians(12)), 9.668, 7.982)
    assert 34000 * grain.allowable(case, datetime.date(1980, 1, 1)).arm[0] == approx(12679, rel=0.002)


def test_ccs_loaded_hold_example():
    hold = hold_mass.Design(1.025 * 21828 / 23.3, 19592, 22094, 37250, 0, 0)
    curves = hold_mass.ccs_hold(hold, hold_mass.Service(18.1, 8.94, True))
    found = curves["sea_max"](0), curves["sea_max"](10), curves["harbour_max"](10), curves["sea_min"](18.1)
    assert found == approx((21828, 31431, 37166, 2955), abs=1)


def test_noise_does_not_cost_a_digit_but_a_real_shortfall_does():
    assert rounded([0.1 + 0.7, 0.7999], 1, "down").tolist() == [0.8, 0.7]
    assert rounded([0.1 + 0.2, 0.3001], 1, "up").tolist() == [0.3, 0.4]


def test_a_search_without_a_bracket_raises():
    with pytest.raises(ArithmeticError):
        last_passing(lambda x: x < 5, np.zeros(1), np.ones(1))
