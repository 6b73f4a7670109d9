import openpyxl
import pytest
from pypdf import PdfReader
from support.files import BULK_CARRIER, copied, edit, parsed, run
from support.pdf import needs_pango, pages

NAME = "=1+1 <b>A&B</b> {x}"
APPENDICES = ("allowable-moments", "critical-heel", "kg-limits", "hold-mass")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("documents")
    ship = copied(BULK_CARRIER, folder / "ship")
    edit(ship / "ship.toml", "Example Bulk Carrier", NAME)
    edit(ship / "ship.toml", "[ranges]", "[ranges]\ntrim = [0]")
    run("build", ship, "-o", folder / "out", "--only", ",".join(APPENDICES))
    return folder / "out/ship"


@needs_pango
@pytest.mark.parametrize("document", APPENDICES)
def test_every_page_names_the_ship_as_typed_and_is_numbered(built, document):
    texts = pages(built / f"{document}.pdf")
    for number, text in enumerate(texts, 1):
        assert NAME in text
        assert f"Page {number} of {len(texts)}" in text
    reader = PdfReader(built / f"{document}.pdf")
    assert any("Basis" in entry.title for entry in reader.outline if not isinstance(entry, list))
    assert not any(page.images for page in reader.pages)
    assert reader.pages[0].mediabox.height == pytest.approx(842, abs=1)


@needs_pango
def test_the_pdf_prints_the_numbers_of_the_csv(built):
    words = {word.strip("RDG~") for text in pages(built / "allowable-moments.pdf") for word in text.split()}
    moments = {
        f"{row['moment']:.0f}"
        for row in parsed((built / "csv/allowable-moments.csv").read_text())
        if row["moment"]
    }
    assert len(moments) > 500
    assert moments <= words


def test_the_workbook_holds_the_numbers_of_the_csv(built):
    sheet = openpyxl.load_workbook(built / "allowable-moments.xlsx")["allowable-moments 0"]
    first = int(sheet.freeze_panes[1:])
    kgs = [cell.value for cell in sheet[first - 1]]
    cells = {
        (row[0], kg): value for row in sheet.iter_rows(first, values_only=True) for kg, value in zip(kgs, row)
    }
    for row in parsed((built / "csv/allowable-moments.csv").read_text()):
        assert cells[row["displacement"], row["kg"]] == row["moment"]
    assert sheet.print_title_rows
    assert sheet._charts


@pytest.mark.parametrize("document", APPENDICES)
def test_names_stay_text_in_workbooks(built, document):
    cells = [
        cell for sheet in openpyxl.load_workbook(built / f"{document}.xlsx") for row in sheet for cell in row
    ]
    assert NAME in {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]


@needs_pango
def test_rendering_reads_no_file_that_the_input_mentions(tmp_path):
    from manualgen.render.pdf.printing import _fetcher

    (tmp_path / "private.txt").write_text("private")
    with pytest.raises(ValueError, match="protocol"):
        _fetcher().fetch((tmp_path / "private.txt").as_uri())
