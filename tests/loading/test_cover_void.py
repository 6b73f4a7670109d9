"""Without the void in its hatch cover a hold has no filled moment, and nothing that rests on one passes.

The hold is a box of 20 x 10 m from 1 m up to the coaming top at 11 m, all of it hatchway.
"""

import json
import math

import pytest
from pytest import approx
from support.box import Box
from support.files import append, condition, edit, run, table, verify, weights
from support.voyages import box_ship, planned

TAN15, TAN25 = (math.tan(math.radians(angle)) for angle in (15, 25))
SECTION = "breadth = 10, tank_top = 1, deck = 10"
# With no void in the cover, 1.5 m2 of void makes a triangle. No void can give more than a surface from side to side.
LEAST = 20 * 1.5 * (5 - math.sqrt(3 / TAN15) / 3)
MOST = 20 * 10**3 * TAN15 / 12


def hold(name, aft, cover=""):
    return (
        f'[[holds]]\nname = "{name}"\ndimensions = [{{ x = {aft}, {SECTION} }}, {{ x = {aft + 20}, {SECTION} }}]\n'
        f"hatch = {{ aft = {aft}, fore = {aft + 20}, breadth = 10, coaming_top = 11, end_beam_bottom = 9, "
        f"side_girder_bottom = 9{cover} }}\n"
    )


@pytest.fixture
def ship(tmp_path):
    more = "[ranges]\nkg = [4, 6, 8]\n" + hold("Open", 30) + hold("Given", 50, ", cover_void = 0")
    return Box().write(tmp_path / "box", step=4, more=more)


def cargo(keys, name="Open"):
    return weights((4000, 50, 3)) + f'cargo = [{{ hold = "{name}", stowage_factor = 1.25, {keys} }}]\n'


def test_the_table_has_the_volume_and_no_moment(ship):
    lacking, given = table(ship, "filled-holds")
    assert (lacking["volume"], lacking["vcg"], lacking["heeling_moment"]) == (2000, 6, None)
    assert given["heeling_moment"] == approx(LEAST, abs=0.1)
    assert 'not given: Open. Give "cover_void"' in run("table", ship, "filled-holds").stderr
    assert table(ship, "hold-volumes", level=6)[0]["heeling_moment"] == approx(20_000 * TAN25 / 12, abs=0.1)


@pytest.mark.parametrize("keys", ['filled = "trimmed"', "mass = 1590", "ullage = 0.6"])
def test_a_filled_or_nearly_full_hold_is_incomplete(ship, keys):
    found = condition(ship, cargo(keys), status=1)
    assert found["verdict"] == "incomplete"
    (gap,) = found["unchecked"]
    assert gap["subject"] == "grain" and "cover_void" in gap["reason"]
    assert (found["grain"]["moment"], found["items"][-1]["grain_moment"]) == (None, None)
    assert "grain_moment" not in found["criteria"]
    assert table(ship, "conditions")[0]["grain_moment"] is None
    edit(ship / "ship.toml", "side_girder_bottom = 9 }", "side_girder_bottom = 9, cover_void = 0.3 }")
    condition(ship)


@pytest.mark.parametrize(
    "text",
    [
        cargo('filled = "trimmed"', "Given"),
        cargo('filled = "trimmed", grain = false'),
        cargo("ullage = 0.9"),
        cargo("ullage = 1.2, secured = true"),
        'kind = "harbour"\n' + cargo('filled = "trimmed"'),
    ],
)
def test_what_does_not_rest_on_it_passes(ship, text):
    condition(ship, text)


def test_a_slack_moment_stands_only_where_no_cover_void_could_exceed_it(ship):
    for ullage in (0.1, 0.3, 0.5, 0.7, 0.8, 1.0, 4.0):
        void = 10 * ullage
        wedge = void * (5 - math.sqrt(2 * void / TAN25) / 3) if ullage < 5 * TAN25 else 1000 * TAN25 / 12
        slack = 1.12 * 20 * wedge
        found = condition(ship, cargo(f"ullage = {ullage}"), status=int(slack < MOST))
        assert found["grain"]["moment"] == (None if slack < MOST else approx(slack / 1.25))


def test_it_fails_if_it_fails_with_no_void(ship):
    allowed = condition(ship, cargo('filled = "trimmed"'), status=1)["grain"]["allowable_moment"]
    for spare, verdict in ((2, "incomplete"), (-2, "fail")):
        others = f"vcg = 3, grain_moment = {allowed - LEAST / 1.25 - spare}"
        found = condition(ship, cargo('filled = "trimmed"').replace("vcg = 3", others), status=1)
        assert found["verdict"] == verdict


def test_the_documents_build_and_say_where_the_slack_table_ends(ship, tmp_path):
    condition(ship, cargo('filled = "trimmed"'), status=1)
    run("build", ship, "-o", tmp_path, "--only", "hold-volumes,grain-manual", "--format", "html", "--jobs", 1)
    for name in ("hold-volumes", "grain-manual"):
        page = (tmp_path / f"box/{name}.html").read_text(encoding="utf-8")
        assert page.count("shall not be used with the surface") == 1
        assert "Hold Given, filled and trimmed" in page and "Hold Open, filled and trimmed" not in page
        assert ">nan" not in page and " nan " not in page


def test_a_plan_that_fills_such_a_hold_is_incomplete(tmp_path):
    ship = box_ship(tmp_path)
    edit(ship / "ship.toml", ", cover_void = 0", "")
    found = planned(ship, "cargo = { stowage_factor = 1.5 }", status=1)
    assert found["verdict"] == "incomplete"
    assert "cover_void" in json.dumps(found["warnings"])


def test_a_submitted_moment_is_unchecked_and_not_unsafe(ship, tmp_path):
    (tmp_path / "f.csv").write_text(
        "hold,ends,volume,lcg,vcg,heeling_moment\nOpen,trimmed,2000,40,6,300\nGiven,trimmed,2000,60,6,116.6\n"
    )
    report = json.dumps(verify(ship, "--table", "filled-holds", tmp_path / "f.csv", status=1))
    assert "cover_void" in report and '"unsafe": true' not in report


def test_the_least_gm_of_a_9_needs_it_or_the_void_depth(ship, tmp_path):
    edit(ship / "ship.toml", 'name = "Open"', 'name = "Open"\ndivision = { bottom = 5, top = 11 }')
    keys = "filled_holds = ['Open'], hatches_secured = true, slack_surfaces_secured = true"
    append(ship / "ship.toml", f"[grain]\nwithout_authorization = {{ {keys} }}")
    assert "cover_void" in run("table", ship, "grain-min-gm", status=2).stderr
    run("build", ship, "-o", tmp_path, "--only", "hold-volumes", "--format", "xlsx,csv", "--jobs", 1)
    edit(ship / "ship.toml", keys, keys + ", void_depth = 0.4")
    assert table(ship, "grain-min-gm")
