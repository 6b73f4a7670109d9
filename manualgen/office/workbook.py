"""Puts the office workbook together, from the sheets that the ship has the data for."""

import contextlib

from manualgen.base.errors import MissingInput
from manualgen.content.text import Text
from manualgen.documents.common import imprint
from manualgen.office.drafts import drafts_form
from manualgen.office.forms import Form
from manualgen.office.formulas import Working
from manualgen.office.grain_form import grain_form
from manualgen.office.hold_check import hold_check
from manualgen.office.limits import LimitTables
from manualgen.office.quick_check import quick_check
from manualgen.render.cells import Book
from manualgen.render.wording import Wording
from manualgen.ship.ship import Ship


def office_book(ship: Ship, say: Wording) -> Book:
    """The workbook, with each form that the ship has the data for. Raises MissingInput if there is none."""
    book = Book(imprint(ship, "ship-office"), say(Text("office.title")), say)
    working = Working(book)
    forms = []
    with contextlib.suppress(MissingInput):
        tables = LimitTables(ship, working)
        forms.append(quick_check(ship, working, tables))
        forms.append(grain_form(ship, working, tables))
    for make in (hold_check, drafts_form):
        with contextlib.suppress(MissingInput):
            forms.append(make(ship, working))
    if not forms:
        raise MissingInput(
            f"{ship.file}: the office workbook needs stability tables, hold mass curves or hydrostatics."
        )
    instructions = Form(working, Text("office.instructions_title"), [44, 44])
    instructions.note(Text("office.instructions"))
    instructions.note(Text("cover.not_approved"))
    # The forms come first, then the reference tables, and the working last.
    sheets = book.workbook
    for place, form in enumerate([*forms, instructions]):
        sheets.move_sheet(form.sheet, place - sheets.index(form.sheet))
    sheets.move_sheet(working.sheet, len(sheets.sheetnames) - 1 - sheets.index(working.sheet))
    # No results are stored, so a preview that does not calculate shows no verdict.
    sheets.calculation.fullCalcOnLoad = True
    return book
