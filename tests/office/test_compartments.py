"""The workbook of a ship with movable bulkheads and 'tween decks, against `condition`."""

import random

import pytest
from pytest import approx
from support.bulker import LIGHTSHIP
from support.divided_loadings import BULK, cargo_entries, divided_bulker, row_endings, seeded_stow
from support.spreadsheet import Spreadsheet

from manualgen import load_ship
from manualgen.inputs.toml_file import validated
from manualgen.loading.full_assessment import assess
from manualgen.loading.verdict import Verdict
from manualgen.office.kit.formulas import chosen
from manualgen.office.workbook import office_book
from manualgen.render.text.wording import wording
from manualgen.ship.condition import Condition

NOT_GIVEN = ("hydrostatics", "cross_curves", "hold_mass", "operation", "min_gm")
RANGES = "[ranges]\nkg = [3, 6, 9]\ndraft = [4, 7, 10]\ntrim = [-4, 0, 4]\n"
OPENS_WITH = """
bulkheads = { A = "P3", B = "P1" }
cargo = [
  { hold = "No.1 lower", stowage_factor = 1.5, mass = 2000 },
  { hold = "No.1 tween", stowage_factor = 1.4, mass = 1500, grain = false },
  { hold = "No.2 aft-P1", stowage_factor = 1.3, mass = 1000 },
  { hold = "No.2 P3-fore", stowage_factor = 1.3, filled = "trimmed" },
  { hold = "No.3", stowage_factor = 1.4, mass = 4500, grain = false },
]
"""
LOADS = ("shear", "bending")


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    folder = divided_bulker(tmp_path_factory.mktemp("ship"), NOT_GIVEN, RANGES)
    (folder / "conditions").mkdir()
    (folder / "conditions/parcels.toml").write_text(OPENS_WITH, encoding="utf-8")
    return load_ship(folder)


@pytest.fixture(scope="module")
def sheet(ship):
    (ship.folder / "office.xlsx").write_bytes(office_book(ship, wording(), "parcels").to_bytes())
    return Spreadsheet(ship.folder / "office.xlsx")


def bulk(name, mass, stowage_factor=1.4):
    return {"hold": name, "mass": mass, "stowage_factor": stowage_factor, "grain": False}


def tried(ship, sheet, placing, cargo, weight=None):
    """The workbook's named cells, and what `condition` finds."""
    entries = cargo_entries(ship, placing, cargo)
    entries |= {f"weight_1_{key.replace('mass', 'departure')}": each for key, each in (weight or {}).items()}
    given = {"bulkheads": placing, "cargo": cargo, "weights": [weight] if weight else []}
    return sheet.with_entries(entries), assess(ship, "", validated(Condition, given, ship.file, ship.context))


def test_it_opens_with_the_condition_and_lists_its_compartments_and_bulkheads(sheet):
    values = sheet.with_entries({})
    assert (values["out_loading_verdict"], "agrees" in values["out_self_test"]) == ("PASS", True)
    assert [values[f"out_compartment_2{row}"] for row in ("", "_2", "_3", "_4")] == [
        "No.2 aft-P1",
        "No.2 P1-P3",
        "No.2 P3-fore",
        "No.2 lower",
    ]
    assert [values[f"cargo_row_{row}"] for row in (2, 3, 4)] == ["No.1 tween", "No.2 aft-P1", "No.2 P3-fore"]
    listed = {values[f"listed_{row}"]: values[f"listed_{row}_departure_mass"] for row in range(1, 6)}
    expected = {"Lightship": LIGHTSHIP, "Bulkhead A": 140, "Bulkhead B": 90, "No.2 tween pontoons": 200}
    assert {name: listed[name] for name in expected} == approx(expected)
    assert values["cargo_row_3_volumetric"] == approx(9 * 26**3 * 0.466308 / 12, rel=0.02)


