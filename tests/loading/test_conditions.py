import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq
from support.box import Box
from support.files import (
    BULK_CARRIER,
    COASTER,
    MULTIPURPOSE,
    SHARED,
    append,
    condition,
    copied,
    edit,
    example_ship,
    needs_shared,
    published,
    run,
    table,
    weights,
)

from manualgen import make_table

BOX = Box()
TAN25 = math.tan(math.radians(25))
HOLD = """[[holds]]
name = "H"
dimensions = [{ x = 40, breadth = 10, tank_top = 1, deck = 10 }, { x = 60, breadth = 10, tank_top = 1, deck = 10 }]
hatch = { aft = 40, fore = 60, breadth = 10, coaming_top = 11, end_beam_bottom = 9, side_girder_bottom = 9, cover_void = 0 }
"""


def tank(name, contents, outer, side="centre", inner=0):
    box = f"aft = 40, fore = 60, inner = {inner}, outer = {outer}, bottom = 0, top = 4"
    # All are amidships, so that no loading trims the ship; they may therefore overlap.
    keys = f'density = 1\nside = "{side}"\nbox = {{ {box} }}\nconfirmed = true'
    return f'[[tanks]]\nname = "{name}"\ncontents = "{contents}"\n{keys}\n'


def test_ccs_deadweight_table(tmp_path):
    ship = Box(180, 30, 15).write(tmp_path, step=5, more='[conventions]\nx_origin = "midship"')
    edit(
        ship / "ship.toml",
        f"mass = {Box(180, 30, 15).displacement(3)}, lcg = 90.0, vcg = 7.5",
        "mass = 10005.0, lcg = -9.0, vcg = 9.8",
    )
    edit(ship / "ship.toml", '"hydrostatics.csv"', '{ file = "hydrostatics.csv", x_origin = "ap" }')
    groups = (
        (1401.2, -53.515, 5.161, "fsm = 290.9"),
        (55.1, -81.5, 13.368),
        (700.6, 44.012, 11.303, "fsm = 541.3"),
        (35913.2, 8.631, 8.923),
    )
    found = condition(ship, weights(*groups))
    assert [found[key] for key in ("displacement", "kg", "kg_fluid", "lcg")] == approx(
        [48075.1, 9.036, 9.053, 3.563], abs=0.0007
    )


@needs_shared
@pytest.mark.parametrize("name", ["homogeneous-departure", "grain-arrival", "heavy-arrival"])
def test_sofia_meets_her_booklet(name):
    (booklet,) = (row for row in published("sofia-conditions.csv") if row["condition"] == name)
    found = condition(SHARED / "ships/sofia", name=name)
    for key, tolerance in (("draft_aft", 0.01), ("draft_fore", 0.01), ("gm", 0.0025)):
        assert found[key] == approx(booklet[key], abs=tolerance)
    for key in ("area_30", "area_40", "area_30_40"):
        assert found["criteria"][key]["attained"] == approx(booklet[key], abs=0.0025)
    if booklet["grain_heel"]:
        assert found["grain"]["heel"] == approx(booklet["grain_heel"], abs=0.025)
        assert found["grain"]["residual_area"] == approx(booklet["residual_area"], abs=0.0015)


def test_drafts_trim_and_list_of_a_box_in_fresh_water(tmp_path):
    found = condition(
        BOX.write(tmp_path), "water_density = 1.0\n" + weights((5900, 48, 5, "tcg = 0.5")), status=1
    )
    trim, tcg = 5900 * 2 / (20 * 100**3 / 12) * 100, 0.295
    assert (found["draft_aft"], found["draft_fore"]) == approx((5 + trim / 2, 5 - trim / 2), abs=1e-4)
    gm, bm = BOX.km(5) - 5, 400 / 60
    tangent = brentq(lambda t: t * (gm + bm * t * t / 2) - tcg, 0, 1)
    assert found["list"] == approx(math.degrees(math.atan(tangent)), abs=0.01)
    assert found["criteria"]["load_line"]["attained"] == approx(5 / 1.025, abs=0.001)


