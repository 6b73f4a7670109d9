"""Fills in a workbook and calculates it, for many sets of entries: with IronCalc, or with LibreOffice."""

import contextlib
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.sax.saxutils import escape

import ironcalc
import pytest
from openpyxl.utils.cell import coordinate_to_tuple

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

# Each line of the orders is a letter, a tab, a cell's name, a tab and a value. N and T enter a number and a text, E
# empties the cell, and R reports every named cell and puts the entries back.
_MACRO = """
Sub Main(folder As String, book As String)
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  Dim cells(2000), before(2000)
  On Error GoTo Failed
  files = createUnoService("com.sun.star.ucb.SimpleFileAccess")
  orders = createUnoService("com.sun.star.io.TextInputStream")
  orders.setInputStream(files.openFileRead(folder & "/orders.txt"))
  report = createUnoService("com.sun.star.io.TextOutputStream")
  report.setOutputStream(files.openFileWrite(folder & "/report.txt"))
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  doc = StarDesktop.loadComponentFromURL(book, "_blank", 0, hidden())
  doc.calculateAll()
  names = doc.NamedRanges.ElementNames
  Dim named(UBound(names))
  For i = 0 To UBound(names)
    named(i) = doc.NamedRanges.getByName(names(i)).ReferredCells.getCellByPosition(0, 0)
  Next
  doc.enableAutomaticCalculation(False)
  count = 0
  Do Until orders.isEOF()
    order = Split(orders.readLine(), Chr(9))
    If order(0) = "R" Then
      doc.calculate()
      For i = 0 To UBound(names)
        value = named(i).DataArray(0)(0)
        If VarType(value) = 5 Then value = "N" & Str(value) Else value = "T" & Replace(value, Chr(10), " ")
        report.writeString(names(i) & Chr(9) & value & Chr(10))
      Next
      errors = ""
      For Each sheet In doc.Sheets
        errors = errors & sheet.queryFormulaCells(4).RangeAddressesAsString
      Next
      report.writeString("errors" & Chr(9) & "T" & errors & Chr(10))
      For i = count - 1 To 0 Step -1
        cells(i).Formula = before(i)
      Next
      count = 0
    Else
      cell = doc.NamedRanges.getByName(order(1)).ReferredCells.getCellByPosition(0, 0)
      cells(count) = cell : before(count) = cell.Formula : count = count + 1
      If order(0) = "N" Then cell.Value = Val(order(2))
      If order(0) = "T" Then cell.String = order(2)
      If order(0) = "E" Then cell.Formula = ""
    End If
  Loop
  report.closeOutput()
  doc.close(True)
  StarDesktop.terminate()
  Exit Sub
Failed:
  report.writeString("errors" & Chr(9) & "T" & Error$ & " in line " & Erl & Chr(10))
  report.closeOutput()
  StarDesktop.terminate()
End Sub
"""
_LIBRARY = 'xmlns:library="http://openoffice.org/2000/library"'

# IronCalc's ISNUMBER does not work along an array, as Excel's and LibreOffice's do. So it is given an equal formula.
_FINDS_EACH = re.compile(r"ISNUMBER\((FIND\(\{[^}]*\},[^)]*\))\)")


def named_cell(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell.replace("$", "")]


@contextlib.contextmanager
def _without_output():
    """IronCalc prints a line for each formula that has no stored result, and not through `sys.stdout`."""
    kept = os.dup(1)
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


