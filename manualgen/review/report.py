"""A review's findings on another program's tables, as sections for the terminal and the PDF, and as JSON."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from manualgen.base.numeric import decimals_for
from manualgen.base.page_numbers import ranges
from manualgen.content.document import Block, Document, Fact, Facts, Imprint, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text, Unit
from manualgen.documents.kit.common import fact, imprint
from manualgen.loading.verdict import Verdict
from manualgen.review.rebuilt.changes import direction
from manualgen.review.submitted.booklet import Booklet
from manualgen.review.submitted.comparison import ComparedCell, Comparison, unsafe_excesses
from manualgen.review.submitted.forms import LOADING_LIMITS
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import axis, column_quantity, holds_numbers, numbers, records, words

# The most differences that are listed for one file or table.
SHOWN_IN_TERMINAL = 30
SHOWN_IN_PDF = 2000


def verdict_label(result: Comparison | Booklet) -> Text:
    """The verdict's words. A pass with differences on the safe side has its own."""
    if result.verdict != Verdict.PASS:
        return result.verdict.label
    # Not "Complies": that the tables agree says nothing of the ship.
    return Text("review.safe_side" if result.is_conservative else "review.agrees")


def _verdict_json(verdict: Verdict, *, is_conservative: bool) -> dict[str, Any]:
    return {"verdict": verdict.value, "passed": verdict == Verdict.PASS, "conservative": is_conservative}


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


def listed_cells(cells: Sequence[ComparedCell], most: int, *, with_direction: bool = False) -> list[Block]:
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


def excess_blocks(tables: Sequence[Comparison]) -> list[Block]:
    """The largest and the mean unsafe excess of each column that has any; or a line that says that none has."""
    found = [(table.title, each) for table in tables for each in unsafe_excesses(table.cells) if each.cells]
    if not found:
        return [Prose(Text("review.no_excess"))] if any(table.cells for table in tables) else []
    quantities = [column_quantity(each.column) if holds_numbers(each.column) else None for _, each in found]
    columns = (
        *([words("table", [title for title, _ in found])] if len(tables) > 1 else []),
        words("quantity", [each.column for _, each in found]),
        words("unit", [Unit((each and each.unit) or "") for each in quantities]),
        replace(numbers("cells", [each.cells for _, each in found]), heading=Text("review.cells_over")),
        *(
            replace(
                numbers("difference", [getattr(each, name) for _, each in found], name_in_csv=name),
                heading=Text(f"review.{name}_excess"),
            )
            for name in ("largest", "mean")
        ),
    )
    decimals = [max(each.decimals, 1) if each else 3 for each in quantities]
    table = Table("unsafe-excess", columns).with_decimals(["largest", "mean"], decimals)
    return [Prose(Text("review.excess")), table]


def _excess_json(cells: Sequence[ComparedCell]) -> dict[str, Any]:
    columns = unsafe_excesses(cells)
    return {
        "largest_unsafe": columns[0].largest if columns else None,
        "mean_unsafe": columns[0].mean if columns else None,
        "unsafe_excess": [asdict(each) for each in columns],
    }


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
        fact("verdict", verdict_label(result)),
    )
    summary = Facts(facts), *excess_blocks([result]), Prose(Text("review.method"), "note")
    sections = [Section(Text("review.result"), summary)]
    if differences := result.differences:
        sections.append(Section(Text("review.differences"), tuple(listed_cells(differences, most))))
    if blocks := _not_checked(result, most):
        sections.append(Section(Text("review.unchecked"), tuple(blocks)))
    return tuple(sections)


