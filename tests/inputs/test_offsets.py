"""Tables of offsets as drawing offices write them."""

import openpyxl
import pytest
from pytest import approx
from support.box import Box
from support.files import SHARED, needs_shared

from manualgen.base.errors import InputError
from manualgen.geometry.body import UP
from manualgen.inputs.load import load_ship

# Her half-breadth is (3 + z / 2) (1 - x / 120), which straight lines draw exactly. It differs at every station
# and waterline, so any that is misplaced shows. Under 4 m it gives 2 * 16 * 45 m3, with its centre 4/9 L from aft.
SHIP = Box(60, 12, 6)
VOLUME, LCB, WHOLE = 1440, 60 * 4 / 9, 2 * 27 * 45
NUMBERS = (0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9.5, 10)
MIDDLE = "1|2|3|4|5|6|7|8|9"


def offsets(head, names=None, *, at=NUMBERS, heights=(0, 2, 4, 6), scale=1, more=(), turned=False, gap=","):
    names = names.split("|") if names else [f"{number:g}" for number in at]
    rows = [
        [name, *(f"{scale * (3 + z / 2) * (1 - number / 20):g}" for z in heights), *more]
        for name, number in zip(names, at, strict=True)
    ]
    *titles, last = head.split("\n")
    rows = [last.split(","), *rows]
    return "\n".join([*titles, *map(gap.join, zip(*rows) if turned else rows)]) + "\n"


def read(folder, text, settings="", hull="stations = 10", ship=SHIP, summer=4):
    if text:
        (folder / "h.csv").write_text(text, encoding="utf-8")
        settings = f'file = "h.csv", {settings}'
    (folder / "ship.toml").write_text(
        f"{ship.particulars(summer=summer)}[hull]\noffsets = {{ {settings.strip(', ')} }}\n{hull}",
        encoding="utf-8",
    )
    ship = load_ship(folder)
    return ship.hull.body, ship.inputs.account


def assert_is_the_ship(body, account):
    wet = body.under(UP, 4.0)
    assert (wet.volume[0], wet.centre[0, 0], body.volume) == approx((VOLUME, LCB, WHOLE), rel=1e-4)
    assert account.warnings == []


