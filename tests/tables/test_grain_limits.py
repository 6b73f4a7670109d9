import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import direct
from support.box import Box
from support.files import edit, run, table

BOX = Box()
DRAFTS = [1.5, 3, 5, 7, 8, 8.5, 9]


def exact_arm(draft, kg, flooding=90):
    kn = BOX.kn(draft, direct.HEEL)
    return direct.greatest(
        lambda arm: direct.grain_passes(kn, BOX.km(draft), kg, arm, BOX.deck_edge(draft), flooding), 0, 6
    )


def is_exact(row, draft, flooding=90):
    arm = exact_arm(draft, row["kg"], flooding)
    found = None if row["moment"] is None else row["moment"] / row["displacement"]
    return found is None if arm is None else found is not None and abs(found - arm) <= 0.003 * arm + 0.002


@pytest.mark.parametrize("flooding", [90, 27])
def test_moments_match_exact_geometry(tmp_path, flooding):
    ship, governing = BOX.write(tmp_path, flooding=flooding), set()
    for draft in DRAFTS:
        for row in table(ship, "allowable-moments", draft=draft, kg="3:9:0.75"):
            assert is_exact(row, draft, flooding), row
            governing.add(row["governed_by"])
    assert governing == {"heel", "deck_edge", "residual_area", "gm"}


@pytest.mark.parametrize("step", [5, 10, 15])
def test_coarse_angles_make_no_cell_too_generous(tmp_path, step):
    ship, marked = BOX.write(tmp_path, step=step), 0
    for draft in (7, 8, 8.5):
        for row in table(ship, "allowable-moments", draft=draft, kg="4:8:0.25"):
            arm = exact_arm(draft, row["kg"]) or 0
            assert (row["moment"] or 0) / row["displacement"] <= max(1.01 * arm, arm + 0.002), row
            marked += row["marks"] == "spacing"
    assert marked


@given(st.integers(4, 36), st.floats(2, 9.5), st.sampled_from([24, 35, 90]))
def test_a_printed_moment_passes_and_a_little_more_fails(tmp_path_factory, quarter, kg, flooding):
    draft, kg = quarter / 4, round(kg, 3)
    ship = BOX.write(tmp_path_factory.mktemp("box"), [draft - 0.1, draft, draft + 0.1], flooding=flooding)
    (row,) = table(ship, "allowable-moments", draft=draft, kg=kg)

    def passes(arm):
        return direct.grain_passes(
            BOX.kn(draft, direct.HEEL), BOX.km(draft), kg, arm, BOX.deck_edge(draft), flooding
        )

    if row["moment"] is None:
        assert not passes(0.002)
    else:
        arm = row["moment"] / BOX.displacement(draft)
        # The spline is not quite the box's own curve.
        assert passes(max(arm - 0.0003, 0))
        assert not passes(1.003 * arm + 0.002)


def test_the_deck_edge_counts_only_from_1994(tmp_path):
    rows = [
        table(BOX.write(tmp_path / keel, keel_laid=keel), "critical-heel", draft=9, kg=2.5)[0]
        for keel in ("1993-12-31", "1994-01-01")
    ]
    assert (rows[1]["angle"], rows[1]["governed_by"]) == (5.7, "deck_edge")
    assert rows[0]["angle"] > 5.8


def test_critical_angle_is_the_heel_under_the_allowable_moment(tmp_path):
    ship, marked = BOX.write(tmp_path), set()
    for draft in (1.5, 5, 8):
        for row in table(ship, "critical-heel", draft=draft, kg="4,5,5.5"):
            arm = exact_arm(draft, row["kg"])
            heel = direct.crossing(
                direct.gz(BOX.kn(draft, direct.HEEL), row["kg"]) - arm * (1 - 0.005 * direct.HEEL)
            )
            assert heel - 0.11 <= row["angle"] <= heel + 0.01
            unsafe = (BOX.km(draft) - row["kg"]) * math.tan(math.radians(heel)) > arm
            assert ("shortcut_unsafe" in (row["marks"] or "")) == unsafe
            marked.add(unsafe)
    assert marked == {True, False}


def test_kg_limit_for_a_given_moment(tmp_path):
    for row in table(BOX.write(tmp_path), "grain-kg-limits", draft=8, moment="0,2000,9000,90000"):
        kn, arm = BOX.kn(8, direct.HEEL), row["moment"] / row["displacement"]
        exact = direct.greatest(
            lambda kg: direct.grain_passes(kn, BOX.km(8), kg, arm, BOX.deck_edge(8), 90), 0, 12
        )
        assert row["max_kg"] == (exact and approx(exact, abs=0.006))


def test_default_rows_run_from_lightship_to_the_tropical_line(tmp_path):
    rows = table(BOX.write(tmp_path), "allowable-moments")
    displacements, kgs = (np.unique([row[name] for row in rows]) for name in ("displacement", "kg"))
    assert (displacements[0], displacements[-1]) == (4100, round(16400 * 49 / 48))
    assert 16400 in displacements
    assert np.diff(displacements).max() <= (16400 - 4100) / 20
    assert set(np.arange(kgs[0], kgs[-1], 0.1).round(3)) <= set(kgs)
    assert sum(row["moment"] is None for row in rows) < len(rows) / 4


def test_missing_12_degrees_is_warned_of(tmp_path):
    assert "do not include 12°" in run("table", BOX.write(tmp_path, step=5), "allowable-moments").stderr


def test_a_flooding_angle_is_never_assumed(tmp_path):
    edit(BOX.write(tmp_path) / "ship.toml", "flooding_angles = 90", "")
    assert "flooding_angles" in run("table", tmp_path, "allowable-moments", status=2).stderr


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--displacement=20000", "525.0 t outside"),
        ("--trim=1", "even keel only"),
        ("--kg=1:9:0.000001", "limit"),
    ],
)
def test_refusals(tmp_path, option, message):
    assert message in run("table", BOX.write(tmp_path), "allowable-moments", option, status=2).stderr


def test_cells_between_rows_that_are_far_apart_are_lowered_and_marked(tmp_path):
    between, on_a_row = table(BOX.write(tmp_path, range(1, 10)), "allowable-moments", draft="2.5,3", kg=7)
    assert between["moment"] / between["displacement"] <= exact_arm(2.5, 7)
    assert (between["marks"], on_a_row["marks"]) == ("spacing", None)
    assert "curve" not in run("check", tmp_path).stderr