@given(
    st.integers(3000, 12000),
    st.floats(-0.3, 0.3).filter(lambda margin: abs(margin) > 0.002),
    st.sampled_from([0, 1500]),
)
def test_the_verdict_agrees_with_the_limit_tables(tmp_path_factory, mass, margin, moment):
    ship = BOX.write(
        tmp_path_factory.mktemp("box"),
        np.arange(3, 8.1, 0.5),
        step=4,
        flooding=38,
        tables='windage = "windage.csv"',
    )
    displacement = mass + 4100
    limit = table(ship, "kg-limits", displacement=displacement)[0]["max_kg"]
    if moment:
        limit = min(
            limit, table(ship, "grain-kg-limits", displacement=displacement, moment=moment)[0]["max_kg"]
        )
    vcg = ((limit + margin) * displacement - 4100 * 5) / mass
    found = condition(ship, weights((mass, 50, vcg, f"grain_moment = {moment}")), status=int(margin > 0))
    assert found["passed"] == all(each["passed"] for each in found["criteria"].values()) == (margin < 0)


FULL_HATCH = 20 * 1.5 * (5 - math.sqrt(3 / math.tan(math.radians(15))) / 3)


@pytest.mark.parametrize(
    ("keys", "mass", "vcg", "moment"),
    [
        ("mass = 800", 800, 3.5, 1.12 * 20 * 1000 * TAN25 / 12),
        ("ullage = 5", 800, 3.5, 1.12 * 20 * 1000 * TAN25 / 12),
        ("mass = 800, secured = true", 800, 3.5, 0),
        ("mass = 800, grain = false", 800, 3.5, 0),
        ('filled = "trimmed"', 1600, 6, FULL_HATCH),
        ('filled = "trimmed", allow_for_voids = true', 1600, 5.925, 1.06 * FULL_HATCH),
        ("mass = 1600", 1600, 6, FULL_HATCH),
    ],
)
def test_each_kind_of_filling_has_its_mass_centre_and_factor(tmp_path, keys, mass, vcg, moment):
    found = condition(
        BOX.write(tmp_path, step=4, more=HOLD), f'cargo = [{{ hold = "H", stowage_factor = 1.25, {keys} }}]'
    )
    (item,) = found["items"]
    assert (item["mass"], item["vcg"], item["grain_moment"]) == approx((mass, vcg, moment / 1.25), abs=0.001)


@pytest.mark.parametrize(
    ("filling", "moment"),
    [
        ('{ tank = "B", percent = 97.9 }', 20 * 16**3 / 12),
        ('{ tank = "B", percent = 98 }', 0),
        ('{ tank = "B", percent = 100, varies = true }', 20 * 16**3 / 12),
        ('{ tank = "F", percent = 100 }, { tank = "G", percent = 100 }', 2 * 20 * 6**3 / 12),
        ('{ tank = "F", percent = 100 }, { tank = "G", percent = 50 }', 2 * 20 * 6**3 / 12 + 20 * 7**3 / 12),
        ('{ tank = "B", percent = 0, varies = true }, { tank = "Small", percent = 50 }', 20 * 16**3 / 12),
        ('{ tank = "Small", percent = 50 }', 0),
    ],
)
def test_free_surfaces(tmp_path, filling, moment):
    tanks = (
        tank("B", "ballast", 8)
        + tank("F", "fuel", 9, "both", 3)
        + tank("G", "fuel", 3.5)
        + tank("Small", "diesel", 1)
    )
    found = condition(
        BOX.write(tmp_path, step=4, more=tanks), f"tanks = [{filling}]\n" + weights((4000, 50, 2))
    )
    assert (found["kg_fluid"] - found["kg"]) * found["displacement"] == approx(moment, abs=0.01)


def test_a_tank_by_its_sounding_table(tmp_path):
    (tmp_path / "t.csv").write_text(
        "sounding,volume,lcg,vcg,inertia\n0,0,50,0,900\n2,200,50,1,1100\n4,400,50,2,1000\n"
    )
    more = '[[tanks]]\nname = "T"\ncontents = "ballast"\ntable = "t.csv"\naft = 45\nfore = 55'
    (item,) = condition(BOX.write(tmp_path, step=4, more=more), 'tanks = [{ tank = "T", mass = 102.5 }]')[
        "items"
    ]
    assert (item["vcg"], item["fsm"]) == approx((0.5, 1025))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('cargo = [{ hold = "H", stowage_factor = 1.25, mass = 1700 }]', "overfilled by 100.0 t"),
        ('tanks = [{ tank = "B", percent = 110 }]', "overfilled by 128.0 t"),
        ('cargo = [{ hold = "H", stowage_factor = 1.25, filled = "untrimmed" }]', "not specially suitable"),
        ('cargo = [{ hold = "J", stowage_factor = 1.25, mass = 1 }]', 'no hold "J"'),
        ('tanks = [{ tank = "B", percent = 10 }, { tank = "B", mass = 1 }]', "loaded twice"),
        (
            'cargo = [{ hold = "H", stowage_factor = 1.25, ullage = 0, secured = true }]',
            "voids under the deck",
        ),
        (weights((16000, 50, 5)), "625.0 t outside"),
    ],
)
def test_an_impossible_condition_is_an_error_that_says_by_how_much(tmp_path, text, message):
    error = condition(BOX.write(tmp_path, step=10, more=HOLD + tank("B", "ballast", 8)), text, status=2)
    assert message in error
    assert "trial.toml" in error


