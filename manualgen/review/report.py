"""A review's findings as sections for the terminal and the PDF, as JSON, and as a coloured workbook."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from manualgen.base.numeric import decimals_for
from manualgen.base.version import __version__
from manualgen.content.document import Block, Document, Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.common import fact, imprint
from manualgen.loading.verdict import Verdict
from manualgen.render.wording import Wording
from manualgen.review.changes import direction
from manualgen.review.comparison import ComparedCell, Comparison
from manualgen.review.outputs import FileReport, Verification
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import axis, column_quantity, holds_numbers, numbers, words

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
    where = []
    for name in cells[0].where:
        values = np.array([cell.where[name] for cell in cells])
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


def comparison_sections(result: Comparison, file: str, most: int) -> tuple[Section, ...]:
    """The result for a submitted table, then at most `most` differences and reasons for unchecked cells."""
    differences = result.differences
    unsafe = sum(cell.unsafe for cell in differences)
    counts = {
        "cells_checked": len(result.cells),
        "cells_unsafe": unsafe,
        "cells_conservative": len(differences) - unsafe,
        "cells_unchecked": len(result.unchecked),
    }
    facts = (
        fact("table", result.table),
        fact("file", file),
        *(
            replace(fact("tolerance", text), label=Text("review.tolerance", name=name))
            for name, text in result.tolerances.items()
        ),
        *(fact(name, count, decimals=0) for name, count in counts.items()),
        fact("verdict", _verdict(result.passed)),
    )
    sections = [Section(Text("review.result"), (Facts(facts), Prose(Text("review.method"), "note")))]
    if differences:
        sections.append(Section(Text("review.differences"), tuple(_listed(differences, most))))
    if result.unchecked:
        reasons = Counter(why for _, why in result.unchecked).most_common(most)
        sections.append(
            Section(
                Text("review.unchecked"),
                tuple(Prose(Text("review.reason", count=n, why=why)) for why, n in reasons),
            )
        )
    return tuple(sections)


def comparison_json(result: Comparison) -> dict[str, Any]:
    """The fields that `verify --table --json` prints."""
    return {
        "passed": result.passed,
        "table": result.table,
        "tolerances": result.tolerances,
        "checked": len(result.cells),
        "unchecked": len(result.unchecked),
        "differences": [cell_json(cell) for cell in result.differences],
        "unchecked_cells": [
            {**cell.where, "column": cell.column, "submitted": cell.submitted, "reason": why}
            for cell, why in result.unchecked
        ],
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
    from manualgen.render.cells import Book, number_format

    styles = [(cell, _cell_style(cell)) for cell in result.cells]
    styles += [(cell, "unchecked") for cell, _ in result.unchecked]
    axes = [name for name in styles[0][0].where if name != "kg"]

    def row_key(cell: ComparedCell) -> tuple[float | str, ...]:
        return tuple(cell.where[name] for name in axes)

    def column_key(cell: ComparedCell) -> float | str:
        """Its KG in a table that has KG across the top; otherwise the name of its quantity."""
        return cell.where.get("kg", cell.column)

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
            book.put(sheet, 6, number, heading, "column", '"KG "0.0##')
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
