"""Compares a workbook of a build with the regenerated one, by what it says and calculates."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from openpyxl.utils import get_column_letter

from manualgen.base.errors import InputError
from manualgen.base.xlsx_archive import without_minus_zero
from manualgen.inputs.sheets.workbooks import refuse_oversized
from manualgen.review.rebuilt.changes import change

# Processors differ in the last digits of a long calculation. The smallest printed digit is far above this.
_NOISE = 1e-9
_NUMBER = re.compile(r"(?<![\w$.])(\d+\.?\d*(?:[eE][+-]?\d+)?)")
_TEXT_OR_SHEET = re.compile(r"""("[^"]*")|\'((?:[^\']|\'\')*)\'!|\b(TRUE|FALSE)\(\)""")
# One thing that a workbook says: its place, such as "cell B7, format", and its value.
Statement = tuple[str, Any]


def _parts(workbook: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _plain_formula(formula: str) -> str:
    """The formula in one spelling: sheet names without quotes, TRUE and FALSE without brackets, and 0 for -0.

    Programs differ in how they save these.
    """

    def respelt(match: re.Match[str]) -> str:
        text, sheet, truth_value = match.groups()
        if text:
            return text
        if truth_value:
            return truth_value
        return f"{sheet}!"

    return _TEXT_OR_SHEET.sub(respelt, without_minus_zero(formula))


def _plain_format(number_format: str) -> str:
    """The number format in one spelling: programs mark its literal text with quotes or with backslashes.

    Both marks are dropped, except for a backslash before a character that would otherwise format the number.
    """

    def literal(match: re.Match[str]) -> str:
        return re.sub(r"[\d#?.,%;]", r"\\\g<0>", match[1] or match[2] or "")

    return re.sub(r'"([^"]*)"|\\(.)', literal, number_format)


def _curve_name(series: Any) -> str | None:
    if series.tx and series.tx.strRef and series.tx.strRef.strCache:
        return " ".join(point.v for point in series.tx.strRef.strCache.pt)
    return series.tx.v if series.tx else None


def _entry_rule(rule: Any) -> str:
    """A data validation rule, written as a formula so that its numbers are compared as numbers."""
    terms = [rule.formula1]
    if rule.type != "list":
        terms = [rule.operator or "between", rule.formula1, rule.formula2]
    return _plain_formula(f"={rule.type} {' '.join(map(str, terms))}: {rule.error}")


def _title(title: Any) -> str:
    if not (title and title.tx and title.tx.rich):
        return ""
    return " ".join(run.t for paragraph in title.tx.rich.p for run in paragraph.r or ())


def _range(source: Any) -> str:
    return _plain_formula(source.numRef.f) if source and source.numRef else ""


def _chart_statements(chart: Any) -> Iterator[Statement]:
    yield "title", _title(chart.title)
    for name, axis in (("x", chart.x_axis), ("y", chart.y_axis)):
        yield f"{name} axis title", _title(axis.title)
        yield f"{name} axis start", axis.scaling.min
        yield f"{name} axis end", axis.scaling.max
    for number, series in enumerate(chart.series, 1):
        yield f"curve {number} name", _curve_name(series)
        yield f"curve {number} x", _range(series.xVal)
        yield f"curve {number} y", _range(series.yVal)


def _sheet_statements(sheet: Any) -> Iterator[Statement]:
    # The public ways to walk a sheet would make every cell up to the last that is formatted.
    for cell in sheet._cells.values():
        if cell.value is not None:
            is_formula = cell.data_type == "f"
            value = getattr(cell.value, "text", cell.value)
            yield f"cell {cell.coordinate}", _plain_formula(str(value)) if is_formula else value
            if isinstance(cell.value, str) and cell.value.startswith("="):
                yield f"cell {cell.coordinate}, kind", "formula" if is_formula else "text"
            if is_formula or not isinstance(cell.value, str):
                # The format holds the printed decimals, and the marks beside a limit.
                yield f"cell {cell.coordinate}, format", _plain_format(cell.number_format)
        if cell.comment:
            yield f"cell {cell.coordinate}, comment", cell.comment.text
    yield from ((f"row {number}", "hidden") for number, each in sheet.row_dimensions.items() if each.hidden)
    for columns in sheet.column_dimensions.values():
        # LibreOffice saves neighbouring columns that are alike as one entry.
        for number in range(columns.min, columns.max + 1) if columns.hidden else ():
            yield f"column {get_column_letter(number)}", "hidden"
    for name in ("oddHeader", "oddFooter", "evenHeader", "evenFooter", "firstHeader", "firstFooter"):
        margin = getattr(sheet, name)
        text = " ".join(part.text for part in (margin.left, margin.center, margin.right) if part.text)
        yield name.replace("Header", " page header").replace("Footer", " page footer"), text
    yield from ((f'name "{name}"', each.value) for name, each in sheet.defined_names.items())
    for rule in sheet.data_validations.dataValidation:
        yield f"entries allowed in {rule.sqref}", _entry_rule(rule)
    for formatting in sheet.conditional_formatting:
        yield f"colours of {formatting.sqref}", " ".join(str(rule.formula) for rule in formatting.rules)
    for number, chart in enumerate(sheet._charts, 1):
        yield from ((f"chart {number}, {what}", value) for what, value in _chart_statements(chart))
    yield "pictures", len(sheet._images)
    yield "state", sheet.sheet_state


def _statements(workbook: bytes) -> dict[str, Any]:
    """Everything that the workbook says, by its place."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(io.BytesIO(workbook), keep_links=False)
    found = {f'name "{name}"': _plain_formula(each.value) for name, each in book.defined_names.items()}
    for sheet in book.worksheets:
        found |= {f'sheet "{sheet.title}", {place}': value for place, value in _sheet_statements(sheet)}
    return found


def _is_close(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_NOISE, abs_tol=_NOISE)


def _agree(submitted: Any, regenerated: Any) -> bool:
    """Whether two values are equal but for floating-point noise, also in the numbers within a formula."""
    if submitted == regenerated:
        return True
    if isinstance(submitted, int | float) and isinstance(regenerated, int | float):
        return _is_close(submitted, regenerated)
    if not all(isinstance(each, str) and each.startswith("=") for each in (submitted, regenerated)):
        return False
    # In a formula, every second piece is a number.
    theirs, ours = _NUMBER.split(submitted), _NUMBER.split(regenerated)
    return theirs[::2] == ours[::2] and all(
        _is_close(float(a), float(b)) for a, b in zip(theirs[1::2], ours[1::2])
    )


def workbook_changes(path: Path, submitted: bytes, regenerated: bytes) -> list[str]:
    """A line for each cell, formula, name or chart that differs by more than floating-point noise."""
    try:
        refuse_oversized(path, submitted)
        if _parts(submitted) == _parts(regenerated):
            return []
        theirs = _statements(submitted)
    except InputError:
        raise
    except Exception:  # openpyxl has no error type of its own for a damaged file
        raise InputError("it can no longer be read as a workbook") from None
    ours = _statements(regenerated)
    differing = [place for place in ours | theirs if not _agree(theirs.get(place), ours.get(place))]
    # Where a cell has come or gone, its format says nothing more.
    return [
        change(place, theirs.get(place), ours.get(place))
        for place in differing
        if not place.endswith(", format") or (place in ours and place in theirs)
    ]
