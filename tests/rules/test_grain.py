"""Stability with grain in bulk: International Grain Code, A 6 and A 7.

Most cases are worked backward: the heel is chosen, and the arm that causes it follows in closed form.
"""

import datetime
from unittest import mock

import numpy as np
import pytest
from pytest import approx
from support.curves import Sine, curves_of, declared, root, sin, tabulated, tan

from manualgen.rules import grain

OLD_SHIP, NEW_SHIP = datetime.date(1993, 12, 31), datetime.date(1994, 1, 1)


def arm_for(gz, heel):
    """The upright arm that heels her so far."""
    return gz(heel) / (1 - heel / 200)


def residual_area(gz, heel, end=40):
    """The area under GZ, less the trapezoid under the arm."""
    arm_at_end = arm_for(gz, heel) * (1 - end / 200)
    return gz.area(heel, end) - (gz(heel) + arm_at_end) / 2 * np.radians(end - heel)


def wall_sided(gm):
    """With BM 8 m: she has area to spare, however small her GM."""
    return curves_of(lambda heel: sin(heel) * (gm + 4 * tan(heel) ** 2), last_heel=45)


def test_the_arm_falls_in_a_straight_line_to_0_8_at_40_degrees():
    assert grain.heeling_arm(0.5, np.array([0, 12, 40])) == approx([0.5, 0.47, 0.4])


def test_the_deck_edge_limits_the_heel_of_keels_laid_from_1994():
    curves = curves_of(Sine(1), Sine(1), deck_edge=[11.9, 12.1])
    assert grain.heel_limit(curves, OLD_SHIP).tolist() == [12, 12]
    assert grain.heel_limit(curves, NEW_SHIP).tolist() == [11.9, 12]


def test_half_a_degree_to_either_side_is_upright():
    assert [grain.is_upright(angle) for angle in (-0.51, -0.5, 0.5, 0.51)] == [False, True, True, False]


def test_the_cross_curves_must_include_12_and_40_degrees():
    assert grain.TABULATED_HEELS == (12, 40)


@pytest.mark.parametrize(
    ("given", "greatest_at", "end"),
    [
        ({}, 80, 40),
        ({"flooding": 33}, 80, 33),
        ({"flooding": 33, "cut_at_flooding": True}, 33, 33),
        ({"last_heel": 35}, 35, 35),
    ],
)
def test_the_residual_area_ends_at_40_degrees_or_at_flooding(given, greatest_at, end):
    gz = Sine(2)
    after = grain.shift(curves_of(gz, **given), np.array([arm_for(gz, 9.3)]))
    assert np.ravel([after.heel, after.greatest_difference_at, after.area_end]) == approx(
        [9.3, greatest_at, end]
    )
    assert after.residual_area == approx([residual_area(gz, 9.3, end)], abs=1e-8)


def test_the_residual_area_ends_where_gz_less_the_arm_is_greatest_not_at_the_peak_of_gz():
    gz = Sine(1, peak_at=30)
    arm = arm_for(gz, 10)
    # There GZ falls as fast as the arm: 3 cos(3 heel) pi / 180 = -arm / 200, at 30.97 degrees.
    end = np.degrees(np.arccos(-arm / 200 / np.radians(3))) / 3
    after = grain.shift(curves_of(gz), np.array([arm]))
    assert after.area_end == approx([end], abs=1e-4)
    assert after.residual_area == approx([residual_area(gz, 10, end)], abs=1e-6)


def test_no_area_is_left_if_she_heels_past_the_flooding_angle_or_capsizes():
    curves = curves_of(Sine(1), Sine(1), Sine(-1), flooding=10)
    after = grain.shift(curves, np.array([arm_for(Sine(1), 11), 2.0, 0.1]))
    assert after.heel == approx([11, np.nan, np.nan], nan_ok=True)
    assert after.residual_area.tolist() == [0, 0, 0]
    assert after.greatest_difference_at.tolist() == [80, 80, 0]


