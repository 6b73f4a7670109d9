"""Expected masses are worked by hand, for holds with s = 410 t/m, T = 10 m and T_HB = 7 m."""

import pytest
from support.box import Box
from support.bulker import bulker, ore
from support.files import BULK_CARRIER, append, edit, run, table

from manualgen.content.document import Prose
from manualgen.documents.holds.hold_mass import basis, hold_symbols
from manualgen.documents.kit.notation import notation
from manualgen.inputs.load import load_ship
from manualgen.render.text.wording import wording
from manualgen.ship.quantities import quantity
from manualgen.tables.design_conditions import design_conditions

LOADED, EMPTY = "alternate_mass = 9000", "may_be_empty = true"


def ship(folder, rule, notation, multi_port, first="", second=""):
    holds = "".join(
        f'[[holds]]\nname = "{name}"\nvolume = 6000\nheight = 15\nhomogeneous_mass = 5000\nfull_mass = 6200\n{more}\n'
        for name, more in (("A", first), ("B", second))
    )
    settings = f'rule = "{rule}"\nnotation = "{notation}"\nmulti_port = {multi_port}\nheavy_ballast_draft = 7'
    (folder / "ship.toml").write_text(
        f"{Box(depth=16).particulars(summer=10)}[hold_mass]\n{settings}\n{holds}"
    )
    return folder


@pytest.mark.parametrize(
    ("design", "holds", "draft", "expected"),
    [
        (("ccs", "BC-B", "true"), "A", 4, (5093, 0, 6023, 0)),
        (("ccs", "BC-C", "true"), "A", 10, (6200, 697, 6200, 0)),
        (("ccs", "BC-B", "false"), "A", 4, (3740, 0, 5093, 0)),
        (("ccs", "BC-B", "false"), "A", 10, (6200, 1230, 6200, 300)),
        (
            ("ccs", "BC-A", "true", LOADED + "\ndouble_bottom_fuel = 200", EMPTY),
            "A",
            10,
            (9200, 697, 9200, 0),
        ),
        (("ccs", "BC-A", "true", LOADED, EMPTY), "A", 4, (7040, 0, 8393, 0)),
        (("ccs", "BC-A", "false", LOADED, EMPTY), "B", 10, (6200, 0, 6200, 0)),
        (("ccs", "BC-A", "true", LOADED, EMPTY), "A+B", 4, (10186, 0, 12046, 0)),
        (("ccs", "BC-A", "true", LOADED, EMPTY), "A+B", 10, (12400, 2050, 12400, 190)),
        (("ccs", "BC-A", "true", LOADED, LOADED), "A+B", 4, (14080, 0, 15780, 0)),
        (("ccs", "BC-B", "false"), "A+B", 4, (7480, 0, 10186, 0)),
        (("csr", "BC-A", "true", LOADED, EMPTY), "A", 4, (7040, 0, 8390, 0)),
        (("csr", "BC-A", "true", LOADED, EMPTY), "B", 10, (6200, 0, 6200, 0)),
        (("csr", "BC-B", "true"), "A", 10, (6200, 697, 6200, 0)),
        (("csr", "BC-B", "false"), "A", 9, (5790, 820, 6200, 0)),
        (("csr", "BC-B", "false"), "A+B", 10, (12400, 2460, 12400, 600)),
        (("csr", "BC-A", "true", *[LOADED + "\nblock_mass = 8000"] * 2), "A+B", 4, (12080, 0, 14480, 0)),
        (("csr", "BC-A", "true", *[LOADED + "\nblock_mass = 8000"] * 2), "A+B", 10, (16000, 2050, 16000, 0)),
    ],
)
def test_curves(tmp_path, design, holds, draft, expected):
    (row,) = (
        row for row in table(ship(tmp_path, *design), "hold-mass", draft=draft) if row["holds"] == holds
    )
    assert (row["sea_max"], row["sea_min"], row["harbour_max"], row["harbour_min"]) == expected


def test_corner_points_are_rows(tmp_path):
    rows = {
        row["draft"]: row
        for row in table(ship(tmp_path, "ccs", "BC-B", "true"), "hold-mass")
        if row["holds"] == "A"
    }
    assert rows[6.7]["sea_max"] == rows[4.432]["harbour_max"] == 6200
    assert rows[8.3]["sea_min"] == 0


