import base64
import io
import re

import pytest
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.ttLib import TTFont
from support.box import FEW_ROWS, Box
from support.files import copied, edit, run, verify

from manualgen.base.version import __version__
from manualgen.review.rebuilt.html_changes import html_changes


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    ship = Box().write(folder / "box", step=5, more=FEW_ROWS)
    run("build", ship, "-o", folder / "out", "--only", "kg-limits", "--format", "html")
    return folder


@pytest.fixture
def ship_and_page(built, tmp_path):
    folder = copied(built, tmp_path / "copy")
    return folder / "box", folder / "out/box/kg-limits.html"


@pytest.fixture(scope="module")
def page(built):
    return (built / "out/box/kg-limits.html").read_bytes()


def test_a_page_passes_in_its_folder_or_alone_whatever_its_line_ends(ship_and_page):
    ship, page = ship_and_page
    assert verify(ship, page.parent, status=0)["identical"] == ["kg-limits.html"]
    page.write_bytes(page.read_bytes().replace(b"\n", b"\r\n"))
    renamed = page.rename(ship.parent / "sent.html")
    assert verify(ship, renamed, status=0)["same_content"] == ["sent.html"]


def test_a_changed_figure_is_named_with_its_place(ship_and_page, tmp_path):
    ship, page = ship_and_page
    # The box's KM at a draft of 5 m is 5 / 2 + 20² / (12 × 5).
    edit(page, ">9.167<", ">9.267<")
    for target, state in ((page.parent, "edited"), (page, "unlike")):
        [report] = verify(ship, target, "--html", tmp_path / "report.html", status=1)["files"]
        assert report["state"] == state
        [place] = report["places"]
        assert re.fullmatch(
            r'section 4\.1, table 1, row \d+ \("5\.000"\), column 3: "9\.267" for "9\.167"; today\'s is lower',
            place,
        )
    assert "9.267" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_page_of_other_inputs_is_out_of_date_and_a_foreign_one_is_refused(ship_and_page):
    ship, page = ship_and_page
    edit(ship / "ship.toml", "flooding_angles = 90", "flooding_angles = 33")
    assert verify(ship, page, status=1)["files"][0]["state"] == "outdated"
    page.write_text("<table><tr><td>1</td></tr></table>")
    assert "not a page that `manualgen build` wrote" in run("verify", ship, page, status=2).stderr


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (rb"0\.15 m", b"0.10 m", '"0.10" for "0.15"; today\'s is higher'),
        (rb">9\.167<", b" hidden>9.167<", "the markup is not as regenerated"),
        (rb"<tr>[^\n]*>9\.167<[^\n]*\n", b"", 'nothing for "5.000'),
        (rb"</style>", b".bold { display: none }</style>", "the style sheet is not as regenerated"),
        (rb'<path d="M', b'<path d="M1', "the drawing is not as regenerated"),
        (rb">Draft \(m\)</text>", b">Trim (m)</text>", '"Trim (m)" for "Draft (m)"'),
        (rb"font/ttf;base64,....", b"font/ttf;base64,", "a font is not as regenerated"),
        (rb"</html>", b"</html>Approved", '"Approved" for nothing'),
        (rb"</main>", b"<script></script></main>", '"<script></script></main>" for "</main>"'),
    ],
)
def test_any_other_edit_is_found(page, old, new, said):
    edited, count = re.subn(old, new, page, count=1)
    assert count == 1
    assert said in "\n".join(html_changes(edited, page))


def test_a_page_of_another_version_passes_only_if_all_else_is_the_same(page):
    other = page.replace(f"manualgen {__version__}".encode(), b"manualgen 0.9")
    assert html_changes(other, page, "0.9") == []
    assert html_changes(other.replace(b"banded", b"plain"), page, "0.9")


def test_no_line_can_be_lost_doubled_or_added_to(page):
    lines = page.split(b"\n")
    for index in [*range(0, len(lines), 11), len(lines) - 1]:
        for new in ([], [lines[index]] * 2, [lines[index] + b" "], [b"", lines[index]]):
            assert html_changes(b"\n".join([*lines[:index], *new, *lines[index + 1 :]]), page), (index, new)


def test_a_figure_is_named_by_its_own_row_after_a_lost_row(page):
    edited = re.sub(rb"<tr>[^\n]*\n(<tr[^\n]*>)9\.167<", rb"\g<1>9.267<", page, count=1)
    lost, changed = html_changes(edited, page)
    assert ': nothing for "' in lost
    assert changed.endswith('("5.000"), column 3: "9.267" for "9.167"; today\'s is lower')


@pytest.mark.parametrize(
    ("old", "new"),
    [
        # Python's parser ends these sooner than a browser, which would hide what follows.
        (rb"(<tr>[^\n]*>9\.167<[^\n]*\n)", rb"<!-- -- >\1<!-- -->"),
        (rb">9\.167</td>", b'>9.167</td a=">'),
        # The curves after it would be inside it, and not drawn.
        (rb'(<path [^>]*")/>', rb"\1>"),
        # The end of a line ends a string in CSS, and the rest is a rule.
        (rb'(font/ttf;base64,[^"]*)"', rb'\1====\n); } td { display: none } a { content: url("'),
        (rb"<!DOCTYPE html>", b""),
    ],
)
def test_an_edit_that_a_parser_passes_over_is_found(page, old, new):
    edited, count = re.subn(old, new, page, count=1)
    assert count == 1
    assert html_changes(edited, page)


def test_nothing_can_be_brought_in_as_the_version(page):
    version = "1.1.0<style>td{display:none}</style>"
    edited = page.replace(f"manualgen {__version__}".encode(), f"manualgen {version}".encode())
    assert html_changes(edited, page, version)


def with_font(page, change):
    packed = re.search(rb'font/ttf;base64,([^"]*)', page)[1]
    font, saved = TTFont(io.BytesIO(base64.b64decode(packed))), io.BytesIO()
    change(font)
    font.save(saved, reorderTables=None)
    return page.replace(packed, base64.b64encode(saved.getvalue()))


def test_a_font_may_be_packed_otherwise_but_not_show_other_digits(page):
    def swap_digits(font):
        names = font.getBestCmap()
        addOpenTypeFeaturesFromString(
            font, f"feature ccmp {{ sub {names[0x31]} by {names[0x37]}; }} ccmp;", ["GSUB"]
        )

    repacked = with_font(page, lambda font: None)
    assert repacked != page
    assert html_changes(repacked, page) == []
    assert html_changes(with_font(page, swap_digits), page) == ["the head: a font is not as regenerated"]