def test_overloading_fails_and_lightship_has_no_verdict(tmp_path):
    ship = BOX.write(tmp_path, step=4)
    found = condition(ship, weights((12400, 50, 3)), status=1)
    assert [name for name, each in found["criteria"].items() if not each["passed"]] == ["load_line"]
    assert "THIS CONDITION FAILS" in run("condition", ship, "trial", status=1).stdout
    assert condition(ship, 'title = "Empty"')["passed"] is None


def test_a_hold_and_its_double_bottom_count_together(tmp_path):
    settings = '[hold_mass]\nrule = "csr"\nnotation = "BC-C"\nmulti_port = true\n'
    ship = BOX.write(
        tmp_path, step=4, more=settings + HOLD + "homogeneous_mass = 1500\n" + tank("B", "ballast", 8)
    )
    load = 'cargo = [{ hold = "H", stowage_factor = 0.5, mass = 1400, grain = false }]\ntanks = [{ tank = "B", percent = 100 }]'
    check = condition(ship, load, status=1)["criteria"]["hold_mass_max H"]
    assert (check["attained"], check["required"]) == approx(
        (1400 + 320, math.floor(2000 - 205 * (0.67 * 8 - 6780 / 2050)))
    )


@pytest.mark.filterwarnings("ignore:Not covered")
@pytest.mark.parametrize(
    ("example", "loadings"),
    [
        (
            BULK_CARRIER,
            "ballast heavy-ballast homogeneous homogeneous-heavy alternate-heavy alternate-light grain-1.50",
        ),
        (COASTER, "ballast homogeneous grain-1.50"),
        (MULTIPURPOSE, "ballast homogeneous grain-1.50 grain-parcels tween-deck timber containers-iced"),
    ],
    ids=["bulk-carrier", "coaster", "multipurpose"],
)
def test_every_seagoing_condition_of_the_examples_passes(example, loadings):
    ship = example_ship(example)
    verdicts = {row["condition"]: row["verdict"] for row in make_table(ship, "conditions").rows()}
    assert {f"{name}-{stage}" for name in loadings.split() for stage in ("departure", "arrival")} < set(
        verdicts
    )
    assert {name for name, verdict in verdicts.items() if verdict != "pass"} == {"lightship"}
    if example == BULK_CARRIER:
        assert make_table(ship, "flooding")["verdict"].tolist() == ["pass"] * 5 * (len(verdicts) - 1)


@pytest.mark.long
def test_standard_conditions_leave_a_hold_slack_and_can_be_written_out(tmp_path):
    ship = copied(BULK_CARRIER, tmp_path / "ship")
    append(ship / "ship.toml", "[grain]\nstowage_factors = [1.15]")
    generated = condition(ship, name="grain-1.15-departure")
    assert generated["draft"] == approx(10.5, abs=0.002)
    assert sum(item["grain_moment"] > 8000 for item in generated["items"]) == 1
    run("standard", ship)
    assert (ship / "conditions/grain-1.15-departure.toml").is_file()
    assert condition(ship, name="grain-1.15-departure") == generated


def test_a_full_hold_without_filled_values_is_not_free_of_moment(tmp_path):
    ship = BOX.write(tmp_path, step=4, more=HOLD.split("hatch")[0])
    found = condition(ship, 'cargo = [{ hold = "H", stowage_factor = 1.25, ullage = 0 }]')
    assert found["grain"]["moment"] == approx(1.12 * 20 * 1000 * TAN25 / 12 / 1.25)


@pytest.mark.parametrize(
    ("text", "check"),
    [
        (weights((9000, 30, 3)), "deck_dry"),
        ('kind = "harbour"\n' + weights((9000, 50, 7, "tcg = 5")), "list"),
    ],
)
def test_a_deck_under_water_fails(tmp_path, text, check):
    assert not condition(BOX.write(tmp_path, step=4), text, status=1)["criteria"][check]["passed"]
