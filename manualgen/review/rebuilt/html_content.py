"""What a web page holds, as passages that each know their place in the document."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from manualgen.base.errors import InputError

_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
# Each of these is one passage, with all that is in it.
_WHOLE = (*_HEADINGS, "tr", "p", "li", "a", "figure", "header", "style", "title")
# Each of these starts a further text within its passage.
_PARTS = ("td", "th", "figcaption", "svg", "text")
_FONT = re.compile(r'url\("data:font/ttf;base64,([A-Za-z0-9+/=]*)"\)')


@dataclass
class Passage:
    """A row, a paragraph, a heading or a chart; or any other tag, with the text that follows it."""

    tag: str
    # Such as `section 3.2, table 1, row 4`.
    place: str
    # The line of the file, counted from 1.
    line: int
    # Of each cell of a row, or each label of a chart.
    texts: list[str] = field(default_factory=list)
    # Every tag with its attributes, which may hide a figure or draw a curve.
    markup: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class HtmlContent:
    passages: list[Passage]
    # The content of each meta element, by its name.
    meta: dict[str, str]
    # Each embedded font, in base 64.
    fonts: list[str]
    # The whole file, with Unix line ends and without the content of those fonts.
    source: str


class _Reader(HTMLParser):
    """Takes the tags as they come. A parser that builds a tree drops some of what a browser would show."""

    def __init__(self) -> None:
        super().__init__()
        self.passages = [Passage("", "the head", 1)]
        self.meta: dict[str, str] = {}
        self._section = "the head"
        self._tables = self._rows = 0
        self._in_table_head = False
        # The tag of the passage that is open, if it is one of _WHOLE.
        self._open = ""

    def _place(self, tag: str, attributes: dict[str, str]) -> str:
        """Keeps count of sections, tables and rows, and gives the place of a passage that starts with this tag."""
        anchor = attributes.get("id", "")
        if tag in _HEADINGS and anchor.startswith("section-"):
            self._section, self._tables = anchor.replace("-", " ", 1), 0
        elif tag in ("body", "nav"):
            self._section, self._tables = "the front page" if tag == "body" else "the contents", 0
        elif tag == "table":
            self._tables, self._rows, self._in_table_head = self._tables + 1, 0, False
        elif tag in ("thead", "tbody"):
            self._in_table_head = tag == "thead"
        elif tag == "tr" and self._in_table_head:
            return f"{self._section}, table {self._tables}, headings"
        elif tag == "tr":
            self._rows += 1
            return f"{self._section}, table {self._tables}, row {self._rows}"
        return self._section

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        # Of two attributes with one name, a browser takes the first.
        attributes = {name: value or "" for name, value in reversed(attrs)}
        if tag == "meta" and "name" in attributes:
            self.meta.setdefault(attributes["name"], attributes.get("content", ""))
        if not self._open:
            self.passages.append(Passage(tag, self._place(tag, attributes), self.getpos()[0]))
            self._open = tag if tag in _WHOLE else ""
        passage = self.passages[-1]
        passage.markup.append(
            " ".join([tag, *(f"{name}={attributes[name]!r}" for name in sorted(attributes))])
        )
        if tag in _PARTS:
            passage.texts.append("")
        elif tag == "br":
            self.handle_data(" ")

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)

    def handle_endtag(self, tag: str) -> None:
        self.passages[-1].markup.append(f"/{tag}")
        if tag == self._open:
            self._open = ""
            self.passages.append(Passage(f"/{tag}", self._section, self.getpos()[0]))

    def handle_data(self, data: str) -> None:
        passage = self.passages[-1]
        if passage.texts:
            passage.texts[-1] += data
        elif data.strip():
            passage.texts.append(data)
        if data.strip():
            # Where the text stands among the tags matters too: a digit may have moved into a subscript.
            passage.markup.append("#text")


def html_content(content: bytes) -> HtmlContent:
    """Raises InputError if it is not HTML in UTF-8. Line ends make no difference."""
    reader = _Reader()
    try:
        whole = content.decode("utf-8-sig").replace("\r\n", "\n")
        source = _FONT.sub('url("data:font/ttf;base64,")', whole)
        reader.feed(source)
        reader.close()
    except (UnicodeError, AssertionError):
        raise InputError("it can no longer be read as HTML in UTF-8") from None
    for passage in reader.passages:
        passage.texts = [" ".join(text.split()) for text in passage.texts]
    passages = [each for each in reader.passages if each.markup]
    return HtmlContent(passages, reader.meta, _FONT.findall(whole), source)
