"""A plan stays within the ship's tables, and is found or refused in few rounds."""

import pytest
from support.barge import bonjean
from support.box import FEW_ROWS
from support.files import MULTIPURPOSE, copied, edit
from support.voyages import BOX, FUEL, PEAKS, box_ship, planned

from manualgen.planning.stowage import search

LIGHTSHIP = BOX.displacement(2)
PASSAGE = """
tanks = [{ tank = "Fuel", mass = 330 }]
passage = { distance = 2400, speed = 10, consumption = { fuel = 30 } }
"""


@pytest.fixture
def rounds(monkeypatch):
    """The problem of each linear model that is made."""
    problems, model = [], search._model

    def counted(ship, problem, *more):
        problems.append(problem)
        return model(ship, problem, *more)

    monkeypatch.setattr(search, "_model", counted)
    return problems


@pytest.mark.parametrize("table", ["min_gm", "windage"])
def test_ballast_keeps_the_ship_within_a_table_when_the_reserve_is_used(tmp_path, table):
    ship = box_ship(tmp_path, more=PEAKS + FUEL + FEW_ROWS)
    if table == "min_gm":
        (ship / "gm.csv").write_text("draft,gm\n3,0.5\n8,0.5\n")
        edit(ship / "ship.toml", "[tables]\n", '[tables]\nmin_gm = "gm.csv"\n')
    else:
        (ship / "windage.csv").write_text("draft,area,centre\n3,1500,10.5\n8,1000,13\n")
        edit(ship / "ship.toml", "[tables]\n", '[tables]\nwindage = "windage.csv"\n')
    # With no fuel left, the cargo leaves the ship 200 t short of the first row.
    mass = BOX.displacement(3) - LIGHTSHIP - 200
    plan = planned(ship, f"cargo = {{ stowage_factor = 1, grain = false, mass = {mass} }}" + PASSAGE)
    assert plan["cargo"] == pytest.approx(mass)
    assert 200 <= sum(plan["stages"][-1]["ballast"].values()) < 205


def test_the_last_draft_of_the_bonjean_curves_limits_the_cargo(tmp_path):
    ship = box_ship(tmp_path, more=FEW_ROWS)
    tables = {
        "bonjean": bonjean(top=6),
        "lightship_distribution": f"aft,fore,mass\n0,100,{LIGHTSHIP}\n",
        "strength_limits": "case,x,hogging,sagging,shear_positive,shear_negative\n"
        + "".join(f"{case},{x},5e5,-5e5,3e4,-3e4\n" for case in ("sea", "harbour") for x in (0, 100)),
    }
    for name, text in tables.items():
        (ship / f"{name}.csv").write_text(text)
        edit(ship / "ship.toml", "[tables]\n", f'[tables]\n{name} = "{name}.csv"\n')
    plan = planned(ship, "cargo = { stowage_factor = 0.5, grain = false }")
    assert BOX.displacement(5.95) < LIGHTSHIP + plan["cargo"] <= BOX.displacement(6)


def test_a_hopeless_voyage_is_refused_in_few_rounds(tmp_path, rounds):
    """Even with the box at its marks and all the rest at the keel, G is above the metacentre."""
    deck = "decks = [{ name = 'tween', height = 5, hatch = { aft = 42, fore = 58, breadth = 8, end_beam_bottom = 4.4, "
    deck += "side_girder_bottom = 4.4, cover_void = 0 } }]\n"
    ship = box_ship(tmp_path, more=PEAKS + FUEL + FEW_ROWS)
    edit(ship / "ship.toml", 'name = "Mid"\n', 'name = "Mid"\n' + deck)
    high = "weights = [{ name = 'Crane', mass = 5000, lcg = 50, vcg = 30, stores = true }]\n"
    plan = planned(ship, high + "cargo = { stowage_factor = 1, grain = false }" + PASSAGE, status=1)
    assert "stability" in plan["conflicts"]
    assert 1 <= sum(any("tween" in space.hold for space in each.spaces) for each in rounds) <= 2


def test_heavy_deck_cargo_is_planned_in_few_rounds(tmp_path, rounds):
    """The least GM and the heel of the maximum GZ govern by turns, and shut covers gain nothing."""
    plan = planned(
        copied(MULTIPURPOSE, tmp_path / "ship"),
        'cargo = { stowage_factor = 1.5, grain = false }\ntanks = [{ tank = "Fuel", percent = 80 }]\n'
        'weights = [{ name = "Deck cargo", mass = 2900, lcg = 64.2, vcg = 13.65, aft = 27.0, fore = 101.4, '
        'on = "deck", area = 1450, top = 15.3 }]\n',
    )
    with_covers_shut = [each for each in rounds if any("tween" in space.hold for space in each.spaces)]
    assert plan["cargo"] > 0
    assert 1 <= len(with_covers_shut) <= 2
    assert len(rounds) <= 10


def test_an_overloaded_deck_is_named_at_once(tmp_path, rounds):
    """600 t on 100 m2."""
    ship = box_ship(tmp_path, more=FEW_ROWS + "[operation]\ndeck_load = 5\n")
    on_deck = "weights = [{ name = 'Plates', mass = 600, lcg = 5, vcg = 11, on = 'deck', area = 100 }]\n"
    plan = planned(ship, on_deck + "cargo = { stowage_factor = 1, grain = false }", status=1)
    assert ["deck" in each.lower() for each in plan["conflicts"]] == [True]
    assert len(rounds) <= 2
