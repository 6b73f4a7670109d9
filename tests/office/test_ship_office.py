import json
import re

import numpy as np
import openpyxl
from pytest import approx
from support.box import FEW_ROWS, Box, write_csv
from support.bulker import LIGHTSHIP, bulker
from support.files import run, table, verify
from support.spreadsheet import Spreadsheet, named_cell

from manualgen import load_ship
from manualgen.office.model.girder import _positions


def workbook(ship, folder, *options):
    run("build", ship, "-o", folder, "--only", "ship-office", *options)
    return folder / ship.name / "ship-office.xlsx"


def assert_keeps_its_margins(sheet):
    """No pass within 1 cm of the KG limit or 0.5 % of the allowable moment."""
    at = {"in_displacement": 16000, "in_trim": 0, "in_kg": 5, "in_grain_moment": 0}
    limits = sheet.with_entries(at)
    kg, moment = limits["out_max_kg"], limits["out_allowable_moment"]
    for name, values in (
        ("in_kg", (kg - 0.011, kg - 0.009, kg + 0.001)),
        ("in_grain_moment", (0.994 * moment, 0.996 * moment, moment + 1)),
    ):
        verdicts = [sheet.with_entries(at | {name: value})["out_verdict"][:21] for value in values]
        assert verdicts == ["PASS", "No verdict: too close", "FAIL"], name


def test_the_quick_check_at_the_edges_and_beyond(tmp_path):
    ship = Box().write(
        tmp_path / "box",
        np.arange(1.8, 8.5, 0.1),
        step=2,
        more="[ranges]\nkg = { from = 4, to = 9, step = 0.1 }",
    )
    cells = [(4100, 4), (4100, 9), (16742, 4), (16742, 4.75), (15123, 5.43), (9876, 8.21)]
    good = [{"in_displacement": mass, "in_kg": kg, "in_grain_moment": 3000} for mass, kg in cells]
    bad = [
        {"in_displacement": 16744},
        {"in_kg": 3.99},
        {"in_trim": 9},
        {"in_kg": None},
        {"in_grain_moment": "300"},
        {"in_grain_moment": -1},
        {"in_displacement": 10250, "in_kg": 8.85},
    ]
    sheet = Spreadsheet(workbook(ship, tmp_path))
    assert_keeps_its_margins(sheet)
    example, *results = map(sheet.with_entries, [{}, *good, *bad])
    assert example["out_verdict"] == "PASS"
    for (mass, kg), sheet in zip(cells, results):
        moment, limit = (
            table(ship, "allowable-moments", displacement=mass, kg=kg)[0]["moment"],
            table(ship, "kg-limits", displacement=mass)[0]["max_kg"],
        )
        assert sheet["out_allowable_moment"] == approx(moment, rel=0.005)
        assert sheet["out_max_kg"] == approx(limit, abs=0.01)
        is_within = moment >= 3000 and kg <= limit and mass / 2050 <= load_ship(ship).particulars.summer_draft
        assert (sheet["out_verdict"] == "PASS") == is_within
    for sheet in results[len(cells) :]:
        assert sheet["out_verdict"].startswith(("No verdict", "Not permitted"))
        assert sheet["out_allowable_moment"] != 0


def test_inputs_are_open_and_validated_and_nothing_is_precalculated(tmp_path):
    path = workbook(Box().write(tmp_path / "box", step=4, more=FEW_ROWS), tmp_path)
    book = openpyxl.load_workbook(path)
    assert all(sheet.protection.sheet and not sheet.protection.password for sheet in book)
    kg, verdict = named_cell(book, "in_kg"), named_cell(book, "out_verdict")
    assert (kg.protection.locked, verdict.protection.locked) == (False, True)
    assert any(kg.coordinate in each.sqref for each in kg.parent.data_validations.dataValidation)
    assert named_cell(openpyxl.load_workbook(path, data_only=True), "out_verdict").value is None


def test_the_workbook_opens_with_a_named_condition_and_verify_makes_it_again(tmp_path):
    ship = Box().write(tmp_path / "box", step=5, more="[ranges]\nkg = [5, 6]\ndraft = [4, 5, 8]")
    (ship / "conditions").mkdir(exist_ok=True)
    weights = ", ".join(
        f'{{ name = "=Case {n}", mass = {500 + n}, lcg = 50, vcg = 4 }}' for n in range(1, 10)
    )
    (ship / "conditions/cases.toml").write_text(
        f'kind = "harbour"\nwater_density = 1.0\nweights = [{weights}]'
    )
    path = workbook(ship, tmp_path, "--condition", "cases")
    book = openpyxl.load_workbook(path)
    names = "weight_9_departure", "weight_10_departure", "departure_kind", "departure_water_density"
    assert [named_cell(book, name).value for name in names] == [509, None, "In harbour", 1]
    name = book["Loading"].cell(named_cell(book, "weight_9_departure").row, 1)
    assert (name.value, name.data_type) == ("=Case 9", "s")
    assert json.loads((path.parent / "manifest.json").read_text())["options"]["condition"] == "cases"
    assert verify(ship, path.parent, status=0)["passed"]
    for options, message in (
        (("--only", "ship-office", "--condition", "case"), 'there is no condition "case"'),
        (("--only", "kg-limits", "--condition", "cases"), 'Add "ship-office" to --only'),
    ):
        assert re.search(message, run("build", ship, "-o", tmp_path, *options, status=2).stderr)


def test_the_empty_ship_opens_in_harbour_as_she_is_not_seagoing(tmp_path):
    ship = Box().write(tmp_path / "box", step=5, more="[ranges]\nkg = [5, 6]\ndraft = [4, 5, 8]")
    (ship / "conditions").mkdir(exist_ok=True)
    (ship / "conditions/light.toml").write_text('title = "Light"')
    book = openpyxl.load_workbook(workbook(ship, tmp_path, "--condition", "light"))
    assert named_cell(book, "departure_kind").value == "In harbour"


def test_shear_is_found_at_the_ends_of_a_short_and_heavy_part_of_the_lightship(tmp_path):
    folder = bulker(tmp_path)
    write_csv(folder / "light.csv", ["aft", "fore", "mass"], [(0, 160, LIGHTSHIP - 900), (79.7, 80.3, 900)])
    assert {79.7, 80.3} <= set(_positions(load_ship(folder)))
