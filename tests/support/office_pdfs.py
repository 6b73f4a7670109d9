"""Has LibreOffice print tables, as a design office does from its spreadsheets and its word processor."""

import subprocess

import openpyxl
from openpyxl.styles import Border, Side


def write_workbook(path, rows, title="", *, width=12, repeat="", grid=False, landscape=False, margins=False):
    """A sheet in the default style. `repeat` may name the "headings" and the "key", to print them on each page."""
    book = openpyxl.Workbook()
    sheet = book.active
    top = 3 if title else 1
    sheet["A1"] = title or None
    for r, row in enumerate(rows, top):
        for c, text in enumerate(row, 1):
            cell = sheet.cell(r, c)
            try:
                cell.value = float(text)
                cell.number_format = f"{0:.{len(text.partition('.')[2])}f}"
            except ValueError:
                cell.value = text or None
            if grid:
                cell.border = Border(*[Side("thin")] * 4)
            sheet.column_dimensions[cell.column_letter].width = width
    if "headings" in repeat:
        sheet.print_title_rows = f"{top}:{top}"
    if "key" in repeat:
        sheet.print_title_cols = "A:A"
    if margins:
        sheet.oddHeader.center.text = "M/V Box, yard no. 1207"
        sheet.oddFooter.left.text = "14.03.1998"
        sheet.oddFooter.right.text = "Page &P of &N"
    sheet.page_setup.paperSize = 9
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    book.save(path)
    return path


def write_html(path, tables, style='border="1" width="100%"', align="right"):
    """`tables` are rows by their titles."""
    parts = []
    for title, (headings, *rows) in tables.items():
        head = "".join(f"<th>{text}</th>" for text in headings)
        body = "".join(
            "<tr>" + "".join(f'<td align="{align}">{text}</td>' for text in row) + "</tr>" for row in rows
        )
        parts.append(f"<h2>{title}</h2><table {style}><thead><tr>{head}</tr></thead>{body}</table>")
    path.write_text(f"<html><body>{''.join(parts)}</body></html>")
    return path


def convert(files, folder, to="pdf"):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", to, "--outdir", folder, *files]
    subprocess.run(command, check=True, capture_output=True)
