"""A plan counts on nothing that the voyage does not give: keel, reserve, trimming and bunkering."""

import json

import pytest
from pytest import approx
from support.files import append, condition, edit, run
from support.voyages import (
    BOX,
    FLOOR,
    FUEL,
    HOLDS,
    PEAKS,
    box_ship,
    capacity,
    hold,
    planned,
    tank,
    write_voyage,
)

ORE = "cargo = { stowage_factor = 0.5, grain = false }\n"
LIGHTSHIP = BOX.displacement(2)
KEEL = "[draft_marks]\nkeel_thickness = 0.05\n"


def passage(more="", fuel=30):
    """Of ten days."""
    return f"passage = {{ distance = 2400, speed = 10, consumption = {{ fuel = {fuel} }}{more} }}\n"


def bunkers(mass):
    return f'tanks = [{{ tank = "Fuel", mass = {mass} }}]\n'


@pytest.mark.parametrize("port", ["departure", "arrival"])
def test_a_ports_draft_is_to_the_underside_of_the_keel(tmp_path, port):
    plan = planned(box_ship(tmp_path, more=KEEL), ORE + f"{port} = {{ max_draft = 6 }}")
    most = BOX.displacement(5.95) - LIGHTSHIP
    assert most - 3 <= plan["cargo"] <= most


@pytest.mark.parametrize(("limit", "status"), [(3.04, 1), (3.06, 0)])
def test_a_sequences_draft_is_to_the_underside_of_the_keel(tmp_path, limit, status):
    ship = box_ship(tmp_path, more=KEEL)
    mass = BOX.displacement(3) - LIGHTSHIP
    condition(
        ship, f'cargo = [{{ hold = "Mid", mass = {mass}, stowage_factor = 0.5, grain = false }}]', "end"
    )
    (ship / "sequences").mkdir()
    (ship / "sequences/load.toml").write_text(
        f'start = "lightship"\nend = "end"\nloading_rate = 500\npump_rate = 100\nmax_draft = {limit}\n'
        f'steps = [{{ hold = "Mid", cargo = {mass} }}]'
    )
    last = json.loads(run("sequence", ship, "load", "--json", status=status).stdout)["steps"][-1]
    assert [each["attained"] for each in last["failed"]] == approx([3.05] * status)


def test_no_plan_arrives_below_the_reserve(tmp_path):
    ship = box_ship(tmp_path)
    write_voyage(ship, ORE + bunkers(329) + passage())
    error = run("plan", ship, "trip", status=2).stderr
    assert "passage.consumption.fuel" in error
    assert "Put at least 330.0 t" in error
    assert planned(ship, ORE + bunkers(330) + passage())["reserves"] == {"fuel": approx(30)}
    assert planned(ship, ORE + bunkers(329) + passage(", reserve_percent = 5"))["reserves"] == {
        "fuel": approx(15)
    }
    write_voyage(ship, ORE + bunkers(330) + passage(", reserve_percent = 20"))
    assert "Put at least 360.0 t" in run("plan", ship, "trip", status=2).stderr


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("", 35),
        ("passage = { distance = 2400, speed = 10 }", 35),
        (passage(fuel=0), 35),
        (passage(fuel=20), 130),
        (passage(", reserve_percent = 0", fuel=20), 150),
    ],
)
def test_the_plan_holds_with_the_least_fuel_that_may_be_left(tmp_path, text, left):
    # All is amidships, so the ballast must make up tonne for tonne what the least draft lacks.
    middle = tank("Middle", "ballast", 30, 70, bottom=1, top=3, outer=9, more="confirmed = true")
    ship = box_ship(tmp_path, more=FUEL + middle + "[operation]\nmin_draft_aft = 3\nmin_draft_fore = 3\n")
    cargo = 'cargo = { stowage_factor = 0.5, grain = false, mass = 1500, holds = ["Mid"] }\n'
    plan = planned(ship, cargo + bunkers(350) + text)
    needed = BOX.displacement(3) - LIGHTSHIP - 1500 - left
    assert needed <= plan["stages"][-1]["ballast"]["Middle"] <= needed + 10
    assert any("no fuel consumption" in each for each in plan["warnings"]) == (left == 35)


def test_a_wide_tank_is_checked_when_it_is_nearly_empty(tmp_path):
    wide = tank("Wide", "fuel", 40, 60, top=1, outer=9, more="density = 1.0")
    narrow = tank("Narrow", "fuel", 45, 55, bottom=10, top=12, outer=2, more="density = 1.0")
    tanks = 'tanks = [{ tank = "Wide", mass = 300 }, { tank = "Narrow", mass = 70 }]\n'
    cargo = "cargo = { stowage_factor = 1.4, grain = false, mass = 8000 }\n"
    departure, worst, _ = planned(box_ship(tmp_path, more=wide + narrow), cargo + tanks + passage(fuel=31))[
        "stages"
    ]
    assert departure["displacement"] - worst["displacement"] == approx(297, abs=0.1)


