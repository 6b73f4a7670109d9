"""A condition's maximum KG is where its verdict turns."""

import math

import pytest
from pytest import approx
from support.box import Box
from support.bulker import BOX as BULKER
from support.bulker import LOADED, bulker
from support.files import condition, edit, run, table, weights

import manualgen
from manualgen.documents.manual.statements import comments
from manualgen.render.text.wording import wording

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BOX = Box()
WINDAGE = 'windage = "windage.csv"'
CARGO = BOX.displacement(3)


def turns_at_its_limit(ship, text, lightship):
    """Moves the lightship so that KG is 5 mm under the limit, and 5 mm over it. Returns what governs."""
    found = condition(ship, text)
    assert found["max_kg"] == manualgen.assess(manualgen.load_ship(ship), "trial").max_kg
    (row,) = table(ship, "conditions")
    assert row["max_kg"] == approx(found["max_kg"] - 0.0005, abs=0.0006)
    first = vcg = lightship.depth / 2
    for beyond, status in ((-0.005, 0), (0.005, 1)):
        rise = found["max_kg"] + beyond - found["kg_fluid"]
        moved = first + rise * found["displacement"] / lightship.displacement(0.2 * lightship.depth)
        edit(ship / "ship.toml", f"vcg = {vcg} ", f"vcg = {moved} ")
        vcg = moved
        condition(ship, status=status)
    return row["governed_by"]


def test_with_grain_it_is_that_of_a_wall_sided_ship_at_12_degrees(tmp_path):
    ship = BOX.write(tmp_path, tables=WINDAGE)
    found = condition(ship, weights((CARGO, 50, 4, "grain_moment = 4000")))
    heel, bm = math.radians(12), 20**2 / (12 * 5)
    gm = 4000 / BOX.displacement(5) * (1 - 0.06) / math.sin(heel) - bm * math.tan(heel) ** 2 / 2
    assert found["max_kg"] == approx(BOX.km(5) - gm, abs=0.01)
    (comment, *_) = comments(manualgen.load_ship(ship))
    margin = math.floor(1000 * found["max_kg"]) / 1000 - found["kg_fluid"]
    assert f"maximum KG is {margin:.3f} m" in wording("en")(comment.text)
    assert f"{math.floor(1000 * found['max_kg']) / 1000:.3f}" in run("condition", ship, "trial").stdout


ON_DECK = 'on = "deck"', "area = 1000", "aft = 10", "fore = 90", "top = 45"


@pytest.mark.parametrize(
    ("text", "governing"),
    [
        (weights((CARGO, 50, 4)), None),
        (weights((CARGO, 50, 4, "grain_moment = 4000", "fsm = 900")), "grain"),
        (weights((CARGO, 50, 4, "grain_moment = 1000", "tcg = 0.04")), "list"),
        (weights((CARGO - 500, 50, 4), (500, 50, 22, *ON_DECK)), "weather"),
        # The limit falls or rises with the draft, so either water may be the worse.
        ("water_density = 1.0\n" + weights((BOX.displacement(1.2), 50, 4)), None),
        ("water_density = 1.0\n" + weights((BOX.displacement(5), 50, 4)), None),
    ],
    ids=["plain", "grain", "list", "deck cargo", "fresh and light", "fresh and deep"],
)
def test_the_verdict_turns_there(tmp_path, text, governing):
    found = turns_at_its_limit(
        BOX.write(tmp_path, tables=WINDAGE, more="[operation]\ndeck_load = 1"), text, BOX
    )
    assert governing in (None, found)


BALLAST_HOLD = '[[tanks]]\nname = "No.2 ballast"\ncontents = "ballast"\nhold = "No.2"\n'


@pytest.mark.parametrize(
    "text",
    [LOADED, LOADED + weights((20, 80, 10, "tcg = 5")), 'tanks = [{ tank = "No.2 ballast", percent = 100 }]'],
    ids=["upright", "listed", "ballast hold"],
)
def test_with_a_hold_flooded(tmp_path, text):
    without = "min_gm", "strength_limits", "hold_mass", "operation", "windage"
    ship = bulker(tmp_path, without=without, more=BALLAST_HOLD)
    assert turns_at_its_limit(ship, text, BULKER) in ("flooding", "list")


def test_there_is_none_in_harbour_or_where_no_kg_passes(tmp_path):
    ship = BOX.write(tmp_path)
    assert condition(ship, 'kind = "harbour"\n' + weights((CARGO, 50, 4)))["max_kg"] is None
    assert condition(ship, weights((CARGO, 50, 4, "grain_moment = 40000")), status=1)["max_kg"] is None