def comparison_json(result: Comparison) -> dict[str, Any]:
    """The fields that `verify --table --json` prints."""
    return {
        **_verdict_json(result.verdict, is_conservative=result.is_conservative),
        **_excess_json(result.cells),
        "tables_not_found": [],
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


def _gaps(result: Booklet) -> Iterator[Prose]:
    """What of a PDF was not checked, with the reasons that withhold a pass first."""
    if result.lacks_limits:
        yield Prose(Text("review.no_limits"), "warning")
    left = {
        "review.pages_in_doubt": result.pages_in_doubt,
        "review.pages_scanned": result.scans,
        "review.pages_unchecked": sorted({*result.unchecked_pages} - {*result.pages_in_doubt}),
    }
    yield from (Prose(Text(key, pages=ranges(pages)), "warning") for key, pages in left.items() if pages)
    if result.unread_pages:
        yield Prose(Text("review.unread_cure"))
    for key, of_limits in (("review.limits_not_found", True), ("review.data_not_found", False)):
        if names := tuple(name for name in result.tables_not_found if (name in LOADING_LIMITS) == of_limits):
            yield Prose(Text(key, names=names))


def tables_found(result: Booklet) -> tuple[Block, ...]:
    """What of a PDF was not checked, the verdict of each table that was, and their unsafe excesses."""
    found = records(
        "tables-found",
        "table pages cells differences verdict",
        [
            (each.title, ranges(each.pages), len(each.cells), len(each.differences), verdict_label(each))
            for each in result.tables
        ],
        bold=[row for row, each in enumerate(result.tables) if not each.passed],
    )
    return *_gaps(result), *([found] if result.tables else []), *excess_blocks(result.tables)


def booklet_sections(result: Booklet, file: str, most: int) -> tuple[Section, ...]:
    """The result for a PDF, with the tables that were found and the pages that were not; then each table's faults."""
    chosen = [Fact(Text("review.pages_asked"), ranges(result.asked_pages))] if result.asked_pages else []
    facts = (fact("file", file), *chosen, *_counts(result.tables), fact("verdict", verdict_label(result)))
    method = Prose(Text("review.method"), "note"), Prose(Text("review.booklet_method"), "note")
    summary = Facts(facts), *tables_found(result), *method
    return Section(Text("review.result"), summary), *table_sections(result, most)


def table_sections(result: Booklet, most: int) -> tuple[Section, ...]:
    """A section for each table of a PDF that has a difference, or a part that was not checked."""
    sections = []
    for each in result.tables:
        if blocks := (*listed_cells(each.differences, most), *_not_checked(each, most)):
            sections.append(Section(each.title, (*blocks, Facts(tuple(_tolerances(each))))))
    return tuple(sections)


def _together(parts: list[dict[str, Any]]) -> dict[str, Any]:
    """The `comparison_json` of a table that a PDF has for the bare ship and again for each case, as one."""
    if len(parts) == 1:
        return parts[0]
    fields = parts[0] | {"case": None}
    for name in ("checked", "unchecked"):
        fields[name] = sum(each[name] for each in parts)
    for name in ("differences", "unchecked_cells", "unread"):
        fields[name] = [{"case": each["case"], **entry} for each in parts for entry in each[name]]
    return fields | {"pages": sorted({page for each in parts for page in each["pages"]})}


def booklet_json(result: Booklet, table: str) -> dict[str, Any]:
    """The fields that `verify --json` prints for a PDF: with --table, those of any other file too."""
    tables = [comparison_json(each) for each in result.tables]
    overall = {
        **_verdict_json(result.verdict, is_conservative=result.is_conservative),
        "tables_not_found": result.tables_not_found,
        "unchecked_pages": sorted({*result.unchecked_pages, *result.scans, *result.pages_in_doubt}),
        "scanned_pages": result.scans,
        "unread_pages": result.unread_pages,
    }
    if table:
        return (
            _together(tables)
            | overall
            | _excess_json([cell for each in result.tables for cell in each.cells])
        )
    return {
        **overall,
        "largest_unsafe": {each.title: its["largest_unsafe"] for each, its in zip(result.tables, tables)},
        "checked": sum(each["checked"] for each in tables),
        "unchecked": sum(each["unchecked"] for each in tables),
        "differences": [
            {"table": each["table"], "case": each["case"], **cell}
            for each in tables
            for cell in each["differences"]
        ],
        "tables": tables,
    }


def review_document(ship: Ship, sections: tuple[Section, ...]) -> Document:
    """The sections as a review report, ready to be typeset."""
    return Document(Text("review.title"), "", imprint(ship, "review"), sections, brief=True)


def document_without_ship(name: str, sections: tuple[Section, ...]) -> Document:
    """As `review_document`, for a booklet with this name from which no ship could be made."""
    blank = Imprint(name, (), "review", "-", "", "", "-", "A4", None, ())
    return Document(Text("review.title"), "", blank, sections, brief=True)
