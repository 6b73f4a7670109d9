"""A review's findings as sections for the terminal and the PDF, as JSON, and as a coloured workbook."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from manualgen.base.numeric import decimals_for
from manualgen.base.page_numbers import ranges
from manualgen.base.version import __version__
from manualgen.content.document import Block, Document, Fact, Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.kit.common import fact, imprint
from manualgen.loading.verdict import Verdict
from manualgen.render.text.wording import Wording
from manualgen.review.rebuilt.changes import direction
from manualgen.review.rebuilt.outputs import FileReport, Verification
from manualgen.review.submitted.booklet import Booklet
from manualgen.review.submitted.comparison import ComparedCell, Comparison
from manualgen.review.submitted.forms import TABLE_FORMS
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import axis, column_quantity, holds_numbers, numbers, records, words

# The most differences that are listed for one file or table.
SHOWN_IN_TERMINAL = 30
SHOWN_IN_PDF = 2000


def _verdict(passed: bool) -> Text:
    return (Verdict.PASS if passed else Verdict.FAIL).label


def cell_json(cell: ComparedCell) -> dict[str, Any]:
    """The fields of one cell in the JSON output."""
    return {
        **cell.where,
        "column": cell.column,
        "submitted": cell.submitted,
        "regenerated": cell.regenerated,
        "unsafe": cell.unsafe,
        **({"page": cell.page} if cell.page else {}),
    }


def _decimals_shown(cell: ComparedCell) -> int:
    """The column's usual decimals, or up to three if the submitted value has more."""
    usual = column_quantity(cell.column).decimals if holds_numbers(cell.column) else 3
    submitted = 0 if math.isnan(cell.submitted) else cell.submitted
    return max(usual, min(3, decimals_for(submitted, 0)))


def cells_table(
    cells: Sequence[ComparedCell],
    headings: tuple[str, str] = ("submitted", "regenerated"),
    leanings: tuple[str, str] = ("unsafe", "conservative"),
) -> Table:
    """A table with a row for each cell, in bold if the cell is unsafe.

    `headings` name the columns of the two values. `leanings` are the words for an unsafe cell and for any other.
    """
    where = [numbers("page", [cell.page for cell in cells])] if cells[0].page else []
    for name in dict.fromkeys(name for cell in cells for name in cell.where):
        values = np.array([cell.where.get(name, math.nan) for cell in cells])
        where.append(axis(name, values) if holds_numbers(name) else words(name, values))
    # A check shows submitted less regenerated, and a revision shows new less old.
    sign = 1 if headings[0] == "submitted" else -1
    if_unsafe, otherwise = (Text(f"review.{word}") for word in leanings)
    columns = (
        *where,
        words("quantity", [cell.column for cell in cells]),
        numbers(headings[0], [cell.submitted for cell in cells]),
        numbers(headings[1], [cell.regenerated for cell in cells]),
        numbers("difference", [cell.excess * sign for cell in cells]),
        numbers("share", [100 * cell.severity if cell.severity < 1e3 else math.nan for cell in cells]),
        words("leaning", [if_unsafe if cell.unsafe else otherwise for cell in cells]),
    )
    bold = frozenset(row for row, cell in enumerate(cells) if cell.unsafe)
    decimals = [_decimals_shown(cell) for cell in cells]
    return Table("differences", columns, bold_rows=bold).with_decimals([*headings, "difference"], decimals)


def _listed(cells: Sequence[ComparedCell], most: int, *, with_direction: bool = False) -> list[Block]:
    """A table of the first `most` cells, and a line that counts the rest."""
    if not cells:
        return []
    table = cells_table(cells[:most])
    if with_direction:
        ways = [direction(cell.submitted, cell.regenerated) for cell in cells[:most]]
        table = replace(table, columns=(*table.columns, words("today", ways, "review")))
    if len(cells) > most:
        return [table, Prose(Text("review.more", count=len(cells) - most))]
    return [table]


def _counts(tables: Sequence[Comparison]) -> Iterator[Fact]:
    differences = [cell for each in tables for cell in each.cells if cell.differs]
    unsafe = sum(cell.unsafe for cell in differences)
    yield fact("cells_checked", sum(len(each.cells) for each in tables), decimals=0)
    yield fact("cells_unsafe", unsafe, decimals=0)
    yield fact("cells_conservative", len(differences) - unsafe, decimals=0)
    yield fact("cells_unchecked", sum(len(each.unchecked) for each in tables), decimals=0)


def _tolerances(result: Comparison) -> Iterator[Fact]:
    for name, text in result.tolerances.items():
        yield replace(fact("tolerance", text), label=Text("review.tolerance", name=name))


def _on_pages(text: Text, pages: Iterable[int]) -> Prose:
    listed = ranges(set(pages) - {0})
    return Prose(Text("review.on_pages", pages=listed, what=text) if listed else text)


