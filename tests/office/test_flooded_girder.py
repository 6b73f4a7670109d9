"""The workbook's shear and bending with each hold flooded (UR S17), against `loading.flooded_strength`."""

import random

import pytest
from pytest import approx
from support.box import write_csv
from support.bulker import HOLDS, bulker, write_limits
from support.failing_loadings import RANGES
from support.files import edit
from support.flooded_loadings import KINDS, LOADS, seeded_loading, true_percents
from support.spreadsheet import Spreadsheet
from support.weights import WET_HOLD

from manualgen import load_ship
from manualgen.inputs.toml_file import validated
from manualgen.office.workbook import office_book
from manualgen.render.text.wording import wording
from manualgen.ship.condition import Condition

NOT_GIVEN = ("hull", "openings", "hold_mass", "operation", "windage", "min_gm")
FEW_ROWS = RANGES.format(4, 8, 2, 4, 11.5)
BENDING = "Bending moment with a hold flooded"


def without_hull(folder, cases=("sea", "flooded"), holds=""):
    """A bulk carrier with tables and Bonjean curves. `holds` replace those that have a shape."""
    bulker(folder, (*NOT_GIVEN, "holds") if holds else NOT_GIVEN, (holds or WET_HOLD) + FEW_ROWS)
    write_csv(folder / "bonjean.csv", ["x", "0", "7", "14"], [(x, 0, 182, 364) for x in (0, 80, 160)])
    edit(folder / "ship.toml", "[tables]\n", '[tables]\nbonjean = "bonjean.csv"\n')
    write_limits(folder, cases, bending=1_400_000)
    return folder


def tabulated_holds(folder):
    """The same holds, as approved tables."""
    holds = ""
    for name, (aft, fore) in HOLDS.items():
        rows = [(level, 26 * (fore - aft) * (level - 1), (level + 1) / 2, 0) for level in range(1, 15)]
        write_csv(folder / f"{name}.csv", ["level", "volume", "vcg", "heeling_moment"], rows)
        keys = f'table = "{name}.csv", includes_1_12 = false, aft = {aft}, fore = {fore}'
        holds += f'[[holds]]\nname = "{name}"\napproved = {{ {keys} }}\n'
    return holds


def opened(folder):
    (folder / "conditions").mkdir()
    (folder / "conditions/empty.toml").write_text('title = "Empty"', encoding="utf-8")
    (folder / "office.xlsx").write_bytes(office_book(load_ship(folder), wording(), "empty").to_bytes())
    return Spreadsheet(folder / "office.xlsx")


def stowed(masses, stowage_factor=0.6):
    entries = {"departure_kind": "At sea"}
    for number, mass in enumerate(masses, 1):
        entries[f"hold_{number}_filling"] = "Bulk cargo, not grain"
        entries |= {f"hold_{number}_stowage_factor": stowage_factor, f"in_mass_{number}": mass}
    return entries


def true_bending(ship, masses, stowage_factor=0.6, **keys):
    cargo = [
        {"hold": hold, "mass": mass, "stowage_factor": stowage_factor, "grain": False, **keys}
        for hold, mass in zip(HOLDS, masses)
    ]
    condition = validated(Condition, {"cargo": cargo}, ship.file, ship.context)
    return max(true_percents(ship, condition)["bending"].values())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return without_hull(tmp_path_factory.mktemp("ship"))


@pytest.fixture(scope="module")
def ship(folder):
    return load_ship(folder)


@pytest.fixture(scope="module")
def book(folder):
    return opened(folder)


def test_seeded_loadings_agree_and_name_the_hold(ship, book):
    rng = random.Random(1)
    for kind in 2 * KINDS:
        entries, condition = seeded_loading(ship, rng, kind)
        sheet, truth = book.with_entries(entries), true_percents(ship, condition)
        for load in LOADS:
            worst = max(truth[load].values())
            assert -0.5 < sheet[f"out_flooded_{load}_percent"] - worst < 2, (kind, load)
            assert truth[load][sheet[f"out_flooded_{load}_hold"]] == approx(worst, abs=1)
            assert worst <= 100 or sheet["out_loading_verdict"] == "FAIL"