class Spreadsheet:
    """A workbook that is open in IronCalc."""

    def __init__(self, path):
        with _without_output():
            self._model = model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self._sheets = [each["name"] for each in model.get_worksheets_properties()]
        self._formulas = [cell for cell in model.get_all_cells() if model.get_cell_formula(*cell)]
        for cell in self._formulas:
            formula, count = _FINDS_EACH.subn(r"(IFERROR(\1,0)>0)", model.get_cell_formula(*cell))
            if count:
                model.update_cell_with_formula(*cell, formula)
        # The other names are those of print areas and print titles.
        names = (each for each in model.get_defined_name_list() if each["scope"] is None)
        self._named = {each["name"]: self._cell(each["formula"]) for each in names}

    def _cell(self, reference):
        sheet, _, cell = reference.replace("$", "").rpartition("!")
        return self._sheets.index(sheet.strip("'")), *coordinate_to_tuple(cell)

    def _enter(self, name, value):
        cell = self._named[name]
        if value is None:
            self._model.clear_cell_contents(*cell)
        elif isinstance(value, str):
            self._model.update_cell_with_text(*cell, value)
        else:
            self._model.update_cell_with_number(*cell, float(value))

    def _value(self, name):
        value = self._model.get_cell_value(*self._named[name])
        return None if value == "" else value

    def with_entries(self, entries):
        """The values of all named cells, after which the entries are put back. No cell anywhere may show an error."""
        model = self._model
        assert not [name for name in entries if model.get_cell_formula(*self._named[name])]
        before = {name: self._value(name) for name in entries}
        for name, value in entries.items():
            self._enter(name, value)
        model.evaluate()
        values = {name: self._value(name) for name in self._named}
        errors = [
            cell for cell in self._formulas if model.get_cell_type(*cell) == ironcalc.CellType.ErrorValue
        ]
        for name, value in before.items():
            self._enter(name, value)
        assert not errors, [(self._sheets[sheet], row, column) for sheet, row, column in errors[:5]]
        return values


def calculated(path, trials):
    """For each set of entries by name: the values of all named cells."""
    return list(map(Spreadsheet(path).with_entries, trials))


def _profile_with_macro(folder):
    """A profile of its own, so that tests can run side by side."""
    user = folder / "profile/user"
    (user / "basic/Standard").mkdir(parents=True, exist_ok=True)
    files = {
        "basic/script.xlc": f'<library:libraries {_LIBRARY}><library:library library:name="Standard" '
        'library:link="false"/></library:libraries>',
        "basic/Standard/script.xlb": f'<library:library {_LIBRARY} library:name="Standard">'
        '<library:element library:name="Trials"/></library:library>',
        "basic/Standard/Trials.xba": '<script:module xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="Trials" script:language="StarBasic">{escape(_MACRO)}</script:module>',
        # Without this, the first start would replace the macros with its own empty ones.
        "registrymodifications.xcu": '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
        '<item oor:path="/org.openoffice.Setup/Office"><prop oor:name="ooSetupInstCompleted">'
        "<value>true</value></prop></item></oor:items>",
    }
    for name, text in files.items():
        (user / name).write_text(text, encoding="utf-8")
    return f"-env:UserInstallation={user.parent.as_uri()}"


def _order(name, value):
    if value is None:
        return f"E\t{name}"
    return f"T\t{name}\t{value}" if isinstance(value, str) else f"N\t{name}\t{float(value):.10f}"


def calculated_by_libreoffice(path, trials):
    """As `calculated`, and much slower. It keeps its own files beside the workbook."""
    folder = path.parent
    orders = [line for entries in trials for line in (*map(_order, entries, entries.values()), "R")]
    (folder / "orders.txt").write_text("\n".join(orders), encoding="utf-8")
    (folder / "report.txt").unlink(missing_ok=True)
    macro = f'macro:///Standard.Trials.Main("{folder.as_uri()}","{path.as_uri()}")'
    subprocess.run(
        ["soffice", _profile_with_macro(folder), "--headless", macro],
        check=True,
        capture_output=True,
        timeout=150,
    )
    results, values = [], {}
    for line in (folder / "report.txt").read_text(encoding="utf-8").splitlines():
        name, _, value = line.partition("\t")
        if name == "errors":
            assert value == "T", value[1:]
            results.append(values)
            values = {}
        else:
            values[name] = float(value[1:]) if value[0] == "N" else value[1:] or None
    assert len(results) == len(trials)
    return results
