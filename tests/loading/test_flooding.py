"""Flooded conditions, through the commands."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import fsolve
from support.barge import VENT, barge, bonjean
from support.files import condition, edit, weights

from manualgen import load_ship
from manualgen.loading.flooded import flooded as flooded_cases
from manualgen.loading.full_assessment import assess
from manualgen.ship.condition import Condition


def flooded(ship, text, hold, status=0):
    return condition(ship, text, status=status, options=("--flood", hold))


@pytest.mark.parametrize(
    ("load", "permeability"),
    [
        (weights((1025, 50, 5, "aft = 0", "fore = 100")), 0.95),
        ('cargo = [{ hold = "Mid", mass = 1025, stowage_factor = 0.4, grain = false }]', 0.9),
    ],
)
def test_a_box_flooded_amidships(tmp_path, load, permeability):
    found = flooded(barge(tmp_path), load, "Mid")
    draft = 2.5 * 100 / (100 - 20 * permeability)
    gm, bm = draft / 2 + 400 / (12 * draft) - found["kg"], 400 / (12 * draft)
    assert (found["draft_aft"], found["draft_fore"], found["gm"]) == approx((draft, draft, gm), rel=1e-4)
    assert found["openings"][0]["above_water"] == approx(14 - draft, abs=1e-3)
    heel = math.radians(10)
    assert dict(found["gz"])[10] == approx(math.sin(heel) * (gm + bm * math.tan(heel) ** 2 / 2), abs=6e-4)


def test_flooded_bending_of_a_box(tmp_path):
    found = flooded(barge(tmp_path), weights((1025, 50, 5, "aft = 0", "fore = 100")), "Mid")
    middle = min(found["strength"], key=lambda point: abs(point["x"] - 50))
    assert middle["bending"] == approx(9.81 * 5125 * (12.5 - (1200 + 0.05 * 50) / 81), rel=0.005)


def test_an_end_hold_trims_her(tmp_path):
    found, x = (
        flooded(barge(tmp_path), weights((2050, 50, 5, "aft = 0", "fore = 100")), "Fore"),
        np.arange(0.005, 100, 0.01),
    )
    breadth = np.where((x > 60) & (x < 90), 1.0, 20.0)

    def out_of_balance(ends):
        slope = (ends[1] - ends[0]) / 100
        draft = ends[0] + slope * x
        volume = 0.01 * breadth * draft
        return volume.sum() - 6000, volume @ (x - 50 + slope * (draft / 2 - 5))

    assert (found["draft_aft"], found["draft_fore"]) == approx(fsolve(out_of_balance, [3, 4]), rel=1e-4)


def test_a_low_opening_ends_the_range_unless_it_is_weathertight(tmp_path):
    opening, load = (
        '[[openings]]\nname = "Door"\nx = 50\ny = 10\nz = 6\n',
        weights((2050, 50, 5, "aft = 0", "fore = 100")),
    )
    found = flooded(barge(tmp_path, more=opening), load, "Mid", status=1)["criteria"]["range"]
    assert found["attained"] == approx(math.degrees(math.atan((6 - 300 / 81) / 10)), abs=0.02)
    assert flooded(barge(tmp_path, more=VENT + opening + "weathertight = true"), load, "Mid")["passed"]


def test_a_ship_that_sinks_fails(tmp_path):
    found = flooded(barge(tmp_path), weights((12_000, 50, 3, "aft = 0", "fore = 100")), "Fore", status=1)
    assert found["criteria"]["afloat"]["passed"] is False
    assert found["draft"] is None


def test_an_unknown_hold_is_named(tmp_path):
    assert 'no hold "Mud"' in flooded(barge(tmp_path), weights((100, 50, 3)), "Mud", status=2)


def test_without_a_lightship_distribution_only_stability_is_found(tmp_path):
    edit(barge(tmp_path) / "ship.toml", 'lightship_distribution = "light.csv"', "")
    ship = load_ship(tmp_path)
    (case,) = flooded_cases(ship, [assess(ship, "lightship", Condition())], "Mid")
    assert case.girder is None
    assert case.verdict == "incomplete"
    assert case.draft_aft == approx(200 / 81, rel=1e-4)


def test_bonjean_curves_that_end_too_low_leave_it_incomplete(tmp_path):
    edit(barge(tmp_path) / "ship.toml", "[tables]", '[tables]\nbonjean = "bonjean.csv"')
    (tmp_path / "bonjean.csv").write_text(bonjean(top=3))
    found = flooded(tmp_path, weights((1025, 50, 5, "aft = 0", "fore = 100")), "Mid", status=1)
    assert (found["verdict"], "Bonjean" in found["unchecked"][0]["reason"]) == ("incomplete", True)