def suitable(folder):
    """One hold whose sides are close to its hatch, so that its ends may stay untrimmed."""
    return BOX.write(folder, step=2, more=hold("H", 20, 80, half=4.2, more="specially_suitable = true"))


@pytest.mark.parametrize(("mass", "filling"), [("", "untrimmed"), (", mass = 2900", "partly_untrimmed")])
def test_ends_that_stay_untrimmed(tmp_path, mass, filling):
    ship = suitable(tmp_path)
    trimmed = planned(ship, f"cargo = {{ stowage_factor = 1.6{mass} }}")
    assert trimmed["holds"][0]["filling"] == ("partly" if mass else "trimmed")
    plan = planned(ship, f'cargo = {{ stowage_factor = 1.6, ends = "untrimmed"{mass} }}', "--write")
    assert plan["holds"][0]["filling"] == filling
    assert "untrimmed" in (ship / "conditions/trip-departure.toml").read_text(encoding="utf-8")
    # At 30 degrees from the end beams, each end keeps a void of 4 m by 0.6 m and a wedge under that.
    assert plan["cargo"] * 1.6 < capacity(20, 80, half=4.2) - 2 * 8.4 * 4 * 0.6


@pytest.mark.parametrize("grain", ["true", "false"])
def test_untrimmed_a_hold_that_is_not_specially_suitable_is_loaded_only_to_its_end_beams(tmp_path, grain):
    ship = box_ship(tmp_path, half=5)
    plan = planned(ship, f'cargo = {{ stowage_factor = 1.6, grain = {grain}, ends = "untrimmed" }}')
    length = sum(fore - aft for aft, fore in HOLDS.values())
    assert plan["cargo"] == approx(length * 10 * (9.4 - FLOOR) / 1.6, abs=0.5)
    assert plan["limited_by"] == "space"


@pytest.mark.parametrize("loading", ["", 'loading = { start = "ballast-departure" }'])
def test_the_sequence_has_no_bunkering(tmp_path, loading):
    ship = box_ship(tmp_path, more=PEAKS + FUEL)
    planned(ship, ORE + bunkers(250) + passage(fuel=20) + loading, "--write")
    steps = json.loads(run("sequence", ship, "trip", "--json").stdout)["steps"]
    assert len(steps) > 3
    assert {round(step["tanks"]["Fuel"]) for step in steps} == {250}
    assert condition(ship, name="trip-start")["kind"] == "harbour"


def test_a_sequence_never_drops_the_draft_that_it_was_given(tmp_path):
    # The end holds are loaded one at a time, so one end is deeper on the way than at departure.
    ship = box_ship(tmp_path, more="")
    text = 'cargo = { stowage_factor = 0.5, grain = false, holds = ["Aft", "Fore"] }\n'
    text += "departure = { max_draft = 2.3 }\n"
    write_voyage(ship, text)
    assert "If the berth is deeper" in run("plan", ship, "trip", "--write").stderr
    run("sequence", ship, "trip", status=1)
    write_voyage(ship, text + "loading = { max_draft = 3 }", "deeper")
    run("plan", ship, "deeper", "--write")
    run("sequence", ship, "deeper")


@pytest.mark.parametrize(("vcg", "least", "most"), [(5, 0.64, 0.66), (9, 0.89, 0.91), (12.5, 0.92, 0.999)])
def test_a_one_hold_ships_example_of_slack_grain_passes(tmp_path, vcg, least, most):
    more = hold("H", 25, 75, half=8) + "[grain]\nstowage_factors = [1.5]\n"
    ship = BOX.write(tmp_path, step=5, more=more)
    edit(ship / "ship.toml", "vcg = 5.0", f"vcg = {vcg}")
    (grain,) = condition(ship, name="grain-slack-departure")["items"]
    assert least < grain["mass"] * 1.15 / capacity(25, 75) < most


def test_the_example_of_deck_cargo_takes_less_where_the_approved_load_capsizes_the_ship(tmp_path):
    ship = box_ship(tmp_path, more="")
    append(ship / "ship.toml", "[operation]\nhatch_load = 10\n")
    items = condition(ship, name="deck-cargo-departure")["items"]
    on_covers = sum(item["mass"] for item in items if item["group"] == "weights")
    assert on_covers == approx(5 * 8 * (80 - 3 * 8))
