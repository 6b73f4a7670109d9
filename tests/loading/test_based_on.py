"""A condition that is based on another has the weights of the two, each tank, hold and name once."""

import pytest
from pytest import approx
from support.box import Box
from support.files import condition, run

from manualgen import assess, load_ship
from manualgen.planning.standard.conditions import named_condition

SECTION = "breadth = 10, tank_top = 1, deck = 10"
SPACES = "".join(
    f'[[holds]]\nname = "{name}"\ndimensions = [{{ x = {aft}, {SECTION} }}, {{ x = {aft + 20}, {SECTION} }}]\n'
    for name, aft in (("A", 50), ("B", 30))
) + (
    '[[tanks]]\nname = "Water"\ncontents = "fresh_water"\nside = "both"\n'
    "box = { aft = 45, fore = 55, inner = 0, outer = 1, bottom = 0, top = 1 }\n"
)
STORES = '{{ name = "{}", mass = {}, lcg = 50, vcg = 4, stores = true }}'
ORE = '{{ hold = "{}", mass = {}, stowage_factor = 0.5, grain = false }}'
BASE = f"""title = "Alongside"
kind = "harbour"
for_strength = true
stage = "departure"
load_line = "winter"
water_density = 1.0
weights = [{STORES.format("Crew", 20)}, {STORES.format("Spares", 50)}]
cargo = [{ORE.format("A", 600)}, {ORE.format("A", 400)}, {ORE.format("B", 1000)}]
tanks = [{{ tank = "Water", percent = 100 }}]
"""
# Lightship, the weights, the cargo, and 10 t in each tank.
MASS = 4100 + 70 + 2000 + 20


@pytest.fixture
def ship(tmp_path):
    folder = Box().write(tmp_path / "box", step=5, more=SPACES)
    (folder / "conditions").mkdir()
    (folder / "conditions/base.toml").write_text(BASE)
    return folder


@pytest.mark.parametrize(
    ("own", "change"),
    [
        ("", 0),
        (f"weights = [{STORES.format('Spares', 0)}, {STORES.format('Paint', 5)}]", -45),
        (f"cargo = [{ORE.format('A', 900)}]", -100),
        ('tanks = [{ tank = "Water P", mass = 4 }]', -6),
        ('tanks = [{ tank = "Water", percent = 50 }]', -10),
    ],
)
def test_its_own_entries_replace_those_of_the_base(ship, own, change):
    assert condition(ship, f'based_on = "base"\n{own}')["displacement"] == approx(MASS + change)


def test_it_takes_the_water_and_the_load_line_but_not_the_purpose(ship):
    condition(ship, 'based_on = "base"\nwater_density = 1.02', "second")
    found = condition(ship, 'based_on = "second"\nnote = "=Sail at <b>high</b> water"')
    assert (found["kind"], found["displacement"]) == ("sea", approx(MASS))
    title, whole = named_condition(load_ship(ship), "trial")
    assert (title, whole.load_line, whole.water_density, whole.for_strength) == (
        "trial",
        "winter",
        1.02,
        False,
    )
    assert whole.stage is None
    assert "=Sail at <b>high</b> water" in run("condition", ship, "trial").stdout


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_dict_may_be_based_on_a_file(ship):
    assert assess(load_ship(ship), {"based_on": "base"}).displacement == approx(MASS)


def test_a_circle_and_an_unknown_name_are_errors(ship):
    assert 'trial.toml, based_on: there is no condition "bse". Did you mean "base"?' in condition(
        ship, 'based_on = "bse"', status=2
    )
    (ship / "conditions/other.toml").write_text('based_on = "trial"')
    assert '"trial" -> "other" -> "trial"' in condition(ship, 'based_on = "other"', status=2)
