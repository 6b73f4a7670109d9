import re
from dataclasses import replace

import lxml.html
import numpy as np
import pdfplumber
import pytest
from PIL import Image
from support.box import FEW_ROWS, Box
from support.browser import chromium, needs_chromium
from support.files import ROOT, parsed, run, run_apart

from manualgen.base.errors import InputError
from manualgen.content.chart import Chart, Curve
from manualgen.content.document import Attached, Document, Fact, Facts, Imprint, Prose, Section
from manualgen.content.table import Column, Mark, Table, labels
from manualgen.content.text import Text
from manualgen.render.text.wording import wording
from manualgen.render.web.page import WebPages

NAME = 'A&B "</style><script>x()</script>\\'
IMPRINT = Imprint("Trial", (), "H7", "B", "2026-03-09", "Yard", "0123-4567-89AB", "A4", None, ())


def document(*sections, **imprint):
    return Document(Text("review.title"), "", replace(IMPRINT, **imprint), sections)


def tree(page):
    return lxml.html.fromstring(page.decode())


def cells(page):
    return [[cell.text_content() for cell in row] for row in page.xpath("//main//tbody/tr")]


def wide_table(rows, columns):
    """No two of its numbers are the same."""
    numbers = 10_000.25 + np.arange(rows * columns).reshape(columns, rows)
    body = (Column(f"c{number}", each, "Moment", "t m", 2) for number, each in enumerate(numbers))
    return Table("wide", (Column("draft", np.arange(rows) / 8, "Draft", "m", 3), *body), axes=("draft",))


def with_yard(folder, **templates):
    """The page and the warnings, with a yard's templates such as `yard_css`."""
    for name, text in templates.items():
        (folder / name.replace("_", ".")).write_text(text, encoding="utf-8")
    pages = WebPages(wording(), folder)
    return pages(document(Section("One", (wide_table(2, 2),)))), "\n".join(pages.warnings)


def test_a_build_gives_the_figures_of_the_csv_with_contents_and_charts(tmp_path):
    ship = Box().write(tmp_path / "box", step=5, more=FEW_ROWS)
    run(
        "build",
        ship,
        "-o",
        tmp_path / "out",
        "--only",
        "kg-limits",
        "--format",
        "html,csv",
        "--lang",
        "en+zh",
    )
    page = tree((tmp_path / "out/box/kg-limits.html").read_bytes())
    limits = parsed((tmp_path / "out/box/csv/kg-limits.csv").read_text(encoding="utf-8"))
    printed = [[re.sub(r"[^\d.]", "", cell) for cell in row] for row in cells(page)]
    assert limits
    for limit in limits:
        assert any(row[0] == f"{limit['draft']:.3f}" and f"{limit['max_kg']:.3f}" in row for row in printed)
    links = page.xpath("//nav/a")
    assert "编制依据" in links[0].text_content()
    assert all(page.get_element_by_id(a.get("href")[1:]).text_content() == a.text_content() for a in links)
    assert any("KG" in label for label in page.xpath("//figure/svg/text/text()"))


def test_it_needs_no_pango_and_is_the_same_bytes_in_another_process(tmp_path):
    ship = Box().write(tmp_path / "box", step=5, more=FEW_ROWS)
    (tmp_path / "weasyprint.py").write_text("raise OSError('no Pango')")
    run("build", ship, "-o", tmp_path / "here", "--only", "kg-limits", "--format", "html")
    environment = {"PYTHONPATH": str(tmp_path), "PYTHONHASHSEED": "7"}
    result = run_apart("build", ship, "-o", tmp_path / "there", "--only", "kg-limits", **environment)
    assert "written as HTML instead" in result.stderr
    here, there = ((tmp_path / each / "box/kg-limits.html").read_bytes() for each in ("here", "there"))
    assert here == there


def test_names_stay_text_and_nothing_is_fetched():
    table = Table("names", (Column("name", labels([NAME]), NAME),))
    chart = Chart(NAME, NAME, NAME, (Curve(NAME, [0, 1], [0, 1]),))
    blocks = (Prose(NAME), Facts((Fact(NAME, NAME),)), table, chart)
    content = WebPages(wording())(document(Section(NAME, blocks), ship_name=NAME, number=NAME, company=NAME))
    page = tree(content)
    assert b"<script" not in content
    assert content.count(b"</style>") == 1
    assert cells(page) == [[NAME]]
    assert NAME in page.xpath("//svg/text/text()")
    assert set(re.findall(rb"url\((.{6})", content)) == {b'"data:'}
    assert page.xpath("//meta[@http-equiv='Content-Security-Policy']/@content")[0].startswith(
        "default-src 'none'"
    )


def test_marks_have_their_key_and_symbols_their_subscripts():
    mark = Mark("*", "mass", np.array([False, True]), Text("common.total"))
    table = Table("masses", (Column("mass", np.array([1.0, 2.0]), "M_HD", "t", 1),), marks=(mark,))
    page = tree(WebPages(wording("zh"))(document(Section("One", (table,)))))
    assert cells(page) == [["1.0"], ["2.0*"]]
    assert page.find_class("key")[0].text_content().split() == ["*", "合计"]
    assert page.xpath("//thead//sub/text()") == ["HD"]


def test_an_attachment_is_named_in_the_page_and_in_a_warning():
    pages = WebPages(wording())
    page = tree(
        pages(document(Section("Piping", (Attached(b"%PDF", 3, file="plans/piping.pdf"),))), "loading-manual")
    )
    assert "plans/piping.pdf (pages: 3) is not part of" in page.find_class("warning")[0].text_content()
    assert "loading-manual.html names the attachment plans/piping.pdf" in pages.warnings[0]


