"""How much she can take, against closed forms, the handbook's figures and an exhaustive search."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx
from support.box import RHO, Box
from support.files import append, edit
from support.voyages import BOX, FLOOR, FUEL, HOLDS, PEAKS, box_ship, capacity, hold, planned, tank

import manualgen

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
LIGHTSHIP = BOX.displacement(2)
ORE = "cargo = { stowage_factor = 0.5, grain = false }\n"
BUNKERS = 'tanks = [{ tank = "Fuel", mass = 300 }]\n'
PASSAGE = "passage = { distance = 2400, speed = 10, consumption = { fuel = 20 } }\n"


@pytest.mark.parametrize(
    ("text", "deadweight", "limit"),
    [
        ("", BOX.displacement(7), "load line draft at departure"),
        (
            'departure = { load_line = "winter" }',
            BOX.displacement(7 * 47 / 48),
            "load line draft at departure",
        ),
        ("departure = { water_density = 1.0 }", BOX.displacement(7), "load line draft at departure"),
        (
            "departure = { max_draft = 6, water_density = 1.0 }",
            BOX.displacement(6) / RHO,
            "draft at departure",
        ),
        (PASSAGE + "arrival = { max_draft = 6 }", BOX.displacement(6) + 200, "draft at arrival"),
        (
            'departure = { load_line = "tropical" }\narrival = { load_line = "winter" }\n' + PASSAGE,
            BOX.displacement(7 * 47 / 48),
            "load line draft",
        ),
        # A quarter of the fuel is burnt before the winter zone.
        (
            'arrival = { load_line = "winter" }\n' + PASSAGE.replace("speed", "zone_boundary = 600, speed"),
            BOX.displacement(7 * 47 / 48) + 50,
            "load line draft",
        ),
        # A metre by the stern puts her half a metre lighter amidships.
        (
            "departure = { max_draft = 6 }\ntrim = { from = 1, to = 2 }",
            BOX.displacement(5.5),
            "draft at departure",
        ),
    ],
)
def test_where_a_draft_limits_her(tmp_path, text, deadweight, limit):
    plan = planned(box_ship(tmp_path), ORE + BUNKERS + text)
    most = deadweight - LIGHTSHIP - 300
    assert most * 0.9995 <= plan["cargo"] <= most
    assert plan["limited_by"] == limit
    assert not any(stage["ballast"] for stage in plan["stages"])


@pytest.mark.parametrize("grain", ["true", "false"])
def test_where_space_limits_her(tmp_path, grain):
    plan = planned(box_ship(tmp_path), f"cargo = {{ stowage_factor = 1.6, grain = {grain} }}")
    assert plan["cargo"] == approx(sum(capacity(*ends) for ends in HOLDS.values()) / 1.6, abs=0.3)
    assert plan["limited_by"] == "space"


def test_where_her_tank_tops_limit_her(tmp_path):
    plan = planned(box_ship(tmp_path, in_holds="tank_top_load = 5"), ORE)
    assert plan["cargo"] == approx(5 * 16 * 80, abs=0.5)
    assert plan["limited_by"].startswith("hold ")


def test_where_her_gm_limits_her(tmp_path):
    ship = box_ship(tmp_path, more="")
    (ship / "gm.csv").write_text("draft,gm\n1,4\n10,4\n")
    edit(ship / "ship.toml", "[tables]\n", '[tables]\nmin_gm = "gm.csv"\n')
    plan = planned(ship, "cargo = { stowage_factor = 1.0, grain = false }")
    # The cargo lies lowest when it is level over all 80 m of her holds.
    cargo = np.arange(5000, 10000.0)
    kg = (LIGHTSHIP * 5 + cargo * (FLOOR + cargo / (2 * 80 * 16))) / (LIGHTSHIP + cargo)
    most = cargo[BOX.km((LIGHTSHIP + cargo) / BOX.displacement(1)) - kg >= 4].max()
    assert plan["cargo"] == approx(most, rel=0.003)
    assert plan["limited_by"] == "stability"


def test_the_handbooks_passage(tmp_path):
    # 3,200 miles at 11 knots and 21 t a day, with a TPC of 18.1. The handbook counts 12 whole days, and 252 t.
    box = Box(breadth=18.1 / RHO)
    ship = box.write(
        tmp_path, step=2, more=hold("H", 20, 80) + tank("Fuel", "fuel", 30, 70, top=1), summer=5.9
    )
    plan = planned(
        ship, ORE + BUNKERS + "passage = { distance = 3200, speed = 11, consumption = { fuel = 21 } }"
    )
    departure, *_, arrival = plan["stages"]
    assert departure["displacement"] - arrival["displacement"] == approx(21 * 3200 / 11 / 24, abs=0.06)
    assert (round(departure["draft"], 2), round(arrival["draft"], 2)) == (5.90, 5.76)


def test_the_handbooks_dock_water(tmp_path):
    # At her marks in water of 1.012 she displaces 4,400 t, and may load 57 t more.
    summer = 4400 / (1.012 * 100 * 20)
    ship = BOX.write(tmp_path, step=2, more=hold("H", 20, 80), summer=summer)
    at_marks = planned(ship, ORE + f"departure = {{ max_draft = {summer}, water_density = 1.012 }}")
    with_allowance = planned(ship, ORE + "departure = { water_density = 1.012 }")
    assert at_marks["stages"][0]["displacement"] == approx(4400, abs=1)
    assert with_allowance["cargo"] - at_marks["cargo"] == approx(57, abs=1)


def grain_loadings(ship, factor, room):
    """Each hold empty, filled or slack at any tenth; and with any one slack hold taking up the deadweight left."""
    full = {name: capacity(*ends, half=9.5) / factor for name, ends in HOLDS.items()}
    for tenths in itertools.product(range(11), repeat=len(full)):
        masses = {name: full[name] * tenth / 10 for name, tenth in zip(full, tenths)}
        yield masses
        for name, tenth in zip(full, tenths):
            rest = math.floor(room - sum(masses.values()))
            if not tenth and 0 < rest < full[name] - 1:
                yield masses | {name: rest}


@pytest.mark.parametrize(("factor", "summer", "vcg"), [(1.2, 7, 5), (1.2, 7, 9), (1.3, 6.5, 12)])
def test_an_exhaustive_search_finds_no_better_grain_plan(tmp_path, factor, summer, vcg):
    folder = box_ship(tmp_path, more="", summer=summer, half=9.5)
    edit(folder / "ship.toml", "vcg = 5.0", f"vcg = {vcg}")
    plan = planned(folder, f"cargo = {{ stowage_factor = {factor} }}")
    slack_holds = sum(each["filling"] == "partly" for each in plan["holds"])
    ship = manualgen.load_ship(folder)
    room = BOX.displacement(summer) - LIGHTSHIP
    full = {name: capacity(*ends, half=9.5) / factor for name, ends in HOLDS.items()}
    rivals = 0
    for masses in grain_loadings(ship, factor, room):
        filled = [name for name, mass in masses.items() if mass == approx(full[name])]
        slack = [name for name, mass in masses.items() if mass and name not in filled]
        gain = sum(masses.values()) / plan["cargo"] - 1
        if sum(masses.values()) > room or not (gain > 0.002 or (gain >= 0 and len(slack) < slack_holds)):
            continue
        rivals += 1
        cargo = [{"hold": name, "stowage_factor": factor, "filled": "trimmed"} for name in filled]
        cargo += [{"hold": name, "stowage_factor": factor, "mass": masses[name]} for name in slack]
        assert manualgen.assess(ship, {"cargo": cargo}).verdict != "pass", masses
    assert rivals or plan["cargo"] == approx(room, rel=0.002)


def test_she_takes_just_the_ballast_that_her_draft_aft_needs(tmp_path):
    ship = box_ship(tmp_path, more=PEAKS + FUEL)
    append(ship / "ship.toml", "[operation]\nmin_draft_aft = 3.2\n")
    plan = planned(ship, 'cargo = { stowage_factor = 0.5, grain = false, mass = 2000, holds = ["Mid"] }')
    # A tonne at 5 m sinks the stern of a box by (1 + 12 x 45 x 50 / 100^2) / (its mass for a metre of draft).
    needed = (BOX.displacement(3.2) - LIGHTSHIP - 2000) / 3.7
    assert plan["stages"][0]["ballast"] == {"Aft peak": approx(needed, abs=2)}
    assert plan["cargo"] == approx(2000)
