"""A workbook as the bytes of its file."""

import io
import zipfile
from typing import Any

from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


class _WriterInMemory(ExcelWriter):
    """Writes each sheet in memory.

    openpyxl's own writer uses a temporary file, and on a full disk that fails in a flood of messages.
    """

    def write_worksheet(self, sheet: Any) -> None:
        sheet._drawing = SpreadsheetDrawing()
        sheet._drawing.charts, sheet._drawing.images = sheet._charts, sheet._images
        writer = WorksheetWriter(sheet, io.BytesIO())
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
            archive.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
