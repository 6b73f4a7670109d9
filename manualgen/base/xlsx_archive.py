"""A workbook as the bytes of its file.

This extends openpyxl's private writer, so pyproject.toml holds openpyxl to one minor version. Its public `save`
is slower, writes each sheet to a temporary file, and stamps the workbook with the time.
"""

import io
import re
import zipfile
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.functions import Element

# Text and the names of sheets are matched only to be passed over. After a value, a minus subtracts, and stays.
_MINUS_ZERO = re.compile(r"""("[^"]*"|'[^']*')|(?<=[-+*/^(,;{=<>&])-(?=0(?:\.0+)?(?![\d.]))""")


def without_minus_zero(formula: str) -> str:
    """The formula with 0 for each -0. Which of the two a rounded number is depends on the processor."""
    return _MINUS_ZERO.sub(lambda found: found[1] or "", formula) if "-0" in formula else formula


def _cell_xml(cell: Any, place: str, style: str) -> str:
    value = cell._value
    if value is None or value == "":
        return f'<c r="{place}"{style}/>' if style else ""
    if cell.data_type == "n":
        return f'<c r="{place}"{style}><v>{value + 0:.16g}</v></c>'
    if cell.data_type == "f":
        return f'<c r="{place}"{style}><f>{escape(without_minus_zero(value)[1:])}</f></c>'
    if cell.data_type == "b":
        return f'<c r="{place}"{style} t="b"><v>{value:d}</v></c>'
    return f'<c r="{place}"{style} t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'


class _SheetWriter(WorksheetWriter):
    """Writes the cells as plain strings. openpyxl builds an element for each, which takes five times as long.

    Our cells hold only numbers, text and formulas.
    """

    def write_rows(self) -> None:
        styles: dict[bytes, str] = {}
        letters = ["", *map(get_column_letter, range(1, self.ws.max_column + 1))]
        parts = ["<sheetData>"]
        for number, cells in self.rows():
            settings = dict(self.ws.row_dimensions.get(number, {}))
            parts.append(
                f'<row r="{number}"' + "".join(f' {key}="{each}"' for key, each in settings.items()) + ">"
            )
            for cell in cells:
                key = bytes(cell._style or b"")
                if key not in styles:
                    styles[key] = f' s="{cell.style_id}"' if cell.has_style else ""
                if cell.hyperlink:
                    self.ws._hyperlinks.append(cell.hyperlink)
                parts.append(_cell_xml(cell, f"{letters[cell.column]}{number}", styles[key]))
            parts.append("</row>")
        self._cells = "".join([*parts, "</sheetData>"]).encode()
        self.xf.send(Element("sheetData"))

    def read(self) -> bytes:
        return re.sub(rb"<sheetData ?/>", lambda _: self._cells, super().read(), count=1)


class _WriterInMemory(ExcelWriter):
    """Writes each sheet in memory.

    openpyxl's own writer uses a temporary file, and on a full disk that fails in a flood of messages.
    """

    def write_worksheet(self, sheet: Any) -> None:
        sheet._drawing = SpreadsheetDrawing()
        sheet._drawing.charts, sheet._drawing.images = sheet._charts, sheet._images
        writer = _SheetWriter(sheet, io.BytesIO())
        writer.write()
        sheet._rels = writer._rels
        self._archive.writestr(sheet.path[1:], writer.read())
        self.manifest.append(sheet)


def workbook_bytes(workbook: Any) -> bytes:
    """The XLSX file of an openpyxl workbook. Its zip archive records neither the time nor the operating system."""
    stamped, result = io.BytesIO(), io.BytesIO()
    _WriterInMemory(workbook, zipfile.ZipFile(stamped, "w")).save()
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(result, "w") as archive:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED, compresslevel=6)
    return result.getvalue()
