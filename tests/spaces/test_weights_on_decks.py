"""A weight that may stand on a 'tween deck gets no pass without a check of that deck."""

import pytest
from support.box import FEW_ROWS, Box
from support.divided_loadings import cargo_entries
from support.spreadsheet import Spreadsheet

import manualgen
from manualgen.office.workbook import office_book
from manualgen.render.text.wording import wording

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HOLD = """
[[holds]]
name = "H"
dimensions = [{ x = 40, breadth = 16, tank_top = 1, deck = 10 }, { x = 60, breadth = 16, tank_top = 1, deck = 10 }]
decks = [{ name = "tween", height = 6, movable = true, mass = 60, load = 3 }]
"""
# On 320 m2.
STEEL = {"name": "Steel", "mass": 1600, "lcg": 50, "vcg": 7}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return manualgen.load_ship(Box().write(tmp_path_factory.mktemp("box"), step=5, more=HOLD + FEW_ROWS))


def test_only_bulk_cargo_that_rises_past_the_pontoons_shows_that_they_are_out(ship, tmp_path):
    (tmp_path / "office.xlsx").write_bytes(office_book(ship, wording()).to_bytes())
    sheet = Spreadsheet(tmp_path / "office.xlsx")
    typed = {"name": "Steel", "departure": 1600, "lcg": 50, "vcg": 7, "hold": "H"}
    for depth, verdict in ((0.5, "fail"), (4.5, "fail"), (5.5, "pass")):
        bulk = {"hold": "H", "mass": 320 * depth, "stowage_factor": 1, "grain": False}
        assert (
            manualgen.assess(ship, {"cargo": [bulk], "weights": [STEEL | {"hold": "H"}]}).verdict == verdict
        )
        entries = cargo_entries(ship, {}, [bulk]) | {f"weight_1_{key}": each for key, each in typed.items()}
        assert ("deck" in (sheet.with_entries(entries)["out_loading_reasons"] or "")) == (verdict == "fail")


@pytest.mark.parametrize(("vcg", "verdict"), [(7, "incomplete"), (3, "pass")])
def test_cargo_above_the_deck_shall_name_its_hold(ship, vcg, verdict):
    assert manualgen.assess(ship, {"weights": [STEEL | {"vcg": vcg}]}).verdict == verdict