def test_the_cover_and_style_of_a_yard_of_the_first_release_carry_over():
    folder = ROOT / "tests/releases/1.0.0/templates"
    pages = WebPages(wording("en", folder), folder)
    page = tree(pages(document(Section("One", ()), logo=(b"picture", "image/png"))))
    assert page.find_class("motto")[0].text == "Built square and true"
    assert page.xpath("//img[@class='logo']/@src") == ["data:image/png;base64,cGljdHVyZQ=="]
    assert "#143c78" in page.findtext(".//style")
    assert not pages.warnings


def test_templates_for_the_pdf_alone_are_named_and_break_nothing(tmp_path):
    page, warnings = with_yard(
        tmp_path, document_html="{% set motto = 1 %}{{ gone }}", blocks_html="", cover_html="{{ motto }}"
    )
    assert cells(tree(page))[0] == ["0.000", "10000.25", "10002.25"]
    assert "not laid out by your document.html, blocks.html" in warnings
    assert "our cover in place of yours" in warnings


def test_a_faulty_cover_is_refused_with_its_line(tmp_path):
    with pytest.raises(InputError, match=r"cover\.html, line 2"):
        with_yard(tmp_path, cover_html="\n{{ imprint.nothing }}")


def test_a_yards_templates_make_it_neither_fetch_nor_run_anything(tmp_path):
    page, warnings = with_yard(
        tmp_path,
        yard_css='@import "outside.css"; h1 { color: teal; background: \\75rl(outside.png) }'
        'h2 { background: image-set("outside.png" 1x); content: "</style><script>" }',
        cover_html='<meta http-equiv="refresh" content="0; outside.html"><link rel="preconnect" href="outside">'
        '<p onclick="outside()" style="background: url(outside.png)">Our cover</p><script>outside()</script>'
        '<img src="outside.png"><svg><image href="outside.png"/></svg><div><!-- unclosed',
    )
    assert b"outside" not in page
    assert b"<script" not in page
    assert all(kept in page for kept in (b"color: teal", b"Our cover"))
    assert len(tree(page).xpath("/html/body/main//tbody/tr")) == 2
    assert "yard.css: the HTML leaves out `@import`, `outside.png`" in warnings
    assert "cover.html: the HTML leaves out `<meta>`" in warnings


def test_a_report_is_written_as_a_web_page(tmp_path):
    ship = Box().write(tmp_path / "box", step=5, more=FEW_ROWS)
    asked = ("explain", ship, "kg-limits", "--draft=5", "--html")
    run(*asked, tmp_path / "working.html")
    # The box's KM at this draft is 5 / 2 + 20² / (12 × 5).
    assert "9.1667" in tree((tmp_path / "working.html").read_bytes()).find(".//main").text_content()
    assert "same file" in run(*asked, tmp_path / "x", "--pdf", tmp_path / "x", status=2).stderr
    assert "ship.toml" in run(*asked, ship / "ship.toml", status=2).stderr


@needs_chromium
def test_printed_it_loses_no_figure_and_each_page_has_its_headings(tmp_path):
    mixed = Table("mixed", (Column("value", np.array([7.5, 8.125]), "Value"),)).with_decimals(
        ["value"], [1, 3]
    )
    sections = (
        Section("Long", (mixed, wide_table(70, 16))),
        Section("Turned", (wide_table(3, 18),), landscape=True),
    )
    (tmp_path / "page.html").write_bytes(WebPages(wording())(document(*sections, ship_name=NAME)))
    chromium(tmp_path / "page.html", f"--print-to-pdf={tmp_path / 'page.pdf'}")
    with pdfplumber.open(tmp_path / "page.pdf") as pdf:
        texts = [page.extract_text() for page in pdf.pages]
        assert [round(page.width) for page in pdf.pages] == [595] * (len(texts) - 1) + [842]
        # The right margin is 12 mm, or 34 points.
        assert all(letter["x1"] < page.width - 33 for page in pdf.pages for letter in page.chars)
        points = [
            pdf.pages[1].search(number, regex=False)[0]["chars"][1]["x0"] for number in ("7.5", "8.125")
        ]
    assert points[0] == pytest.approx(points[1], abs=0.5)
    figures = re.findall(r"\d{5}\.25", " ".join(texts[:-1]))
    assert sorted(figures) == [f"{10_000 + number}.25" for number in range(70 * 16)]
    assert all("Draft" in text and "Moment" in text for text in texts[1:])
    for number, text in enumerate(texts, 1):
        assert text.startswith(NAME)
        assert text.endswith(f"Document H7, revision B, input 0123-4567-89AB Page {number} of {len(texts)}")


@needs_chromium
def test_on_screen_a_yards_colour_shows_and_the_page_asks_for_nothing(tmp_path):
    page, _ = with_yard(
        tmp_path, yard_css=".title-block { background: #008080 } h1 { background: url(a.png) }"
    )
    (tmp_path / "page.html").write_bytes(page)
    options = f"--screenshot={tmp_path / 'page.png'}", "--enable-logging=stderr"
    # The browser logs each thing that the page's policy stops, and each font that it rejects.
    assert "CONSOLE" not in chromium(tmp_path / "page.html", *options).stderr
    pixels = np.asarray(Image.open(tmp_path / "page.png").convert("RGB"))
    assert (pixels == (0, 128, 128)).all(axis=2).mean() > 0.05
