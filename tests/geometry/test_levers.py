"""Righting lever curves, against curves with closed forms."""

import numpy as np
import pytest
from pytest import approx
from support.curves import Sine, asin, cos, curves_of, sin, tan

from manualgen.geometry.levers import Levers, kn_curves


def test_kn_passes_through_the_table_and_starts_with_slope_km():
    heel, kn = np.array([0.0, 12, 20, 40, 60]), np.array([0, 1.9, 3.2, 5.9, 6.8])
    curves = kn_curves(heel, kn[None], np.array([9.0]))
    from_the_keel = Levers(curves, np.zeros(5, int), kg=np.zeros(5))
    assert from_the_keel.at(heel) == approx(kn)
    assert from_the_keel.at(1e-6)[0] / np.radians(1e-6) == approx(9)


@pytest.mark.parametrize("heel", [-33.3, 0, 7.7, 80])
def test_lever_and_area_with_a_list_and_a_sloping_arm(heel):
    gz = Sine(1.5, peak_at=40)
    levers = curves_of(gz, tcg=0.1).levers.less(0.2, slope=-0.001)
    assert levers.at(heel) == approx([gz(heel) - 0.1 * cos(heel) - 0.2 + 0.001 * heel], abs=1e-8)
    under_the_arm = (0.2 - 0.001 * heel / 2) * np.radians(heel)
    assert levers.area(0, heel) == approx([gz.area(0, heel) - 0.1 * sin(heel) - under_the_arm], abs=1e-8)


@pytest.mark.parametrize(("low", "high", "heel"), [(0, 80, 37.3), (0, 30.2, 30.2), (45.1, 80, 45.1)])
def test_the_peak_lies_between_tabulated_heels_or_at_an_end_of_the_range(low, high, heel):
    gz = Sine(1.5, peak_at=37.3)
    found_at, lever = curves_of(gz).levers.peak(low, high)
    assert found_at == approx([heel], abs=1e-4)
    assert lever == approx([gz(heel)], abs=1e-8)


def test_equilibrium_upright_under_an_arm_and_never():
    levers = curves_of(*[Sine(1)] * 3).levers.less(np.array([0, 0.3, 1.1]))
    assert levers.rising_zero() == approx([0, asin(0.3), np.nan], nan_ok=True)


def test_with_a_negative_gm_she_lolls():
    # Wall-sided, tan(loll) = sqrt(-2 GM / BM).
    curves = curves_of(lambda heel: sin(heel) * (-0.16 + 8 / 2 * tan(heel) ** 2), last_heel=45)
    assert tan(curves.levers.rising_zero()) == approx([0.2])


def test_stability_vanishes_where_the_lever_turns_negative_or_the_curves_end():
    levers = curves_of(Sine(1, peak_at=30.1), Sine(1)).levers
    assert levers.falling_zero(after=np.array([5.0, 5.0])) == approx([60.2, 80])


def test_at_the_capsizing_kg_no_lever_is_positive():
    curves = curves_of(Sine(1, peak_at=30), lambda heel: sin(heel) * (1 + 4 * tan(heel) ** 2), last_heel=45)
    _, greatest = curves.at(curves.capsizing_kg).levers.peak(0.5, 45)
    assert (greatest < 0).all()
