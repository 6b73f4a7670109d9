"""`verify` of a PDF: a right one passes with every cell counted, and no wrong one passes."""

import pytest
from pypdf import PdfWriter
from pytest import approx
from support.booklets import BOX, DRAFTS, HEELS, changed, cross_curves, hold_volumes, hydrostatics, write_ship
from support.box import Box
from support.browser import chromium, needs_chromium
from support.files import edit, run, verify
from support.pdf import needs_pango, pages
from support.typed_pdf import Page, typed, with_banners, write_pdf

from manualgen import load_ship
from manualgen.review.submitted.booklet import check_booklet
from manualgen.review.submitted.table import Submission

TABLES = {"HYDROSTATICS": hydrostatics(), "CROSS CURVES": cross_curves(), "HOLD NO.1": hold_volumes("No.1")}
HYDRO, KN, HOLD = TABLES.values()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_ship(tmp_path_factory.mktemp("box"))


@pytest.fixture(scope="module")
def checked(folder):
    ship = load_ship(folder)
    return lambda pages: check_booklet(ship, Submission("", str(write_pdf(folder / "t.pdf", pages))))


def tables_pass(found):
    """These booklets have no table of limits, so none passes as a whole."""
    return all(each.passed for each in found.tables)


def over_three_pages(title, rows, repeated):
    """The last row is alone on its page."""
    top = rows[:1] if repeated else []
    return with_banners([[title, "", *typed(rows[:4])], typed(top + rows[4:-1]), typed(top + rows[-1:])])


@pytest.mark.parametrize("lines_on_a_page", [27, 29, 30, 80])
def test_every_cell_is_checked_wherever_the_pages_break(checked, lines_on_a_page):
    tables = {**TABLES, "HOLD NO.2": hold_volumes("No.2")}
    lines = [line for title, rows in tables.items() for line in (title, *typed(rows), "")]
    found = checked(
        with_banners([lines[i : i + lines_on_a_page] for i in range(0, len(lines), lines_on_a_page)])
    )
    assert {each.table: len(each.cells) for each in found.tables} == {
        "hydrostatics": 7 * len(DRAFTS),
        "cross-curves": len(HEELS) * len(DRAFTS),
        "hold-volumes": 2 * 3 * 7,
    }
    assert tables_pass(found) and not found.unchecked_pages and not found.unread_pages


@pytest.mark.parametrize("repeated", [False, True])
@pytest.mark.parametrize("title", TABLES)
def test_a_wrong_value_is_found_on_its_page(checked, title, repeated):
    for row, page in ((1, 1), (3, 1), (4, 2), (-2, 2), (-1, 3)):
        (table,) = checked(over_three_pages(title, changed(TABLES[title], row, -1, "9.999"), repeated)).tables
        assert [(cell.submitted, cell.page) for cell in table.differences] == [(9.999, page)]


@pytest.mark.parametrize("repeated", [False, True])
@pytest.mark.parametrize("title", TABLES)
def test_a_row_that_is_hard_to_read_never_passes(checked, title, repeated):
    rows = TABLES[title]
    for row in (4, len(rows) - 1):
        for spoilt in (
            changed(rows, row, -1, "9.9O9"),
            changed(rows, row, 0, "S.OO"),
            changed(changed(rows, row, 1, ""), row, -1, "9.999"),
            [*rows[:row], [*rows[row], "7.7"], *rows[row + 1 :]],
        ):
            assert not tables_pass(checked(over_three_pages(title, spoilt, repeated))), spoilt[row]


@pytest.mark.parametrize(("column", "slip"), [(-1, "KNT"), (0, "Dxaft")])
def test_a_mistyped_heading_is_named(checked, column, slip):
    found = checked([typed(HYDRO[:9]), typed(changed([HYDRO[0], *HYDRO[9:]], 0, column, slip))])
    assert not tables_pass(found)
    assert [(each.what, each.page) for each in found.tables[0].unread] == [(f'"{slip}"', 2)]


def test_a_trim_that_cannot_be_read_is_not_taken_for_the_last(checked):
    found = checked([[f"HYDROSTATICS, TRIM {trim} M", *typed(HYDRO)] for trim in ("0.0", "l.O")])
    assert not tables_pass(found)
    assert "TRIM l.O" in found.tables[0].unread[0].what


@pytest.mark.parametrize("title", ["HOLD NO.2", "HOLD NO.7", "FORE HOLD"])
@pytest.mark.parametrize("repeated", [False, True])
def test_a_hold_is_not_carried_past_another_title(checked, title, repeated):
    lines = ["HOLD NO.1", *typed(HOLD), "", title, *typed(HOLD if repeated else HOLD[1:])]
    assert not tables_pass(checked([lines]))


