"""Headings, layouts and file names that offices use, and tables that hold nothing."""

import os
import sys

import numpy as np
import pytest
from pytest import approx
from support.box import FEW_ROWS, Box
from support.files import run
from support.reading import read, read_with_warnings, rows
from support.typed_pdf import typed, write_pdf

from manualgen import load_ship
from manualgen.base.errors import InputError
from manualgen.inputs.table.headings import heading
from manualgen.review.submitted.booklet import check_booklet
from manualgen.review.submitted.forms import TABLE_FORMS
from manualgen.review.submitted.table import Submission
from manualgen.ship.input_tables import HYDROSTATICS

BOX = Box()
TANK = '[[tanks]]\nname = "W"\ncontents = "ballast"\naft = 45\nfore = 55\ntable = "t"\n'
TWO_DRAFTS = "draft,displacement,km\n2,4100,17.667\n4,8200,10.333\n"
only_linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems cannot store such names")


def ship(folder, text, files=()):
    for name, content in {"ship.toml": BOX.particulars() + text, **dict(files)}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content, encoding="utf-8")
    return load_ship(folder)


def soundings(folder, content):
    return ship(folder, TANK, {"t": content}).inputs.soundings["W"].value


@pytest.mark.parametrize(
    ("table", "text", "name"),
    [
        ("hydrostatics", "L. C. B. (m)", "lcb"),
        ("hydrostatics", "K.M.T", "km"),
        ("hydrostatics", "K.M.L", ""),
        ("kg-limits", "KG crit (m)", "max_kg"),
        ("kg-limits", "MAX. PERM. K.G.", "max_kg"),
        ("kg-limits", "MAX.", ""),
        ("allowable-moments", "MAX. ALLOWABLE G.H.M. (t m)", "moment"),
        ("allowable-moments", "ALLOWABLE HEELING MOM.", "moment"),
        ("allowable-moments", "KGo", "kg"),
    ],
)
def test_full_stops_and_short_forms(table, text, name):
    assert heading(text, TABLE_FORMS[table].columns).name == name


def test_limits_are_read_with_kg_down_the_side(tmp_path):
    box = load_ship(BOX.write(tmp_path, drafts=np.arange(3, 6.1), step=5, more=FEW_ROWS))
    moments = {(4, 6): 101, (5, 6): 102, (4, 7): 103, (5, 7): 104}
    expected = {(*place, moment) for place, moment in moments.items()}
    for over, top in (("Draft (m)", lambda draft: draft), ("Displacement (t)", BOX.displacement)):
        grid = [["KGo (m)", f"{top(4):.1f}", f"{top(5):.1f}"]]
        grid += [[f"{kg}.0", str(moments[4, kg]), str(moments[5, kg])] for kg in (6, 7)] + [
            ["11.0", "-", "-"]
        ]
        pdf = write_pdf(tmp_path / "b.pdf", [["MAX. ALLOWABLE G.H.M.", "", " " * 15 + over, *typed(grid)]])
        (found,) = check_booklet(box, Submission("", str(pdf))).tables
        read_cells = {
            (*list(cell.where.values())[1:], cell.submitted) for cell in found.cells if cell.submitted > 0
        }
        assert (found.table, len(found.cells)) == ("allowable-moments", 6)
        assert read_cells == {(round(top(draft)), kg, moment) for draft, kg, moment in expected}


def test_one_error_names_every_missing_column(tmp_path):
    with pytest.raises(InputError, match=r'as "volume", "vcg" or "inertia".*volume = "its heading", vcg ='):
        soundings(tmp_path, "sounding,a,lcg,b,c\n0,0,50,0,9\n1,80,50,0.5,9\n")


