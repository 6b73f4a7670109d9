"""The general intact stability criteria: 2008 IS Code, Part A, 2.2."""

import numpy as np
import pytest
from pytest import approx
from support.box import Box
from support.curves import Sine, ccs_example, cos, curves_of, declared, judged, sin, tabulated

from manualgen.rules import intact

# GZ = sin(heel), so GM is 1 m.
ROUND = Sine(1.0)


def test_initial_gm_is_at_least_0_15_m():
    assert judged(intact.initial_gm(0.15)) == (0.15, 0.15, True)
    assert judged(intact.initial_gm(0.149)) == (0.15, 0.149, False)


@pytest.mark.parametrize(
    ("rule", "low", "high", "least"),
    [(intact.area_30, 0, 30, 0.055), (intact.area_40, 0, 40, 0.09), (intact.area_30_40, 30, 40, 0.03)],
)
def test_each_area_on_both_sides_of_its_limit(rule, low, high, least):
    # The area under GM sin(heel) is GM (cos low - cos high).
    areas = [least + 1e-6, least - 1e-6]
    outcome = rule(curves_of(*(Sine(area / (cos(low) - cos(high))) for area in areas)))
    assert outcome.required == least
    assert outcome.attained == approx(areas, abs=1e-9)
    assert outcome.passed.tolist() == [True, False]


def areas(curves):
    return [rule(curves).attained.item() for rule in (intact.area_30, intact.area_40, intact.area_30_40)]


@pytest.mark.parametrize(
    ("given", "first_end", "second_end"),
    [
        ({"flooding": 35}, 30, 35),
        ({"last_heel": 35}, 30, 35),
        ({"flooding": 25}, 30, 25),
        ({"flooding": 25, "cut_at_flooding": True}, 25, 25),
    ],
)
def test_where_the_areas_end(given, first_end, second_end):
    expected = ROUND.area(0, first_end), ROUND.area(0, second_end), ROUND.area(30, max(second_end, 30))
    assert areas(curves_of(ROUND, **given)) == approx(expected, abs=1e-9)


@pytest.mark.parametrize("list_angle", [10, 35])
def test_with_a_list_the_areas_start_from_equilibrium(list_angle):
    # sin(heel) - tan(list) cos(heel) = sin(heel - list) / cos(list)
    def area(low, high):
        return ROUND.area(max(low - list_angle, 0), max(high - list_angle, 0)) / cos(list_angle)

    listed = curves_of(ROUND, tcg=sin(list_angle) / cos(list_angle))
    assert areas(listed) == approx([area(0, 30), area(0, 40), area(30, 40)], abs=1e-9)


def test_gz_is_at_least_0_20_m_at_30_degrees_or_beyond():
    # The last two peak at 20 degrees, and have sin(135) of their height left at 30.
    outcome = intact.gz_30(curves_of(Sine(0.2001, 45.2), Sine(0.1999, 45.2), Sine(0.29, 20), Sine(0.28, 20)))
    assert outcome.required == 0.20
    assert outcome.attained == approx([0.2001, 0.1999, 0.29 * sin(135), 0.28 * sin(135)], abs=1e-9)
    assert outcome.passed.tolist() == [True, False, True, False]


def test_gz_beyond_the_flooding_angle_counts_unless_the_curve_is_cut_there():
    assert intact.gz_30(curves_of(ROUND, flooding=29.9)).attained == approx([sin(80)])
    cut = curves_of(ROUND, ROUND, ROUND, flooding=[35, 30, 29.9], cut_at_flooding=True)
    assert intact.gz_30(cut).attained == approx([sin(35), 0.5, 0])


def test_gz_is_greatest_at_25_degrees_or_beyond():
    # The last has no positive GZ at all, and so is greatest upright.
    outcome = intact.gz_max_angle(curves_of(Sine(1, 25.1), Sine(1, 24.9), Sine(-1)))
    assert outcome.required == 25
    assert outcome.attained == approx([25.1, 24.9, 0], abs=1e-4)
    assert outcome.passed.tolist() == [True, False, False]


def test_a_curve_that_is_cut_while_it_rises_is_greatest_at_its_end():
    cut = curves_of(ROUND, ROUND, flooding=[20, 35], cut_at_flooding=True)
    assert intact.gz_max_angle(cut).attained == approx([20, 35])


@pytest.mark.parametrize(("growth", "heel"), [(-1e-6, 14.3), (1e-6, 71.5)])
def test_two_peaks_of_nearly_equal_height_are_told_apart(growth, heel):
    # They differ by 0.06 mm. Only the second lies on a tabulated heel, so the table alone would always choose it.
    curves = curves_of(lambda heel: Sine(1, 14.3)(heel) * (1 + growth * heel))
    assert intact.gz_max_angle(curves).attained == approx([heel], abs=1e-3)


