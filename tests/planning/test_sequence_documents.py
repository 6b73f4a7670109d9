"""The form that `sequence` writes, and the pours in the documents of `plan`."""

import json

import openpyxl
import pytest
from pypdf import PdfReader
from support.files import contents, run
from support.pdf import needs_pango, pages
from support.voyages import box_ship, write_voyage

STEPS = """
start = "lightship"
end = "loaded"
loading_rate = 500
pump_rate = 100
steps = [{ hold = "Mid", cargo = 1200 }, { hold = "Mid", cargo = 800 }]
"""
VOYAGE = "cargo = { stowage_factor = 0.5, grain = false }\ndeparture = { max_draft = 3.6 }\n"


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    ship = box_ship(tmp_path_factory.mktemp("deck") / "ship")
    files = {
        "conditions/loaded.toml": 'cargo = [{ hold = "Mid", mass = 2000, stowage_factor = 0.5, grain = false }]',
        "sequences/work.toml": STEPS,
        # The box of 2,000 m² draws 6,100 / 2,050 = 2.98 m at the end.
        "sequences/shallow.toml": STEPS + "max_draft = 2.8",
    }
    for name, text in files.items():
        (ship / name).parent.mkdir(exist_ok=True)
        (ship / name).write_text(text, encoding="utf-8")
    write_voyage(ship, VOYAGE)
    write_voyage(ship, VOYAGE + "loading = { max_draft = 3.3 }", "shallow")
    write_voyage(ship, VOYAGE + 'loading = { start = "absent" }', "no-start")
    return ship


def rows(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.iter_rows(values_only=True)]


def pours(sheet):
    """The hold and the tonnes of each row that begins with the number of a step."""
    return [(row[1], row[2]) for row in rows(sheet) if row and isinstance(row[0], int) and row[0]]


def type_sizes(page):
    """In points, of all the text between the running head and the foot."""
    sizes = set()

    def note(text, outer, inner, _font, size):
        y = inner[5] * outer[3] + outer[5]
        if text.strip() and 50 < y < page.mediabox.height - 50:
            sizes.add(round(size * abs(inner[0] * outer[0]), 1))

    page.extract_text(visitor_text=note)
    return sizes


@needs_pango
def test_a_sequence_in_each_format(ship, tmp_path):
    pdf, html, xlsx = (tmp_path / f"work.{ending}" for ending in ("pdf", "html", "xlsx"))
    printed = run("sequence", ship, "work", "--json", "--pdf", pdf, "--html", html, "--xlsx", xlsx).stdout
    assert json.loads(printed)["verdict"] == "pass"
    work, loads = pages(pdf)
    assert all(
        words in work for words in ("sequence complies", "1 Mid 1200", "2 Mid 800", "For the terminal")
    )
    assert "2 0 2000 0" in loads
    assert [min(type_sizes(page)) for page in PdfReader(pdf).pages] == [8, 8]
    assert "sequence complies" in html.read_text(encoding="utf-8")
    assert pours(openpyxl.load_workbook(xlsx).worksheets[2]) == [("Mid", 1200), ("Mid", 800)]


@pytest.mark.parametrize(
    ("arguments", "word"), [(["shallow"], "FAILS"), (["work", "--strict"], "INCOMPLETE")]
)
def test_a_sequence_that_is_not_passed_says_so_at_the_top_of_each_sheet(ship, tmp_path, arguments, word):
    run("sequence", ship, *arguments, "--xlsx", tmp_path / "work.xlsx", status=1)
    sheets = openpyxl.load_workbook(tmp_path / "work.xlsx").worksheets
    assert [word in str(rows(sheet)[:7]) for sheet in sheets] == [True] * 4


@pytest.mark.parametrize("command", [("sequence", "work"), ("plan", "trip")])
def test_no_document_replaces_an_input_or_another(ship, tmp_path, command):
    before = contents(ship)
    verb, name = command
    for target in ("ship.toml", "sequences/work.toml", "voyages/shallow.toml"):
        assert "is an input" in run(verb, ship, name, "--xlsx", ship / target, status=2).stderr
    same = tmp_path / "same"
    assert "the same file" in run(verb, ship, name, "--html", same, "--xlsx", same, status=2).stderr
    assert contents(ship) == before and not same.exists()


def planned_sheets(ship, voyage, folder):
    result = run("plan", ship, voyage, "--xlsx", folder / "plan.xlsx")
    return result.stderr, openpyxl.load_workbook(folder / "plan.xlsx").worksheets[2:]


def test_the_pours_of_a_plan_bring_the_ship_to_its_draft(ship, tmp_path):
    _, (stowage, work, *_) = planned_sheets(ship, "trip", tmp_path)
    assert sum(mass for _, mass in pours(work)) == pytest.approx(2050 * 3.6 - 4100, abs=8)
    assert "sequence complies" in work["A4"].value and "so the sequence takes" in work["A5"].value
    assert "LOADING SEQUENCE" not in str(rows(stowage))


def test_pours_that_are_too_deep_for_the_berth_fail_at_the_top_of_the_plan(ship, tmp_path):
    warnings, (stowage, work, *_) = planned_sheets(ship, "shallow", tmp_path)
    assert "SEQUENCE OF THIS PLAN FAILS" in warnings and "SEQUENCE OF THIS PLAN FAILS" in stowage["A4"].value
    assert work["A4"].value.startswith("THIS SEQUENCE FAILS") and len(pours(work)) > 1


def test_a_plan_without_pours_says_why(ship, tmp_path):
    _, (stowage, following, *_) = planned_sheets(ship, "no-start", tmp_path)
    assert "No loading sequence" in stowage["A4"].value and "absent" in stowage["A4"].value
    assert "departure" in following.title
