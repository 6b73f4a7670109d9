"""Both judges on cargo "on deck" that reaches over the hatches, in a ship of 100 x 20 x 10 m with no cases."""

import pytest
from support.box import Box
from support.spreadsheet import Spreadsheet

from manualgen import load_ship
from manualgen.loading.full_assessment import assess
from manualgen.office.workbook import office_book
from manualgen.planning.standard.case_cargo import case_cargo
from manualgen.render.text.wording import wording
from manualgen.ship.case import Case
from manualgen.ship.condition import Condition

SHIP = """
[operation]
hatch_load = 2
deck_load = 3
[[holds]]
name = "A"
sections = [
  { x = 30, points = [[0, 1], [10, 1], [10, 10], [0, 10]] },
  { x = 70, points = [[0, 1], [10, 1], [10, 10], [0, 10]] },
]
hatch = { aft = 35, fore = 65, breadth = 10, coaming_top = 11, end_beam_bottom = 9, side_girder_bottom = 9, cover_void = 0 }
"""
# The hatch is 30 x 10 m, and leaves 300 m2 of deck beside it.
ALONG_HATCH = {"lcg": 50, "vcg": 13, "aft": 35, "fore": 65, "top": 15}


@pytest.fixture(scope="module")
def judges(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hatches")
    Box().write(folder, more=SHIP)
    (folder / "conditions").mkdir(exist_ok=True)
    (folder / "conditions/lot.toml").write_text(
        'weights = [{ name = "Lot", mass = 8000, lcg = 50, vcg = 5, stores = true }]', "utf-8"
    )
    ship = load_ship(folder)
    (folder / "office.xlsx").write_bytes(office_book(ship, wording(), "lot").to_bytes())
    return ship, Spreadsheet(folder / "office.xlsx")


@pytest.mark.parametrize(
    ("stows", "fails"),
    [
        ([("Pipes", "deck", 1500, 600)], True),
        ([("Pipes", "deck", 1150, 600)], False),
        # With its water it is 1,265 t.
        ([("Logs", "deck", 1150, 600)], True),
        # Beside the hatch, in one lot or in tiers.
        ([("Pipes", "deck", 850, 300)], False),
        ([("Pipes", "deck", 700, 300), ("Pipes", "deck", 150, 300)], False),
        # Each would fit beside the hatch, but not both.
        ([("Pipes", "deck", 750, 300)] * 2, True),
        # Half of the first is on the covers, with the second: 1,100 t on 300 m2.
        ([("Pipes", "deck", 1000, 600), ("Crates", "hatch", 600, 300)], True),
    ],
)
def test_a_stow_over_the_hatches_meets_the_load_of_the_covers(stows, fails, judges):
    ship, spreadsheet = judges
    weights = [dict(zip(("name", "on", "mass", "area"), each)) | ALONG_HATCH for each in stows]
    entries = {}
    for number, weight in enumerate(weights, 2):
        cells = weight | {"departure": weight["mass"], "on": weight["on"].title()}
        entries |= {f"weight_{number}_{key}": cells[key] for key in cells.keys() - {"mass"}}
    lot = {"name": "Lot", "mass": 8000, "lcg": 50, "vcg": 5, "stores": True}
    result = assess(ship, "", Condition.model_validate({"weights": [lot, *weights]}, context=ship.context))
    assert ("hatch_load" in {each.criterion.name for each in result.judgement.failed}) == fails
    assert ("Load on the hatch covers" in spreadsheet.with_entries(entries)["arrival_reasons"]) == fails


def test_the_timber_of_a_standard_condition_is_held_to_the_covers_when_wet(judges):
    ship, _ = judges
    case = Case.model_validate(
        {"name": "logs", "timber": {"aft": 30, "fore": 70, "top": 20}}, context=ship.context
    )
    (timber,) = case_cargo(ship, case, 1)
    assert timber.mass == pytest.approx(2 * 40 * 20 / 1.1, abs=1)