PLAIN = "Station,0,2,4,6"
NAMED = f"AP|1/2|{MIDDLE}|9 1/2|FP"
NUMBERED = "Station,WL 0,WL 1,WL 2,WL 3"
FORMS = {
    "perpendiculars": (offsets(PLAIN, NAMED), ""),
    "dots and signs": (offsets("Stn.,0,2,4,6", f"A.P.|½|{MIDDLE}|9½|F.P."), ""),
    "both names": (offsets("Station No.,0,2,4,6", f"0 (AP)|St 0.5|{MIDDLE}|St.9-1/2|10 (F.P.)"), ""),
    "from the bow": (offsets(PLAIN, f"FP|1/2|{MIDDLE}|9 1/2|AP", at=NUMBERS[::-1]), ""),
    "from the bow, unnamed": (offsets(PLAIN, "0|5|10", at=(10, 5, 0)), 'stations_from = "fp"'),
    "bow first": (offsets(PLAIN, "FP|9|5|1|AP", at=(10, 9, 5, 1, 0)), ""),
    "baseline": (offsets("Station,B.L.,WL2,4 W.L.,6WL"), ""),
    "bottom": (offsets("St,Bottom,WL 2000,4000WL,WL-6000"), ""),
    "thousands": (offsets("St,Base,500 WL,2 000 WL,6000 WL", heights=(0, 0.5, 2, 6)), ""),
    "chinese": (offsets("型值表 单位:毫米\n站号,基线,2000水线,4000水线,甲板边线", scale=1000), ""),
    "deck": (offsets("Station,BL,WL 2 m,DWL 4.0,Upper deck"), ""),
    "no corner": (offsets(",0,2,4,6", NAMED), ""),
    "no corner cell": (offsets("BL,2,4,6"), ""),
    "mm by setting": (
        offsets("Station,0 WL,2000 WL,4000 WL,6000 WL", scale=1000),
        'units = { length = "mm" }',
    ),
    "mm by size": (offsets(PLAIN, scale=1000), ""),
    "cm by title": (offsets("Half-breadths in cm\nStation,0,200,400,600", scale=100), ""),
    "row of units": (offsets("Station,BL,WL 2 m,WL 4 m,Deck\n,mm,mm,mm,mm", scale=1000), ""),
    "name over height": (offsets(f"{NUMBERED}\n,0,2000,4000,6000", scale=1000), ""),
    "merged heading": (offsets("Station,Waterlines,,,\n,0,2,4,6"), ""),
    "heights beside": (
        offsets(",Half-breadths,,,,Heights,\nStation,BL,WL 2,WL 4,Deck,Deck,Keel", more=("6", "0")),
        "",
    ),
    "titles in cells": (offsets("Ship,Test\nLBP,60,B,12\nSTATION,BASE LINE,2 W.L.,4 W.L.,UPPER DK."), ""),
    "spaces in names": (offsets("Station,BL,Deck", "St 0|St 5|St 10", at=(0, 5, 10), heights=(0, 6)), ""),
    "deck over two columns": ("Station,BL,Deck,\n,,Half-breadth,Height\n0,3,6,6\n10,1.5,3,6\n", ""),
    "transposed, with heights": ("WL,Height (m),AP,FP\nWL 0,0,3,1.5\nWL 1,6,6,3\n", ""),
    "heights beneath": (
        offsets("Station,BL,2,4,Deck") + "Heights above base\nStation,1000,Deck\n0,0,6\n10,0,6\n",
        'unused = ["1000"]',
    ),
    "stations last": ("Deck,BL,Station\n6,3,AP\n3,1.5,FP\n", ""),
    "spacing": (offsets(NUMBERED), "waterline_spacing = 2"),
    "listed": (offsets("Station,A,B,C,D"), "waterlines = { from = 0, to = 6, step = 2 }"),
    "transposed": (offsets("Station,BL,WL 2,WL 4,Deck", NAMED, turned=True), ""),
    "transposed, bare": (offsets(",0,2,4,6", turned=True), ""),
    "transposed, by waterline": (offsets("WL,0,2000,4000,6000", scale=1000, turned=True), ""),
    "listing": (offsets("Table of offsets\nStation,BL,WL 2,WL 4,Upper deck", NAMED, gap="    "), ""),
    "panels": (
        offsets("Station,0,2", NAMED, heights=(0, 2)) + offsets("Station,4,6", NAMED, heights=(4, 6)),
        "",
    ),
    "pages": (offsets(PLAIN, at=NUMBERS[:5]) + "Page 2\n" + offsets(PLAIN, at=NUMBERS[5:]), ""),
    "x in mm": (offsets("x (mm),0,2,4,6", "0|30000|60000", at=(0, 5, 10)), ""),
    "x from amidships": (
        offsets("x,0,2,4,6", "30|0|-30", at=(0, 5, 10)),
        'x_origin = "midship", x_positive = "aft"',
    ),
    "a row a point": ("station,z,y\nAP,0,3\n,6,6\nFP,0,1.5\n,6,3\n", ""),
    "by column numbers": ("0,3,0\n0,6,6\n60,1.5,0\n60,3,6\n", "columns = { x = 1, y = 2, z = 3 }"),
    "no headings": (
        "0.5 1\n0.25 0.5\n",
        "station_numbers = [0, 10], waterlines = [0, 1.5], waterline_spacing = 4, fractions = true",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_way_to_write_the_table_gives_the_same_hull(tmp_path, form):
    assert_is_the_ship(*read(tmp_path, *FORMS[form]))


def test_a_station_abaft_the_perpendicular(tmp_path):
    body, _ = read(tmp_path, offsets(PLAIN, "-1/2|AP|5|FP", at=(-0.5, 0, 5, 10)))
    assert body.bounds[:, 0] == approx([-3, 60])


def test_the_fore_perpendicular_gives_its_own_number(tmp_path):
    body, account = read(tmp_path, offsets(PLAIN, NAMED), hull="")
    assert_is_the_ship(body, account)
    assert "FP was taken to be station 10" in account.notes[0]


def test_the_offsets_are_found_among_the_sheets_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Draft", "Displacement", "KM"), (1, 300, 5), (2, 600, 4)]:
        book.active.append(row)
    sheet = book.create_sheet("Lines")
    for row in [("Offsets",), (), (None, None, 0, 6000), (None, "AP", 3000, 6000), (None, "FP", 1500, 3000)]:
        sheet.append(row)
    book.save(tmp_path / "b.xlsx")
    assert_is_the_ship(*read(tmp_path, "", 'file = "b.xlsx"'))


@pytest.mark.parametrize(
    ("text", "warning", "cure"),
    [
        (offsets("Station,WL 0,WL 1,WL 2,Deck"), "If they are numbered", "waterline_spacing = 2"),
        (offsets("Station,1 WL,2 WL,3 WL,Deck"), "If they are numbered", "waterlines = [0, 2, 4]"),
        (
            offsets("Station,BL,WL 1,WL 2,WL 3,Deck", heights=(0, 1, 2, 3, 6)),
            "If they are heights",
            'waterline_spacing = "1 m"',
        ),
        (offsets("Station,BL,2,LWL,6"), "at the summer draft", "waterlines = [0, 2, 4, 6]"),
        (offsets(f"{PLAIN},Buttock 1", more=["0.2"]), "is not used", 'unused = ["Buttock 1"]'),
        (offsets(f"{PLAIN},Remarks", more=["ok"]), "is not used", 'unused = ["Remarks"]'),
    ],
)
def test_what_is_doubtful_is_warned_of_and_the_cure_works(tmp_path, text, warning, cure):
    assert warning in " ".join(read(tmp_path, text)[1].warnings)
    assert_is_the_ship(*read(tmp_path, text, cure))


def test_waterlines_that_could_be_numbered_are_never_taken_for_metres_in_silence(tmp_path):
    _, account = read(tmp_path, offsets("Station,WL 0,WL 2,WL 4,WL 6"))
    assert "were read as heights in m" in account.notes[0]


@pytest.mark.parametrize(
    ("text", "error", "cure"),
    [
        (offsets("Station,0,2,Knuckle,6"), '"Knuckle" is not known', "waterlines = [0, 2, 4, 6]"),
        (offsets(f"{PLAIN},Girth", more=["9"]), 'row 2, column "Girth"', 'unused = ["Girth"]'),
        (offsets(NUMBERED), "waterline_spacing", "waterline_spacing = 2"),
        (offsets("Spant,0,2,4,6"), "columns = { station = 1 }", "columns = { station = 1 }"),
        (
            offsets(PLAIN, "Transom|5|Stem", at=(0, 5, 10)),
            'row 2, column "Station"',
            "station_numbers = [0, 5, 10]",
        ),
        (offsets(PLAIN, scale=1 / 6), "fractions = true", "fractions = true"),
        ("0,3,6\n10,1.5,3\n", "no headings", "waterlines = [0, 6]"),
        (offsets("x from midship,0,2,4,6", "-30|30", at=(0, 10)), "another origin", 'x_origin = "midship"'),
    ],
)
def test_what_is_not_understood_is_refused_and_the_cure_works(tmp_path, text, error, cure):
    with pytest.raises(InputError, match=error):
        read(tmp_path, text)
    assert_is_the_ship(*read(tmp_path, text, cure))


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("Station,0,6\n0,6,6\n5,6,6x\n10,6,6", 'row 3, column "6": "6x" is not a number'),
        ("Station,0,10\nBL,6,6\nWL 6,6,6x", r'row 3 \("WL 6"\), column 3'),
        ("Station,0,6\n0,6,6\n5,-6,6\n10,6,6", "cannot be negative"),
        ("Station,0,6\n0,6,6\n0,5,6\n10,6,6", "also given"),
        ("Station,0,6\n0,6,6\n,5,6\n10,6,6", "the station is missing"),
        ("Station,0,3,6\n0,6,6,6\n5,6,6\n10,6,6,6", "3 values under 4 headings"),
        ("Station,0,6\nAP,6,6\n5,6,6\n15,6,6\nFP,6,6", "out of order"),
        ("Nothing here", "no table of offsets"),
    ],
)
def test_a_slip_is_refused_with_its_place(tmp_path, text, error):
    with pytest.raises(InputError, match=error):
        read(tmp_path, text)


