"""The source of a web page: its lines, what each says, and where each stands in the document.

Nothing here decides whether two pages are equal, so a pattern that misreads odd markup only names it less well.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import unescape

from manualgen.base.errors import InputError

_FONT = re.compile(r'url\("data:font/ttf;base64,([A-Za-z0-9+/=]*)"\)')
_META = re.compile(r'<meta name="([^"<>]*)" content="([^"<>]*)">')
_TAG = re.compile(r"<[^<>]*>")
# Each cell of a row, and each label of a chart, is a text of its own.
_NEXT_TEXT = re.compile(r"(?=<(?:td|th|text|figcaption)[ >])")
_LANDMARK = re.compile(r'<(/?(?:style|thead)|body|nav|table|tr)[ >]|<h\d id="section-([^"]*)"')
_PARTS = {"body": "the front page", "nav": "the contents"}
STYLE_SHEET = "the style sheet"


@dataclass(frozen=True)
class PageSource:
    """A page's file, with its fonts set apart."""

    # Without the content of the fonts, and without line ends.
    lines: list[str]
    # Each embedded font, in base 64.
    fonts: list[str]

    @property
    def meta(self) -> dict[str, str]:
        """The content of each meta element, by its name. Of two with one name, the first counts."""
        found = [pair for line in self.lines for pair in _META.findall(line)]
        return {name: unescape(content) for name, content in reversed(found)}


def page_source(content: bytes) -> PageSource:
    """Raises InputError if the page is not in UTF-8. Line ends make no difference."""
    try:
        whole = content.decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeError:
        raise InputError("it can no longer be read as HTML in UTF-8") from None
    return PageSource(_FONT.sub('url("data:font/ttf;base64,")', whole).split("\n"), _FONT.findall(whole))


def texts_of(line: str) -> list[str]:
    """What a line says: a text for each cell of a row or each label of a chart, and otherwise one text."""
    parts = _NEXT_TEXT.split(line.replace("<br>", " "))
    before, *texts = (" ".join(unescape(_TAG.sub("", part)).split()) for part in parts)
    return [before, *texts] if before or not texts else texts


def tags_of(line: str) -> list[str]:
    """Each tag of a line, with its attributes."""
    return _TAG.findall(line)


def places_of(lines: Sequence[str]) -> Iterator[str]:
    """The place of each line in the document, such as `section 3.2, table 1, row 4`."""
    part, tables, rows, in_headings = "the head", 0, 0, False
    for line in lines:
        place = part
        for tag, section in _LANDMARK.findall(line):
            if section or tag in ("body", "nav"):
                place = part = f"section {section}" if section else _PARTS[tag]
                tables = 0
            elif tag == "style" and part == "the head":
                place = part = STYLE_SHEET
            elif tag == "/style" and part == STYLE_SHEET:
                part = "the head"
            elif tag == "table":
                tables, rows = tables + 1, 0
            elif tag.endswith("thead"):
                in_headings = tag == "thead"
            elif tag == "tr":
                rows += not in_headings
                place = f"{part}, table {tables}, " + ("headings" if in_headings else f"row {rows}")
        yield place
