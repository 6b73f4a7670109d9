"""Row heights and page breaks of the forms."""

from itertools import pairwise

import pytest
from pytest import approx
from support.box import Box

from manualgen import load_ship
from manualgen.content.text import Text
from manualgen.documents.kit.common import imprint
from manualgen.office.kit.forms import Form
from manualgen.office.kit.formulas import Working
from manualgen.office.kit.pages import printed_width, row_height
from manualgen.render.text.wording import wording
from manualgen.render.xlsx.cells import Book

# A4, less the margins of 0.8 inch, in points.
PAGE = 842 - 2 * 57.6


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return load_ship(Box().write(tmp_path_factory.mktemp("pages") / "box", step=5))


def pages_of(ship, *lengths):
    """The first column of each printed page, for tables of so many rows, each with a heading and a note."""
    form = Form(Working(Book(imprint(ship, "ship-office"), "", wording())), Text("office.checks"), [40, 40])
    for rows in lengths:
        form.heading("heading")
        form.columns([("columns", ""), ("", "")])
        for _ in range(rows):
            form.line("row")
        form.note("note")
    sheet = form.sheet
    pages = []
    for last, end in pairwise([2, *(each.id for each in sheet.row_breaks.brk), form.row]):
        rows = range(last + 1, end + 1)
        assert sum(sheet.row_dimensions[row].height for row in (1, 2, *rows)) <= PAGE
        pages.append([text for row in rows if (text := sheet.cell(row, 1).value)])
    return pages


def test_a_long_table_has_its_headings_on_each_page(ship):
    pages = pages_of(ship, 120)
    assert [page[:2] for page in pages] == [["heading", "columns"], ["columns", "row"], ["columns", "row"]]
    assert sum(page.count("row") for page in pages) == 120


@pytest.mark.parametrize("first", range(39, 48))
def test_no_heading_ends_a_page_and_no_note_begins_one(ship, first):
    pages = pages_of(ship, first, 6)
    assert [(page[0], page[-1]) for page in pages] == [("heading", "note")] * 2


def test_rows_are_as_tall_as_their_wrapped_text():
    # Arial's published widths, in thousandths of an em.
    assert printed_width("moment") == approx(9 * (833 + 556 + 833 + 556 + 556 + 278) / 1000, rel=0.03)
    assert printed_width("重量") == 18
    assert [row_height("Free-surface moment", width) for width in (20, 11)] == [13, 25]
    assert row_height("重" * 12, 9) == 39
