"""Slack ballast holds, design ballast, ships of doubtful kind, and hold limits that rest on a doubtful input."""

import pytest
from support.bulker import LIGHTSHIP, LOADED, bulker, ore
from support.files import append, condition, edit, run, weights
from support.weights import WET_HOLD

from manualgen import assess, load_ship
from manualgen.limits.girder_limits import s11_refusal

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def failed(criteria):
    return [name for name, each in criteria.items() if not each["passed"]]


@pytest.mark.parametrize(
    ("kind", "percent", "fails"),
    [("sea", 0, False), ("sea", 5, True), ("sea", 97.9, True), ("sea", 98, False), ("harbour", 50, False)],
)
def test_a_ballast_hold_is_full_or_empty_at_sea(tmp_path, kind, percent, fails):
    ship = load_ship(bulker(tmp_path, ["hull", "openings"], WET_HOLD))
    found = assess(ship, {"kind": kind, "tanks": [{"tank": "Wet", "percent": percent}]})
    assert ("ballast_hold_full No.3" in failed(found.criteria)) == fails


BY_THE_HEAD = weights((6396, 20.5, 3), (6396, 140.5, 3))


@pytest.mark.parametrize(
    ("name", "key", "failures"),
    [
        ("any", 'design_ballast = "normal"', ["ballast_stern_trim"]),
        ("ballast-departure", "design_ballast = false", []),
        ("heavy-ballast-departure", 'design_ballast = "normal"', ["ballast_stern_trim"]),
    ],
)
def test_design_ballast_follows_its_key(tmp_path, name, key, failures):
    ship = bulker(tmp_path, particulars='kind = "other"\n')
    found = condition(ship, f"{key}\n{BY_THE_HEAD}", name, status=int(bool(failures)))
    assert failed(found["criteria"]) == failures
    assert "ballast_draft_fore" not in found["criteria"]


def test_the_steps_of_an_exchange_are_no_design_conditions_and_keep_the_ballast_hold_full(tmp_path):
    tank = '[[tanks]]\nname = "Aft"\ncontents = "ballast"\nbox = { aft = 0, fore = 20, outer = 5, bottom = 0, top = 5 }\n'
    ship = bulker(tmp_path, more=tank + WET_HOLD.replace("No.3", "No.2"), particulars='kind = "other"\n')
    full = 'tanks = [{ tank = "Aft", percent = 100 }, { tank = "Wet", percent = 98 }]'
    assert condition(ship, f'design_ballast = "heavy"\n{full}')["trim"] > 0
    (ship / "sequences").mkdir()
    (ship / "sequences/swap.toml").write_text('kind = "exchange"\nstart = "trial"\npump_rate = 500')
    run("sequence", ship, "swap")
    emptied = condition(ship, name="swap@1")
    assert emptied["trim"] < 0 and emptied["criteria"]["ballast_hold_full No.2"]["passed"]


@pytest.mark.parametrize(
    ("particulars", "is_held"),
    [
        ('type = "Handysize"', True),
        ('type = "Dry cargo ship"', True),
        ('type = "Handysize"\nkind = "other"', False),
        ('type = "Ro-ro"', False),
    ],
)
def test_a_large_ship_whose_type_is_not_understood_is_a_bulk_carrier(tmp_path, particulars, is_held):
    found = condition(bulker(tmp_path, ["hold_mass"], particulars=particulars + "\n"), LOADED)
    assert ("flooded_gm No.1" in found["criteria"]) == is_held
    assert ("flooded_hold_mass" in found["limits_not_given"]) == is_held
    assert any('give "kind"' in each for each in found["warnings"]) == is_held


@pytest.mark.parametrize(
    ("scantling", "mass", "verdict"),
    [("", 7500, "pass"), ("", 7700, "incomplete"), ("scantling_draft = 11.2", 7700, "pass")],
)
def test_a_mass_that_a_deeper_scantling_draft_would_forbid_gets_no_pass(tmp_path, scantling, mass, verdict):
    bulker(tmp_path, particulars='kind = "other"\n')
    edit(tmp_path / "ship.toml", "multi_port = true", "heavy_ballast_draft = 8")
    edit(tmp_path / "ship.toml", "[tables]", scantling + "\n[tables]")
    # At 6.4 m, No.2 may have 12,355 t less 933 t for each metre to T: 7,877 t at 11.2 m. 3 % deeper takes 317 t.
    rest = (1.025 * 160 * 26 * 6.4 - LIGHTSHIP - mass) / 2
    ends = weights((rest, 20, 3), (rest, 140 - 2.5 * mass / rest, 3))
    found = condition(tmp_path, ore(0, mass) + ends, status=int(verdict != "pass"))
    assert found["verdict"] == verdict
    assert any("scantling_draft" in each["reason"] for each in found["unchecked"]) == (verdict != "pass")


@pytest.mark.parametrize(("given", "verdict"), [(9, "incomplete"), (6.8, "fail")])
def test_a_minimum_that_rests_on_a_ballast_draft_out_of_reach_gets_no_pass(tmp_path, given, verdict):
    bulker(tmp_path, particulars='kind = "other"\n')
    edit(tmp_path / "ship.toml", "multi_port = true", f"heavy_ballast_draft = {given}")
    # Full, it sinks her from 2.8 to 6.8 m. The ore sinks her to 7.5 m, with No.2 empty.
    append(
        tmp_path / "ship.toml",
        '[[tanks]]\nname = "All"\ncontents = "ballast"\nbox = { aft = 0, fore = 160, outer = 13, bottom = 0, top = 4 }',
    )
    found = condition(tmp_path, ore(5000, 0, 5800) + weights((4600, 20, 3), (4600, 140, 3)), status=1)
    assert found["verdict"] == verdict
    assert any("heavy_ballast_draft" in each["reason"] for each in found["unchecked"]) == (given == 9)


def test_a_hold_with_ore_needs_the_flooded_limit_that_others_have(tmp_path):
    edit(bulker(tmp_path) / "ship.toml", "tank_top_load = 14", "tank_top_load = 14\nflooded_max_mass = 9000")
    assert "No.2, No.3" in condition(tmp_path, LOADED, status=1)["unchecked"][0]["reason"]
    condition(tmp_path, LOADED.replace("0.5", "1.2"))


@pytest.mark.parametrize(
    ("particulars", "is_refused"), [('type = "Handysize"', True), ("", True), ('type = "Tanker"', False)]
)
def test_such_a_ship_is_taken_as_built_to_the_common_structural_rules(tmp_path, particulars, is_refused):
    section = "modulus = 20, inertia = 150, first_moment = 10, shell_thickness = 20"
    strength = f"[strength]\nsections = [{{ x = 0, {section} }}, {{ x = 160, {section} }}]\n"
    ship = load_ship(bulker(tmp_path, ["hold_mass", "strength_limits"], strength, particulars + "\n"))
    assert ("Common Structural Rules" in s11_refusal(ship)) == is_refused
