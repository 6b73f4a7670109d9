import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import direct
from support.box import Box, write_csv
from support.files import SHARED, needs_shared, published, run, table

BOX = Box()
WINDY = {"tables": 'windage = "windage.csv"', "more": '[weather]\nbilge = "sharp"'}


def test_box_check_values(tmp_path):
    rows = table(BOX.write(tmp_path), "kg-limits", draft="5,7,8")
    # GZ peaks at 25 degrees when KG is the slope of KN there over cos 25.
    peaking = [
        (BOX.kn(d, 25.001) - BOX.kn(d, 24.999)) / math.radians(0.002) / math.cos(math.radians(25))
        for d in (7, 8)
    ]
    assert [row["max_kg"] for row in rows] == approx([9.016, *peaking], abs=0.001)
    assert peaking == approx([6.638, 5.337], abs=0.0005)
    assert [row["governed_by"] for row in rows] == ["gm", "gz_max_angle", "gz_max_angle"]
    assert rows[0]["min_gm"] == 0.15


@given(st.integers(4, 36), st.sampled_from([33, 38, 90]))
def test_each_printed_limit_passes_and_a_little_more_fails(tmp_path_factory, quarter, flooding):
    draft = quarter / 4
    ship = BOX.write(tmp_path_factory.mktemp("box"), [draft - 0.1, draft, draft + 0.1], flooding=flooding)
    (row,) = table(ship, "kg-limits", draft=draft)

    def passes(kg):
        return direct.intact_passes(BOX.kn(draft, direct.HEEL), BOX.km(draft), kg, flooding)

    for name in passes(1):
        assert passes(row[name] - 0.003)[name], name
        assert not passes(row[name] + 0.006)[name], name
    assert row["max_kg"] == min(row[name] for name in passes(1))


@pytest.mark.parametrize("flooding", [90, 32])
def test_weather_limit_matches_a_direct_check(tmp_path, flooding):
    box = Box(100, 14, 10)
    for row in table(box.write(tmp_path, flooding=flooding, **WINDY), "kg-limits", draft="6,7,8"):
        assert direct.box_weather_passes(box, row["draft"], row["weather"] - 0.001, flooding)
        assert not direct.box_weather_passes(box, row["draft"], row["weather"] + 0.006, flooding)


def test_no_windage_is_said_and_has_no_column(tmp_path):
    result = run("table", BOX.write(tmp_path), "kg-limits")
    assert "weather criterion" in result.stderr
    assert "weather" not in result.stdout


def test_flooding_under_30_degrees_permits_no_kg(tmp_path):
    (row,) = table(BOX.write(tmp_path, flooding=29), "kg-limits", draft=5)
    assert (row["max_kg"], row["min_gm"], row["governed_by"]) == (None, None, "area_30_40")


def test_gz_beyond_flooding_is_cut_off_unless_her_file_keeps_it(tmp_path):
    box = Box(100, 12, 12)
    (cut,) = table(box.write(tmp_path / "a", flooding=35), "kg-limits", draft=6)
    kept = box.write(tmp_path / "b", flooding=35, more="[stability]\ncut_at_flooding = false")
    (whole,) = table(kept, "kg-limits", draft=6)
    assert "gz_30:beyond_flooding" in whole["marks"]
    assert cut["gz_30"] == approx((box.kn(6, 35) - 0.2) / 0.573576, abs=0.002)
    assert cut["gz_30"] < whole["gz_30"]


def test_damage_limit_is_interpolated_in_gm_and_never_extrapolated(tmp_path):
    ship = BOX.write(tmp_path, tables='min_gm = "gm.csv"')
    write_csv(ship / "gm.csv", ["draft", "gm"], [[3, 5], [7, 3]])
    (row,) = table(ship, "kg-limits", draft=5)
    assert (row["min_gm"], row["max_kg"], row["governed_by"]) == (4, 5.166, "damage_gm")
    assert "gm.csv" in run("table", ship, "kg-limits", "--draft=8", status=2).stderr
    drafts = [row["draft"] for row in table(ship, "kg-limits")]
    assert (drafts[0], drafts[-1]) == (3, 7)


@needs_shared
def test_livestock_carrier_meets_her_published_limits():
    rows = table(SHARED / "ships/livestock-carrier", "kg-limits", trim=0, displacement="3500:10250:250")
    for ours, theirs in zip(rows, published("livestock-carrier-kg-limits.csv"), strict=True):
        most_below = 0.06 if "angle" in theirs["governed_by"] else 0.03
        assert -most_below <= ours["max_kg"] - theirs["max_kg"] <= 0.005


@needs_shared
def test_sofia_at_her_trims_and_between():
    sofia = SHARED / "ships/sofia"
    assert {row["trim"] for row in table(sofia, "kg-limits", draft=7)} == {0, -0.168, -0.4, -0.8, -1.6, -2}
    low, middle, high = table(sofia, "kg-limits", draft=7, trim="-1.6,-1.2,-0.8")
    assert middle["km"] == approx((low["km"] + high["km"]) / 2, abs=0.001)
    assert "0.500 m outside" in run("table", sofia, "kg-limits", "--trim=0.5", status=2).stderr
