import json

import numpy as np
import openpyxl
import pytest
from pytest import approx
from support.box import Box, write_csv
from support.files import BULK_CARRIER, SHARED, copied, edit, needs_shared, run, run_apart, table, verify
from support.pdf import needs_pango, pages

BOX = Box()
SMALL = "[ranges]\ndisplacement = [8200, 10250, 16400]\nkg = [5, 6, 9]\ndraft = [4, 5, 8]"


@pytest.fixture
def built(tmp_path):
    ship = BOX.write(tmp_path / "box", step=4, more=SMALL)
    run("build", ship, "-o", tmp_path / "out", "--only", "allowable-moments", "--format", "csv,xlsx")
    return ship, tmp_path / "out/box"


@needs_pango
def test_builds_are_byte_identical_wherever_and_whenever_they_run(tmp_path):
    builds = []
    for place, zone in (("a", "UTC"), ("b c/船", "Asia/Shanghai")):
        ship = BOX.write(tmp_path / place / "box", step=4, more=SMALL)
        assert (
            run_apart("build", ship, "-o", ship / "out", "--only", "allowable-moments", TZ=zone).returncode
            == 0
        )
        builds.append({path.name: path.read_bytes() for path in (ship / "out").rglob("*.*")})
    assert builds[0] == builds[1]
    mark = json.loads(builds[0]["manifest.json"])["fingerprint"]
    assert all(mark in text for text in pages(ship / "out/box/allowable-moments.pdf"))
    for sheet in openpyxl.load_workbook(ship / "out/box/allowable-moments.xlsx"):
        assert any(mark in str(cell.value) for cell in sheet[2])
    assert verify(ship, ship / "out/box", status=0)["passed"]


def test_line_ends_and_encoding_do_not_change_the_fingerprint(built):
    ship, out = built
    for name in ("ship.toml", "kn.csv"):
        (ship / name).write_bytes((ship / name).read_text().replace("\n", "\r\n").encode("utf-16"))
    assert "same content" in run("verify", ship, out).stdout


def test_changed_inputs_are_told_from_edited_outputs(built):
    ship, out = built
    edit(ship / "deck.csv", "\n8,11.3", "\n8,10.3")
    found = verify(ship, out, status=1)
    assert found["changed_inputs"] == ["deck.csv"]
    assert {each["state"] for each in found["files"]} == {"outdated"}


def test_an_edited_cell_is_named(built):
    ship, out = built
    moment = table(ship, "allowable-moments", displacement=10250, kg=6)[0]["moment"]
    edit(out / "csv/allowable-moments.csv", f",{moment:.0f},", f",{moment + 1:.0f},")
    book = openpyxl.load_workbook(out / "allowable-moments.xlsx")
    book["allowable-moments 0"]["B7"] = 99999
    book.save(out / "allowable-moments.xlsx")
    found = verify(ship, out, status=1)
    (cell,) = found["differences"]
    assert (cell["displacement"], cell["kg"], cell["submitted"], cell["regenerated"], cell["unsafe"]) == (
        10250,
        6,
        moment + 1,
        moment,
        True,
    )
    assert (found["changed_inputs"], {each["state"] for each in found["files"]}) == ([], {"edited"})
    assert "cell B7: 99999" in run("verify", ship, out, status=1).stdout


def test_another_version_and_a_missing_file_are_named(built):
    ship, out = built
    edit(out / "manifest.json", '"version": "', '"version": "0.')
    (out / "allowable-moments.xlsx").unlink()
    report = run("verify", ship, out, status=1).stdout
    assert "version differs" in report
    assert "missing" in report
    assert "Edited" not in report


def test_differences_lean_one_way_and_unchecked_cells_never_pass(built, tmp_path):
    ship, _ = built
    a, b, _, c, d, _ = (
        row["moment"] for row in table(ship, "allowable-moments", displacement="10250,16400", kg="5,6,9")
    )
    (tmp_path / "t.csv").write_text(
        f"Other program\nDispl;5,0;6,0;9,0\n10250;{a * 1.04:.0f};{b * 0.9:.0f};0\n16400;{c * 1.2:.0f};{d:.0f};50\n30000;1;1;1\n"
    )
    found = verify(
        ship, "--table", "allowable-moments", tmp_path / "t.csv", "--xlsx", tmp_path / "r.xlsx", status=1
    )
    assert [(each["displacement"], each["kg"], each["unsafe"]) for each in found["differences"]] == [
        (16400, 9, True),
        (16400, 5, True),
        (10250, 6, False),
    ]
    assert (found["checked"], found["unchecked"], found["tolerances"]) == (6, 3, {"moment": "5 %"})
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx").worksheets[0]
    assert [sheet[cell].fill.fgColor.rgb for cell in ("C7", "C8", "D7", "C9")] == [
        cell.fill.fgColor.rgb for cell in sheet[4][:4]
    ]


@pytest.mark.parametrize(
    "name", ["allowable-moments", "critical-heel", "kg-limits", "hold-mass", "hold-volumes"]
)
def test_our_own_tables_pass_and_a_changed_value_does_not(tmp_path, name):
    options = () if name.startswith("hold") else ("--trim=0",)
    lines = run("table", BULK_CARRIER, name, *options).stdout.splitlines()
    (tmp_path / "t.csv").write_text("\n".join(lines))
    assert (
        verify(BULK_CARRIER, "--table", name, tmp_path / "t.csv", "--tolerance=0.002", status=0)["checked"]
        >= len(lines) - 1
    )
    column = {"kg-limits": 4, "hold-mass": 2, "hold-volumes": 6}.get(name, 3)
    cells = lines[9].split(",")
    cells[column] = str(float(cells[column]) * 1.3)
    (tmp_path / "t.csv").write_text("\n".join([*lines[:9], ",".join(cells), *lines[10:]]))
    is_unsafe = name != "hold-volumes"
    (found,) = verify(BULK_CARRIER, "--table", name, tmp_path / "t.csv", status=int(is_unsafe))["differences"]
    assert found["unsafe"] == is_unsafe