def _not_checked(result: Comparison, most: int) -> list[Block]:
    """What of a table was not read, and at most `most` reasons why other cells could not be checked."""
    unread, unchecked = defaultdict(list), defaultdict(list)
    for each in result.unread:
        unread["review.unread" if each.matters else "review.not_worked_out", each.what].append(each.page)
    for cell, why in result.unchecked:
        unchecked[why].append(cell.page)
    reasons = sorted(unchecked.items(), key=lambda reason: -len(reason[1]))
    blocks: list[Block] = [_on_pages(Text(key, what=what), pages) for (key, what), pages in unread.items()]
    blocks += [_on_pages(Text("review.reason", count=len(pages), why=why), pages) for why, pages in reasons]
    return (
        [*blocks[:most], Prose(Text("review.more", count=len(blocks) - most))]
        if len(blocks) > most
        else blocks
    )


def comparison_sections(result: Comparison, file: str, most: int) -> tuple[Section, ...]:
    """The result for a submitted table, then at most `most` differences and reasons for unchecked cells."""
    facts = (
        fact("table", result.title),
        fact("file", file),
        *_tolerances(result),
        *_counts([result]),
        fact("verdict", _verdict(result.passed)),
    )
    sections = [Section(Text("review.result"), (Facts(facts), Prose(Text("review.method"), "note")))]
    if differences := result.differences:
        sections.append(Section(Text("review.differences"), tuple(_listed(differences, most))))
    if blocks := _not_checked(result, most):
        sections.append(Section(Text("review.unchecked"), tuple(blocks)))
    return tuple(sections)


def comparison_json(result: Comparison) -> dict[str, Any]:
    """The fields that `verify --table --json` prints."""
    return {
        "passed": result.passed,
        "table": result.table,
        "case": result.case,
        "tolerances": result.tolerances,
        "checked": len(result.cells),
        "unchecked": len(result.unchecked),
        "differences": [cell_json(cell) for cell in result.differences],
        "unchecked_cells": [
            {**cell.where, "column": cell.column, "submitted": cell.submitted, "reason": why}
            | ({"page": cell.page} if cell.page else {})
            for cell, why in result.unchecked
        ],
        "unread": [{"what": each.what, "page": each.page or None} for each in result.unread],
        "pages": result.pages,
    }


def booklet_sections(result: Booklet, file: str, most: int) -> tuple[Section, ...]:
    """The result for a PDF, with the tables that were found and the pages that were not; then each table's faults."""
    found = records(
        "tables-found",
        "table pages cells differences verdict",
        [
            (each.title, ranges(each.pages), len(each.cells), len(each.differences), _verdict(each.passed))
            for each in result.tables
        ],
        bold=[row for row, each in enumerate(result.tables) if not each.passed],
    )
    facts = (fact("file", file), *_counts(result.tables), fact("verdict", _verdict(result.passed)))
    left = {"review.pages_unchecked": result.unchecked_pages, "review.pages_scanned": result.scans}
    warnings = [Prose(Text(key, pages=ranges(pages)), "warning") for key, pages in left.items() if pages]
    method = Prose(Text("review.method"), "note"), Prose(Text("review.booklet_method"), "note")
    sections = [Section(Text("review.result"), (Facts(facts), *warnings, found, *method))]
    for each in result.tables:
        if blocks := (*_listed(each.differences, most), *_not_checked(each, most)):
            sections.append(Section(each.title, (*blocks, Facts(tuple(_tolerances(each))))))
    return tuple(sections)


def _together(parts: list[dict[str, Any]]) -> dict[str, Any]:
    """The `comparison_json` of a table that a PDF has for the bare ship and again for each case, as one."""
    if len(parts) == 1:
        return parts[0]
    fields = parts[0] | {"case": None, "passed": all(each["passed"] for each in parts)}
    for name in ("checked", "unchecked"):
        fields[name] = sum(each[name] for each in parts)
    for name in ("differences", "unchecked_cells", "unread"):
        fields[name] = [{"case": each["case"], **entry} for each in parts for entry in each[name]]
    return fields | {"pages": sorted({page for each in parts for page in each["pages"]})}


def booklet_json(result: Booklet, table: str) -> dict[str, Any]:
    """The fields that `verify --json` prints for a PDF: with --table, those of any other file too."""
    tables = [comparison_json(each) for each in result.tables]
    of_pages = {
        "unchecked_pages": sorted({*result.unchecked_pages, *result.scans}),
        "scanned_pages": result.scans,
    }
    if table:
        return _together(tables) | of_pages
    return {
        "passed": result.passed,
        "checked": sum(each["checked"] for each in tables),
        "unchecked": sum(each["unchecked"] for each in tables),
        "differences": [
            {"table": each["table"], "case": each["case"], **cell}
            for each in tables
            for cell in each["differences"]
        ],
        **of_pages,
        "tables": tables,
    }


def _file_section(report: FileReport, most: int) -> Section:
    if report.state == "outdated" and not report.name.endswith(".csv"):
        # A document that only follows its changed inputs needs no list of every sheet's new fingerprint.
        report = replace(report, places=[])
    finding = Text(f"review.file_{report.state}")
    if report.state == "differs" and report.built_with != __version__:
        finding = Text("review.file_of_other_version", was=report.built_with, now=__version__)
    worst_first = Comparison("", report.cells).differences
    blocks = [Prose(finding), *_listed(worst_first, most, with_direction=True)]
    if report.places:
        blocks.append(Prose("\n".join(report.places[:most]), "bullets"))
    if len(report.places) > most:
        blocks.append(Prose(Text("review.more", count=len(report.places) - most)))
    return Section(report.name, tuple(blocks))


