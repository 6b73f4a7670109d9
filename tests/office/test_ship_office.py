import random

import numpy as np
import openpyxl
from pytest import approx
from support.box import Box
from support.files import BULK_CARRIER, copied, edit, run, table
from support.spreadsheet import calculated, named_cell, needs_libreoffice

from manualgen import load_ship
from manualgen.inputs.toml_file import validated
from manualgen.loading.assessment import assess_intact
from manualgen.ship.condition import Condition

STAGES = ("departure", "worst", "arrival")


def workbook(ship, folder):
    run("build", ship, "-o", folder, "--only", "ship-office")
    return folder / ship.name / "ship-office.xlsx"


def seeded_voyage(rng, tanks, high):
    """Entries for the sheet, and the same three conditions as their files would give them."""
    entries, cargo = {}, []
    for number in range(1, 6):
        factor, unit, size = rng.choice([(1.3, "m³/t", 1), (47.0, "ft³/LT", 35.881), (46.0, "ft³/t", 35.315)])
        mass, ullage = round(rng.uniform(5400, 6300)), round(rng.uniform(0.05, 2.3), 2)
        filling, keys = rng.choice(
            [
                ("Filled, trimmed", {"filled": "trimmed"}),
                ("Filled, ends untrimmed", {"filled": "untrimmed"}),
                ("Partly filled", {"mass": mass}),
                ("Partly filled", {"ullage": ullage}),
                ("Partly filled, ends untrimmed", {"ullage": ullage, "ends": "untrimmed"}),
                ("Partly filled, secured", {"mass": mass, "secured": True}),
            ]
        )
        given = {
            "filling": filling,
            "mass": keys.get("mass"),
            "ullage": keys.get("ullage"),
            "stowage_factor": factor,
            "unit": unit,
        }
        entries |= {f"hold_{number}_{key}": value for key, value in given.items()}
        cargo.append({"hold": f"No.{number}", "stowage_factor": factor / size, **keys})
    pairs = {}
    for number, tank in enumerate(tanks, 1):
        usual = (
            [0.99, 0.5, 0.1]
            if tank["contents"] != "ballast"
            else rng.choice([[0] * 3] * 6 + [[0.4] * 3, [0, 0.3, 0.99]])
        )
        shares = pairs.setdefault(
            tank["tank"].removesuffix(" P").removesuffix(" S"), [0] * 3 if "peak" in tank["tank"] else usual
        )
        entries |= {
            f"tank_{number}_{stage}": round(share * tank["mass"], 1) for stage, share in zip(STAGES, shares)
        }
    weight = {"lcg": rng.uniform(40, 70), "vcg": high, "tcg": 0, "fsm": 50}
    entries |= {f"weight_1_{key}": value for key, value in (weight | dict.fromkeys(STAGES, 1500)).items()}
    conditions = []
    for stage in STAGES:
        fillings = [
            {
                "tank": tank["tank"],
                "mass": entries[f"tank_{n}_{stage}"],
                "varies": len({entries[f"tank_{n}_{s}"] for s in STAGES}) > 1,
            }
            for n, tank in enumerate(tanks, 1)
        ]
        conditions.append(
            {"cargo": cargo, "tanks": fillings, "weights": [{"name": "w", "mass": 1500, **weight}]}
        )
    return entries, conditions


