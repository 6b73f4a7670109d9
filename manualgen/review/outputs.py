"""Regenerates an output folder, and tells apart changed inputs, edited outputs and another program version."""

import csv
import io
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from manualgen.content.table import Table
from manualgen.errors import InputError
from manualgen.inputs.files import read_bytes
from manualgen.inputs.fingerprint import input_hashes, sha256
from manualgen.inputs.sheets import readings
from manualgen.manifest import NAME, library_versions, read_manifest, template_hashes
from manualgen.publish import Options, render
from manualgen.render.pdf import why_no_pdf
from manualgen.review.comparison import Cell, Tolerance, compared, key_of, rows_by
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table
from manualgen.version import __version__

_MOST_BYTES = 500 * 2**20


@dataclass
class FileReport:
    name: str
    # "edited", "missing", "outdated", "differs" or "unchecked".
    state: str
    cells: list[Cell] = field(default_factory=list)
    places: list[str] = field(default_factory=list)


@dataclass
class Verification:
    built_with: str
    changed_inputs: list[str]
    # Saved again with other line ends or another encoding, but saying the same.
    resaved_inputs: list[str]
    other_libraries: list[str]
    files: list[FileReport] = field(default_factory=list)
    identical: int = 0
    unlisted: list[str] = field(default_factory=list)

    @property
    def same_version(self) -> bool:
        return self.built_with == __version__

    @property
    def passed(self) -> bool:
        return self.same_version and not (self.changed_inputs or self.files)


def verify_outputs(ship: Ship, folder: Path, templates: Path | None = None, jobs: int = 1) -> Verification:
    if not (folder / NAME).exists() and (folder / ship.folder.resolve().name / NAME).exists():
        folder = folder / ship.folder.resolve().name
    manifest, now = read_manifest(folder), input_hashes(ship)
    used, given = manifest.options.templates, template_hashes(templates)
    if used and not given:
        raise InputError(
            f"{folder / NAME}: it was built with the yard's own {', '.join(used)}. Give their folder with --templates."
        )
    changed = [f"template {name}" for name in sorted({*used, *given}) if used.get(name) != given.get(name)]
    changed += [
        name
        for name in sorted({*now, *manifest.inputs})
        if getattr(now.get(name), "content", None) != getattr(manifest.inputs.get(name), "content", None)
    ]
    result = Verification(
        manifest.version,
        changed,
        [name for name in now if name not in changed and now[name] != manifest.inputs[name]],
        [f"{name} {was}" for name, was in manifest.libraries.items() if library_versions().get(name) != was],
    )
    formats = tuple(each for each in manifest.options.formats if each != "pdf" or not why_no_pdf()) or (
        "csv",
    )
    fresh = render(
        ship,
        Options(
            manifest.options.documents, formats, manifest.options.language, lenient=True, templates=templates
        ),
        jobs,
    ).files
    present = {
        path.relative_to(folder).as_posix()
        for pattern in ("*", "csv/*")
        for path in folder.glob(pattern)
        if path.is_file()
    }
    for name in sorted({*manifest.outputs, *fresh} - {NAME}):
        if name not in present:
            result.files += [FileReport(name, "missing")] if name in manifest.outputs or not changed else []
        elif report := _file_report(
            ship, folder / name, name, manifest.outputs.get(name), fresh.get(name), result
        ):
            result.files.append(report)
        else:
            result.identical += 1
    result.unlisted = sorted(present - {*manifest.outputs, *fresh, NAME})
    return result


