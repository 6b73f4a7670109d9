"""Each page's running head and foot as a drawing. As margin boxes they take a third of a manual's layout."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from manualgen.base.numeric import POINTS_PER_MM
from manualgen.render.layout.drawing import BLACK, Drawing, Path, Words
from manualgen.render.text.line_breaks import wrapped

# These stand for the page's number and the number of pages, which only the layout can tell.
PAGE, PAGES = "\ue000", "\ue001"
# The ids that document.html gives to the texts of the margins.
MARGIN_TEXTS = ("ship-name", "document-title", "reference", "page-number")
# Lengths are in points. They agree with the margin boxes of style.css, which serve a yard's own style.
SIZE = 7.5
_LINE = 1.2 * SIZE
_RULE = 0.5
_LEFT, _RIGHT = 18 * POINTS_PER_MM, 12 * POINTS_PER_MM
_HEAD_RULE, _FOOT_RULE = 17 * POINTS_PER_MM, 15 * POINTS_PER_MM
_GAP = POINTS_PER_MM
_PAGE_NUMBER_ROOM = 60 * POINTS_PER_MM
# A heading that starts no lower than this opens its page.
_TOP_OF_TEXT = 29 * POINTS_PER_MM


class LaidOutPage(NamedTuple):
    """A page as it was laid out: its size, and how far down it each anchor is."""

    width: float
    height: float
    anchors: Mapping[str, float]


@dataclass(frozen=True)
class Margins:
    """What is printed in the margins of one document."""

    ship: str
    ship_width: float
    title: str
    title_width: float
    # By the anchor of each heading that gives the pages after it their running head.
    sections: Mapping[str, str]
    reference: str
    page_number: str
    # By their ids, those of MARGIN_TEXTS to which a yard gives a colour.
    colours: Mapping[str, str] = field(default_factory=dict)


def _lines(text: str, room: float, *, bold: bool = False) -> Sequence[str]:
    return wrapped(text, round(room / SIZE, 2), bold) if text else ()


def _drawn(margins: Margins, page: LaidOutPage, section: str, page_number: str) -> Drawing:
    left, right, foot = _LEFT, page.width - _RIGHT, page.height - _FOOT_RULE
    section_x = left + margins.ship_width
    ship, title, reference, number = (margins.colours.get(name, BLACK) for name in MARGIN_TEXTS)
    words = []
    for lines, x, anchor, bold, colour in (
        (_lines(margins.ship, margins.ship_width, bold=True), left, 0.0, True, ship),
        ([section] if section else [], (section_x + right - margins.title_width) / 2, 0.5, False, title),
        (_lines(margins.title, margins.title_width), right, 1.0, False, title),
    ):
        first = _HEAD_RULE - _GAP - 0.35 * SIZE - (len(lines) - 1) * _LINE
        words += [
            Words(line, x, first + row * _LINE, SIZE, bold, anchor, colour) for row, line in enumerate(lines)
        ]
    for text, room, x, anchor, colour in (
        (margins.reference, right - left - _PAGE_NUMBER_ROOM, left, 0.0, reference),
        (page_number, _PAGE_NUMBER_ROOM, right, 1.0, number),
    ):
        words += [
            Words(line, x, foot + _GAP + SIZE + row * _LINE, SIZE, anchor=anchor, colour=colour)
            for row, line in enumerate(_lines(text, room))
        ]
    rules = Path([[(left, y), (right, y)] for y in (_HEAD_RULE, foot)], _RULE)
    return Drawing(page.width, page.height, [rules, *words])


def drawn_margins(margins: Margins, pages: Sequence[LaidOutPage]) -> Iterator[Drawing]:
    """A drawing for each page. Its head names the section in which the page starts."""
    section = ""
    for number, page in enumerate(pages, 1):
        starts = [(y, margins.sections[name]) for name, y in page.anchors.items() if name in margins.sections]
        starts.sort(key=lambda start: start[0])
        if starts and starts[0][0] <= _TOP_OF_TEXT:
            section = starts[0][1]
        page_number = margins.page_number.replace(PAGE, str(number)).replace(PAGES, str(len(pages)))
        yield _drawn(margins, page, section, page_number)
        if starts:
            section = starts[-1][1]