def test_the_ccs_example():
    outcomes = {criterion: rule(ccs_example()) for criterion, rule in intact.GENERAL.rules.items()}
    assert all(outcome.criterion is criterion for criterion, outcome in outcomes.items())
    attained = {criterion.name: outcome.attained.item() for criterion, outcome in outcomes.items()}
    assert attained.pop("gz_max_angle") == approx(40.6, abs=0.2)
    expected = {"gm": 4.396, "area_30": 0.639, "area_40": 1.062, "area_30_40": 0.423, "gz_30": 2.482}
    assert attained == approx(expected, abs=0.0015)


def test_the_damage_limit_is_that_of_each_curves_waterline():
    # KM is 7 m at the first waterline and 8 m at the second.
    curves = curves_of(Sine(1), Sine(2)).at(np.array([6.5, 6.6, 6.5]), row=np.array([1, 1, 0]))
    outcome = intact.damage_gm(curves, least_gm=np.array([0.4, 1.45]))
    assert outcome.criterion is intact.DAMAGE_GM
    assert outcome.required.tolist() == [1.45, 1.45, 0.4]
    assert outcome.attained == approx([1.5, 1.4, 0.5])
    assert outcome.passed.tolist() == [True, False, True]


def test_the_deeper_end_must_not_put_the_deck_under():
    assert judged(intact.upright_deck_dry(10, draft_aft=10, draft_fore=8)) == (10, 10, True)
    assert judged(intact.upright_deck_dry(10, draft_aft=8, draft_fore=10.01)) == (10, 10.01, False)


def test_a_list_must_not_pass_the_deck_edge_or_an_opening_nor_1_degree_at_sea():
    assert judged(intact.list_allowed(12, dry_up_to=12, at_sea=False)) == (12, 12, True)
    assert judged(intact.list_allowed(-9.1, dry_up_to=9, at_sea=False)) == (9, 9.1, False)
    assert judged(intact.list_allowed(1, dry_up_to=12, at_sea=True)) == (1, 1, True)
    assert judged(intact.list_allowed(-1.01, dry_up_to=12, at_sea=True)) == (1, 1.01, False)
    assert judged(intact.list_allowed(0.9, dry_up_to=0.8, at_sea=True)) == (0.8, 0.9, False)


def test_the_kg_limit_is_where_the_area_is_just_met_and_nan_if_it_never_is():
    limit = intact.kg_limit(intact.area_30_40, curves_of(ROUND, ROUND, flooding=[90, 29]))
    assert limit == approx([7 - 0.03 / (cos(30) - cos(40)), np.nan], abs=1e-7, nan_ok=True)


def test_the_kg_limits_of_a_box():
    box, heel, drafts = Box(100, 20, 10), np.arange(81), np.array([5.0, 7.0, 8.0])
    curves = tabulated(heel, [box.kn(draft, heel) for draft in drafts], km=box.km(drafts), kg=0)
    assert intact.kg_limit(intact.GENERAL.rules[intact.GM], curves)[0] == approx(2.5 + 400 / 60 - 0.15)
    assert intact.kg_limit(intact.gz_max_angle, curves)[1:] == approx([6.638, 5.337], abs=0.002)


def test_records():
    assert declared(intact) == {
        "GM": ("gm", "IS Code A 2.2.4", "stability", "m", "at least"),
        "DAMAGE_GM": ("damage_gm", "SOLAS II-1/5-1", "stability", "m", "at least"),
        "AREA_30": ("area_30", "IS Code A 2.2.1", "stability", "m rad", "at least"),
        "AREA_40": ("area_40", "IS Code A 2.2.1", "stability", "m rad", "at least"),
        "AREA_30_40": ("area_30_40", "IS Code A 2.2.1", "stability", "m rad", "at least"),
        "GZ_30": ("gz_30", "IS Code A 2.2.2", "stability", "m", "at least"),
        "GZ_MAX_ANGLE": ("gz_max_angle", "IS Code A 2.2.3", "stability", "°", "at least"),
        "TIMBER_GM": ("timber_gm", "IS Code A 3.3.2.3", "stability", "m", "at least"),
        "TIMBER_AREA": ("timber_area", "IS Code A 3.3.2.1", "stability", "m rad", "at least"),
        "TIMBER_GZ": ("timber_gz", "IS Code A 3.3.2.2", "stability", "m", "at least"),
        "ONE_SIDE_ICED": ("one_side_iced", "IS Code B 6.2.3", "stability", "m", "at least"),
        "WIDE_AREA": ("wide_area", "MSC.1/Circ.1281", "stability", "m rad", "at least"),
        "WIDE_GZ_MAX_ANGLE": ("wide_gz_max_angle", "MSC.1/Circ.1281", "stability", "°", "at least"),
        "UPRIGHT_DECK_DRY": ("deck_dry", "", "stability", "m", "at most"),
        "LIST": ("list", "", "stability", "°", "at most"),
    }
