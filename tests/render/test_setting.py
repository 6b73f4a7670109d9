"""How pages are set: where the figures of a drawn table stand, subscripts, running heads and page breaks."""

import io
import re
from itertools import pairwise

import numpy as np
import pdfplumber
import pytest
from pytest import approx
from support.pdf import ink, needs_chinese_font, needs_pango, pages

from manualgen.content.chart import Chart, Curve
from manualgen.content.document import Document, Imprint, Prose, Section
from manualgen.content.table import Column, Table, labels
from manualgen.content.text import Text
from manualgen.content.translated import translated
from manualgen.render.pdf.html import Typesetter
from manualgen.render.pdf.printing import pdf
from manualgen.render.text.line_breaks import wrapped
from manualgen.render.text.wording import wording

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
    (tmp_path / "yard.css").write_text(".ruled td { font-weight: normal }")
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


def test_a_line_break_loses_no_division_sign():
    assert wrapped("moment / factor / 力矩 / 系数", 9) == ("moment / factor /", "力矩 / 系数")
    assert "/" in "".join(wrapped("倾侧体积矩 / 积载因数之和", 7))


def test_lines_break_neither_in_a_quantity_nor_before_a_last_lone_character():
    assert wrapped("Aft, at 3 m", 5) == ("Aft, at", "3 m")
    assert any("1.5" in line for line in wrapped("尾吃水变化（d=1.5 m）", 4, True))
    assert wrapped("重心纵向坐标", 5) == ("重心纵向", "坐标")


def rows_of(count, name="R"):
    return table([f"{name}{number}x" for number in range(count)], np.ones(count))


def chart(height_mm=80, **more):
    return Chart("Graph", "x", "y", (Curve("", [0, 1], [0, 1]),), height_mm=height_mm, **more)


def texts_of(*sections):
    return pages(io.BytesIO(printed(*sections)))


def test_a_turned_table_goes_on_below_the_running_head():
    content = printed(Section("T", (rows_of(70),), new_page=True, landscape=True))
    head = next(each for each in letters(content, 1) if each["text"] == "N" and each["top"] < 500)
    assert head["top"] > 21 / 25.4 * 72


def test_a_note_under_a_table_stays_on_its_page():
    first, second = texts_of(Section("T", (rows_of(55), Prose("Footnote", "note"), chart(), Prose("End"))))
    assert "Footnote" in first
    assert "Graph" in second


def test_a_heading_and_its_opening_go_over_with_their_table():
    second = Section("Second", (Prose("Aft"), Prose("Mid"), Prose("Stem"), rows_of(20, "S")))
    assert "Second Aft Mid Stem Name" in texts_of(Section("First", (rows_of(50),)), second)[1]


def test_pairs_of_charts_fill_a_page_before_they_go_over():
    charts = [chart(60, half_width=True) for _ in range(6)]
    assert [text.count("Graph") for text in texts_of(Section("T", (rows_of(40), *charts)))] == [2, 4]


def test_a_sheet_of_tables_and_a_chart_has_a_page_of_its_own():
    sheet = Section("Hold", (rows_of(18, "A"), chart(), rows_of(10, "B")), new_page=True)
    first, second = texts_of(Section("First", (rows_of(15),)), sheet)
    assert "Hold" not in first
    assert all(word in second for word in ("A0x", "Graph", "B9x"))


@pytest.mark.parametrize(("rows", "after"), [(70, ()), (55, (chart(),))])
def test_the_last_page_is_not_left_with_a_few_rows_or_a_lone_chart(rows, after):
    last = ink(printed(Section("T", (rows_of(rows), *after))))[1]
    inked = np.flatnonzero(last[: int(0.93 * len(last))].any(axis=1))
    assert inked[-1] > len(last) / 2


def test_the_working_under_a_chart_takes_the_chart_over_with_it():
    blocks = rows_of(35), chart(), Prose("Simpson", "note"), rows_of(8, "S")
    assert all(word in texts_of(Section("T", blocks))[1] for word in ("Graph", "Simpson", "S0x"))


def test_a_table_of_few_but_tall_rows_may_go_over_a_page():
    tall = table(["A long name " * 25] * 20, np.ones(20))
    assert "A long name" in texts_of(Section("T", (rows_of(25), tall, Prose("End"))))[0]
