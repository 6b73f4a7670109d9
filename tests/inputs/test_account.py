"""Each column, block, title, unit and letter in a table's file is used, or is named as unused."""

import re

import numpy as np
import pytest
from pytest import approx
from support.box import Box
from support.files import run, table
from support.reading import read, read_with_warnings, rows, ship_with

from manualgen import InputError

# Draft, displacement and KM of the box, which is 100 m long.
BODY = "2,4100,17.667\n3,6150,12.611\n4,8200,10.333\n"
PLAIN = "draft,displacement,km\n" + BODY
RIGHT = np.array([[2, 4100, 17.667], [3, 6150, 12.611], [4, 8200, 10.333]])
KN = "1000,1.5,2.9,4.1\n2000,1.2,2.4,3.6\n"
RIGHT_KN = np.array([[1000, 1.5, 2.9, 4.1], [2000, 1.2, 2.4, 3.6]])


def with_column(heading, *cells, text=PLAIN):
    return "".join(f"{line},{cell}\n" for line, cell in zip(text.splitlines(), [heading, *cells]))


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (with_column("Wetted area", 1, 2, 3), '"Wetted area"'),
        (with_column("Remark", "ok", "", "estimate"), '"Remark"'),
        ({"S": [["draft", "displacement", "km"], *([*row, 7] for row in RIGHT.tolist())]}, "column 4"),
        (PLAIN + "\nFrame,Weight,Lever\n10,55,3\n20,66,4\n", "rows 7-8"),
        ("Frame,Weight\n10,55\n20,66\n\n" + PLAIN, "rows 2-3"),
        (PLAIN + "\ndraft,flooding angle\n2.5,60\n3.5,50\n", "rows 7-8"),
    ],
)
def test_what_is_not_read_is_named_and_changes_nothing(tmp_path, content, named):
    hydrostatics, warnings = read_with_warnings(tmp_path, "hydrostatics", content)
    assert rows(hydrostatics) == approx(RIGHT)
    assert named in warnings
    assert read_with_warnings(tmp_path, "hydrostatics", content, 'unused = "all"')[1] == ""


def test_only_the_columns_listed_as_unused_go_without_a_warning(tmp_path):
    content = with_column("B", 4, 5, 6, text=with_column("WSA", 1, 2, 3))
    _, warnings = read_with_warnings(tmp_path, "hydrostatics", content, 'unused = ["WSA"]')
    assert '"B"' in warnings
    assert "WSA" not in warnings