def test_the_command_names_what_it_did_not_check(folder, tmp_path):
    other = ["ANCHOR CHAIN", *typed([["Link", "Load"], ["1.0", "2.0"], ["2.0", "4.0"], ["3.0", "6.0"]])]
    wrong = ["CROSS CURVES", *typed(changed(KN, 1, 1, "9.999"))]
    path = write_pdf(tmp_path / "t.pdf", [["HYDROSTATICS", *typed(HYDRO)], other, Page([], picture=1), wrong])
    found = verify(folder, path, status=1)
    (cell,) = found["differences"]
    assert (cell["table"], cell["page"], cell["heel"]) == ("cross-curves", 4, 5)
    assert cell["regenerated"] == approx(BOX.kn(2, 5), abs=0.001)
    assert (found["unchecked_pages"], found["scanned_pages"]) == ([2, 3], [3])
    assert verify(folder, path, "--table", "hydrostatics", status=0)["unchecked_pages"] == [2, 3, 4]
    assert verify(folder, path, "--pages", "1", status=1)["unchecked_pages"] == []
    assert "nothing was checked" in run("verify", folder, path, "--pages", "2", status=2).stderr


@needs_pango
def test_our_own_manual_passes_and_a_planted_difference_is_reported(tmp_path, monkeypatch):
    ship = BOX.write(tmp_path / "box", step=4, more="[ranges]\ndraft = [4, 5, 8]")
    run("build", ship, "-o", tmp_path / "out", "--only", "hydrostatics", "--format", "pdf")
    manual = tmp_path / "out/box/hydrostatics.pdf"
    found = verify(ship, manual, status=0)
    assert found["checked"] > 0 and found["identical"] == ["hydrostatics.pdf"]
    with monkeypatch.context() as patch:
        patch.setattr("manualgen.review.rebuilt.single_pdf.why_no_pdf", lambda: "No Pango.")
        assert verify(ship, manual, status=1)["verdict"] == "incomplete"
    # A page is taken out, and with it the file's metadata. Every table that is left is true.
    writer = PdfWriter()
    writer.append(manual, pages=(0, len(pages(manual)) - 1))
    writer.write(tmp_path / "short.pdf")
    assert verify(ship, tmp_path / "short.pdf", status=1)["files"][0]["state"] == "unlike"
    # No table rests on this input.
    edit(ship / "ship.toml", "draft = [4, 5, 8]", "draft = [4, 5, 8]\nkg = [5, 6]")
    assert (
        "built from other inputs" in run("verify", ship, manual, "--table", "hydrostatics", status=1).stdout
    )
    # The manual keeps the closed form, and the ship is made to differ from it.
    edit(ship / "hydrostatics.csv", f",{BOX.km(5):.10g},", f",{BOX.km(5) - 0.5:.10g},")
    (cell,) = verify(ship, manual, "--pdf", tmp_path / "review.pdf", status=1)["differences"]
    assert (cell["draft"], cell["column"], cell["submitted"]) == (5, "km", approx(BOX.km(5), abs=0.001))
    assert f"{cell['submitted']:.3f}" in pages(manual)[cell["page"] - 1]
    assert f"{cell['submitted']:.3f}" in " ".join(pages(tmp_path / "review.pdf"))


def test_the_scale_of_a_chart_is_no_panel_of_a_table(checked):
    chart = ["Max. KG", *(f"{kg:>7}" for kg in (13, 12, 11))]
    found = checked([["HYDROSTATICS", *typed(HYDRO[:4]), "", "", "LIMITS", "", *chart]])
    assert [each.table for each in found.tables] == ["hydrostatics"]
    assert tables_pass(found)


def test_a_table_under_other_headings_and_units_is_not_the_rest_of_the_last(checked):
    angles = [
        ["Draft", "Displ", "KB", "KMT"],
        ["m", "t", "m", "m"],
        *([*row[:3], row[-1]] for row in HYDRO[1:5]),
    ]
    marks = [
        ["Mark", "Aft", "Mid", "Fore"],
        ["m"] * 4,
        *([f"{i}.00", "-0.053", "-0.014", "0.000"] for i in range(3)),
    ]
    found = checked([["HYDROSTATICS", *typed(angles), "", "MARKS", *typed(marks)]])
    assert tables_pass(found) and found.unchecked_pages == [1]


@needs_chromium
@pytest.mark.long
def test_a_web_page_printed_by_a_browser_passes(tmp_path):
    ship = Box().write(tmp_path / "box", step=5)
    run("build", ship, "-o", tmp_path / "out", "--only", "kg-limits", "--format", "html")
    chromium(tmp_path / "out/box/kg-limits.html", f"--print-to-pdf={tmp_path / 'printed.pdf'}")
    found = check_booklet(load_ship(ship), Submission("", str(tmp_path / "printed.pdf")))
    assert found.passed and [each.table for each in found.tables] == ["kg-limits", "grain-kg-limits"]
