import json

import openpyxl
import pytest
from PIL import Image
from pypdf import PdfReader
from support.box import FEW_ROWS, Box
from support.files import run
from support.pdf import needs_pango, pages

pytestmark = needs_pango
TITLE_BLOCK = """[document]
number = "H7"
numbers = { kg-limits = "H7-101-004" }
logo = "logo.png"
paper = "Letter"
revisions = [
  { revision = "A", date = 2026-01-05, description = "First issue" },
  { revision = "B", date = 2026-03-09, description = "After the <inclining> test" },
]"""


def built(folder, *options, more="", status=0):
    ship = Box().write(folder / "box", step=5, more=FEW_ROWS + more)
    Image.new("RGB", (120, 40), "navy").save(ship / "logo.png")
    return run("build", ship, "-o", folder / "out", "--only", "kg-limits", *options, status=status)


def templates(folder, name, text):
    (folder / "yard/text").mkdir(parents=True, exist_ok=True)
    (folder / "yard" / name).write_text(text, encoding="utf-8")
    return "--templates", folder / "yard"


def test_logo_numbers_revisions_and_paper(tmp_path):
    built(tmp_path, more=TITLE_BLOCK)
    cover, text = (
        PdfReader(tmp_path / "out/box/kg-limits.pdf").pages[0],
        pages(tmp_path / "out/box/kg-limits.pdf"),
    )
    assert [round(float(side)) for side in cover.mediabox[2:]] == [612, 792]
    assert [each.image.size for each in cover.images] == [(120, 40)]
    assert all("Document H7-101-004, revision B" in page for page in text)
    assert "A 2026-01-05 First issue B 2026-03-09 After the <inclining> test" in text[1]
    assert openpyxl.load_workbook(tmp_path / "out/box/kg-limits.xlsx").active.page_setup.paperSize == 1


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (TITLE_BLOCK + '\nrevision = "A"', 'differ from the last of "revisions"'),
        ('[document]\nnumbers = { kg-limit = "1" }', 'Did you mean "kg-limits"?'),
        ('[document]\nlogo = "kn.csv"', "kn.csv: cannot be read as a logo"),
        ('[document]\npaper = "B5"', "paper"),
    ],
)
def test_a_faulty_title_block_is_refused(tmp_path, more, cause):
    assert cause in built(tmp_path, more=more, status=2).stderr


def test_a_yards_templates_are_used_and_recorded(tmp_path):
    templates(tmp_path, "text/en.toml", '[cover]\npage_of = "Sheet {page}/{pages}"')
    option = templates(tmp_path, "cover.html", "<p>Our own cover for {{ imprint.ship_name }}</p>")
    built(tmp_path, *option)
    first, verify = (
        pages(tmp_path / "out/box/kg-limits.pdf")[0],
        ("verify", tmp_path / "box", tmp_path / "out/box"),
    )
    assert "Our own cover for Box" in first
    assert "Sheet 1/" in first
    run(*verify, *option)
    assert "--templates" in run(*verify, status=2).stderr
    templates(tmp_path, "cover.html", "<p>Another</p>")
    assert "template cover.html" in str(json.loads(run(*verify, *option, "--json", status=1).stdout))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("cover.html", "\n{{ imprint.nothing }}", "cover.html, line 2"),
        ("cover.html", "\n\n{% if %}", "cover.html, line 3"),
        ("cover.html", "{{ say.__class__.__mro__ }}", "unsafe"),
        (
            "cover.html",
            "{{ document.sections[-1].blocks[-1].columns[0].values.tofile }}",
            "cover.html, line 1: access to attribute 'tofile'",
        ),
        ("cover.html", "{% include '../box/ship.toml' %}", "there is no template"),
        ("text/en.toml", '[cover]\npage_of = "Page {page}"', "{pages}, {page}"),
        ("text/en.toml", '[cover]\npage_off = ""', 'no text "cover.page_off"'),
        ("text/en.toml", "[cover", "cannot be read as TOML"),
        ("covers.html", "", "none of the templates"),
    ],
)
def test_a_faulty_template_is_refused(tmp_path, name, text, cause):
    assert cause in built(tmp_path, *templates(tmp_path, name, text), status=2).stderr
    assert not (tmp_path / "out").exists()


def test_a_template_reaches_no_file(tmp_path):
    option = templates(tmp_path, "cover.html", f'<img src="{(tmp_path / "box/logo.png").as_uri()}">')
    error = built(tmp_path, *option, status=2).stderr
    assert "box/logo.png` cannot be loaded" in error
    assert "`data:` address" in error
    assert not (tmp_path / "out").exists()