def test_a_column_that_another_table_reads_is_not_unread(tmp_path):
    ship = Box().write(tmp_path, step=4)
    (ship / "deck.csv").write_text("draft,deck_edge_angle,flooding_angle\n1,40,80\n9.5,3,50\n")
    (ship / "ship.toml").write_text(
        (ship / "ship.toml").read_text().replace("flooding_angles = 90", 'flooding_angles = "deck.csv"')
    )
    assert "not read" not in run("table", ship, "angles").stderr


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("cross_curves", "displacement,10,30,KN 40 (corr.)\n" + KN, "KN 40"),
        ("cross_curves", {"S": [["displacement", 10, 30], [1000, 1, 2, 3], [2000, 1, 2, 3]]}, 'column "4"'),
        ("hydrostatics", with_column("Heel deg", 0, 5, 5), "not upright and level"),
        ("hydrostatics", with_column("Trim angle deg", 1, 1, 1), "not upright and level"),
        ("hydrostatics", with_column("LCF", "2 F", "1", "1 A"), "needs its letter"),
        ("hydrostatics", with_column("LCF", "2 F", "1 F", "-1 A"), "no sign"),
        ("hydrostatics", "Trim 1\n" + PLAIN.replace("draft", "Draft at LCF"), "has no LCF"),
    ],
)
def test_what_the_table_is_wrong_without_is_an_error(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, content)


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (
            "Tirant (cm),displacement,km\n200,4100,17.667\n300,6150,12.611\n400,8200,10.333",
            "columns = { draft = 1 }",
        ),
        (
            "Tirant,Poids,Meta\nmm,t,cm\n2000,4100,1766.7\n3000,6150,1261.1\n4000,8200,1033.3",
            "columns = { draft = 1, displacement = 2, km = 3 }",
        ),
        ("Drafts in cm\ndraft,displacement,km\n200,4100,17.667\n300,6150,12.611\n400,8200,10.333", ""),
        ("Density = 1.000 t/m3\ndraft,displacement,km\n2,4000,17.667\n3,6000,12.611\n4,8000,10.333", ""),
        (
            "Hydrostatics in fresh water\ndraft,displacement,km\n2,4000,17.667\n3,6000,12.611\n4,8000,10.333",
            "",
        ),
        ("Specific gravity = 1.025; (Density = 1.025 tonne/m3)\n" + PLAIN, ""),
        ("draft,Displacement,,km\n,FW,SW,\n2,4000,4100,17.667\n3,6000,6150,12.611\n4,8000,8200,10.333", ""),
        ("TK,T,DISPSW,KMT\n2.02,2,4100,17.667\n3.02,3,6150,12.611\n4.02,4,8200,10.333", ""),
        ("draft,displacement,km,draft,displacement,km\n2,4100,17.667,4,8200,10.333\n3,6150,12.611,,,", ""),
        ("draft,displacement\n2,4100\n3,6150\n4,8200\n\ndraft,km\n2,17.667\n3,12.611\n4,10.333", ""),
        (
            "Draft Amidships m\t2\t3\nDisplacement t\t4100\t6150\nKMt m\t17.667\t12.611\n"
            "Draft Amidships m\t3\t4\nDisplacement t\t6150\t8200\nKMt m\t12.611\t10.333",
            "",
        ),
    ],
)
def test_units_densities_and_pieces_are_obeyed(tmp_path, content, settings):
    assert rows(read(tmp_path, "hydrostatics", content, settings)) == approx(RIGHT)


@pytest.mark.parametrize(
    "content",
    [
        "Trim,Draft at AP,displacement,km\n2,3,4100,17.667\n2,4,6150,12.611\n2,5,8200,10.333",
        "Trim 2 m by the stern\nDraft fwd,displacement,km\n1,4100,17.667\n2,6150,12.611\n3,8200,10.333",
        "Draft at FP,Draft at AP,displacement,km\n1,3,4100,17.667\n2,4,6150,12.611\n3,5,8200,10.333",
        # LCF is a tenth of her length abaft amidships, where she draws 0.2 m more.
        "Trim = 2\nDraft at LCF,displacement,km,lcf\n2.2,4100,17.667,40\n3.2,6150,12.611,40\n4.2,8200,10.333,40",
        with_column("Trim (+ve by bow) m", -2, -2, -2),
        with_column("Trim", "2.0 A", "2.0 A", "2.0 A"),
        "Trim by the stern is negative\n" + with_column("Trim", -2, -2, -2),
        "Tables for trim 2.0m by Stern\nTrim -2.00 metres\n" + with_column("Trim", -2, -2, -2),
        "Trim positive by the head\nTrim = -2\n" + PLAIN,
    ],
)
def test_two_metres_by_the_stern_however_given(tmp_path, content):
    hydrostatics = read(tmp_path, "hydrostatics", content)
    assert hydrostatics.trims == (2,)
    assert rows(hydrostatics, 2)[:, :3] == approx(RIGHT)


@pytest.mark.parametrize(
    "content",
    [
        with_column("LCF", "2.0 F", "0", "3.0A"),
        with_column("LCF", "F 2.0", "0.0", "A 3.0"),
        with_column("LCF,", "2.0,F", "0.0,", "3.0,A"),
        with_column("LCF,F/A", "2.0,Fwd", "0.0,Fwd", "3.0,Aft"),
        "draft  displacement  km      LCF\n2      4100          17.667  2.0 F\n3      6150          12.611  0.0\n4      8200          10.333  3.0 A",
        "draft displacement km LCF\n2 4100 17.667 2.0 F\n3 6150 12.611 0.0 F\n4 8200 10.333 3.0 A",
        with_column("LCF from midship (+ve aft)", -2, 0, 3),
        with_column("LCF fwd of AP", 52, 50, 47),
        with_column("LCF from FP", 48, 50, 53),
        "LCB and LCF are from amidships (aft positive)\n" + with_column("LCF", -2, 0, 3),
    ],
)
def test_lcf_from_two_metres_forward_to_three_aft_however_given(tmp_path, content):
    assert read(tmp_path, "hydrostatics", content).column(0, "lcf") == approx([52, 50, 47])


