"""Shear and bending of the box, against beam theory. Whole conditions are in test_girder_conditions.py."""

import numpy as np
import pytest
from pytest import approx
from support.barge import bonjean, hold, hydrostatics, with_tables

from manualgen.base.errors import InputError, OutsideTables
from manualgen.loading.deadweight import Item
from manualgen.loading.floating import floating_position
from manualgen.loading.strength import (
    HullGirderLoads,
    girder,
    has_strength_data,
    section_areas,
    why_girder_unchecked,
)
from manualgen.loading.weight_curve import lightship_weights, spread, stations, summed, weight_aft_of
from manualgen.ship.girder import Bonjean, GirderLimits, StrengthCase
from manualgen.ship.groups import Group

G = 9.81
LIGHTSHIP = 4100
LIMITS = "case,x,hogging,sagging,shear_positive,shear_negative\n"


def box(folder, more="", **tables):
    usual = {
        "hydrostatics": hydrostatics(),
        "bonjean": bonjean(),
        "lightship_distribution": f"aft,fore,mass\n0,100,{LIGHTSHIP}",
    }
    return with_tables(folder, more, **usual | tables)


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    limits = LIMITS + "sea,0,2e5,2e5,2e4,2e4\nsea,33.3,2e5,2e5,2e4,2e4\nsea,100,2e5,2e5,2e4,2e4"
    return box(
        tmp_path_factory.mktemp("box"),
        hold("H", 12.3, 45.6),
        bonjean=bonjean(stations=(0, 50, 100)),
        strength_limits=limits,
    )


def weight(mass, lcg, extent=None, group=Group.WEIGHTS):
    return Item(name="w", group=group, mass=mass, lcg=lcg, tcg=0, vcg=5, extent=extent)


def loads_under(ship, item, density=None, lost=None):
    mass = LIGHTSHIP + item.mass
    floating = floating_position(ship, mass, (LIGHTSHIP * 50 + item.mass * item.lcg) / mass, density)
    return girder(ship, [item], floating, StrengthCase.SEA, lost)


def arrays(*values):
    return [np.array(each, dtype=float, ndmin=1) for each in values]


def test_shear_peaks_at_the_ends_of_a_short_and_heavy_part_of_the_lightship(tmp_path):
    parts = f"aft,fore,mass\n0,100,{LIGHTSHIP - 900}\n49.9,50.1,900"
    loads = loads_under(box(tmp_path, lightship_distribution=parts), weight(0, 50))
    # The part is borne by 9 t/m of buoyancy along the whole length.
    assert loads.shear.max() == approx(G * 9 * 49.9, abs=0.5)


def test_a_trimmed_box_under_a_point_load(ship):
    loads = loads_under(ship, weight(500, 70.1), density=1.0)
    # Her own weight is borne where it lies. The load adds 5 t/m of buoyancy, and its moment a straight slope.
    x, slope = loads.x, 500 * 20.1 / (100**3 / 12)
    shear = 500 * (x > 70.1) - 5 * x - slope * (x**2 / 2 - 50 * x)
    bending = 500 * np.maximum(x - 70.1, 0) - 2.5 * x**2 - slope * (x**3 / 6 - 25 * x**2)
    np.testing.assert_allclose(loads.shear, G * shear, atol=0.05)
    np.testing.assert_allclose(loads.bending, G * bending, atol=0.5)
    # The peaks on both sides of the load are among the positions.
    aft_of_load = -5 * 70.1 - slope * (70.1**2 / 2 - 50 * 70.1)
    assert (loads.shear.min(), loads.shear.max()) == approx(
        (G * aft_of_load, G * (aft_of_load + 500)), abs=0.05
    )


def test_a_box_sags_under_a_weight_amidships(ship):
    loads = loads_under(ship, weight(1000, 50, (40.1, 59.9)))
    assert (loads.shear.min(), loads.shear.max()) == approx((-401 * G, 401 * G), rel=1e-5)
    assert loads.bending.min() == approx(-1000 * (100 - 19.8) / 8 * G, rel=1e-5)
    attained = {check.name: check.attained for check in loads.checks}
    assert attained == approx({"shear": 100 * 401 * G / 2e4, "bending": 100 * 10_025 * G / 2e5}, rel=1e-5)


@pytest.mark.parametrize(
    ("lcg", "corners", "per_metre"),
    [
        (40, [20, 60], [3, 3]),
        # A trapezoid's centre is L (a + 2 b) / (3 (a + b)) from the end a.
        (20 + 40 * 11 / 18, [20, 60], [1, 5]),
        (20 + 40 * 7 / 18, [20, 60], [5, 1]),
        # A triangle's is a third of its length from the heavy end.
        (28, [20, 44], [10, 0]),
        (56, [48, 60], [0, 20]),
    ],
)
def test_a_weight_is_a_trapezoid_or_a_shorter_triangle(lcg, corners, per_metre):
    x = np.arange(0.0, 101, 2)
    middles = np.arange(0.005, 100, 0.01)
    slices = 0.01 * np.interp(middles, corners, per_metre, left=0, right=0)
    levers = x[:, None] - middles
    mass, moment = spread(*arrays(120, lcg, 20, 60), x)
    np.testing.assert_allclose(mass, (levers > 0) @ slices, atol=1e-6)
    np.testing.assert_allclose(moment, np.maximum(levers, 0) @ slices, atol=1e-3)


