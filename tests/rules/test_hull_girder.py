"""Wave loads and permissible still-water loads: IACS UR S1, S11 and S17."""

import datetime

import numpy as np
import pytest
from pytest import approx
from support.curves import declared, judged

from manualgen.rules import hull_girder
from manualgen.ship.girder import StrengthCase


def test_the_wave_formulas_hold_from_90_to_500_m():
    assert [hull_girder.covers_length(length) for length in (89.9, 90, 500, 500.1)] == [
        False,
        True,
        True,
        False,
    ]


def test_the_common_structural_rules_start_in_april_2006():
    assert hull_girder.is_of_csr_time(datetime.date(2006, 4, 1))
    assert not hull_girder.is_of_csr_time(datetime.date(2006, 3, 31))


def test_wave_coefficient_in_each_range_of_length():
    # 1.96^1.5 = 2.744 at 104 m; 0.25^1.5 = 0.125 at 275 m and at 387.5 m.
    by_length = {104: 8.006, 200: 9.75, 275: 10.625, 300: 10.75, 350: 10.75, 387.5: 10.625, 500: 9.75}
    assert {length: hull_girder.wave_coefficient(length) for length in by_length} == approx(by_length)


def test_wave_moments_amidships_of_a_180_m_ship():
    assert hull_girder.wave_coefficient(180) == approx(9.4355, abs=5e-5)
    loads = hull_girder.wave_loads(np.array([0.5]), length=180, breadth=30, block_coefficient=0.82)
    assert (loads["hogging"].item(), loads["sagging"].item()) == approx((1_428_884, -1_533_437), abs=0.5)


def test_wave_moments_are_whole_from_0_40_to_0_65_of_the_length():
    along = np.array([0, 0.2, 0.4, 0.5, 0.65, 0.825, 1])
    share = np.array([0, 0.5, 1, 1, 1, 0.5, 0])
    loads = hull_girder.wave_loads(along, length=200, breadth=30, block_coefficient=0.8)
    # C L^2 B = 9.75 x 40,000 x 30 = 11,700,000; times 0.190 x 0.8, and times 0.110 x 1.5.
    assert loads["hogging"] == approx(1_778_400 * share)
    assert loads["sagging"] == approx(-1_930_500 * share)


def test_wave_shear_at_each_corner_and_halfway_between():
    a = 152 / 165  # 190 x 0.8 / (110 x 1.5)
    corners = [
        # x / L, F1, F2
        (0, 0, 0),
        (0.2, 0.92 * a, 0.92),
        (0.3, 0.92 * a, 0.92),
        (0.4, 0.7, 0.7),
        (0.6, 0.7, 0.7),
        (0.7, 1, a),
        (0.85, 1, a),
        (1, 0, 0),
    ]
    along, f1, f2 = np.vstack([corners, np.add(corners[1:], corners[:-1]) / 2]).T
    loads = hull_girder.wave_loads(along, length=200, breadth=30, block_coefficient=0.8)
    # 0.30 x 9.75 x 200 x 30 x 1.5
    assert loads["shear_positive"] == approx(26_325 * f1)
    assert loads["shear_negative"] == approx(-26_325 * f2)


def test_the_corners_of_both_loads_are_listed_in_order():
    assert hull_girder.CORNERS == (0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.65, 0.7, 0.85, 0.9, 1)


@pytest.mark.parametrize(("block_coefficient", "taken_as"), [(0.5, 0.6), (0.61, 0.61)])
def test_the_block_coefficient_is_taken_as_at_least_0_6(block_coefficient, taken_as):
    loads = hull_girder.wave_loads(np.array([0.5]), 200, 30, block_coefficient)
    assert loads["hogging"] == approx([0.190 * 11_700_000 * taken_as])


def test_higher_tensile_steel_carries_more_bending():
    # 175 N/mm2 is 175,000 kN/m2; with k = 0.7 the stress is 250 N/mm2.
    assert hull_girder.bending_capacity(modulus=12, material_factor=1) == approx(2_100_000)
    assert hull_girder.bending_capacity(modulus=12, material_factor=0.7) == approx(3_000_000)


def test_shear_capacity_agrees_with_the_formula_in_centimetres():
    # I = 120 m4 = 1.2e10 cm4, and S = 8 m3 = 8e6 cm3.
    expected = 110 / 0.78 * 1.2e10 * 16 / (0.5 * 8e6) / 100
    assert hull_girder.shear_capacity(120, 8, thickness=16, material_factor=0.78) == approx(expected)


@pytest.mark.parametrize(("case", "left"), [("sea", 600), ("harbour", 800), ("flooded", 680)])
def test_the_share_of_the_wave_load_that_is_taken_off(case, left):
    found = hull_girder.permissible(np.array([1000, -1000]), np.array([400, -400]), StrengthCase(case))
    assert found == approx([left, -left])


@pytest.mark.parametrize(("case", "clause"), [("sea", "UR S1"), ("harbour", "UR S1"), ("flooded", "UR S17")])
def test_shear_and_bending_may_reach_100_percent(case, clause):
    shear, bending = hull_girder.outcomes(100, 100.1, StrengthCase(case))
    assert (judged(shear), judged(bending)) == ((100, 100, True), (100, 100.1, False))
    assert (shear.criterion.name, shear.criterion.clause) == ("shear", clause)
    assert (bending.criterion.name, bending.criterion.clause) == ("bending", clause)
    assert [each.passed.item() for each in hull_girder.outcomes(100.1, 100, StrengthCase(case))] == [
        False,
        True,
    ]


def test_the_sea_fills_the_empty_space_and_the_pores_of_the_cargo():
    wet, wet_cargo = np.full(3, 200.0), np.array([0.0, 80, 200])
    # With 80 m2 of ore: 0.95 x 120 + 0.3 x 80.
    assert hull_girder.flooded_area(wet, wet_cargo, cargo_permeability=0.3) == approx([190, 138, 60])
    assert hull_girder.flooded_area(wet, wet_cargo, cargo_permeability=0) == approx([190, 114, 0])


def test_records():
    assert declared(hull_girder) == {
        "SHEAR": ("shear", "UR S1", "hull_girder", "%", "at most"),
        "BENDING": ("bending", "UR S1", "hull_girder", "%", "at most"),
        "FLOODED_SHEAR": ("shear", "UR S17", "flooding", "%", "at most"),
        "FLOODED_BENDING": ("bending", "UR S17", "flooding", "%", "at most"),
    }


def test_the_bending_stress_falls_outside_the_middle_0_4_of_the_length():
    along = np.array([0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 1])
    assert 175 * hull_girder.share_of_midship_stress(along) == approx(
        [125, 125, 150, 175, 175, 175, 150, 125, 125]
    )
    assert 175 * hull_girder.share_of_midship_stress(along, 175) == approx([175] * 9)


def test_only_ore_and_cement_need_no_permeability_of_their_own():
    assert hull_girder.ORE_PERMEABILITY == 0.3
    densities = (3.0, 1.3, 1.296, 1.294, 0.8)
    assert [hull_girder.needs_own_permeability(1 / each) for each in densities] == [
        False,
        False,
        False,
        True,
        True,
    ]