@pytest.mark.parametrize(
    ("content", "settings", "said"),
    [
        ("Density 1.000\n" + PLAIN, "density = 1.025", "says density = 1, but its settings say 1.025"),
        ("Trim positive by bow\nTrim = 1\n" + PLAIN, 'trim_positive = "stern"', 'says trim_positive = "bow"'),
        ("Trim = 1\n" + PLAIN, "trim = 2", "settings say trim = 2"),
        ("Trim = 1\n" + with_column("trim", 2, 2, 2), "", "a title says trim 1"),
        ("LCB from AP\n" + with_column("LCB", 1, 1, 1), 'x_origin = "midship"', 'says x_origin = "ap"'),
        (PLAIN.replace("km", "Meta (m2)"), "columns = { km = 3 }", "not one that we know for km"),
    ],
)
def test_a_title_that_contradicts_the_settings_is_named(tmp_path, content, settings, said):
    assert said in read_with_warnings(tmp_path, "hydrostatics", content, settings)[1]


@pytest.mark.parametrize(
    ("name", "content", "right"),
    [
        (
            "hydrostatics",
            "draft,Displ,Displacement,km\n2,4100,1,17.667\n3,6150,2,12.611\n4,8200,3,10.333",
            RIGHT,
        ),
        ("hydrostatics", "draft,Displ,Displ,km\n2,4100,1,17.667\n3,6150,2,12.611\n4,8200,3,10.333", RIGHT),
        ("hydrostatics", "draft,Displ FW,km\n2,4000,17.667\n3,6000,12.611\n4,8000,10.333", RIGHT),
        ("hydrostatics", "Density 1.000\ndraft,Displ,km\n2,4000,17.667\n3,6000,12.611\n4,8000,10.333", RIGHT),
        ("hydrostatics", "draft;displ;km\n2;4100;17,667\n3;6150;12,611\n4;8200;10,333", RIGHT),
        ("hydrostatics", with_column("LCB from midship", 1, 1, 1), np.column_stack([RIGHT, [51] * 3])),
        ("hydrostatics", with_column("LCB (+ve aft)", -5, -5, -5), np.column_stack([RIGHT, [5] * 3])),
        ("hydrostatics", with_column("Heel", 1, 1, 1), RIGHT),
        ("hydrostatics", with_column("WSA", 1, 2, 3), RIGHT),
        ("hydrostatics", PLAIN.replace("displacement", "Gewicht"), RIGHT),
        ("cross_curves", ",10°,20°,30°\n" + KN, RIGHT_KN),
        ("cross_curves", ",10,20,30\n" + KN, RIGHT_KN),
        ("cross_curves", "Gewicht,10,20,30\n" + KN, RIGHT_KN),
        ("cross_curves", with_column("Max at 40", 1, 1, text="displacement,10,20,30\n" + KN), RIGHT_KN),
    ],
)
def test_the_cure_that_a_message_offers_works(tmp_path, name, content, right):
    try:
        _, message = read_with_warnings(tmp_path, name, content)
    except InputError as error:
        message = str(error)
    cure = re.search(r'(?:[Ss]et|with) (\w+ = (?:\{.*?\}|\[.*?\]|"[^"]*"|[\d.]*\d))', message)[1]
    cured, warnings = read_with_warnings(tmp_path, name, content, cure.replace("its heading", "Gewicht"))
    assert rows(cured) == approx(right)
    assert cure.split(" =")[0] + " =" not in warnings


def test_maxsurfs_cross_curves_need_no_settings(tmp_path):
    heading = "Displacement (intact) tonne\tDraft Amidships m\tTrim (+ve by stern) m\tAssumed VCG m"
    heading += "".join(f"\tKN {heel}.0 deg. Starb." for heel in (10, 20, 30))
    body = "1000\t1\t0.5\t4\t1.5\t2.9\t4.1\n2000\t2\t0.5\t4\t1.2\t2.4\t3.6"
    assert rows(read(tmp_path, "cross_curves", f"{heading}\n{body}"), 0.5) == approx(RIGHT_KN)


