"""The workbook judges the other weights, and a ballast hold, as `condition` does."""

import pytest
from pytest import approx
from support.files import append
from support.spreadsheet import calculated
from support.weights import CASES, IN_HOLD, LOADED, STOWAGE, loading, ship_for_weights, weight

from manualgen import assess, load_ship
from manualgen.office.workbook import office_book
from manualgen.render.text.wording import wording

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
COILS = [weight("Coils", 3500, IN_HOLD)]


def entries(weights, in_second=5000):
    found = {}
    for number, mass in enumerate((LOADED | {"No.2": in_second}).values(), 1):
        found[f"hold_{number}_filling"], found[f"hold_{number}_ullage"] = "Bulk cargo, not grain", None
        found[f"hold_{number}_stowage_factor"], found[f"in_mass_{number}"] = STOWAGE, mass
    for number, given in enumerate(weights, 1):
        cells = dict(given)
        cells["departure"] = cells.pop("mass")
        way = {True: "Grain", False: "Packed"}.get(cells.pop("grain", None))
        cells["on"] = "Stores" if cells.pop("stores", False) else cells.get("on", "").title() or way
        found |= {f"weight_{number}_{key}": value for key, value in cells.items()}
    return found


def wet(percent, place="At sea"):
    return entries([]) | {
        "in_mass_3": 0,
        "tank_1_unit": "%",
        "tank_1_departure": percent,
        "departure_kind": place,
    }


TRIALS = {name: entries(*case[:2]) for name, case in CASES.items()} | {
    "spread": entries(COILS, 0),
    "slack": wet(50),
    "slack in harbour": wet(50, "In harbour"),
    "full": wet(98),
    # At 5.17 m No.2 may have 10,176 t, and 210 t less if her scantling draft is 3 % deeper.
    "near its curve": entries([], 0)
    | {"in_mass_1": 0, "in_mass_2": 10100, "in_mass_3": 0, "hold_2_stowage_factor": 1},
}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    folder = ship_for_weights(tmp_path_factory.mktemp("ship"))
    # Limit tables for all drafts would take most of this file's time.
    append(folder / "ship.toml", "[ranges]\nkg = [5, 6, 7, 8]\ndraft = [4.5, 5.5, 6.5, 7.5]")
    return load_ship(folder)


@pytest.fixture(scope="module")
def sheets(ship, tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    (folder / "office.xlsx").write_bytes(office_book(ship, wording()).to_bytes())
    return dict(zip(TRIALS, calculated(folder / "office.xlsx", list(TRIALS.values()))))


@pytest.mark.parametrize("case", CASES)
def test_the_verdict_and_its_reason(sheets, case):
    *_, verdict, words = CASES[case]
    sheet = sheets[case]
    reasons = sheet["out_loading_reasons"] or ""
    assert sheet["out_loading_verdict"].startswith(
        {"pass": "PASS", "fail": "FAIL"}.get(verdict, "No verdict")
    ), reasons
    assert words in reasons


def test_a_weight_in_a_hold_is_spread_over_it(ship, sheets):
    criteria = assess(ship, loading(COILS, 0)).criteria
    for load in ("shear", "bending"):
        assert sheets["spread"][f"out_{load}_percent"] == approx(criteria[load]["attained"], abs=0.1)


def test_a_slack_ballast_hold_fails_at_sea(sheets):
    assert sheets["slack"]["out_loading_verdict"] == "FAIL"
    named = [
        name for name, sheet in sheets.items() if "Ballast hold No.3" in (sheet["out_loading_reasons"] or "")
    ]
    assert named == ["slack"]


def test_a_mass_that_a_deeper_scantling_draft_would_forbid_gets_no_pass(sheets):
    assert "scantling_draft" in sheets["near its curve"]["out_loading_reasons"]
    assert [sheets[name]["check_2_sea"] for name in ("near its curve", "bagged")] == ["INCOMPLETE", "PASS"]