@needs_libreoffice
def test_the_sheets_agree_with_the_loading_conditions(tmp_path):
    ship, rng = load_ship(BULK_CARRIER), random.Random(7)
    tanks = [tank for tank in table(BULK_CARRIER, "tanks") if "hold" not in tank["tank"]]
    voyages = [seeded_voyage(rng, tanks, high) for high in (16, 20, 35, 50, 60, 70, 80, 90)]
    expected = []
    for entries, conditions in voyages:
        expected.append(
            [
                assess_intact(ship, "", validated(Condition, each, ship.file, ship.context))
                for each in conditions
            ]
        )
        first = expected[-1][0]
        entries |= {
            "in_displacement": first.total_weight.mass,
            "in_trim": first.floating.trim,
            "in_kg": first.kg_fluid,
            "in_grain_moment": first.grain.moment,
        }
        entries |= {
            "check_draft_aft": first.floating.draft_aft,
            "check_draft_fore": first.floating.draft_fore,
        }
        for number, hold in enumerate(first.holds[:5], 1):
            entries |= {f"check_{number}_cargo": hold.mass, f"check_{number}_double_bottom": 0}
        for mark, x in (("aft", 6), ("midship", 89.25), ("fore", 177)):
            entries |= {
                f"survey_{mark}_{side}": float(first.floating.draft_at(x)) + 0.018 + list_
                for side, list_ in (("port", 0.02), ("starboard", -0.02))
            }
    verdicts = []
    for sheet, results in zip(
        calculated(workbook(BULK_CARRIER, tmp_path), [entries for entries, _ in voyages], tmp_path), expected
    ):
        for stage, result in zip(STAGES, results):
            assert sheet[f"{stage}_kg_fluid"] == approx(result.kg_fluid, abs=0.01)
            assert sheet[f"{stage}_grain_moment"] == approx(result.grain.moment, rel=0.005)
            verdicts.append(verdict := sheet[f"{stage}_verdict"])
            if verdict in ("PASS", "FAIL"):
                assert (sheet[f"{stage}_draft_aft"], sheet[f"{stage}_draft_fore"]) == approx(
                    (result.floating.draft_aft, result.floating.draft_fore), abs=0.01
                )
                assert sheet[f"{stage}_allowable_moment"] == approx(result.grain.allowable_moment, rel=0.005)
                assert (verdict == "PASS") == all(
                    check.passed for check in result.checks if check.criterion.unit not in ("t", "%")
                )
            if verdict == "PASS":
                assert sheet[f"{stage}_heel"] == approx(result.grain.heel, abs=0.1)
        first = results[0]
        assert sheet["survey_displacement"] == approx(first.total_weight.mass, rel=0.001)
        if sheet["departure_verdict"] in ("PASS", "FAIL"):
            assert sheet["out_allowable_moment"] == approx(first.grain.allowable_moment, rel=0.005)
        for number, hold in enumerate(first.holds, 1):
            assert (sheet[f"check_{number}_sea_min"], sheet[f"check_{number}_sea_max"]) == approx(
                (hold.least, hold.most), abs=1.1
            )
    assert verdicts.count("PASS") + verdicts.count("FAIL") >= 20
    assert min(verdicts.count("PASS"), verdicts.count("FAIL")) >= 4


@needs_libreoffice
def test_the_quick_check_at_the_edges_and_beyond(tmp_path):
    box = Box()
    ship = box.write(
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
    example, *results = calculated(workbook(ship, tmp_path), [{}, *good, *bad], tmp_path)
    assert example["out_verdict"] == "PASS"
    for (mass, kg), sheet in zip(cells, results):
        moment, limit = (
            table(ship, "allowable-moments", displacement=mass, kg=kg)[0]["moment"],
            table(ship, "kg-limits", displacement=mass)[0]["max_kg"],
        )
        assert sheet["out_allowable_moment"] == approx(moment, rel=0.005)
        assert sheet["out_max_kg"] == approx(limit, abs=0.01)
        assert sheet["out_verdict"] == ("PASS" if moment >= 3000 and kg <= limit else "FAIL")
    for sheet in results[len(cells) :]:
        assert sheet["out_verdict"].startswith(("No verdict", "Not permitted"))
        assert sheet["out_allowable_moment"] != 0


@needs_libreoffice
def test_a_wrong_entry_in_the_grain_calculation_gives_no_verdict(tmp_path):
    ship = copied(BULK_CARRIER, tmp_path / "ship")
    edit(ship / "ship.toml", "kg = { from = 7.0, to = 12.6, step = 0.1 }", "kg = [8.5, 9]")
    slack = {"hold_2_filling": "Partly filled"}
    trials = [
        {},
        slack,
        slack | {"hold_2_mass": 9000},
        {"hold_2_stowage_factor": 45},
        {"tank_1_departure": None},
        {"weight_2_departure": 50},
        {"tank_11_departure": 600},
    ]
    example, *others = calculated(workbook(ship, tmp_path), trials, tmp_path)
    assert [example[f"{stage}_verdict"] for stage in STAGES] == ["PASS"] * 3
    assert [sheet["departure_verdict"][:10] for sheet in others] == ["No verdict"] * 6


def test_inputs_are_open_and_validated_and_nothing_is_precalculated(tmp_path):
    path = workbook(Box().write(tmp_path / "box", step=4), tmp_path)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:3] == ["Quick check", "Drafts", "Instructions"]
    assert all(sheet.protection.sheet and not sheet.protection.password for sheet in book)
    kg, verdict = named_cell(book, "in_kg"), named_cell(book, "out_verdict")
    assert (kg.protection.locked, verdict.protection.locked) == (False, True)
    assert any(kg.coordinate in each.sqref for each in kg.parent.data_validations.dataValidation)
    assert named_cell(openpyxl.load_workbook(path, data_only=True), "out_verdict").value is None
