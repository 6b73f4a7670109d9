"""What the Loading sheet shows, for a box with nine holds, whose drafts have closed forms."""

import math

import openpyxl
import pytest
from pytest import approx
from support.box import Box
from support.files import condition, run, weights
from support.spreadsheet import Spreadsheet, named_cell

SECTION = "breadth = 16, tank_top = 1, deck = 10"
HOLDS = "".join(
    f'[[holds]]\nname = "No.{number}"\n'
    f"dimensions = [{{ x = {aft}, {SECTION} }}, {{ x = {aft + 10}, {SECTION} }}]\n"
    f"hatch = {{ aft = {aft}, fore = {aft + 10}, breadth = 16, coaming_top = 11, end_beam_bottom = 9, "
    "side_girder_bottom = 9, cover_void = 0 }\n"
    for number, aft in enumerate(range(85, 0, -10), 1)
)
SHIP = """
[draft_marks]
aft = 5
midship = 48
fore = 90
keel_thickness = 0.02
[ranges]
kg = { from = 3, to = 8, step = 0.5 }
[[tanks]]
name = "Ballast"
contents = "ballast"
box = { aft = 40, fore = 60, outer = 10, bottom = 0, top = 1 }
[[tanks]]
name = "Fuel"
contents = "fuel"
box = { aft = 60, fore = 62, outer = 2, bottom = 0, top = 1 }
"""
# Lightship, a weight of 4,000 t, and 800 t of grain amidships. A metre of draft takes 2,050 t.
MASS, PER_METRE = 4100 + 4000 + 800, 2050
FUEL, BALLAST = "tank_1", "tank_2"
ALL_SLACK = {f"in_mass_{n}": 700 for n in range(1, 10)} | {
    f"hold_{n}_filling": "Partly filled" for n in range(1, 10)
}
OVER_ITS_MOMENT = ALL_SLACK | {"weight_1_vcg": 8}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    ship = Box().write(folder / "box", step=5, more=SHIP + HOLDS)
    cargo = 'cargo = [{ hold = "No.5", mass = 800, stowage_factor = 1.25 }]'
    condition(
        ship, 'title = "Wheat"\n' + weights((4000, 50, 3, "aft = 5", "fore = 95", "stores = true")) + cargo
    )
    run("build", ship, "-o", folder, "--only", "ship-office", "--condition", "trial")
    return folder / "box/ship-office.xlsx"


@pytest.fixture(scope="module")
def sheet(path):
    return Spreadsheet(path).with_entries


@pytest.fixture(scope="module")
def book(path):
    return openpyxl.load_workbook(path)


def test_nine_holds_and_the_frozen_strip_fit_on_a_small_screen(book):
    """Excel leaves about 1,320 by 445 pixels for cells on a screen of 1366 by 768. A point is 4/3 of a pixel."""
    loading = book["Loading"]
    last_hold = named_cell(book, "in_mass_9").row
    assert sum(loading.row_dimensions[row].height for row in range(1, last_hold + 2)) * 4 / 3 <= 445
    shown = [each for each in loading.column_dimensions.values() if not each.hidden]
    assert sum(7 * each.width * (each.max - each.min + 1) for each in shown) <= 1320
    first_to_scroll = loading[loading.freeze_panes].row
    assert named_cell(book, "strip_arrival_reason").row < first_to_scroll <= named_cell(book, "in_mass_1").row
    assert "Enable editing" in book.worksheets[0]["A3"].value


def test_the_strip_has_the_drafts_at_the_marks(sheet):
    found = sheet({"weight_1_lcg": 47})
    trim = 4000 * 3 / (100 * 20.5 * 100 / 12)
    marks = [MASS / PER_METRE + trim * (50 - x) / 100 + 0.02 for x in (5, 48, 90)]
    assert [found[f"strip_departure_mark_{name}"] for name in ("aft", "midship", "fore")] == approx(
        marks, abs=0.001
    )
    assert found["out_draft_aft"] == approx(MASS / PER_METRE + trim / 2, abs=0.001)


