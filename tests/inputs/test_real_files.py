"""Tables as people saved them, and ships as they were built."""

import numpy as np
import pytest
from pytest import approx
from support.files import BULK_CARRIER, COASTER, SHARED, append, needs_shared, run

from manualgen import load_ship
from manualgen.ship.input_tables import INPUT_TABLES

AS_SAVED = SHARED / "as-saved"


def ship(folder, table, file, settings="", length=110):
    (folder / "ship.toml").write_text(
        f'format = 1\n[ship]\nname = "S"\nkeel_laid = 2000-01-01\nlength_bp = {length}\nbreadth = 19\ndepth = 9.5\n'
        f"summer_draft = 7\nlightship = {{ mass = 3000, lcg = 50, vcg = 7 }}\n"
        f"[tables]\n{table} = {{ file = '{AS_SAVED / file}'{settings and ', '}{settings} }}\n",
        encoding="utf-8",
    )
    return folder


def value(folder, table, trim, at, name):
    source = load_ship(folder).table(next(each for each in INPUT_TABLES if each.name == table))
    return source.column(trim, name)[list(source.blocks[trim].at).index(approx(at))]


@needs_shared
@pytest.mark.parametrize(
    ("table", "file", "settings", "cell", "expected"),
    [
        ("hydrostatics", "sofia-tables.xlsx", "", (-2, 8.5, "km"), 7.067),
        ("cross_curves", "sofia-tables.xlsx", "", (-2, 8.5, "12"), 1.476),
        ("flooding_angles", "sofia-tables.xlsx", "", (-2, 8, "flooding_angle"), 44.4),
        ("deck_edge_angles", "sofia-tables.xlsx#DeckAngle", "", (0, 2, "deck_edge_angle"), 59.40745),
        ("cross_curves", "kn-sheet-per-trim.xlsx", "", (-0.5, 1955, "12"), 2.641),
        ("hydrostatics", "hydrostatics-copied-trim-blocks.csv", "", (-2, 9.4, "km"), 9.21),
        ("cross_curves", "kn-listing.txt", "", (-2, 0.5, "15"), 15.967),
        ("cross_curves", "kn-long-form-with-gaps.csv", "", (0, 5400, "10"), 6.211),
        ("hydrostatics", "hydrostatics-semicolons-cyrillic.csv", "", (0, 7.9, "displacement"), 8662.9),
        ("hydrostatics", "hydrostatics-two-datums-bad-step.csv", "", (0, 1.5, "lcb"), 43.007),
        ("hydrostatics", "hydrostatics-sign-slip.csv", "", (0, 12, "mtc"), 686.2),
        ("hydrostatics", "hydrostatics-joined-headings.csv", "", (0, 2, "displacement"), 4052.9),
        ("hydrostatics", "hydrostatics-maxsurf-transposed.xlsx", "", (0, 2, "tpc"), 3.341),
        (
            "hydrostatics",
            "hydrostatics-maxsurf-transposed.xlsx",
            'x_origin = "midship"',
            (0, 2, "lcf"),
            56.028,
        ),
        ("hydrostatics", "hydrostatics-listing-twelve-trims.txt", "", (4, 5.02, "km"), 6.583),
        (
            "hydrostatics",
            "hydrostatics-fresh-and-salt.csv",
            "",
            (0, 2, "displacement"),
            2926.49,
        ),
    ],
)
def test_each_file_is_read(tmp_path, table, file, settings, cell, expected):
    assert value(ship(tmp_path, table, file, settings), table, *cell) == approx(expected)


@needs_shared
@pytest.mark.parametrize(
    ("table", "file", "settings", "status", "messages"),
    [
        (
            "hydrostatics",
            "hydrostatics-copied-trim-blocks.csv",
            "",
            0,
            ["trim +0.5 m is a copy of that for trim +0 m", "trim -0.5 m is a copy of that for trim +2 m"],
        ),
        (
            "cross_curves",
            "kn-long-form-with-gaps.csv",
            "",
            0,
            [f"missing at displacement {mass} t" for mass in (7400, 22800, 29200, 39000, 39400)],
        ),
        (
            "hydrostatics",
            "hydrostatics-two-datums-bad-step.csv",
            "",
            0,
            ['not read: "Draft Extreme", "DISPL FW", "LCB/Mid", "LCF/Mid"'],
        ),
        (
            "hydrostatics",
            "hydrostatics-two-datums-bad-step.csv",
            "",
            0,
            ['row 51, column "DISPL SW": the displacement step to draft 3.95 m'],
        ),
        (
            "hydrostatics",
            "hydrostatics-sign-slip.csv",
            'x_origin = "midship", x_positive = "aft"',
            0,
            ['row 5, column "LCB": 5.245 at draft 4.3 m may have the wrong sign', 'no column "km"'],
        ),
        ("hydrostatics", "hydrostatics-fresh-and-salt.csv", "", 0, ['not read: "DISPL_FW"']),
    ],
)
def test_each_fault_is_reported(tmp_path, table, file, settings, status, messages):
    report = run("check", ship(tmp_path, table, file, settings), status=status).stderr
    assert [message for message in messages if message not in report] == []


@pytest.mark.parametrize("example", [pytest.param(BULK_CARRIER, marks=pytest.mark.long), COASTER])
def test_the_examples_raise_no_warning(example):
    assert run("check", example, "--strict").stderr == ""


@needs_shared
def test_the_real_ships_raise_no_false_alarm():
    assert run("check", SHARED / "ships/sofia").stderr == ""
    warnings = run("check", SHARED / "ships/livestock-carrier").stderr.splitlines()
    assert len(warnings) == 3
    assert "short of the tropical fresh water draft" in warnings[0]
    assert "12°" in warnings[1]
    assert "windage" in warnings[2]


@needs_shared
def test_maxsurfs_tank_table_is_read(tmp_path):
    ship(tmp_path, "cross_curves", "kn-listing.txt")
    tank = f"[[tanks]]\nname = 'AO'\ncontents = 'other'\naft = 16\nfore = 19\ntable = '{AS_SAVED}/tanks-maxsurf.xlsx#AO'"
    append(tmp_path / "ship.toml", tank)
    soundings = load_ship(tmp_path).inputs.soundings["AO"].value
    assert soundings.read(0, np.array([1.5]), ["volume", "vcg", "inertia"])[0] == approx([7.462, 1.072, 3.26])