def test_soundings_are_read_at_level_trim(tmp_path):
    table = "SNDG Tr=-1 Tr=0 L.C.G V.C.G IMOM\ncm m3 m3 m m m4\n50 33 40 50 0.25 427\n100 73 80 50 0.5 427\n"
    assert rows(soundings(tmp_path, table)).tolist() == [[0.5, 40, 50, 0.25, 427], [1, 80, 50, 0.5, 427]]
    with pytest.raises(InputError, match="no column gives the volume at even keel"):
        soundings(tmp_path, table.replace("Tr=0", "Tr=1"))
    corrections = "sounding,volume,trim 0,trim 1,lcg,vcg,it\n0.5,40,0,2,50,0.25,427\n1,80,0,2,50,0.5,427\n"
    assert soundings(tmp_path, corrections).column(0, "volume").tolist() == [40, 80]


def test_km_is_kb_plus_bm(tmp_path):
    table = "draft,displacement,KB,BMT,BML\n2,4100,1,16.667,417\n4,8200,2,8.333,208\n"
    found = read(tmp_path, "hydrostatics", table)
    assert found.column(0, "km") == approx([BOX.km(2), BOX.km(4)], abs=1e-3)
    assert "BMT" in found.blocks[0].place(0, found.names.index("km"))
    assert "km" not in read(tmp_path, "hydrostatics", table.replace("KB", "TCB")).names


@pytest.mark.parametrize(("mtc", "is_used"), [(171, True), (683, False), (0, False)])
def test_an_mtc_that_no_waterplane_has_is_not_used(tmp_path, mtc, is_used):
    # About the box's end, and not its middle, the inertia is four times as great.
    table = f"Calado,DISPL.,MCT\n2,4100,{mtc}\n4,8200,{mtc}\n"
    found, warnings = read_with_warnings(tmp_path, "hydrostatics", table)
    assert ("mtc" in found.names, "is not used" in warnings) == (is_used, not is_used)


def displacement_and_top(box):
    return box.table(HYDROSTATICS).read(0, np.array([4.0]), ["displacement"])[0, 0], box.hull.body.bounds[
        1, 2
    ]


@pytest.mark.parametrize(
    ("deck", "setting", "top"), [("10,5 10,0", "", 10.5), ("25,0 2,0", ", deck_height = 10", 10)]
)
def test_delftships_offsets(tmp_path, deck, setting, top):
    header = "3 // Number of waterlines\n3 // Number of stations\n1 // Read deckline\n1 // Read contour\n"
    header += (
        "1 // Read aft contour\n1 // Read forward contour\n0 // Read flat of bottom\n100,000 // Length\n"
    )
    stations = "".join(f"{x},000 10,000 10,000 10,000 {deck} 0,000\n" for x in (0, 50, 100))
    text = f"{header} 0,000 3,000 6,000\n 0,0 0,0 0,0\n{stations} 100,0 100,0 100,0\n"
    box = ship(tmp_path, f'[hull]\noffsets = {{ file = "t"{setting} }}', {"t": text})
    assert displacement_and_top(box) == approx((BOX.displacement(4), top))


def test_delftships_stations_are_taken_without_what_stands_on_deck(tmp_path):
    rail = ["9,0 11,0", "9,1 11,1", "8,9 11,1", "9,0 11,0"]
    side = ["0,0 20,0", "10,0 20,0 (knuckle)", "10,0 0,0"]
    bottom = ["10,0 0,0", "0,0 0,0"]
    segments = "".join(
        f" Segment {n}\n" + "\n".join(each) + "\n\n" for n, each in enumerate((rail, side, bottom), 1)
    )
    text = "".join(f"Station :{x},000\nNumber of segments :3\n{segments}-----\n" for x in (0, 50, 100))
    box = ship(tmp_path, '[hull]\nsections = "t"', {"t": text})
    assert displacement_and_top(box) == approx((BOX.displacement(4), BOX.depth))


def test_offsets_whose_corner_is_on_two_lines(tmp_path):
    grid = [["Waterlines"], ["", "1", "2", "3"], ["Stations"], *([n, "10.0", "10.0", "10.0"] for n in "012")]
    write_pdf(tmp_path / "t.pdf", [typed(grid)])
    box = ship(tmp_path, '[hull]\noffsets = { file = "t.pdf", stations = 2, waterlines = [0, 5, 10] }')
    assert displacement_and_top(box) == approx((BOX.displacement(4), 10))