@needs_shared
def test_the_textbook_has_one_misprint(tmp_path):
    heel, masses = np.array([0, 5, 10, 12, 15, 20, 30, 40, 50]), np.arange(28000, 34001, 1000)
    km = np.array([1.98, 1.98, 1.98, 1.99, 1.99, 2.00, 2.01]) / np.sin(np.radians(12))
    ship = Box(170, 23, 14).write(tmp_path, [5, 11], step=20, keel_laid="1975-01-01")
    write_csv(ship / "hydrostatics.csv", ["draft", "displacement", "km"], zip(masses / 3400, masses, km))
    write_csv(
        ship / "kn.csv",
        ["displacement", *heel],
        np.column_stack([masses, np.outer(km, np.sin(np.radians(heel)))]),
    )
    found = verify(
        ship,
        "--table",
        "allowable-moments",
        SHARED / "published/textbook-allowable-moments.csv",
        "--tolerance",
        "0.2%",
        status=0,
    )
    assert [
        (each["displacement"], each["kg"], each["submitted"], each["unsafe"]) for each in found["differences"]
    ] == [(28000, 8, 9400, False)]
    assert (found["checked"], found["unchecked"]) == (77, 0)


@needs_shared
def test_the_livestock_carriers_published_limits_are_within_1_per_cent_and_one_is_over_5_cm_high():
    published = SHARED / "published/livestock-carrier-kg-limits.csv"
    arguments = SHARED / "ships/livestock-carrier", "--table", "kg-limits", published
    assert verify(*arguments, "--tolerance", "1%", status=0)["checked"] == 28
    (cell,) = verify(*arguments, status=1)["differences"]
    assert (cell["displacement"], cell["submitted"]) == (3500, 8.645)


def test_diff_says_what_changed_and_which_way(built, tmp_path):
    ship, _ = built
    assert "No input has changed" in run("diff", ship, ship).stdout
    new = copied(ship, tmp_path / "new")
    edit(new / "ship.toml", "flooding_angles = 90", "flooding_angles = 32")
    found = json.loads(run("diff", ship, new, "--json").stdout)
    assert found["inputs"] == ["ship.toml, tables.flooding_angles: 90 -> 32"]
    (change,) = (
        each
        for each in found["changes"]
        if each["table"] == "kg-limits" and (each["trim"], each["draft"]) == (0, 5)
    )
    assert (change["old"], change["new"]) == approx(
        [table(each, "kg-limits", draft=5)[0]["max_kg"] for each in (ship, new)]
    )
    assert {each["change"] for each in found["changes"]} == {"tighter"}
    assert "looser" in run("diff", new, ship).stdout


def test_check_says_where_reading_between_rows_is_too_generous_and_what_cures_it(tmp_path):
    def advice(step):
        ship = BOX.write(
            tmp_path,
            np.arange(3, 8.1, 0.05),
            step=4,
            more=f"[ranges]\ndraft = {{ from = 4, to = 5, step = {step} }}",
        )
        return [line for line in run("check", ship).stdout.splitlines() if "kg-limits at trim 0 m" in line]

    (line,) = advice(1)
    assert advice(float(line.split("step of ")[1].split()[0])) == []


@pytest.mark.parametrize(
    ("content", "status", "unread", "differing"),
    [
        # At 4 m the box displaces 8,200 t, and KM is 10.333 m.
        ("draft,displacement,km\n4,8200,10.333\n5,10250,9.167", 0, [], []),
        ("draft,km,Limit\n4,10.333,9.9\n5,9.167,9.9", 1, ['"Limit"'], []),
        ("draft,km,Remark\n4,10.333,ok\n5,9.167,ok", 0, [], []),
        ("draft,displacement,km\n4,10250,10.333\n5,10250,9.167", 1, [], ["displacement"]),
        ("draft,km\n4,10.333\n5,9.167\n\nTiefgang,Meta\n3,1\n2,1", 1, ["rows 6-7"], []),
    ],
)
def test_a_table_never_passes_with_unread_numbers_or_keys_that_disagree(
    tmp_path, content, status, unread, differing
):
    ship = BOX.write(tmp_path / "box", step=4)
    (tmp_path / "t.csv").write_text(content)
    result = verify(ship, tmp_path / "t.csv", "--table", "hydrostatics", status=status)
    assert [each["what"].split(", ")[-1] for each in result["unread"]] == unread
    assert [each["column"] for each in result["differences"]] == differing


def test_a_draft_beside_a_displacement_is_checked_in_a_table_of_limits(tmp_path):
    ship = BOX.write(tmp_path / "box", step=4)
    limit = table(ship, "kg-limits", displacement=8200)[0]["max_kg"]
    (tmp_path / "t.csv").write_text(f"draft,displacement,Max. allowable KG\n8,8200,{limit}")
    (difference,) = verify(ship, tmp_path / "t.csv", "--table", "kg-limits", status=1)["differences"]
    assert (difference["column"], difference["submitted"], difference["regenerated"]) == ("draft", 8, 4)