def test_a_hold_shows_how_it_is_taken(sheet):
    found = sheet({"in_mass_5": None, "in_ullage_5": 6, "in_factor_5": 1.6})
    moment = 1.12 * 10 * 16**3 * math.tan(math.radians(25)) / 12 / 1.6
    shown = [found[f"hold_5_{name}_taken"] for name in ("mass", "percent", "ullage", "moment")]
    assert shown == approx([16 * 10 * 4 / 1.6, 40, 6, moment], rel=0.001)
    assert (found["departure_cargo"], found["hold_4_mass_taken"]) == (approx(400), None)


def test_the_cargo_still_to_load(sheet):
    found = sheet({"arrival_load_line": "Winter", "departure_port_draft": 6.02, "departure_water_density": 1})
    assert found["departure_to_load_line"] == approx(8 * PER_METRE - MASS, abs=1)
    assert found["arrival_to_load_line"] == approx(8 * 47 / 48 * PER_METRE - MASS, abs=2)
    assert found["departure_to_port_draft"] == approx(6 * 2000 - MASS, abs=1)
    assert (found["out_loading_verdict"], found["arrival_to_port_draft"]) == ("PASS", "–")


def test_no_pass_deeper_than_the_port_allows(sheet):
    found = sheet({"departure_port_draft": 4.02, "arrival_port_draft": "4,5"})
    assert found["departure_to_port_draft"] == approx(4 * PER_METRE - MASS, abs=1)
    assert "port's maximum draft" in found["strip_departure_reason"]
    assert [found[f"{stage}_verdict"][:10] for stage in ("departure", "arrival")] == ["No verdict"] * 2


def test_later_stages_start_blank_and_follow_the_stage_before(sheet):
    found = sheet({f"{BALLAST}_departure": 410})
    assert (found[f"{BALLAST}_worst"], found[f"{BALLAST}_arrival"]) == (None, None)
    assert found["arrival_displacement"] == approx(MASS + 410)
    part_out = sheet({"worst_kind": "In harbour", "hold_5_worst": 500, f"{BALLAST}_worst": 410})
    assert part_out["arrival_displacement"] == approx(MASS - 300 + 410)


def test_a_later_stage_has_no_plain_pass_until_fuel_is_consumed(sheet):
    fuelled = {f"{FUEL}_departure": 7, f"{BALLAST}_arrival": 410}
    assert sheet(fuelled)["arrival_verdict"] == "PASS with nothing consumed"
    found = sheet(fuelled | {f"{FUEL}_arrival": 1})
    assert (found["arrival_verdict"], found["strip_arrival_reason"]) == ("PASS", None)


@pytest.mark.parametrize("later", ["At sea", None])
def test_a_harbour_does_not_spread_and_its_pass_is_none_for_the_sea(sheet, later):
    assert sheet(OVER_ITS_MOMENT)["strip_departure_reason"] == "Not met: Grain heeling moment. "
    found = sheet(
        OVER_ITS_MOMENT | {"departure_kind": "In harbour", "worst_kind": later, "arrival_kind": later}
    )
    assert found["out_loading_verdict"] == "PASS in harbour only. Not for sea."
    assert "grain criteria are not checked" in found["out_loading_reasons"]
    assert (found["worst_verdict"], found["arrival_verdict"]) == ("FAIL", "FAIL")


def test_the_self_test_agrees_while_untouched_and_can_fail(sheet):
    opened = sheet({})
    assert "agrees" in opened["out_self_test"]
    assert opened["program_draft_aft"] == approx(MASS / PER_METRE, abs=0.001)
    assert "DIFFERS" in sheet({"program_gm": opened["program_gm"] + 0.1})["out_self_test"]
    for change in ({"in_mass_5": 801}, {"weight_13_name": "Spares"}, {"hold_1_unit": "ft³/t"}):
        assert "changed" in sheet(change)["out_self_test"]