def assert_only_the_second_fails(curves, arms, criterion, required, attained):
    outcomes = {each.criterion: each for each in grain.outcomes(curves, np.array(arms), NEW_SHIP)}
    assert list(outcomes) == [grain.HEEL, grain.RESIDUAL_AREA, grain.GM]
    outcome = outcomes.pop(criterion)
    assert (outcome.required == required).all()
    assert outcome.attained == approx(attained, abs=1e-7)
    assert all(other.passed.all() for other in outcomes.values())
    assert grain.passes(curves, np.array(arms), NEW_SHIP).tolist() == [True, False]


@pytest.mark.parametrize(("deck_edge", "limit"), [(30, 12), (9, 9)])
def test_the_heel_on_both_sides_of_its_limit(deck_edge, limit):
    gz, heels = Sine(2), np.array([limit - 0.001, limit + 0.001])
    assert_only_the_second_fails(
        curves_of(gz, gz, deck_edge=deck_edge), arm_for(gz, heels), grain.HEEL, limit, heels
    )


def test_the_residual_area_on_both_sides_of_0_075_m_rad():
    # At a given heel, the arm and the area are both in proportion to GM.
    areas = [0.07501, 0.07499]
    levers = [Sine(area / residual_area(Sine(1), 8)) for area in areas]
    arms = [arm_for(gz, 8) for gz in levers]
    assert_only_the_second_fails(curves_of(*levers), arms, grain.RESIDUAL_AREA, 0.075, areas)


def test_gm_on_both_sides_of_0_30_m():
    curves = wall_sided(0.30).at(np.array([6, 6.001]), row=np.array([0, 0]))
    assert_only_the_second_fails(curves, [0.01, 0.01], grain.GM, 0.30, [0.30, 0.299])


def test_the_allowable_arm_and_what_governs_it():
    tender = Sine(0.5)
    heel_by_area = root(lambda heel: residual_area(tender, heel) - 0.075, 0, 12)
    cases = [
        # GZ, deck edge angle; arm, heel, what governs
        (Sine(2), 30, 2 * sin(12) / 0.94, 12, "heel"),
        (Sine(2), 9, 2 * sin(9) / 0.955, 9, "deck_edge"),
        (Sine(2), 0, 0, 0, "deck_edge"),
        (tender, 11, arm_for(tender, heel_by_area), heel_by_area, "residual_area"),
        # Even with no arm, the area is only 0.32 (1 - cos 40) = 0.0749 m rad.
        (Sine(0.32), 30, np.nan, np.nan, "residual_area"),
        (Sine(0.29), 30, np.nan, np.nan, "gm"),
    ]
    levers, deck_edge, arm, heel, governed_by = zip(*cases)
    allowed = grain.allowable(curves_of(*levers, deck_edge=deck_edge), NEW_SHIP)
    assert allowed.arm == approx(arm, abs=1e-8, nan_ok=True)
    assert allowed.heel == approx(heel, abs=1e-6, nan_ok=True)
    assert tuple(allowed.governed_by) == governed_by


def test_a_gm_under_0_30_m_allows_no_arm_whatever_the_area():
    arm = (0.30 + 4 * tan(12) ** 2) * sin(12) / 0.94
    assert grain.allowable(wall_sided(0.30), NEW_SHIP).arm == approx([arm])
    assert np.isnan(grain.allowable(wall_sided(0.299), NEW_SHIP).arm).all()


def test_a_negative_gz_at_the_heel_limit_allows_no_arm():
    # GM is 0.4 m and the area to 40 degrees 0.18 m rad, but GZ dips to -0.009 m at 12 degrees.
    allowed = grain.allowable(curves_of(lambda heel: np.polyval([9, -4, 0.4, 0], np.radians(heel))), NEW_SHIP)
    assert np.isnan([allowed.arm, allowed.heel]).all()


