"""Inputs that are large, or only look it, and names that look like formulas."""

import csv
import io
import struct
import tracemalloc
import zlib

import numpy as np
import openpyxl
import pytest
from openpyxl.styles import Font
from support.barge import barge
from support.box import Box
from support.files import append, condition, edit, run, table, verify, weights

HARBOUR = 'kind = "harbour"\n'


def test_memory_grows_in_step_with_the_point_weights(tmp_path):
    ship, peaks = barge(tmp_path), []
    condition(ship, HARBOUR + weights((2000, 50, 3)))
    for count in (500, 2000):
        places = np.linspace(20, 80, count)
        tracemalloc.start()
        result = condition(ship, HARBOUR + weights(*((2000 / count, x, 3) for x in places)))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        # 2,000 t over the middle 60 m, borne along 100 m: at midships, 1,000 t x (15 m - 25 m).
        assert min(point["bending"] for point in result["strength"]) == pytest.approx(
            -9.81 * 10_000, rel=0.005
        )
    assert peaks[1] < 5 * peaks[0]


def test_too_many_weights_are_refused(tmp_path):
    refusal = condition(barge(tmp_path), weights(*[(0.1, 50, 3)] * 20_001), status=2)
    assert "trial.toml, weights: there are 20,001 weights, and the limit is 20,000" in refusal


@pytest.mark.parametrize(
    "deep",
    ["a = " + "[" * 9000, "a = " + "{ a = " * 9000, "a." * 90_000 + "a = 1", "[" + '"a".' * 90_000 + "a]"],
    ids=["lists", "tables", "key", "heading"],
)
def test_deep_toml_is_refused(tmp_path, deep):
    refusal = condition(Box().write(tmp_path, step=20), f'title = """two\nlines"""\n{deep}', status=2)
    assert "trial.toml: this is not valid TOML: it is nested too deep" in refusal


def test_brackets_and_dots_in_text_are_no_nesting(tmp_path):
    odd = "[{." * 40
    text = f'# {odd} it\'s\ntitle = "\\" {odd}"\n' + weights((6000, 50, 3)).replace('"w"', f"'''{odd}'''")
    assert condition(Box().write(tmp_path, step=10), text)["title"] == f'" {odd}'


@pytest.mark.parametrize("side", [7100, 12_000, 40_000])
def test_a_logo_of_too_many_pixels_is_refused_from_its_header(tmp_path, side):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    ship = Box().write(tmp_path, step=20, more='[document]\nlogo = "logo.png"')
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0))
    (ship / "logo.png").write_bytes(b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", b""))
    assert (
        "logo.png: the logo has more than the limit of 50,000,000 pixels"
        in run("check", ship, status=2).stderr
    )


@pytest.mark.parametrize(
    "far", [["XFD1048576"], [f"XFD{row}" for row in range(1, 300)]], ids=["one", "column"]
)
def test_empty_formatted_cells_are_no_reason_to_refuse_a_workbook(tmp_path, far):
    ship, book = Box().write(tmp_path, step=20), openpyxl.Workbook()
    for line in (ship / "hydrostatics.csv").read_text().splitlines():
        book.active.append(line.split(","))
    for cell in far:
        book.active[cell].font = Font(bold=True)
    book.save(ship / "tables.xlsx")
    edit(ship / "ship.toml", "hydrostatics.csv", "tables.xlsx")
    assert table(ship, "hydrostatics", draft=5)[0]["displacement"] == 10250


def test_names_like_formulas_stay_text_in_csv_and_are_read_back_as_typed(tmp_path):
    names = ["=1+1", "+A", "-1", "@SUM(A1,B1)", "'=quoted", "'plain"]
    ship = Box().write(tmp_path, step=20)
    for number, name in enumerate(names):
        sections = (
            f"{{ x = {x}, breadth = 20, tank_top = 0, deck = 10 }}" for x in (10 * number, 10 * number + 10)
        )
        append(ship / "ship.toml", f'[[holds]]\nname = "{name}"\ndimensions = [{", ".join(sections)}]')
    printed = run("table", ship, "hold-volumes", "--level=5").stdout
    written = [row["hold"] for row in csv.DictReader(io.StringIO(printed))]
    assert written == ["'=1+1", "'+A", "'-1", "'@SUM(A1,B1)", "''=quoted", "'plain"]
    (tmp_path / "t.csv").write_text(printed.replace(",1000.00,", ",1100.00,"))
    found = verify(ship, "--table", "hold-volumes", tmp_path / "t.csv", status=1)
    assert ([each["hold"] for each in found["differences"]], found["unchecked"]) == (names, 0)
