"""How pages are set: where the figures of a drawn table stand, subscripts, running heads and page breaks."""

import io
import re
from itertools import pairwise

import numpy as np
import pdfplumber
import pytest
from pytest import approx
from support.pdf import ink, needs_chinese_font, needs_pango, pages

from manualgen.content.document import Document, Imprint, Prose, Section
from manualgen.content.table import Column, Table, labels
from manualgen.content.text import Text
from manualgen.content.translated import translated
from manualgen.render.html import Typesetter
from manualgen.render.line_breaks import wrapped
from manualgen.render.pdf import pdf
from manualgen.render.wording import wording

pytestmark = needs_pango
IMPRINT = Imprint("Ship", (), "N", "A", "", "", "0000", "A4", None, ())


def printed(*sections, lang="en", templates=None):
    document = Document(Text("loading_manual.title"), "", IMPRINT, sections, brief=True)
    return pdf(Typesetter(wording(lang), templates)(document))


def letters(content, page=0):
    with pdfplumber.open(io.BytesIO(content)) as document:
        return document.pages[page].chars


def table(names, values, **more):
    return Table(
        "t", (Column("name", labels(names), "Name"), Column("mass", np.array(values), "Mass", "t", 1, **more))
    )


@pytest.mark.parametrize("by_cells", [False, True])
@needs_chinese_font
def test_decimal_points_stand_in_line_beside_any_script(tmp_path, by_cells):
    (tmp_path / "yard.css").write_text(".ruled td { color: black }")
    names = ["Tank", "燃油舱", "Танк", "خزان", "A long name " * 14]
    rows = table(names, [1.5, 22.25, 333.125, 4.5, 55.25], row_decimals=(1, 2, 3, 1, 2))
    content = printed(Section("T", (rows,)), templates=tmp_path if by_cells else None)
    points = [each["x0"] for each in letters(content) if each["text"] == "." and 80 < each["top"] < 700]
    assert points == approx([points[0]] * 5, abs=0.1)


def test_a_table_is_read_in_its_place_and_row_by_row():
    content = printed(Section("T", (Prose("Before"), table(["A", "B"], [1.5, 2.5]), Prose("After"))))
    assert "Before Name Mass t A 1.5 B 2.5 After" in pages(io.BytesIO(content))[0]


def test_a_long_table_has_every_row_once_and_its_head_once_on_each_page():
    content = printed(Section("T", (table([f"R{number}x" for number in range(200)], np.ones(200)),)))
    texts = pages(io.BytesIO(content))
    assert [text.count("Name Mass") for text in texts] == [1] * 4
    assert re.findall(r"R(\d+)x", " ".join(texts)) == [str(number) for number in range(200)]
    # The text starts 21 mm down, and the running head ends 17 mm down.
    assert not any(page[52:58].any() for page in ink(content))


def test_our_symbols_have_subscripts_and_a_users_name_has_none():
    content = printed(Section("T", (Prose("M_HD"), table(["M_Full", "TANK_H"], [1, 2]))))
    body = [each for each in letters(content) if 75 < each["top"] < 700]
    assert "".join(each["text"] for each in body).count("_") == 1
    for symbol in ("MH", "MF"):
        big, small = next(pair for pair in pairwise(body) if pair[0]["text"] + pair[1]["text"] == symbol)
        assert small["size"] == approx(0.72 * big["size"], rel=0.02)


@needs_chinese_font
def test_a_running_head_stays_on_one_line():
    title = translated({"en": "Homogeneous heavy cargo with half consumables " * 3, "zh": "重货均匀装载" * 5})
    in_head = [
        each for each in letters(printed(Section(title, (Prose("x"),)), lang="en+zh")) if each["bottom"] < 55
    ]
    assert np.ptp([each["matrix"][5] for each in in_head]) < 1.5
    assert "…" in [each["text"] for each in in_head]


@pytest.mark.parametrize(("rows", "page_count"), [(15, 1), (45, 2)])
def test_a_section_starts_a_page_only_if_the_last_is_half_full(rows, page_count):
    first = Section("First", (table(["A"] * rows, np.ones(rows)),))
    assert len(ink(printed(first, Section("Second", (Prose("x"),), new_page=True)))) == page_count


def test_lines_break_between_languages_and_never_before_a_closing_mark():
    assert wrapped("Deep fuel P / 燃油深舱（左）", 9) == ("Deep fuel P", "燃油深舱（左）")
    assert wrapped("燃油深舱，淡水", 4) == ("燃油深", "舱，淡水")