def _file_report(
    ship: Ship, path: Path, name: str, recorded: str | None, fresh: bytes | None, so_far: Verification
) -> FileReport | None:
    found = read_bytes(path, _MOST_BYTES)
    if found == fresh:
        return None
    edited = sha256(found) != recorded
    if fresh is None:
        return FileReport(name, "edited" if edited else "unchecked")
    report = FileReport(name, "edited" if edited else "outdated" if so_far.changed_inputs else "differs")
    try:
        if name.endswith(".csv"):
            _compare_csv(named_table(ship, path.stem), found, report)
        else:
            report.places = list(
                _workbook_changes(path, fresh) if name.endswith(".xlsx") else _page_changes(found, fresh)
            )
    except InputError as error:
        report.places = [str(error)]
    # Other libraries or fonts may give other bytes for the same words and numbers.
    return report if edited or report.cells or report.places or not so_far.other_libraries else None


def _number(text: str) -> float | str:
    try:
        return float(text) if text.strip() else math.nan
    except ValueError:
        return text


def _compare_csv(table: Table, content: bytes, report: FileReport) -> None:
    try:
        ours, theirs = (
            list(csv.DictReader(io.StringIO(text, newline=""), restval=""))
            for text in (table.to_csv(), content.decode("utf-8-sig"))
        )
    except (ValueError, csv.Error) as error:
        raise InputError(f"it is no longer CSV as it was written: {error}") from None
    if theirs and list(theirs[0])[: len(ours[0])] != list(ours[0]):
        raise InputError("its headings have been changed")
    rows, seen = rows_by(table, table.axes), set()
    for number, row in enumerate(theirs, 2):
        where = {axis: _number(row[axis]) if table.column(axis).numeric else row[axis] for axis in table.axes}
        index = rows.get(key_of(where.values()))
        if index is None:
            report.places.append(f"row {number} is not in the regenerated table")
            continue
        seen.add(index)
        for name in (name for name, text in ours[index].items() if row[name] != text):
            value = _number(row[name])
            if name in table.names and table.column(name).numeric and isinstance(value, float):
                cell = compared(where, table.column(name), index, value, Tolerance())
                report.cells += [cell] * cell.differs

            else:
                report.places.append(
                    f'row {number}, column "{name}": "{row[name]}" for "{ours[index][name]}"'
                )
    if len(seen) < len(ours):
        report.places.append(f"{len(ours) - len(seen)} regenerated rows are not in it")


def _workbook_changes(path: Path, fresh: bytes) -> Iterator[str]:
    import openpyxl
    from openpyxl.utils import get_column_letter

    next(readings(path, None))  # refuses a damaged or oversized workbook

    def cells(source: Any) -> dict[tuple[str, int, int], Any]:
        book = openpyxl.load_workbook(source, read_only=True)
        for sheet in book:
            sheet.reset_dimensions()
        rows = (
            (sheet.title, r, row)
            for sheet in book
            for r, row in enumerate(sheet.iter_rows(values_only=True), 1)
        )
        return {
            (title, r, c): value
            for title, r, row in rows
            for c, value in enumerate(row, 1)
            if value is not None
        }

    try:
        theirs = cells(io.BytesIO(path.read_bytes()))
    except Exception:  # openpyxl has no error type of its own for a damaged file
        raise InputError("it can no longer be read as a workbook") from None
    ours = cells(io.BytesIO(fresh))
    for place in ours | theirs:
        if ours.get(place) != theirs.get(place):
            yield (
                f'sheet "{place[0]}", cell {get_column_letter(place[2])}{place[1]}: '
                f"{theirs.get(place, 'empty')} for {ours.get(place, 'empty')}"
            )


def _page_changes(found: bytes, fresh: bytes) -> Iterator[str]:
    from pypdf import PdfReader

    try:
        theirs, ours = (
            [page.extract_text().split() for page in PdfReader(io.BytesIO(each)).pages]
            for each in (found, fresh)
        )
    except Exception:  # nor has pypdf, for all that can be wrong in a file
        raise InputError("it can no longer be read as a PDF") from None
    for number, (their_words, our_words) in enumerate(zip_longest(theirs, ours, fillvalue=()), 1):
        for their_word, our_word in zip_longest(their_words, our_words, fillvalue=""):
            if their_word != our_word:
                yield f'page {number}: "{their_word}" for "{our_word}"'
                break
