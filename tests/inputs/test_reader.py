"""The same small table, written in many ways, must read the same or be refused by name."""

import io
import math
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support.reading import read, rows

from manualgen import InputError

HYDROSTATICS = [[2, 950.5, 9.25], [3, 1250, 8.125], [4, 2100.25, 7.5]]
KN = {1000: [1.5, 2.9, 4.1], 2000: [1.2, 2.4, 3.6]}


PLAIN = "draft,displacement,km\n2,950.5,9.25\n3,1250,8.125\n4,2100.25,7.5\n"
CHINESE = "静水力表\n吃水(m),排水量(t),横稳心距基线高(m)\n" + PLAIN.split("\n", 1)[1]


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (PLAIN.replace(",", "\t").encode("utf-16"), ""),
        (PLAIN.replace(",", ", ").replace("\n", "\r\n").encode("utf-8-sig"), ""),
        (CHINESE.encode("gbk"), 'encoding = "gbk"'),
        (
            "Tirant;Poids;KM à l'étude\n2;950,5;9,25\n3;1250;8,125\n4;2100,25;7,5".encode("cp1252"),
            'encoding = "cp1252", columns = { draft = 1, displacement = "Poids", km = 3 }',
        ),
        ("Draught;Δ;KMT\n2;950,5;9,25\n3;1.250;8,125\n4;2.100,25;7,5", ""),
        ('DRAFT,DISPL.,KMt\n4,"2,100.25",7.5\n\n3,"1,250",8.125\n2,950.5,9.25\n* in salt water, 1.025', ""),
        (
            "Hull 12, 2026\n\ndraft,displacement,km\nm,t,m\n2,950.5,9.25\n3,1250,8.125\n4,2100.25,7.5\nPage 1",
            "",
        ),
        ("Moulded,Total,Transverse\ndraft,displacement,KM\n2,950.5,9.25\n3,1250,8.125\n4,2100.25,7.5", ""),
        (
            "  Draft mld   Displ (t)     KM\n  -----\n      2.000      950.50  9.250\n      3.000    1 250.00  8.125\n      4.000    2 100.25  7.500",
            "",
        ),
        ("draft,2,3,4\ndisplacement,950.5,1250,2100.25\nkm,9.25,8.125,7.5", ""),
        ("2,950.5,9.25\n3,1250,8.125\n4,2100.25,7.5", "columns = { draft = 1, displacement = 2, km = 3 }"),
        (
            "Draft extreme,displacement,km\n2.02,950.5,9.25\n3.02,1250,8.125\n4.02,2100.25,7.5",
            "keel_thickness = 0.02",
        ),
        ("draft (mm),displacement,km\n0,0,0\n2000,950.5,9.25\n3000,1250,8.125\n4000,2100.25,7.5", ""),
        (
            "draft,displacement,km\n"
            + "".join(f"{d / 0.3048},{m / 1.0160469088},{km / 0.3048}\n" for d, m, km in HYDROSTATICS),
            'units = "imperial"',
        ),
        (
            {
                "Notes": [["About"]],
                "Data": [[], [None, "draft", "displacement", "km"], *([None, *row] for row in HYDROSTATICS)],
            },
            "",
        ),
    ],
)
def test_hydrostatics_however_written(tmp_path, content, settings):
    assert rows(read(tmp_path, "hydrostatics", content, settings)) == approx(np.array(HYDROSTATICS))