@pytest.mark.parametrize("positions", [101, 40_001, 100_001])
def test_weights_add_up_however_they_are_batched(positions):
    x = np.linspace(0, 100, positions)
    masses, afts, fores = arrays([30, 7, 20, 50], [60, 5, 10, 20], [90, 40, 15, 70])
    mass, moment = spread(masses, (afts + fores) / 2, afts, fores, x)
    x = x[:: positions // 100, None]
    covered = np.clip(x, afts, fores) - afts
    parts = masses * covered / (fores - afts)
    np.testing.assert_allclose(mass[:: positions // 100], parts.sum(axis=1), atol=1e-9)
    np.testing.assert_allclose(
        moment[:: positions // 100], (parts * (x - afts - covered / 2)).sum(axis=1), atol=1e-9
    )


def test_a_load_that_is_straight_between_positions_is_summed_exactly():
    x = np.array([0.0, 3, 4, 10])
    mass, moment = summed(x, np.array([2 + 6 * x, 5 + 0 * x]))
    assert mass == approx(np.array([2 * x + 3 * x**2, 5 * x]))
    assert moment == approx(np.array([x**2 + x**3, 2.5 * x**2]))
    assert summed(x, 2 + 6 * x)[1] == approx(x**2 + x**3)
    assert summed(x, np.full((2, 3, 4), 5.0))[0][1, 2] == approx(5 * x)


def test_there_is_no_buoyancy_beyond_the_bonjean_stations():
    curves = Bonjean("b", *arrays([10, 20, 30], [0, 4], [[0, 40], [0, 80], [0, 60]]))
    x = np.array([10 - 1e-5, 10, 15, 25, 30, 30 + 1e-5])
    assert section_areas(curves, x, np.full(6, 2.0)) == approx([0, 20, 30, 35, 30, 0])


def test_each_sign_of_a_load_has_its_own_limit():
    x = np.array([0.0, 10, 20, 30])
    at_ends = {
        "shear_positive": [100, 400],
        "shear_negative": [-50, -50],
        "hogging": [1000, 1000],
        "sagging": [-600, 0],
    }
    limits = GirderLimits(x[[0, 3]], {name: np.array(values) for name, values in at_ends.items()})
    shear, bending = arrays([0, 100, -60, 0.4], [300, -100, 0.5, -0.01])
    loads = HullGirderLoads(x, shear, bending, StrengthCase.SEA, limits)
    assert loads.permissible("shear") == approx([100, 200, -50, 400])
    assert loads.permissible("bending") == approx([1000, -400, 1000, 0])
    assert loads.percent["shear"] == approx([0, 50, 120, 0.1])
    # Where the limit has tapered to nothing, noise is measured against 1 kN m.
    assert loads.percent["bending"] == approx([30, 25, 0.05, 1])
    assert {check.name: check.passed for check in loads.checks} == {"shear": False, "bending": True}


def test_without_limits_nothing_is_checked(ship):
    loads = HullGirderLoads(*arrays([0, 100], [5, 5], [9, 9]), StrengthCase.SEA, None)
    assert loads.checks == []
    assert np.isnan(loads.percent["shear"]).all()
    assert why_girder_unchecked(ship, loads)
    assert why_girder_unchecked(ship, None)


@pytest.mark.parametrize(("first", "last", "warned"), [(5, 95, False), (5.1, 95, True), (5, 94.9, True)])
def test_limits_should_cover_all_but_her_very_ends(ship, first, last, warned):
    limits = GirderLimits(np.array([first, 40, 60, last]), {})
    loads = HullGirderLoads(*arrays(50, 0, 0), StrengthCase.SEA, limits)
    assert bool(why_girder_unchecked(ship, loads)) == warned


def test_the_loads_are_found_at_the_limits_and_on_each_side_of_a_bulkhead(ship):
    x = stations(ship)
    assert np.diff(x).max() == approx(100 / 320)
    assert 33.3 in x
    for step in (0, 12.3, 45.6, 100):
        assert np.sign(x[abs(x - step) < 0.001] - step).tolist() == [-1, 0, 1]


def test_an_lcg_outside_its_extent_is_kept(ship):
    items = [weight(100, 18, (20, 30), Group.BALLAST), weight(50, 75, (60, 70), Group.FUEL), weight(0, 5)]
    x, mass, moment = weight_aft_of(ship, items)
    assert mass[-1] == approx(LIGHTSHIP + 150)
    assert x[-1] - moment[-1] / mass[-1] == approx((LIGHTSHIP * 50 + 1800 + 3750) / mass[-1])


def test_a_tank_is_spread_over_its_extent(ship):
    x, mass, _ = weight_aft_of(ship, [weight(100, 25, (20, 30), Group.BALLAST)])
    assert np.interp([20, 22.5, 30], x, mass - 41 * x) == approx([0, 25, 100], abs=1e-6)


def test_buoyancy_that_is_lost_is_made_up_elsewhere(ship):
    # She loses all but a fifth of her section at the aft end, and nothing at the fore end.
    def lost(x, draft):
        return 16 * (1 - x / 100) * draft

    loads = loads_under(ship, weight(1000, 50, (0, 100)), lost=lost)
    breadth = np.polynomial.Polynomial([4, 0.16])
    position = np.polynomial.Polynomial([0, 1])
    moments = [(1.025 * breadth * position**n).integ()(100) for n in range(3)]
    draft = np.polynomial.Polynomial(np.linalg.solve([moments[:2], moments[1:]], [5100, 5100 * 50]))
    bending = G * (51 - 1.025 * breadth * draft).integ(2)(loads.x)
    np.testing.assert_allclose(loads.bending, bending, atol=1e-3 * abs(bending).max())


def test_the_lightship_distribution_is_scaled_and_tilted(tmp_path):
    # Only 1,640 t and 2,460 t put the centre of these two blocks amidships.
    ship = box(tmp_path, lightship_distribution="aft,fore,mass\n-2,42,1800\n36,104,2200")
    assert lightship_weights(ship).mass == approx([1640, 2460])
    # The positions reach the ends of both overhangs.
    x, mass, moment = weight_aft_of(ship, [])
    assert (x[0], x[-1], mass[-1], moment[-1]) == approx((-2, 104, LIGHTSHIP, LIGHTSHIP * 54))
    loads = loads_under(ship, weight(1000, 50))
    assert (loads.shear[-1], loads.bending[-1]) == approx((0, 0), abs=0.5)


def test_both_loads_close_where_the_bonjean_curves_have_another_lcb(tmp_path):
    # At the drafts of the hydrostatics they give the right displacement, but with its centre 0.8 m aft.
    ship = box(tmp_path, bonjean="x,draft,area\n0,0,0\n0,10,210\n100,0,0\n100,10,190")
    loads = loads_under(ship, weight(1000, 50))
    assert (loads.shear[-1], loads.bending[-1]) == approx((0, 0), abs=0.5)


@pytest.mark.parametrize("row", ["0,100,3280", "0,100,5460", "0,100.001,4100"])
def test_a_distribution_may_be_changed_by_a_quarter(tmp_path, row):
    ship = box(tmp_path, lightship_distribution=f"aft,fore,mass\n{row}")
    assert lightship_weights(ship).mass == approx([LIGHTSHIP])


@pytest.mark.parametrize(
    "rows", ["0,100,3270", "0,100,5480", "0,100.0021,4100", "0,50,1600\n50,100,2500"], ids=range(4)
)
def test_a_distribution_too_far_from_the_lightship_is_refused(tmp_path, rows):
    with pytest.raises(InputError, match="too far from the lightship"):
        lightship_weights(box(tmp_path, lightship_distribution=f"aft,fore,mass\n{rows}"))


def test_bonjean_curves_must_agree_with_the_hydrostatics(tmp_path):
    # The hydrostatics float the ship at 5 m, so the curves may be 0.05 + 0.15 m from that.
    load = weight(6150, 50, (0, 100))
    near = box(tmp_path / "near", bonjean=bonjean(breadth=100 / 5.199))
    assert abs(loads_under(near, load).bending).max() < 1
    with pytest.raises(InputError, match=r"float the ship at 4\.799 m, but the hydrostatics at 5\.000 m"):
        loads_under(box(tmp_path / "far", bonjean=bonjean(breadth=100 / 4.799)), load)


@pytest.mark.parametrize("lcg", [40, 60])
def test_bonjean_curves_are_not_extrapolated(tmp_path, lcg):
    # She floats at 5 m amidships and 6.8 m at one end. The tip that the curves lack sinks that end 1.4 mm more.
    ship = box(tmp_path, bonjean=bonjean(top=6.75, stations=(0, 50, 100)))
    with pytest.raises(OutsideTables, match=r"the draft is 0\.051 m beyond .* end at 6\.75 m"):
        loads_under(ship, weight(6150, lcg))


def test_curves_that_reach_the_deck_serve_with_the_deck_under_water(tmp_path):
    # At 9 m amidships this moment trims her 2.4 m, which puts one end under.
    loads = loads_under(box(tmp_path, bonjean=bonjean(top=9.9995)), weight(14_350, 53))
    assert (loads.shear[-1], loads.bending[-1]) == approx((0, 0), abs=0.5)


def test_a_ship_that_cannot_float_is_refused(ship):
    with pytest.raises(OutsideTables, match="no waterline"):
        loads_under(ship, weight(1000, 50), lost=lambda x, draft: 19 * np.minimum(draft, 10))


def test_strength_needs_bonjean_curves_and_a_distribution(ship, tmp_path):
    assert has_strength_data(ship)
    assert not has_strength_data(with_tables(tmp_path, bonjean=bonjean()))
