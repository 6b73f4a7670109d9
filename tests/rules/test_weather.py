"""The severe wind and rolling criterion: 2008 IS Code, Part A, 2.3."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support.curves import Sine, asin, ccs_example, curves_of, declared, root, sin, tabulated, tan

from manualgen.rules import weather

X1 = {2.4: 1.00, 2.5: 0.98, 2.6: 0.96, 2.7: 0.95, 2.8: 0.93, 2.9: 0.91}
X1 |= {3.0: 0.90, 3.1: 0.88, 3.2: 0.86, 3.4: 0.82, 3.5: 0.80}
X2 = {0.45: 0.75, 0.50: 0.82, 0.55: 0.89, 0.60: 0.95, 0.65: 0.97, 0.70: 1.00}
K = {0: 1.00, 1.0: 0.98, 1.5: 0.95, 2.0: 0.88, 2.5: 0.79, 3.0: 0.74, 3.5: 0.72, 4.0: 0.70}
S = {6: 0.100, 7: 0.098, 8: 0.093, 12: 0.065, 14: 0.053, 16: 0.044, 18: 0.038, 20: 0.035}


def windage(lw1=0.05, draft=10.0, breadth=20.0, lwl=100.0, block_coefficient=0.8, bilge_keel_area=0.0):
    """As it stands, X1, X2 and k are 1, and C = 0.373 + 0.046 - 0.043 = 0.376."""
    lw1, draft, lwl, block_coefficient = np.broadcast_arrays(
        *np.atleast_1d(lw1, draft, lwl, block_coefficient)
    )
    displacement = 1.025 * block_coefficient * lwl * breadth * draft
    lever = np.full(len(draft), 8.0)
    area = lw1 * 9810 * displacement / (504 * lever)
    return weather.Windage(displacement, draft, area, lever, lwl, breadth, 1.025, 504, False, bilge_keel_area)


def roll(kg=10.0, gm=1.0, **ship):
    """Each value may be an array, with one entry for each waterline."""
    rows = np.zeros(np.broadcast(kg, gm, *ship.values()).size)
    # The roll depends on GM, and on nothing else of the GZ curve.
    km = rows + kg + gm
    curves = tabulated([0, 10, 20, 30], np.outer(km, sin([0, 10, 20, 30])), km, kg)
    return weather.roll(curves, windage(lw1=rows, **ship))


def readings(table):
    """Each entry, each point halfway between two, and one beyond each end, where the factor is held."""
    entries = np.array(list(table.items()))
    halfway = (entries[1:] + entries[:-1]) / 2
    return np.vstack([entries, halfway, entries[0] * [0.8, 1], entries[-1] * [1.2, 1]]).T


def areas(gz, lw1, roll_angle, end):
    """Areas a and b under a sine wave, which meets a lever l at asin(l / height) x peak / 90."""
    steady, gust = (asin(lever / gz.height) * gz.peak_at / 90 for lever in (lw1, 1.5 * lw1))
    windward = steady - roll_angle
    return (
        1.5 * lw1 * np.radians(gust - windward) - gz.area(windward, gust),
        gz.area(gust, end) - 1.5 * lw1 * np.radians(end - gust),
    )


def roll_by_hand(kg, gm):
    """Of the ship that `windage` gives by default."""
    s = np.interp(2 * 0.376 * 20 / np.sqrt(gm), list(S), list(S.values()))
    return 109 * np.sqrt((0.73 + 0.6 * (kg - 10) / 10) * s)


def test_the_steady_wind_lever():
    # 504 x 1,962 x 10 / (9,810 x 20,000)
    ship = replace(
        windage(), area=np.array([1962.0]), lever=np.array([10.0]), displacement=np.array([20_000.0])
    )
    assert weather.steady_wind_lever(ship) == approx([0.0504])
    assert weather.steady_wind_lever(replace(ship, pressure=252)) == approx([0.0252])


def test_the_steady_heel_is_at_most_16_degrees_and_80_percent_of_the_deck_edge_angle():
    assert weather.steady_heel_limit(np.array([10, 19.5, 20, 40])) == approx([8, 15.6, 16, 16])


def test_x1_by_breadth_over_draft():
    ratio, x1 = readings(X1)
    assert roll(draft=20 / ratio).x1 == approx(x1)


def test_x2_by_block_coefficient():
    block_coefficient, x2 = readings(X2)
    assert roll(block_coefficient=block_coefficient).x2 == approx(x2)


def test_k_by_the_area_of_the_bilge_keels():
    # Lwl B is 2,000 m2, so each percent is 20 m2.
    percents, k = readings(K)
    assert [roll(bilge_keel_area=20 * percent).k.item() for percent in percents] == approx(k)


def test_k_is_0_7_for_a_sharp_bilge_whatever_the_keels():
    ship = replace(windage(bilge_keel_area=20), sharp_bilge=True)
    assert weather.roll(curves_of(Sine(1)), ship).k == approx([0.7])


def test_s_by_the_period_of_roll():
    period, s = readings(S)
    found = roll(gm=(2 * 0.376 * 20 / period) ** 2)
    assert found.period == approx(period)
    assert found.s == approx(s)


def test_a_roll_worked_by_hand():
    found = roll(kg=9, gm=4, draft=10, breadth=30, lwl=180, block_coefficient=0.625, bilge_keel_area=121.5)
    # B/d = 3, and the keels are 2.25 % of Lwl B. C = 0.373 + 0.069 - 0.0774; s = 0.093 - 0.007 (T - 8).
    factors = {"block_coefficient": 0.625, "x1": 0.90, "x2": 0.96, "k": 0.835, "r": 0.67}
    factors |= {"c": 0.3646, "period": 10.938, "s": 0.072434}
    assert {name: getattr(found, name).item() for name in factors} == approx(factors)
    assert found.angle == approx([109 * 0.835 * 0.90 * 0.96 * np.sqrt(0.67 * 0.072434)])


def test_there_is_no_roll_without_a_positive_gm():
    assert np.isnan(roll(gm=np.array([-0.1, 0, 0.01])).angle).tolist() == [True, True, False]


def test_ships_outside_the_basis_of_the_tables_are_marked():
    assert roll(breadth=28, draft=np.array([8.01, 8]), gm=4).beyond_basis.tolist() == [False, True]
    assert roll(kg=np.array([6.99, 7.01, 15, 15.01])).beyond_basis.tolist() == [True, False, False, True]
    assert roll(gm=(2 * 0.376 * 20 / np.array([19.99, 20.01])) ** 2).beyond_basis.tolist() == [False, True]


def test_the_levers_and_heels_of_the_gust():
    gust = weather.gust(curves_of(Sine(1)), np.array([0.1]), np.array([20.0]))
    found = np.ravel([gust.lw1, gust.lw2, gust.steady_heel, gust.windward_heel, gust.gust_heel])
    assert found == approx([0.1, 0.15, asin(0.1), asin(0.1) - 20, asin(0.15)])


@pytest.mark.parametrize(
    ("gz", "given", "end"),
    [
        pytest.param(Sine(1), {}, 50, id="at 50 degrees"),
        pytest.param(Sine(1), {"flooding": 35}, 35, id="at the flooding angle"),
        pytest.param(Sine(1), {"last_heel": 45}, 45, id="with the cross curves"),
        pytest.param(Sine(0.3, 22.5), {}, 45 - 30 / 4, id="where GZ falls to lw2, which is half its height"),
    ],
)
def test_where_area_b_ends(gz, given, end):
    gust = weather.gust(curves_of(gz, **given), np.array([0.1]), np.array([20.0]))
    assert gust.area_end == approx([end])
    assert (gust.area_a.item(), gust.area_b.item()) == approx(areas(gz, 0.1, 20, end), abs=1e-8)


def test_there_is_no_area_b_if_she_floods_before_gz_meets_the_gust_lever():
    gust = weather.gust(curves_of(Sine(1), flooding=8), np.array([0.1]), np.array([20.0]))
    assert (gust.area_a.item(), gust.area_b.item()) == approx((areas(Sine(1), 0.1, 20, 8)[0], 0))


def test_there_are_no_areas_if_the_gust_capsizes_her_or_she_rolls_beyond_the_cross_curves():
    # GZ reaches 0.5 m at 30 degrees, where the curves end. The last rolls just so far, in no wind.
    curves = curves_of(*[Sine(1)] * 3, last_heel=30)
    gust = weather.gust(curves, lw1=np.array([0.34, 0, 0]), roll_angle=np.array([20, 30.1, 30]))
    assert gust.area_a == approx([np.nan, np.nan, Sine(1).area(0, 30)], nan_ok=True)
    assert gust.area_b == approx([0, 0, Sine(1).area(0, 30)])


def test_the_ccs_example():
    gust = weather.gust(ccs_example(), np.array([0.023]), np.array([18.21]))
    assert (gust.area_a.item(), gust.area_b.item()) == approx((0.235, 1.188), abs=0.0015)
    assert gust.steady_heel == approx([0.29], abs=0.02)


@pytest.mark.parametrize(("deck_edge", "limit"), [(30, 16), (10, 8)])
def test_the_steady_heel_on_both_sides_of_its_limit(deck_edge, limit):
    def wall_sided(heel):
        return sin(heel) * (1 + 2 * tan(heel) ** 2)

    heels = [limit - 0.001, limit + 0.001]
    curves, ship = curves_of(wall_sided, wall_sided, deck_edge=deck_edge), windage(lw1=wall_sided(heels))
    heel, by_area = weather.outcomes(curves, ship)
    assert (heel.criterion, by_area.criterion) == (weather.STEADY_HEEL, weather.AREAS)
    assert heel.required == approx([limit, limit])
    assert heel.attained == approx(heels)
    assert by_area.passed.all()
    assert weather.passes(curves, ship).tolist() == [True, False]


def test_area_b_on_both_sides_of_area_a():
    gz, roll_angle = Sine(1), roll_by_hand(kg=6, gm=1)
    balance = root(lambda end: np.subtract(*areas(gz, 0.05, roll_angle, end)), 10, 50)
    flooding = balance + np.array([0.001, -0.001])
    curves, ship = curves_of(gz, gz, flooding=flooding), windage(lw1=[0.05, 0.05])
    area_a, area_b = areas(gz, 0.05, roll_angle, flooding)
    _, by_area = weather.outcomes(curves, ship)
    assert by_area.required == approx([area_a, area_a], abs=1e-8)
    assert by_area.attained == approx(area_b, abs=1e-8)
    assert weather.passes(curves, ship).tolist() == [True, False]


def test_each_curve_takes_the_wind_and_the_draft_of_its_own_waterline():
    curves = curves_of(Sine(1), Sine(1)).take(np.array([1, 1, 0]))
    ship = windage(lw1=[0.1, 0.2], draft=[10, 6])
    assert weather.outcomes(curves, ship)[0].attained == approx(asin(np.array([0.2, 0.2, 0.1])))
    assert weather.roll(curves, ship).r == approx([0.73, 0.73, 0.49])


def test_the_range_of_kg_is_the_first_stretch_that_passes():
    def balance(km, lw1, flooding, low, high):
        """The KG at which a = b."""
        return root(
            lambda kg: np.subtract(*areas(Sine(km - kg), lw1, roll_by_hand(kg, km - kg), flooding)), low, high
        )

    # With KM only 2 m, she rolls 10.7 degrees with G at the keel, 11.0 at KG 0.5 m, and 9.5 at KG 1.43 m.
    too_stiff, two_stretches = (2, 0.001, 10.2), (2, 0.001, 10.85)
    cases = [
        # KM, lw1, flooding angle; least and greatest KG. The steady heel may be 8 degrees.
        (8, 0.1, 90, 0, 8 - 0.1 / sin(8)),
        (8, 0.05, 20, 0, balance(8, 0.05, 20, 0, 7.5)),
        (*too_stiff, balance(*too_stiff, 0.5, 1.43), balance(*too_stiff, 1.43, 1.95)),
        (*two_stretches, 0, balance(*two_stretches, 0, 0.5)),
        # The steady heel passes only just above the keel, and then not at all.
        (8, 7.96 * sin(8), 90, 0, 0.04),
        (8, 8.01 * sin(8), 90, np.nan, np.nan),
    ]
    km, lw1, flooding, least, greatest = zip(*cases)
    curves = curves_of(*map(Sine, km), kg=0, flooding=flooding, deck_edge=10)
    found = weather.kg_range(curves, windage(lw1))
    assert found[0] == approx(least, abs=1e-6, nan_ok=True)
    assert found[1] == approx(greatest, abs=1e-6, nan_ok=True)


def test_a_range_of_kg_is_found_that_starts_just_above_the_keel_or_is_only_3_cm_wide():
    def flooding_angle(km, kg):
        """That which makes a = b at this KG."""
        return root(
            lambda end: np.subtract(*areas(Sine(km - kg), 0.001, roll_by_hand(kg, km - kg), end)), 5, 20
        )

    # The second rolls least at KG 1.484 m, where her period reaches 20 s.
    flooding = [flooding_angle(km=1, kg=0.005), flooding_angle(km=2.05, kg=1.50)]
    curves = curves_of(Sine(1), Sine(2.05), kg=0, flooding=flooding)
    least, greatest = weather.kg_range(curves, windage([0.001, 0.001]))
    assert (least[0], greatest[1]) == approx((0.005, 1.50), abs=1e-6)
    assert 1.47 < least[1] < 1.484


def test_records():
    assert declared(weather) == {
        "STEADY_HEEL": ("weather_heel", "IS Code A 2.3.1.2", "weather", "°", "at most"),
        "AREAS": ("weather", "IS Code A 2.3.1.4", "weather", "m rad", "at least"),
    }