GZ = {
    mass: [kn - 5 * math.sin(math.radians(heel)) for kn, heel in zip(row, (10, 20, 30))]
    for mass, row in KN.items()
}


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (
            "Displacement,KN 10°,KN 20°,KN 30°\n1000,1.5,2.9,4.1\n2000,1.2,2.4,3.6".encode("cp1252"),
            'encoding = "cp1252"',
        ),
        ("排水量,横倾角,,\n,10,20,30\n1000,1.5,2.9,4.1\n2000,1.2,2.4,3.6", ""),
        ("displacement,10,20,30\nt,m,m,m\n1000,1.5,2.9,4.1\n2000,1.2,2.4,3.6", ""),
        ("Displ.,Heel,,\nt,10,20,30\n1000,1.5,2.9,4.1\n2000,1.2,2.4,3.6", ""),
        ("disp,heel,kn\n1000,10,1.5\n,20,2.9\n,30,4.1\n2000,10,1.2\n,20,2.4\n,30,3.6", ""),
        ("heel,1000,2000\n10,1.5,1.2\n20,2.9,2.4\n30,4.1,3.6", ""),
        ("displacement,1000,2000\n10,1.5,1.2\n20,2.9,2.4\n30,4.1,3.6", ""),
        ("displacement,10,20\n1000,1.5,2.9\n2000,1.2,2.4\n\ndisplacement,30\n1000,4.1\n2000,3.6", ""),
        (
            "displacement,GZ10,GZ20,GZ30\n"
            + "".join(f"{mass},{','.join(map(str, row))}\n" for mass, row in GZ.items()),
            "assumed_kg = 5",
        ),
    ],
)
def test_cross_curves_however_laid_out(tmp_path, content, settings):
    table = read(tmp_path, "cross_curves", content, settings)
    assert (table.key, table.names) == ("displacement", ("10", "20", "30"))
    assert rows(table) == approx(np.array([[mass, *row] for mass, row in KN.items()]))


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        ("trim,draft,flooding_angle\n0,2,60\n,4,50\n−1.5,2,58\n,4,47", ""),
        ("trim,draft,flooding_angle\n0,2,60\n0,4,50\n1.5,2,58\n1.5,4,47", 'trim_positive = "bow"'),
        ("Even keel\ndraft,flooding angle\n2,60\n4,50\nTrim 1.5 m by the head\n2,58\n4,47", ""),
        ("Trim:,0\ndraft,flooding angle\n2,60\n4,50\n\nTrim:,-1.5\ndraft,flooding angle\n2,58\n4,47", ""),
        ("draft,trim 0,trim -1.5\n2,60,58\n4,50,47", ""),
        ("draft,Trim,\n,0,-1.5\n2,60,58\n4,50,47", ""),
        (
            {
                "Trim 0": [["draft", "进水角"], [2, 60], [4, 50]],
                "Trim -1.5": [["draft", "进水角"], [2, 58], [4, 47]],
            },
            "",
        ),
    ],
)
def test_a_column_a_block_or_a_sheet_for_each_trim(tmp_path, content, settings):
    table = read(tmp_path, "flooding_angles", content, settings)
    assert {trim: rows(table, trim).tolist() for trim in table.trims} == {
        0: [[2, 60], [4, 50]],
        -1.5: [[2, 58], [4, 47]],
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("8.125", "8,125"), "row 3: there are more values than headings"),
        (PLAIN.replace("8.125", '"8,125"'), 'row 3, column "km"'),
        (PLAIN.replace("1250", "125O"), 'row 3, column "displacement": "125O" is not a number'),
        (PLAIN.replace("3,1250", "three,1250"), 'row 3, column "draft"'),
        (PLAIN.replace("3,1250,", "3,"), "row 3: 2 values under 3 headings"),
        (PLAIN.replace("1250", "12500"), "must rise with draft"),
        (PLAIN + "3,1260,8.1\n", "stands again"),
        ("draft;displacement;km\n2;1,250;9\n3;1,750;8", 'set decimal = "," or "."'),
        (PLAIN.replace("draft", "draft extreme"), "keel_thickness"),
        (PLAIN.replace("displacement", "Displ FW"), "fresh water"),
        (PLAIN.replace("displacement", "Gewicht"), 'columns = { displacement = "its heading" }'),
        ("All lengths in feet\n" + PLAIN, "units ="),
        ("draft,Displacement,Displ,km\n2,900,922,9\n3,1200,1230,8", "could each be displacement"),
        ("", "no rows of numbers"),
        (b"PK\x03\x04 broken", "XLSX"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_by_name(tmp_path, content, message):
    with pytest.raises(InputError) as error:
        read(tmp_path, "hydrostatics", content)
    assert message in str(error.value)


def test_cross_curves_for_an_assumed_kg_are_not_taken_for_kn(tmp_path):
    with pytest.raises(InputError, match="assumed_kg"):
        read(tmp_path, "cross_curves", "Assumed KG = 5.0 m\ndisplacement,10,20,30\n1000,1,2,3\n2000,1,2,3")


def test_positions_by_frame_and_from_amidships_positive_aft(tmp_path):
    frames = (
        "[frames]\nspacing = [{ from = -5, to = 10, spacing = 0.6 }, { from = 10, to = 130, spacing = 0.8 }]"
    )
    by_frame = read(
        tmp_path,
        "lightship_distribution",
        "from frame,to frame,mass\n-5,20,10\n20,#30+0.5,20\nTotal,,30",
        more=frames,
    )
    turned = read(
        tmp_path,
        "lightship_distribution",
        "aft,fore,mass\n53,36,10\n36,27.5,20",
        'x_origin = "midship", x_positive = "aft"',
    )
    for table in (by_frame, turned):
        assert [*table.aft, *table.fore] == approx([-3, 14, 14, 22.5])


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("manualgen.inputs.sheets.workbooks.MOST_UNPACKED", 2**20)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(2**21))
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read(tmp_path, "hydrostatics", content.getvalue())