def test_there_is_no_pass_just_under_the_limit_and_none_is_asked_for_in_harbour(ship, book):
    at_3000, at_4000 = (true_bending(ship, (3000, mass, 3000)) for mass in (3000, 4000))

    def loaded_to(percent):
        """The bending rises nearly in a straight line with the cargo amidships, so one correction is enough."""
        per_point = 1000 / (at_4000 - at_3000)
        mass = 3000 + (percent - at_3000) * per_point
        return stowed((3000, mass + (percent - true_bending(ship, (3000, mass, 3000))) * per_point, 3000))

    sound, close, over = (book.with_entries(loaded_to(each)) for each in (98.5, 99.75, 101))
    assert sound["out_loading_verdict"] == "PASS"
    assert close["out_loading_verdict"].startswith("No verdict") and BENDING in close["out_loading_reasons"]
    assert (over["out_loading_verdict"], over["out_loading_reasons"].strip()) == (
        "FAIL",
        f"Not met: {BENDING}.",
    )
    in_harbour = book.with_entries(loaded_to(101) | {"departure_kind": "In harbour"})
    assert BENDING not in (in_harbour["out_loading_reasons"] or "")
    later = book.with_entries(
        loaded_to(98.5) | {"hold_2_arrival": loaded_to(101)["in_mass_2"], "arrival_kind": "At sea"}
    )
    assert (later["out_loading_verdict"], later["arrival_verdict"]) == ("PASS", "FAIL")


def test_a_permeability_helps_only_the_cargo_that_it_was_typed_for(ship, book):
    masses = (4000, 6000, 4000)

    def bending(permeability, typed_for):
        entries = stowed(masses, 1.3)
        for number in (1, 2, 3):
            entries |= {
                f"hold_{number}_permeability": permeability,
                f"hold_{number}_permeability_for": typed_for,
            }
        return book.with_entries(entries)["out_flooded_bending_percent"]

    assert bending(0.4, 1.3) == approx(true_bending(ship, masses, 1.3, permeability=0.4), abs=0.3)
    assert bending(0.4, 1.1) == approx(true_bending(ship, masses, 1.3), abs=0.3)
    assert bending(0.9, 1.1) == approx(true_bending(ship, masses, 1.3, permeability=0.9), abs=0.3)
    wrong = book.with_entries(stowed((3000, 3000, 3000)) | {"hold_2_permeability": 40})
    assert wrong["out_loading_verdict"].startswith("No verdict") and "No.2" in wrong["out_loading_reasons"]


def test_a_ship_that_sinks_has_no_figure(book):
    sheet = book.with_entries(stowed((20000, 20000, 0), 0.4))
    assert sheet["out_flooded_bending_percent"] == "–"


def test_holds_with_only_tables_are_flooded_too(ship, tmp_path):
    sheet = opened(without_hull(tmp_path, holds=tabulated_holds(tmp_path))).with_entries(
        stowed((5000, 2000, 3000))
    )
    assert sheet["out_flooded_bending_percent"] == approx(true_bending(ship, (5000, 2000, 3000)), abs=0.3)


def test_a_ship_with_a_hull_and_no_flooded_limits_has_no_pass_at_sea(tmp_path):
    bulker(tmp_path, NOT_GIVEN[2:], "[ranges]\nkg = [5, 7]\ndraft = [5, 6, 7]\ntrim = [0]")
    write_limits(tmp_path, ("sea",))
    sheet = opened(tmp_path).with_entries(stowed((4500, 5000, 4500)))
    assert sheet["out_loading_verdict"].startswith("No verdict")
    assert "With a hold flooded: No permissible shear and bending" in sheet["out_loading_reasons"]
