"""How much water a flooded hold takes for strength, on a box whose middle hold is open to the sea."""

import pytest
from pytest import approx
from support.barge import barge
from support.files import condition, weights

from manualgen.rules.hull_girder import permeability_range

G = 9.81


def flooded(ship, text):
    found = condition(ship, text, options=["--flood", "Mid"])
    return found, next(point["bending"] for point in found["strength"] if point["x"] == approx(50))


def bending(in_middle, kept_out, in_each_end=0):
    """Amidships, in kN m. The hold is 20 by 20 m, and its cargo keeps a volume in m3 from counting as flooded."""
    draft = ((4100 + in_middle + 2 * in_each_end) / 1.025 - 0.95 * kept_out) / (2000 - 0.95 * 400)
    water = 1.025 * 0.95 * (400 * draft - kept_out)
    # Against an even load, whose half has its centre 25 m from amidships. That of an end hold lies there too.
    return -G * (in_middle + water) / 2 * (25 - 5)


@pytest.fixture
def ship(tmp_path):
    return barge(tmp_path, bending=600_000)


def bulk(mass, factor, more=""):
    return f'cargo = [{{ hold = "Mid", mass = {mass}, stowage_factor = {factor}, grain = false{more} }}]\n'


@pytest.mark.parametrize("ends", [(), ("aft = 40", "fore = 60")])
def test_steel_as_a_weight_admits_no_water_into_its_own_volume(ship, ends):
    found, moment = flooded(ship, weights((3000, 50, 1, "hold = 'Mid'", *ends)))
    assert moment == approx(bending(3000, 3000 / 7.85), rel=1e-3)
    assert found["cargo_permeability"] == 0


@pytest.mark.parametrize(("factor", "more"), [(0.1274, ""), (0.2, ""), (0.4, ", permeability = 0")])
def test_steel_as_cargo_keeps_out_its_own_volume_and_no_more(ship, factor, more):
    assert flooded(ship, bulk(3000, factor, more))[1] == approx(bending(3000, 3000 / 7.85), rel=2e-3)


def test_steel_above_the_water_keeps_none_out(ship):
    assert flooded(ship, weights((500, 50, 9, "hold = 'Mid'")))[1] == approx(bending(500, 0), rel=1e-3)


def test_a_sagging_ship_takes_the_high_permeability_and_no_warning(ship):
    found, moment = flooded(ship, bulk(800, 1.2))
    assert moment == approx(bending(800, 960 * (1 - 0.7 / 0.95)), rel=1e-3)
    assert found["cargo_permeability"] == 0.7
    assert not any("permeability" in each for each in found["warnings"])


def test_a_hogging_ship_takes_the_low_permeability(ship):
    found, moment = flooded(ship, bulk(800, 1.2) + weights((1800, 5, 2), (1800, 95, 2)))
    assert moment > 0 and found["cargo_permeability"] == 0.3


@pytest.mark.parametrize(
    ("factor", "given", "tried"),
    [(0.4, None, (0.3, 0.3)), (0.77, None, (0.3, 0.3)), (1.2, 0.45, (0.45, 0.45)), (1.2, 0.1, (0.1, 0.3))],
)
def test_the_values_that_are_tried(factor, given, tried):
    assert permeability_range(factor, given) == tried


@pytest.mark.parametrize(("mass", "permeability"), [(5, 0.95), (206, 0.9)])
def test_dunnage_does_not_make_a_hold_a_loaded_one(ship, mass, permeability):
    assert flooded(ship, weights((mass, 50, 1, "hold = 'Mid'")))[0]["permeability"] == permeability