PIECES = [
    "draft",
    "displacement",
    "km",
    "trim",
    "heel",
    "kn",
    "Trim = 1",
    "10°",
    "m",
    "0",
    "1",
    "2.5",
    "30",
    "1,250",
    "1e999",
    "-",
    "",
    '"',
    "é",
    "nan",
    "1.2.3",
]


@settings(max_examples=300)
@given(
    st.sampled_from(["hydrostatics", "cross_curves", "flooding_angles", "bonjean", "strength_limits"]),
    st.sampled_from(["", "draft,displacement,km", "displacement,10,30", "draft,flooding_angle", "x,1,2"]),
    st.lists(st.lists(st.sampled_from(PIECES), max_size=4), max_size=6),
    st.sampled_from([",", ";", "\t", "  "]),
    st.binary(max_size=2),
)
def test_any_file_gives_a_table_or_a_message_that_names_it(
    tmp_path_factory, table, heading, body, delimiter, junk
):
    folder = tmp_path_factory.mktemp("any")
    content = "\n".join(delimiter.join(row) for row in [heading.split(","), *body]).encode() + junk
    try:
        named = read(folder, table, content).label
    except InputError as error:
        named = str(error)
    assert str(folder / "t") in named


def test_a_mistyped_angle_is_not_passed_over(tmp_path):
    with pytest.raises(InputError, match='column "2O"'):
        read(tmp_path, "cross_curves", "displacement,10,2O,30\n1000,1,2,3\n2000,1,2,3")


@pytest.mark.parametrize(
    "title",
    [
        "Trim = -1.0 m (aft +ve)",
        "Bow trim 1.0 m",
        "Trim 1.0 m F",
        "Trim 1.0 m down by the head",
        "Trim (+ by bow): 1",
        "首倾 1.0 m",
    ],
)
def test_a_trim_by_the_bow_however_worded(tmp_path, title):
    assert read(tmp_path, "flooding_angles", f"{title}\ndraft,flooding angle\n2,58\n4,47").trims == (-1,)


def test_a_trim_whose_sign_and_words_may_disagree_is_refused(tmp_path):
    with pytest.raises(InputError, match="trim_positive"):
        read(tmp_path, "flooding_angles", "Trim -1 m by the stern\ndraft,flooding angle\n2,58\n4,47")