def test_seeded_placings_have_the_totals_and_the_verdicts_of_condition(ship, sheet):
    rng, passes = random.Random(3), []
    for _ in range(6):
        placing, cargo = seeded_stow(ship, rng, (1.1, 1.4))
        values, result = tried(ship, sheet, placing, cargo)
        for ending, name in row_endings(ship, placing).items():
            assert values[f"out_compartment_{ending}"] == (name or "No.2, spare row")
        total = result.total_weight
        assert values["departure_displacement"] == approx(total.mass, abs=0.05)
        assert (values["departure_kg"], values["out_draft_aft"]) == approx(
            (total.vcg, result.floating.draft_aft), abs=0.003
        )
        assert values["departure_grain_moment"] == approx(total.grain_moment, rel=0.002, abs=1)
        for load in LOADS:
            flooded = max(each.girder.greatest(load) for each in result.flooded)
            assert values[f"out_{load}_percent"] == approx(result.girder.greatest(load), abs=0.1)
            assert values[f"out_flooded_{load}_percent"] == approx(flooded, abs=0.4)
        passes.append(result.verdict == Verdict.PASS)
        assert (values["out_loading_verdict"] == "PASS") == passes[-1]
    assert 2 <= sum(passes) < len(passes)


def steel(mass, lcg, vcg=2):
    return {
        "name": "Steel",
        "hold": "No.2",
        "mass": mass,
        "lcg": lcg,
        "vcg": vcg,
        "aft": lcg - 3,
        "fore": lcg + 3,
    }


AT_P2 = {"A": "P2"}
AFT_FILLED = {"hold": "No.2 aft-P2", "stowage_factor": 1.3, "filled": "trimmed"}


@pytest.mark.parametrize(
    ("placing", "cargo", "weight", "reason"),
    [
        # 7.9 t/m² of cargo and 7.1 of steel are too much together, but not on two sides of a bulkhead.
        (AT_P2, [bulk("No.2 P2-fore", 3700)], steel(1100, 90), "tank top"),
        (AT_P2, [bulk("No.2 P2-fore", 3700)], steel(1100, 72), None),
        (AT_P2, [AFT_FILLED], steel(100, 72), "Room"),
        (AT_P2, [AFT_FILLED], steel(100, 90), None),
        # The pontoons bear 3 t/m² on 910 m².
        ({}, [bulk("No.2 tween", 2800)], None, "deck of No.2 tween"),
        ({}, [bulk("No.2 tween", 2600), bulk("No.2 lower", 2500)], None, None),
        ({}, [bulk("No.2 lower", 2500)], steel(500, 80, vcg=8), "deck of No.2 tween"),
        (AT_P2, [bulk("No.2 P2-fore", 2000, 0.6)], None, "a part of No.2"),
        (AT_P2, [bulk("No.2 aft-P2", 4100, 1.1), bulk("No.2 P2-fore", 4100, 1.1)], None, "No.2, if flooded"),
    ],
)
def test_local_limits_go_by_the_compartment(ship, sheet, placing, cargo, weight, reason):
    values, result = tried(ship, sheet, placing, [*cargo, bulk("No.1", 3000), bulk("No.3", 3500)], weight)
    assert (values["out_loading_verdict"] == "PASS") == (result.verdict == Verdict.PASS) == (reason is None)
    assert (reason or "") in (values["out_loading_reasons"] or "")
    assert values["departure_kg"] == approx(result.total_weight.vcg, abs=0.001)


@pytest.mark.parametrize(
    ("entries", "reasons"),
    [
        ({"in_bulkhead_1": "P9"}, ["not valid"]),
        (
            {"in_bulkhead_1": "P1", "in_mass_2": 2600},
            ["another bulkhead is at this position", "make no such compartment", "more than fits"],
        ),
        (
            {"hold_1_filling": BULK, "in_mass_1": 100, "hold_2_4_filling": BULK, "in_mass_2_4": 100},
            ["the whole hold is loaded too", "while a bulkhead stands"],
        ),
    ],
)
def test_what_the_placing_does_not_allow_is_at_fault(sheet, entries, reasons):
    values = sheet.with_entries(entries)
    assert not values["out_loading_verdict"].startswith("PASS")
    assert [each for each in reasons if each not in values["out_loading_reasons"]] == []


def test_a_choice_among_more_values_than_excel_takes_is_split():
    first = ",".join(map(str, range(254)))
    assert chosen("A1", list(map(str, range(256)))) == f"IF(A1>254,CHOOSE(A1-254,254,255),CHOOSE(A1,{first}))"
