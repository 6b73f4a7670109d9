"""Fills in copies of a workbook, and has LibreOffice calculate them."""

import shutil
import subprocess

import openpyxl
import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def named_cell(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell.replace("$", "")]


def calculated(path, trials, folder):
    """For each set of entries by name: the values of all named cells. No cell anywhere may show an error."""
    book = openpyxl.load_workbook(path)
    places = {
        name: (named_cell(book, name).parent.title, named_cell(book, name).coordinate)
        for name in book.defined_names
    }
    for number, entries in enumerate(trials):
        before = {name: named_cell(book, name).value for name in entries}
        for name, value in entries.items():
            named_cell(book, name).value = value
        book.save(folder / f"trial-{number}.xlsx")
        for name, value in before.items():
            named_cell(book, name).value = value
    files = [folder / f"trial-{number}.xlsx" for number in range(len(trials))]
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "done", *files],
        check=True,
        capture_output=True,
    )
    results = []
    for file in files:
        done = openpyxl.load_workbook(folder / "done" / file.name, data_only=True, read_only=True)
        titles = {*(title for title, _ in places.values()), "Working"}
        cells = {
            (title, cell.coordinate): cell
            for title in titles
            for row in done[title].iter_rows()
            for cell in row
            if cell.value is not None
        }
        assert not [place for place, cell in cells.items() if cell.data_type == "e"]
        results.append(
            {name: cells[place].value if place in cells else None for name, place in places.items()}
        )
    return results