def test_the_allowable_arm_takes_few_steps_because_a_table_has_thousands_of_cells():
    # Newton's method doubles the correct digits at each step: 1, 2, 4, 8, and one more step to see that it is done.
    with mock.patch.object(grain, "shift", wraps=grain.shift) as shift:
        grain.allowable(curves_of(Sine(0.5), Sine(2)), NEW_SHIP)
    assert shift.call_count <= 5


def test_the_textbook_allowable_moment():
    heel = np.array([0, 12, 20, 30, 40, 60])
    curves = tabulated(heel, 2.01 * sin(heel) / sin(12), km=9.668, kg=7.982)
    assert 34_000 * grain.allowable(curves, OLD_SHIP).arm == approx([12_679], rel=0.002)


def test_critical_angles_at_which_the_shortcut_passes_too_much():
    # With GM 2 m the shortcut passes arms of up to 2 tan(12) = 0.42511 m.
    arms = np.array([0.4251, 2 * tan(12) - 1e-15, 0.4252, np.nan])
    allowed = grain.Allowable(arms, np.array([12, 12, 12, np.nan]), np.full(4, "heel", object))
    assert grain.shortcut_is_unsafe(np.full(4, 2.0), allowed).tolist() == [True, False, False, False]


def test_the_kg_limit_and_what_governs_it():
    # KM is 7 m. At 8 degrees the area is just met with this GM:
    gm_by_area = 0.075 / residual_area(Sine(1), 8)
    cases = [
        # arm, deck edge angle; GM, what governs
        (0.4, 30, 0.4 * 0.94 / sin(12), "heel"),
        (0.4, 9, 0.4 * 0.955 / sin(9), "deck_edge"),
        (arm_for(Sine(gm_by_area), 8), 30, gm_by_area, "residual_area"),
        # G at the keel withstands only 7 sin(12) / 0.94 = 1.548 m.
        (1.55, 30, np.nan, "heel"),
    ]
    arm, deck_edge, gm, governed_by = zip(*cases)
    limit, governing = grain.kg_limit(curves_of(*[Sine(1)] * 4, deck_edge=deck_edge), np.array(arm), NEW_SHIP)
    assert 7 - limit == approx(gm, abs=1e-7, nan_ok=True)
    assert tuple(governing) == governed_by


def test_with_a_small_arm_gm_sets_the_kg_limit():
    limit, governing = grain.kg_limit(wall_sided(1.0), np.array([0.01]), NEW_SHIP)
    assert (limit.item(), governing.item()) == (approx(7 - 0.30, abs=1e-7), "gm")


def test_a_table_too_large_for_one_batch_keeps_its_order():
    kg = np.linspace(0, 5, 4100)
    curves = tabulated([0, 12, 20, 30, 40], 7 * sin([0, 12, 20, 30, 40]), km=7, kg=0).at(
        kg, np.zeros(4100, int)
    )
    assert len(curves.batches()) > 1
    np.testing.assert_allclose(grain.allowable(curves, NEW_SHIP).arm, (7 - kg) * sin(12) / 0.94)


def test_records():
    assert declared(grain) == {
        "HEEL": ("grain_heel", "Grain Code A 7.1.1", "grain", "°", "at most"),
        "RESIDUAL_AREA": ("residual_area", "Grain Code A 7.1.2", "grain", "m rad", "at least"),
        "GM": ("grain_gm", "Grain Code A 7.1.3", "grain", "m", "at least"),
        "UPRIGHT": ("grain_upright", "Grain Code A 7.3", "grain", "°", "at most"),
        "MOMENT": ("grain_moment", "Grain Code A 6.3.2", "grain", "t m", "at most"),
    }


def test_she_sails_with_a_list_of_at_most_half_a_degree_to_either_side():
    assert [grain.upright(each).passed.item() for each in (-0.51, -0.5, 0.5, 0.51)] == [
        False,
        True,
        True,
        False,
    ]


def test_the_moment_is_held_to_the_allowable_one_as_it_is_printed():
    assert [grain.moment_allowed(each, 407.8).passed.item() for each in (407, 407.2)] == [True, False]
