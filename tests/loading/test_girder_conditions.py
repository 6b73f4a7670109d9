"""Shear and bending of whole conditions, through the commands."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support.barge import VENT, barge
from support.files import SHARED, condition, edit, needs_shared, published, run, table, weights

from manualgen.loading.weight_curve import spread
from manualgen.rules import hull_girder

G = 9.81


def along(found, load, x):
    return np.interp(x, *np.array([(point["x"], point[load]) for point in found["strength"]]).T)


def test_a_box_sags_under_a_weight_amidships(tmp_path):
    found = condition(barge(tmp_path), weights((1000, 50, 3, "aft = 40", "fore = 60")))
    assert along(found, "shear", [20, 40, 60]) == approx(np.array([-200, -400, 400]) * G, rel=0.001)
    assert along(found, "bending", 50) == approx(-1000 * (100 - 20) / 8 * G, rel=0.001)
    assert found["criteria"]["bending"]["attained"] == approx(100 * 10_000 * G / 200_000, abs=0.1)


def test_a_trimmed_box_under_a_point_load(tmp_path):
    found, x = condition(barge(tmp_path), weights((500, 70, 3))), np.array([20, 50, 69.9, 85, 100])
    slope = 500 * 20 / (100**3 / 12)
    shear = 500 * (x > 70) - 5 * x - slope * (x * x / 2 - 50 * x)
    bending = 500 * np.maximum(x - 70, 0) - 2.5 * x * x - slope * (x**3 / 6 - 25 * x * x)
    assert along(found, "shear", x) == approx(G * shear, rel=0.005, abs=0.1)
    assert along(found, "bending", x) == approx(G * bending, rel=0.005, abs=1)


def test_harbour_limits_hold_only_in_harbour(tmp_path):
    load = weights((2500, 50, 3, "aft = 40", "fore = 60"))
    assert not condition(barge(tmp_path), load, status=1)["criteria"]["bending"]["passed"]
    assert condition(tmp_path, 'kind = "harbour"\n' + load)["criteria"]["bending"]["passed"]


@given(st.floats(20, 60))
def test_a_weight_keeps_its_lcg_and_is_never_negative(lcg):
    x = np.linspace(0, 100, 1001)
    mass, moment = spread(*(np.array([value]) for value in (7.0, lcg, 20.0, 60.0)), x)
    assert np.diff(mass).min() >= -1e-9
    assert (mass[199], mass[601], moment[-1]) == approx((0, 7, 7 * (100 - lcg)))


@needs_shared
def test_sofia_meets_her_published_shear_and_bending():
    limits = [row for row in table(SHARED / "ships/sofia", "strength-limits") if row["case"] == "sea"]
    for row in published("sofia-strength.csv"):
        found = condition(SHARED / "ships/sofia", name=row["condition"])
        for load, names in (
            ("shear", ("shear_positive", "shear_negative")),
            ("bending", ("hogging", "sagging")),
        ):
            least = min(
                abs(np.interp(row["x"], *zip(*((each["x"], each[name]) for each in limits))))
                for name in names
            )
            assert along(found, load, row["x"]) == approx(row[load], abs=0.049 * least)


def test_s11_check_value():
    waves = hull_girder.wave_loads(np.array([0.5]), 180, 30, 0.82)
    assert hull_girder.wave_coefficient(180) == approx(9.4355, abs=1e-4)
    assert (waves["hogging"][0], waves["sagging"][0]) == approx((1_428_884, -1_533_437), abs=1)


def with_sections(folder, more=""):
    section = "modulus = 3, inertia = 15, first_moment = 1.8, shell_thickness = 12"
    barge(folder, more=f"[strength]\n{more}\nsections = [{{ x = 0, {section} }}, {{ x = 100, {section} }}]")
    edit(folder / "ship.toml", 'strength_limits = "limits.csv"', "")
    return folder


@pytest.mark.parametrize(("case", "share"), [("sea", 1), ("harbour", 0.5), ("flooded", 0.8)])
def test_limits_from_section_data(tmp_path, case, share):
    (row,) = (
        row
        for row in table(with_sections(tmp_path), "strength-limits")
        if (row["case"], row["x"]) == (case, 40)
    )
    c = 10.75 - 2**1.5
    assert row["hogging"] == approx(175e3 * 3 - share * 0.19 * c * 100**2 * 20, abs=1)
    assert row["sagging"] == approx(-175e3 * 3 + share * 0.11 * c * 100**2 * 20 * 1.7, abs=1)
    assert row["shear_positive"] == approx(
        110 * 15e8 * 12 / 0.9e6 / 100 - share * 0.21 * c * 2000 * 1.7, abs=1
    )


@pytest.mark.parametrize(("more", "stress"), [("", 125), ("end_stress = 150", 150)])
def test_the_bending_stress_is_lower_toward_the_ends(tmp_path, more, stress):
    rows = table(with_sections(tmp_path, more), "strength-limits")
    (row,) = (row for row in rows if (row["case"], row["x"]) == ("sea", 10))
    wave = 0.25 * 0.19 * (10.75 - 2**1.5) * 100**2 * 20
    assert row["hogging"] == approx(stress * 1000 * 3 - wave, abs=1)


def test_s11_is_refused_for_a_csr_ship(tmp_path):
    refusal = run("table", with_sections(tmp_path, "csr = true"), "strength-limits", status=2)
    assert "Common Structural Rules" in refusal.stderr


def test_local_loads_and_drafts_are_checked(tmp_path):
    operation = "[operation]\nhatch_load = 2\nmin_draft_fore = 3\neye = { x = 10, z = 20 }\nobstructions = [{ x = 100, z = 12 }]"
    cargo = weights((250, 50, 11, 'on = "hatch"', "area = 100", "top = 11.5"))
    criteria, draft = (
        condition(barge(tmp_path, more=VENT + operation), cargo, status=1)["criteria"],
        4350 / 2050,
    )
    assert {name for name, each in criteria.items() if not each["passed"]} == {"hatch_load", "min_draft_fore"}
    assert criteria["sight_line"]["attained"] == approx(90 * (12 - draft) / 8, abs=0.01)


def test_loads_beyond_the_limits_given_are_still_checked(tmp_path):
    (barge(tmp_path) / "limits.csv").write_text(
        "case,x,hogging,sagging,shear_positive,shear_negative\nsea,50,900000,900000,9000,9000"
    )
    found = condition(tmp_path, weights((1400, 10, 3), (1400, 90, 3)), status=1)
    assert found["criteria"]["shear"]["attained"] == approx(100 * G * (1400 - 280) / 9000, abs=0.1)
    assert any("given only from" in warning for warning in found["warnings"])


def test_a_weight_in_a_hold_loads_its_tank_top(tmp_path):
    edit(barge(tmp_path) / "ship.toml", 'name = "Mid"', 'name = "Mid"\ntank_top_load = 4')
    found = condition(tmp_path, weights((1000, 50, 1, 'hold = "Mid"', "aft = 45", "fore = 55")), status=1)
    assert [each["attained"] for name, each in found["criteria"].items() if "tank_top" in name] == approx([5])