def test_a_matrix_for_each_quantity_is_read_by_its_title(tmp_path):
    def matrix(title, *values):
        return f"--- {title} ---\n    trim   0.000   1.000\n draught\n" + "".join(
            f"{draft:8.3f}{value:8.1f}{value + 1:8.1f}\n" for draft, value in zip((2, 3), values)
        )

    content = (
        matrix("KML m", 400, 300)
        + matrix("KMT transv. metac. height cm", 900, 800)
        + matrix("DISP t", 4100, 6150)
    )
    hydrostatics, warnings = read_with_warnings(tmp_path, "hydrostatics", content)
    assert rows(hydrostatics, 1) == approx(np.array([[2, 4101, 9.01], [3, 6151, 8.01]]))
    assert "rows 4-5" in warnings


@pytest.mark.parametrize(
    ("heading", "title", "moment", "tcg"),
    [
        # A free surface of 800 m4, in a liquid of 0.85 t/m3.
        ("Sounding (cm),Volume,LCG,VCG,FSM t.m,TCG", "", 680, "3.0 P"),
        ("Sounding (cm),Volume,LCG,VCG,FSM t.m,TCG (+ve port)", "Specific gravity 1.025\n", 820, "3"),
        ("Sounding cm,Capacity m^3,LCG m,VCG m,FSM tonne.m,TCG m,Capacity tonne", "", 800, "-3,{}"),
        ("Sounding,Volume,LCG,VCG,Inertia,TCG,", "Soundings in cm\n", 800, "3,P"),
    ],
)
def test_a_tank_table_as_offices_write_it(tmp_path, heading, title, moment, tcg):
    tank = '[[tanks]]\nname = "DO"\ncontents = "diesel"\naft = 45\nfore = 55\ntable = "tank.csv"'
    ship = Box().write(tmp_path, step=4, more=tank)
    body = "".join(f"{cm},{cm},50,{cm / 200},{moment},{tcg.format(cm)}\n" for cm in (0, 100, 200))
    (ship / "tank.csv").write_text(f"{title}{heading}\n{body}")
    half = next(row for row in table(ship, "soundings") if row["sounding"] == 1)
    assert (half["volume"], half["tcg"], half["fsm"]) == (100, -3, 680)


@pytest.mark.parametrize(
    ("title", "settings", "case"),
    [
        ("", "", "sea"),
        ("Permissible values in harbour\n", "", "harbour"),
        ("", 'case = "flooded"', "flooded"),
    ],
)
def test_strength_limits_without_a_column_for_their_case(tmp_path, title, settings, case):
    content = f"{title}x,hogging,sagging,shear_positive,shear_negative\n0,4,-4,9,-9\n100,5,-5,9,-9"
    assert list(read(tmp_path, "strength_limits", content, settings)) == [case]


def test_check_shows_how_a_table_was_understood(tmp_path):
    content = with_column("WSA", 1, 2, 3, text=with_column("LCF from mid (+ve aft) [cm]", -200, 0, 300))
    ship_with(tmp_path, "hydrostatics", "Hull 12\n" + content)
    lines = [" ".join(line.split()) for line in run("check", tmp_path).stdout.splitlines()]
    assert "LCF from mid (+ve aft) [cm] lcf cm from amidships, positive aft 47 to 52 m" in lines
    assert 'Not used: the column "WSA".' in lines
    assert any(line.startswith('Not used: the text "Hull 12"') for line in lines)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"{\\rtf1 draft", "an RTF document"),
        (b"<html><table><tr><td>2", "a web page"),
        (b'<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">', "in XML"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), "a Word document"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "with a password"),
        (b"\xd0\xcf\x11\xe0 broken", "an XLS workbook"),
        (b"%PDF-1.4 broken", "PDF cannot be read"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, content, named):
    with pytest.raises(InputError, match=named):
        read(tmp_path, "hydrostatics", content)