@only_linux
def test_a_folder_has_one_fingerprint_however_its_names_are_stored(tmp_path):
    def stored(folder, table, condition):
        box = ship(
            tmp_path / folder,
            "[tables]\nhydrostatics = 'tables\\Café.csv'",
            {table: TWO_DRAFTS, condition: ""},
        )
        return box.fingerprint, list(box.inputs.conditions), box.hydrostatics.names, box.inputs.unread

    designers = stored("a", "tables/Café.csv", "conditions/départ.toml")
    assert designers[1:] == (["départ"], ("displacement", "km"), ())
    assert stored("b", "TABLES/cafe\u0301.CSV", "Conditions/de\u0301part.toml") == designers
    with pytest.raises(InputError, match="it could be each of"):
        stored("b", "TABLES/café.csv", "Conditions/de\u0301part.toml")


@only_linux
def test_a_name_in_a_code_page(tmp_path):
    with pytest.raises(InputError, match=r"\\xd8\.toml: the name of this file is not in utf-8. Rename it"):
        ship(tmp_path, "", {"conditions/" + os.fsdecode("满载.toml".encode("gbk")): ""})
    (tmp_path / "ship.toml").write_text('encoding = "gbk"\n' + BOX.particulars())
    assert load_ship(tmp_path).inputs.conditions["满载"].value.weights == ()


@pytest.mark.parametrize("name", ["trim0", "new", "ballast", "hydro"])
def test_a_backslash_in_double_quotes_is_named(tmp_path, name):
    with pytest.raises(InputError, match="Write file paths with / between folders"):
        ship(tmp_path, f'[tables]\nhydrostatics = "tables\\{name}.csv"')


def test_choices_may_be_in_capitals(tmp_path):
    text = '[conventions]\ntrim_positive = "BOW"\n[document]\npaper = "a3"\n' + TANK.replace(
        "ballast", "Fresh Water"
    )
    text += (
        '[tables]\nhydrostatics = { file = "T", x_origin = "Midship", units = "METRIC", unused = ["ALL"] }'
    )
    box = ship(tmp_path, text, {"conditions/a.toml": 'kind = "HARBOUR"'})
    given = box.description
    (table,) = given.tables.hydrostatics
    assert (given.conventions.trim_positive, given.document.paper, given.tanks[0].contents) == (
        "bow",
        "A3",
        "fresh_water",
    )
    assert (table.file, table.x_origin, table.units, table.unused) == ("T", "midship", "metric", ("ALL",))
    assert box.inputs.conditions["a"].value.kind == "harbour"


def test_a_no_break_space_is_named(tmp_path):
    with pytest.raises(InputError, match="Column 6 of that line holds a no-break space"):
        ship(tmp_path, '[conventions]\nunits\u00a0= "metric"\n')


def test_a_tank_needs_a_volume(tmp_path):
    with pytest.raises(InputError, match="t: no row has a volume above zero"):
        soundings(tmp_path, "sounding,volume,lcg,vcg,inertia\n0,0,50,0,5\n1,0,50,0.5,5\n")


def test_a_tank_needs_a_vcg(tmp_path):
    with pytest.raises(InputError, match="t: no row has a VCG other than zero"):
        soundings(tmp_path, "sounding,volume,lcg,vcg,inertia\n0,0,50,0,5\n1,80,50,0,5\n")


def test_an_lcf_of_zeros_is_suspect(tmp_path):
    ship(tmp_path, '[tables]\nhydrostatics = "t"', {"t": "draft,displacement,lcf\n2,4100,0\n9,18450,0\n"})
    assert "LCF from the aft perpendicular, over the length, is 0" in run("check", tmp_path).stderr


def test_check_takes_hydrostatics_for_a_draft_survey(tmp_path):
    ship(tmp_path, '[tables]\nhydrostatics = "t"', {"t": "draft,displacement\n2,4100\n9,18450\n"})
    assert "The draft survey needs none" in run("check", tmp_path).stderr
