"""Holds and tanks that are meshes, in the box of 100 by 20 by 10 m."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from support.barge import VENT, barge
from support.box import Box
from support.files import edit
from support.meshes import box, skin, stl

from manualgen import load_ship
from manualgen.base.errors import InputError
from manualgen.documents.drawings.hold_drawings import drawings
from manualgen.documents.drawings.sketches import arrangement
from manualgen.inputs.toml_file import validated
from manualgen.loading.flooded import flooded
from manualgen.loading.full_assessment import assess
from manualgen.ship.condition import Condition
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.spaces.tank_capacity import tank_capacities

HOLD = '[[holds]]\nname = "A"\nmesh = "m.stl"\n'
TANK = '[[tanks]]\nname = "T"\ncontents = "fresh_water"\nmesh = "m.stl"\n'
HATCH = (
    "hatch = { aft = 44, fore = 56, breadth = 8, coaming_top = 11, end_beam_bottom = 9.2, "
    "side_girder_bottom = 9, cover_void = 0 }\n"
)
SPACE = box(x=(40, 60), z=(1, 10))


def ship_with(folder, triangles, text):
    (folder / "m.stl").write_bytes(stl(triangles))
    (folder / "ship.toml").write_text(Box().particulars() + text)
    return load_ship(folder)


@pytest.mark.parametrize("triangles", [SPACE, box(x=(40, 60), y=(-10, 0), z=(1, 10), without=["starboard"])])
def test_a_box_hold(tmp_path, triangles):
    ship = ship_with(tmp_path, triangles, HOLD + HATCH)
    hold = hold_capacities(ship)["A"]
    assert (hold.capacity, hold.hold.height_to_deck, *hold.hold.extent) == approx((3600 + 96, 9, 40, 60))
    half = hold.partly_filled(np.array([5.5]))
    moment = 20 * 20**3 / 12 * math.tan(math.radians(25))
    # The tilted surface just meets the floor and the deck, which takes a little from the wall-sided figure.
    assert (half.volume[0], half.lcg[0], half.vcg[0]) == approx((1800, 50, 3.25))
    assert half.heeling_moment[0] == approx(moment, rel=0.003)
    assert len(drawings(ship, hold)) == 5


def test_a_tapered_hold_with_hoppers_has_the_moments_of_the_same_sections(tmp_path):
    """The moments from sections are worked by hand in test_voids.py."""
    sides = ((40, 10), (52, 10), (60, 8))
    halves = [(x, [[0, 1], [b - 3, 1], [b, 3], [b, 6], [b - 4, 9.5], [b - 4, 10], [0, 10]]) for x, b in sides]
    sections = ", ".join(f"{{ x = {x}, points = {points} }}" for x, points in halves)
    meshed = hold_capacities(ship_with(tmp_path, skin(halves), HOLD + HATCH))["A"]
    lofted = hold_capacities(
        ship_with(tmp_path, SPACE, f'[[holds]]\nname = "A"\nsections = [{sections}]\n{HATCH}')
    )["A"]
    assert meshed.fillings.keys() == lofted.fillings.keys()
    for ends, filled in lofted.fillings.items():
        assert vars(meshed.fillings[ends]) == approx(vars(filled), rel=1e-3, nan_ok=True)


@pytest.mark.parametrize("y", [(4, 10), (-10, -4)])
def test_a_tank_is_on_the_side_that_it_says(tmp_path, y):
    tanks = tank_capacities(ship_with(tmp_path, box(x=(10, 20), y=y, z=(0, 4)), TANK + 'side = "both"'))
    for name, tcg in (("T P", -7), ("T S", 7)):
        half = tanks[name].holding(np.array([120.0]))
        assert (half.lcg[0], half.tcg[0], half.vcg[0], half.inertia[0]) == approx(
            (15, tcg, 1, 10 * 6**3 / 12)
        )


def test_half_a_centre_tank_is_mirrored_when_it_says_so(tmp_path):
    ship = ship_with(tmp_path, box(x=(10, 20), y=(0, 3), z=(0, 4)), TANK + 'side = "centre"')
    assert tank_capacities(ship)["T"].greatest_moment == approx(10 * 6**3 / 12)


PILLARED = np.concatenate(
    [box(x=(40, 58), z=(1, 10)), *(box(x=(58, 60), y=y, z=(1, 10)) for y in ((-9, -5), (5, 9)))]
)


@pytest.mark.parametrize(
    ("triangles", "text", "message"),
    [
        (SPACE[:-2], HOLD, "holes, at x 40.000 to 60.000"),
        (box(x=(40, 60), y=(-8, 10)), HOLD, "not symmetric"),
        (np.concatenate([SPACE, box(x=(45, 50), y=(-1, 1), z=(2, 4))[:, ::-1]]), HOLD, "inside another"),
        (
            np.concatenate([SPACE, box(x=(44, 56), y=(-4, 4), z=(10, 11))]),
            HOLD + HATCH,
            "includes the hatchway",
        ),
        (PILLARED, HOLD + HATCH, "x = 59.000 is not one outline"),
        (SPACE, HOLD + "dimensions = [{ x = 40, breadth = 9, tank_top = 1, deck = 9 }]", "not both"),
        (box(x=(10, 20), y=(0, 3)), TANK, "ends at the centreline"),
        (box(x=(10, 20), y=(1, 3)), TANK, "2.000 m off the centreline"),
        (SPACE, TANK + 'side = "both"', "centred on the centreline"),
        (box(x=(10, 20), y=(-1, 3)), TANK + 'side = "both"', "would overlap"),
    ],
    ids=lambda value: value if isinstance(value, str) and "[" not in value else "",
)
def test_what_a_mesh_cannot_give_is_refused(tmp_path, triangles, text, message):
    ship = ship_with(tmp_path, triangles, text)
    with pytest.raises(InputError, match=message):
        assert ship.holds + ship.tanks


def test_the_unit_that_is_offered_works(tmp_path):
    with pytest.raises(InputError) as error:
        assert ship_with(tmp_path, SPACE * 1000, HOLD).holds
    cure = re.search(r"mesh = \{.*?\}", str(error.value))[0]
    ship = ship_with(tmp_path, SPACE * 1000, HOLD.replace('mesh = "m.stl"', cure))
    assert ship.holds[0].body.volume == approx(3600)


def test_the_fingerprint_follows_the_mesh(tmp_path):
    assert len({ship_with(tmp_path, each, TANK).fingerprint for each in (SPACE, SPACE * 0.9)}) == 2


def test_a_meshed_hold_floods(tmp_path):
    ship = barge(tmp_path, more=VENT + TANK.replace("m.stl", "t.stl"))
    (ship / "m.stl").write_bytes(stl(box(x=(40, 60))))
    (ship / "t.stl").write_bytes(stl(box(x=(2, 8), y=(-2, 2), z=(5, 8))))
    text = (ship / "ship.toml").read_text()
    edit(ship / "ship.toml", re.search(r"sections = \[\{ x = 40.*", text)[0], 'mesh = "m.stl"')
    loaded = load_ship(ship)
    intact = assess(loaded, "light", validated(Condition, {}, ship, loaded.context))
    (damaged,) = flooded(loaded, [intact], "Mid")
    # She is then a box 81 m long.
    assert damaged.draft_aft == approx(2 * 100 / 81, abs=0.001)
    assert arrangement(loaded)
