"""A large bulk carrier's seagoing verdict includes each hold flooded."""

import pytest
from pytest import approx
from support.bulker import COAMING, LIGHTSHIP, LOADED, VENT, bulker, ore, write_limits
from support.files import append, condition, edit, run, table, weights

from manualgen import load_ship
from manualgen.loading.assessment import assess_intact

DEEP = ore(9000, 9000, 8000)


def failed(found):
    return [name for name, each in found["criteria"].items() if not each["passed"]]


def test_a_failure_with_one_hold_flooded_fails_the_condition_and_names_the_hold(tmp_path):
    low_vent = '[[openings]]\nname = "Low"\nx = 0\ny = 13\nz = 13\n'
    ship = bulker(tmp_path, more=low_vent)
    assert failed(condition(ship, LOADED, status=1)) == ["range No.3"]
    assert "Range of positive GZ, with No.3 flooded" in " ".join(
        run("condition", ship, "trial", status=1).stdout.split()
    )
    assert [row["verdict"] for row in table(ship, "flooding")] == ["pass", "pass", "fail"]
    assert table(ship, "conditions")[0]["verdict"] == "fail"
    assert condition(ship, 'kind = "harbour"\n' + LOADED)["verdict"] == "pass"


def test_flooded_strength_is_part_of_the_verdict(tmp_path):
    ship = bulker(tmp_path)
    limits = (ship / "limits.csv").read_text()
    (ship / "limits.csv").write_text(
        limits.replace("flooded,0,2500000,-2500000", "flooded,0,2500000,-5").replace(
            "flooded,160,2500000,-2500000", "flooded,160,2500000,-5"
        )
    )
    assert failed(condition(ship, LOADED, status=1)) == ["bending No.1", "bending No.2", "bending No.3"]


def test_an_intact_assessment_alone_is_no_pass(tmp_path):
    condition(bulker(tmp_path), LOADED)
    ship = load_ship(tmp_path)
    assert assess_intact(ship, "trial", ship.inputs.conditions["trial"].value).verdict == "incomplete"


def test_the_table_has_no_pass_without_flooded_limits(tmp_path):
    write_limits(bulker(tmp_path), cases=("sea",))
    condition(tmp_path, LOADED, status=1)
    assert {row["verdict"] for row in table(tmp_path, "flooding")} == {"incomplete"}
    assert "No permissible shear and bending" in run("table", tmp_path, "flooding").stderr


def test_the_other_holds_coamings_are_openings(tmp_path):
    found = condition(bulker(tmp_path), LOADED, options=["--flood", "No.2"])
    heights = {each["name"]: each["above_water"] for each in found["openings"]}
    assert not any("No.2" in name for name in heights)
    draft = found["draft_aft"] + (found["draft_fore"] - found["draft_aft"]) * 125 / 160
    assert heights["No.1 hatch coaming, fore end"] == approx(COAMING - draft, abs=0.002)


@pytest.mark.parametrize(
    ("pipe", "verdict"),
    [
        ("", "incomplete"),
        ("x = 5\nz = 19", "incomplete"),
        ("x = 155\nz = 19", "pass"),
        ("x = 159\nz = 14.01", "fail"),
    ],
)
def test_a_deck_under_water_needs_an_air_pipe_listed_there(tmp_path, pipe, verdict):
    more = pipe and f'[[openings]]\nname = "Pipe"\ny = 2\nweathertight = true\n{pipe}\n'
    found = condition(
        bulker(tmp_path, more=more), DEEP, status=int(verdict != "pass"), options=["--flood", "No.1"]
    )
    assert (found["draft_fore"] > 14.1, found["verdict"]) == (True, verdict)


def test_weathertight_openings_alone_do_not_bound_the_range(tmp_path):
    ship = bulker(tmp_path, ["openings"], VENT + "weathertight = true\n")
    assert "unprotected" in condition(ship, LOADED, status=1)["unchecked"][0]["reason"]


def test_a_hold_without_a_shape_is_named_as_not_flooded(tmp_path):
    ship = bulker(tmp_path, ["hold_mass"])
    append(ship / "ship.toml", '[[holds]]\nname = "No.4"\nvolume = 5000\nheight = 13')
    assert "No.4" in condition(ship, LOADED, status=1)["unchecked"][0]["reason"]


def test_a_ballast_hold_is_not_held_to_the_cargo_curves(tmp_path):
    ship = bulker(tmp_path, more='[[tanks]]\nname = "Wet hold"\ncontents = "ballast"\nhold = "No.2"\n')
    # Its 12,664 t of water is more than the 12,355 t of M_Full.
    found = condition(ship, 'tanks = [{ tank = "Wet hold", percent = 100 }]')
    assert found["displacement"] == approx(LIGHTSHIP + 1.025 * (35 * 26 * 13 + 25 * 14 * 1.5))
    assert [name for name in found["criteria"] if name.startswith("hold_mass_max")] == [
        "hold_mass_max No.1",
        "hold_mass_max No.3",
    ]
    assert "hold_mass_max No.2" in failed(
        condition(ship, 'tanks = [{ tank = "Wet hold", percent = 97.9 }]', status=1)
    )


@pytest.mark.parametrize(
    ("name", "lcg", "failures"),
    [
        ("ballast-departure", 78, []),
        ("ballast-departure", 80.5, ["ballast_stern_trim"]),
        ("ballast-arrival", 69, ["ballast_trim"]),
        ("heavy-ballast-departure", 78, ["ballast_propeller"]),
        ("my-own-ballast", 80.5, []),
    ],
)
def test_the_design_ballast_conditions_have_limits_of_trim_and_immersion(tmp_path, name, lcg, failures):
    # She floats at 5.8 m, and trims 0.225 m for each metre of this LCG. Her propeller's top is at 5.7 m.
    ship = bulker(
        tmp_path,
        ["operation", "windage", "min_gm"],
        "[operation]\npropeller = { diameter = 5.6, shaft_height = 2.9, least_immersion = 50 }\n",
    )
    edit(ship / "ship.toml", 'kind = "bulk_carrier"', 'kind = "other"')
    # Half of it is at each end, clear of the holds.
    water = weights((6396, lcg - 60, 3), (6396, lcg + 60, 3))
    assert failed(condition(ship, water, name=name, status=int(bool(failures)))) == failures


def test_a_high_door_is_no_air_pipe_and_a_wet_deck_needs_every_hatch(tmp_path):
    door = '[[openings]]\nname = "Door"\nx = 158\ny = 2\nz = 22\nweathertight = true\n'
    text = (bulker(tmp_path, more=door) / "ship.toml").read_text()
    (tmp_path / "ship.toml").write_text(text.replace("hatch = { aft = 40", "# hatch = { aft = 40"))
    reasons = [
        each["reason"]
        for each in condition(tmp_path, DEEP, status=1, options=["--flood", "No.1"])["unchecked"]
    ]
    assert ["no air pipe" in reasons[0], reasons[1].endswith("could be checked: No.3.")] == [True, True]