def test_volume_and_height_come_from_the_sections():
    area = 30 * 13.5 - 4 * 4.2 - 7.5 * 4.35 - 15 * 0.7
    (row,) = (row for row in table(BULK_CARRIER, "hold-mass", draft=0) if row["holds"] == "No.2")
    assert row["sea_max"] == int(27 * area + 18 * 15 * 1.7 - 1.025 * 27 * area / 13.5 * 0.67 * 10.5)


def test_a_bc_a_hold_must_say_whether_it_is_loaded(tmp_path):
    assert (
        'holds["B"]'
        in run("table", ship(tmp_path, "ccs", "BC-A", "true", LOADED), "hold-mass", status=2).stderr
    )


def test_heavy_ballast_draft_is_not_guessed(tmp_path):
    edit(ship(tmp_path, "ccs", "BC-B", "true") / "ship.toml", "heavy_ballast_draft = 7", "")
    assert "heavy_ballast_draft" in run("table", tmp_path, "hold-mass", status=2).stderr


def test_the_rows_go_on_past_the_summer_draft_to_the_deck(tmp_path):
    rows = table(ship(tmp_path, "ccs", "BC-B", "true"), "hold-mass")
    least = {row["draft"]: row["sea_min"] for row in rows if row["holds"] == "A" and row["sea_max"] == 6200}
    assert (least[10], least[11], least[16]) == (697, 697 + 410, 697 + 6 * 410)


@pytest.mark.parametrize(
    ("design", "used", "unused"),
    [
        (("ccs", "BC-B", "true"), ["0.17 s T", "0.75 T"], ["M_HD", "M_BLK", "M_DBF", "empty"]),
        (
            ("ccs", "BC-A", "false", LOADED, EMPTY),
            ["M_HD", "empty", "T_HB"],
            ["0.17", "0.75", "1.15", "M_DBF"],
        ),
        (("csr", "BC-A", "true", *[LOADED + "\nblock_mass = 8000"] * 2), ["M_BLK", "0.83 T"], ["T_HB"]),
    ],
)
def test_only_her_own_formulas_and_symbols_are_printed(tmp_path, design, used, unused):
    found = load_ship(ship(tmp_path, *design))
    words = [wording()(block.text) for block in basis(found) if isinstance(block, Prose)]
    page = " ".join([*words, *(quantity(name).symbol for name in hold_symbols(found))])
    assert [each for each in used + unused if each in page] == used


@pytest.mark.parametrize(
    ("design", "density", "expected"),
    [
        (("BC-A", "true", LOADED, EMPTY), 3.0, "BC-A {holds 2 may be empty}"),
        (
            ("BC-A", "true", LOADED, EMPTY),
            2.5,
            "BC-A {holds 2 may be empty, with maximum cargo density 2.5 t/m³}",
        ),
        (("BC-B", "false"), 1.8, "BC-B {maximum cargo density 1.8 t/m³} {no MP}"),
        (("BC-C", "true"), 0.9, "BC-C"),
    ],
)
def test_the_notation_has_its_annotations(tmp_path, design, density, expected):
    file = ship(tmp_path, "ccs", *design) / "ship.toml"
    edit(file, '"A"', '"No.1"')
    edit(file, '"B"', '"No.2"')
    append(file, f"[operation]\nmax_cargo_density = {density}")
    assert wording()(notation(load_ship(tmp_path))) == expected


@pytest.mark.parametrize(("cargo", "narrower"), [(9000, []), (8000, [100])])
def test_a_design_mass_is_compared_with_the_homogeneous_condition(tmp_path, cargo, narrower):
    file = bulker(tmp_path, ["hull"]) / "ship.toml"
    edit(file, "BC-B", "BC-A")
    for name, keys in (("No.1", EMPTY), ("No.2", "alternate_mass = 12000"), ("No.3", EMPTY)):
        edit(file, f'name = "{name}"', f'name = "{name}"\n{keys}')
    (tmp_path / "conditions").mkdir()
    (tmp_path / "conditions/homogeneous-departure.toml").write_text(ore(2000, cargo, 3000))
    compared = design_conditions(load_ship(tmp_path))
    assert compared["homogeneous_cargo"].tolist() == [2000, cargo, 3000]
    assert [warning.values["mass"] for warning in compared.warnings] == narrower