def test_a_table_that_stops_below_the_deck_can_be_carried_up(tmp_path):
    text = "Station,0,5\n0,6,6\n10,6,6"
    assert 'deck_height = "6 m"' in read(tmp_path, text)[1].warnings[0]
    body, account = read(tmp_path, text, 'deck_height = "6 m"')
    assert (body.volume, account.warnings) == (approx(60 * 12 * 6), [])


@needs_shared
def test_series_60_has_its_block_coefficient_when_faired(tmp_path):
    settings = (
        f"file = '{SHARED / 'as-saved/offsets-series-60.txt'}', stations = 10, station_numbers = {list(NUMBERS)}, "
        "waterlines = [0, 0.075, 0.25, 0.5, 0.75, 1, 1.25, 1.5], waterline_spacing = 8, fractions = true"
    )
    for hull, block in (("faired = true", 0.70), ("", 0.69)):
        body, account = read(tmp_path, "", settings, hull, Box(140, 20, 12), 8)
        assert body.under(UP, 8.0).volume[0] / (140 * 20 * 8) == approx(block, abs=0.004)
        assert ["faired = true" in each for each in account.warnings] == ([] if hull else [True])


@needs_shared
def test_a_real_table_with_numbered_waterlines(tmp_path):
    file = f"file = '{SHARED / 'as-saved/offsets-numbered-waterlines.txt'}', stations = 20"
    ship = Box(146, 22.5, 12)
    with pytest.raises(InputError, match="waterline_spacing"):
        read(tmp_path, "", file, "", ship, 9)
    body, _ = read(tmp_path, "", f"{file}, waterline_spacing = 1.5, deck_height = 12", "", ship, 9)
    assert body.bounds.ravel() == approx([0, -11.25, 0, 146, 11.25, 12])