def verification_sections(result: Verification, most: int) -> tuple[Section, ...]:
    """The result, and then a section for each file that is at fault, with at most so many differences."""
    findings = {
        "changed_inputs": result.changed_inputs,
        "edited_outputs": result.names("edited"),
        "outdated_outputs": result.names("outdated"),
    }
    remarks = {
        "resaved": result.resaved_inputs,
        "other_libraries": result.other_libraries,
        "same_content": result.names("same_content"),
        "unlisted": result.unlisted,
    }
    blocks = [
        Prose(Text(f"review.{key}", names=tuple(names)), "warning")
        for key, names in findings.items()
        if names
    ]
    if result.built_with != __version__:
        blocks.append(Prose(Text("review.other_version", was=result.built_with, now=__version__)))
    blocks += [Prose(Text(f"review.{key}", names=tuple(names))) for key, names in remarks.items() if names]
    total = Text(
        "review.reproduced",
        count=len(result.reports) - len(result.faults),
        others=len(result.faults),
        verdict=_verdict(result.passed),
    )
    files = (_file_section(report, most) for report in result.faults)
    return Section(Text("review.result"), (*blocks, Prose(total))), *files


def verification_json(result: Verification) -> dict[str, Any]:
    """The fields that `verify --json` prints for an output folder."""
    return {
        "passed": result.passed,
        "built_with": result.built_with,
        "version": __version__,
        "changed_inputs": result.changed_inputs,
        "identical": result.names("identical"),
        "same_content": result.names("same_content"),
        "files": [
            {"name": report.name, "state": report.state, "places": report.places} for report in result.faults
        ],
        "unlisted": result.unlisted,
        "differences": [
            {"file": report.name, **cell_json(cell), "direction": direction(cell.submitted, cell.regenerated)}
            for report in result.faults
            for cell in Comparison("", report.cells).differences
        ],
    }


def review_document(ship: Ship, sections: tuple[Section, ...]) -> Document:
    """The sections as a review report, ready to be typeset."""
    return Document(Text("review.title"), "", imprint(ship, "review"), sections, brief=True)


def _cell_style(cell: ComparedCell) -> str:
    if cell.unsafe:
        return "unsafe"
    return "conservative" if cell.differs else "agrees"


def coloured_workbook(ship: Ship, result: Comparison, say: Wording) -> bytes:
    """An XLSX file: the submitted values on their own grid, coloured by outcome, and ours on a second sheet."""
    from manualgen.render.xlsx.cells import Book, number_format

    styles = [(cell, _cell_style(cell)) for cell in result.cells]
    styles += [(cell, "unchecked") for cell, _ in result.unchecked]
    across = TABLE_FORMS[result.table].across
    axes = [name for name in styles[0][0].where if name != across]

    def row_key(cell: ComparedCell) -> tuple[float | str, ...]:
        return tuple(cell.where.get(name, 0.0) for name in axes)

    def column_key(cell: ComparedCell) -> float | str:
        """Its value across the top, such as its KG; otherwise the name of its quantity."""
        return (
            cell.where[across] if across and cell.column in TABLE_FORMS[result.table].values else cell.column
        )

    rows = sorted({row_key(cell) for cell, _ in styles})
    columns = list(dict.fromkeys(column_key(cell) for cell, _ in styles))
    # KGs are put in rising order, and names keep the order that they have.
    columns = sorted(columns, key=lambda each: each if isinstance(each, float) else 0)
    # The key to the colours is in row 4, the headings are in row 6, and the values start in row 7.
    row_of = {key: number for number, key in enumerate(rows, 7)}
    column_of = {key: number for number, key in enumerate(columns, len(axes) + 1)}
    book = Book(imprint(ship, "review"), say(Text("review.title")), say)
    for which in ("submitted", "regenerated"):
        title = Text(f"column.{which}")
        sheet = book.sheet(
            say.languages[0](title),
            f"{say(title)}: {result.table}",
            [14.0] * (len(axes) + len(columns)),
            landscape=True,
        )
        for number, style in enumerate(("agrees", "unsafe", "conservative", "unchecked"), 1):
            book.put(sheet, 4, number, say(Text(f"review.{style}")), style)
        for number, heading in enumerate([*axes, *columns], 1):
            book.put(sheet, 6, number, heading, "column", '"KG "0.0##' if across == "kg" else "General")
        for key, row in row_of.items():
            for number, value in enumerate(key, 1):
                book.put(sheet, row, number, value, "bold_number")
        for cell, style in styles:
            value = getattr(cell, which)
            form = number_format(column_quantity(cell.column).decimals)
            at = row_of[row_key(cell)], column_of[column_key(cell)]
            book.put(sheet, *at, None if math.isnan(value) else value, style, form)
        sheet.freeze_panes = sheet.cell(7, len(axes) + 1)
        sheet.print_title_rows = "6:6"
    return book.to_bytes()
