"""Several parcels in one hold, and a hold that is overfilled by rounding.

Unless a test says otherwise, the hold is a box of 20 x 10 m from 1 m up to 11 m.
"""

import math

import pytest
from pytest import approx
from support.box import FEW_ROWS, Box
from support.files import append, condition, edit, run

from manualgen.loading.parcels import Parcel, lowest_tonnes

SLACK = 1.12 * 20 * 10**3 * math.tan(math.radians(25)) / 12
FILLED = 20 * 1.5 * (5 - math.sqrt(3 / math.tan(math.radians(15))) / 3)
SECTION = "breadth = 10, tank_top = 1, deck = 10"
HOLD = f"""[operation]
max_cargo_density = 2.6
[[holds]]
name = "H"
tank_top_load = 16
dimensions = [{{ x = 40, {SECTION} }}, {{ x = 60, {SECTION} }}]
hatch = {{ aft = 40, fore = 60, breadth = 10, coaming_top = 11, end_beam_bottom = 9, side_girder_bottom = 9, cover_void = 0 }}
[[tanks]]
name = "Wet"
contents = "ballast"
hold = "H"
"""
# 2 m and 4 m deep.
ORE, WHEAT = "mass = 1000, stowage_factor = 0.4, grain = false", "mass = 640, stowage_factor = 1.25"


@pytest.fixture
def ship(tmp_path):
    return Box().write(tmp_path / "box", step=4, more=HOLD)


def parcels(*entries):
    return "cargo = [" + ", ".join(f'{{ hold = "H", {each} }}' for each in entries) + "]\n"


def attained(found, name):
    return found["criteria"][name]["attained"]


@pytest.mark.parametrize(
    ("top", "whole"), [("mass = 300", "mass = 940"), ("ullage = 2",) * 2, ('filled = "trimmed"',) * 2]
)
def test_two_parcels_of_one_cargo_are_that_cargo(ship, top, whole):
    (together,) = condition(ship, parcels(WHEAT, f"{top}, stowage_factor = 1.25"))["items"]
    (alone,) = condition(ship, parcels(f"{whole}, stowage_factor = 1.25"))["items"]
    assert together == approx(alone)


def test_grain_on_ore(ship):
    found = condition(ship, parcels(ORE, WHEAT))
    (item,) = found["items"]
    # The ore may lie in a heap, so the centre is that of the whole volume.
    assert (item["mass"], item["vcg"], item["grain_moment"]) == approx((1640, 4, SLACK / 1.25))
    assert (attained(found, "tank_top_load H"), attained(found, "cargo_density")) == approx((1640 / 200, 2.5))


def test_ore_on_grain_lies_high_and_shifts_with_it(ship):
    (item,) = condition(ship, parcels(WHEAT, ORE))["items"]
    assert (item["vcg"], item["grain_moment"]) == approx(((640 * 3 + 1000 * 6) / 1640, SLACK / 0.4))
    found = condition(ship, parcels(WHEAT + ", secured = true", ORE))
    assert found["grain"]["moment"] == 0


def test_two_grains_shift_as_the_denser(ship):
    (item,) = condition(ship, parcels(WHEAT, 'filled = "trimmed", stowage_factor = 2'))["items"]
    assert (item["mass"], item["vcg"], item["grain_moment"]) == approx((640 + 1200 / 2, 6, FILLED / 1.25))


def test_each_parcel_takes_its_share_of_the_flooded_capacity(ship):
    edit(ship / "ship.toml", "tank_top_load = 16", "flooded_capacity = 100")
    light = "mass = 500, stowage_factor = 0.9, grain = false"
    most_ore, most_light, most = (
        condition(ship, parcels(*each))["criteria"]["flooded_hold_mass H"]["required"]
        for each in ([ORE], [light], [ORE, light])
    )
    assert most == approx(1500 / (1000 / most_ore + 500 / most_light), abs=1.5)
    assert most_ore < most < most_light


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (parcels(WHEAT, "mass = 1000, stowage_factor = 1.25"), "overfilled by 40.0 t"),
        (parcels(WHEAT, "ullage = 7, stowage_factor = 1.25"), "no room for parcel 2"),
        (parcels(*['filled = "trimmed", stowage_factor = 1.25'] * 2), "no room for parcel 2"),
        (parcels(WHEAT, ORE) + 'tanks = [{ tank = "Wet", percent = 10 }]', "with cargo and with ballast"),
        (parcels("mass = 1608.1, stowage_factor = 1.25"), "overfilled by 8.1 t"),
    ],
)
def test_what_cannot_be_stowed_is_an_error(ship, text, message):
    assert message in condition(ship, text, status=2)


@pytest.mark.parametrize("masses", [[1608], [1000, 608]])
def test_half_a_percent_too_much_counts_in_full(ship, masses):
    found = condition(ship, parcels(*(f"mass = {mass}, stowage_factor = 1.25" for mass in masses)))
    (item,) = found["items"]
    assert (item["mass"], item["vcg"], item["grain_moment"]) == approx((1608, 6, FILLED * 1608 / 2000))
    assert attained(found, "tank_top_load H") == approx(1608 / 200)
    assert any("is given 1608.0 t, and its capacity is 1600.0 t" in each for each in found["warnings"])


def test_a_part_load_has_the_lowest_parcels():
    both = Parcel(None, 1000, 0.4, 2), Parcel(None, 640, 1.25, 4)
    assert lowest_tonnes(both, 700) == [(700, 0.4)]
    assert lowest_tonnes(both, 1200) == [(1000, 0.4), (200, 1.25)]


def test_a_sequence_loads_one_parcel_after_the_other(ship):
    stores = 'weights = [{ name = "Stores", mass = 10, lcg = 50, vcg = 5 }]\n'
    condition(ship, stores, name="empty")
    condition(ship, stores + parcels(ORE, 'filled = "trimmed", stowage_factor = 1.25'), name="full")
    (ship / "sequences").mkdir()
    steps = '{ hold = "H", cargo = 2000 }, { hold = "H", cargo = 280 }'
    (ship / "sequences/load.toml").write_text(
        f'start = "empty"\nend = "full"\nloading_rate = 500\npump_rate = 100\nsteps = [{steps}]\n'
    )
    found = condition(ship, name="load@1")
    assert (attained(found, "tank_top_load H"), attained(found, "cargo_density")) == approx((10, 2.5))
    assert found["items"][-1]["vcg"] == approx(1 + (2 + 1000 * 1.25 / 200) / 2)


def test_the_grain_manual_takes_parcels_and_the_workbook_only_like_ones(ship, tmp_path):
    append(ship / "ship.toml", FEW_ROWS)
    condition(ship, parcels(ORE, WHEAT))
    build = "build", ship, "-o", tmp_path, "--jobs", 1, "--only"
    run(*build, "grain-manual", "--format", "xlsx")
    assert "parcels of different" in run(*build, "ship-office", "--condition", "trial", status=2).stderr
