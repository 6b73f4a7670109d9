"""Draws a Drawing straight into a page, in the room that WeasyPrint has kept for it as for a picture."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import groupby
from typing import Any

from manualgen.render.layout.drawing import Drawing, Path, Words
from manualgen.render.layout.page_margins import LaidOutPage, Margins, drawn_margins
from manualgen.render.pdf.glyphs import TypeCase
from manualgen.render.text import fonts, subscripts

# WeasyPrint's pages are measured in CSS pixels.
_PIXELS_PER_POINT = 4 / 3


@dataclass(frozen=True, eq=False)
class Placed:
    """A drawing in a document. The pieces of one table share a head, which is drawn once on each page."""

    drawing: Drawing
    head: Drawing | None = None


@cache
def _colour(code: str) -> str:
    return " ".join(f"{int(code[place : place + 2], 16) / 255:.3g}" for place in (1, 3, 5))


def _path(path: Path, scale: float, down: float) -> str:
    end = " h" if path.is_closed else ""
    # A chart's points are to a tenth of a point already.
    decimals = 1 if scale == 1 else 2
    lines = []
    for line in path.lines:
        first, *rest = (f"{x * scale:.{decimals}f} {(y + down) * scale:.{decimals}f}" for x, y in line)
        lines.append(f"{first} m\n" + "\n".join(f"{point} l" for point in rest) + end)
    dashes = " ".join(f"{dash * scale:.2f}" for dash in path.dashes)
    pen = f"{_colour(path.colour)} RG {path.width * scale:.2f} w [{dashes}] 0 d " if path.width else ""
    fill = f"{_colour(path.fill)} rg " if path.fill else ""
    return f"{pen}{fill}{' '.join(lines)} {'B' if pen and fill else 'S' if pen else 'f'}" if lines else ""


@dataclass
class _Type:
    """Writes the operators for words. Those that follow one another along a line go into one, as a row of text."""

    cases: Sequence[TypeCase]
    scale: float
    down: float
    operators: list[str] = field(default_factory=list)
    font: tuple[str, float] = ("", 0.0)
    colour: str = ""
    # The glyphs and gaps of the line that is being written; its baseline; and how far along it they reach.
    line: list[str] = field(default_factory=list)
    y: float | None = None
    reach: float = 0.0

    def end_line(self) -> None:
        if self.line:
            self.operators.append(f"[{''.join(self.line)}]TJ")
            self.line = []

    def _show(self, text: str, size: float, *, bold: bool) -> None:
        for font, glyphs in self.cases[bold](text):
            if (font, size) != self.font:
                self.end_line()
                self.font = font, size
                self.operators.append(f"/{font} {size * self.scale:.3f} Tf")
            self.line.append(glyphs)

    def add(self, words: Words) -> None:
        text, x, y, size, bold, anchor, colour, is_turned = words
        length = fonts.width(text, bold) * size
        start, case = (y + anchor * length if is_turned else x - anchor * length), self.cases[bold]
        if colour != self.colour:
            self.end_line()
            self.colour = colour
            self.operators.append(f"{_colour(colour)} rg")
        if y == self.y and start >= self.reach and self.font == (case.font, size) and not is_turned:
            # A real space between two cells keeps them apart when the text is copied.
            gap = 1000 * (start - self.reach) / size - round(1000 * fonts.width(" ", bold))
            self.line.append(f"{case.space}{-gap:.0f}")
        else:
            self.end_line()
            turn, (at_x, at_y) = ("0 -1 -1 0", (x, start)) if is_turned else ("1 0 0 -1", (start, y))
            self.operators.append(f"{turn} {at_x * self.scale:.2f} {(at_y + self.down) * self.scale:.2f} Tm")
        for piece, is_low in subscripts.pieces(text) if "_" in text else ((text, False),):
            if is_low:
                self.end_line()
                self.operators.append(f"{-subscripts.DROP * size * self.scale:.2f} Ts")
                self._show(piece, subscripts.SIZE * size, bold=bold)
                self.end_line()
                self.operators.append("0 Ts")
            else:
                self._show(piece, size, bold=bold)
        self.y = y if fonts.is_plain(text) and not is_turned else None
        self.reach = start + length


def _operators(drawing: Drawing, cases: Sequence[TypeCase], down: float) -> Iterator[str]:
    """The PDF operators of a drawing. A chart keeps its own scale, by which `verify` tells it from a table."""
    scale = 1.0 if drawing.is_chart else _PIXELS_PER_POINT
    yield f"q {_PIXELS_PER_POINT / scale:.6f} 0 0 {_PIXELS_PER_POINT / scale:.6f} 0 0 cm 1 j"
    for is_text, parts in groupby(drawing.parts, key=lambda part: isinstance(part, Words)):
        if not is_text:
            yield from (_path(part, scale, down) for part in parts if isinstance(part, Path))
            continue
        setter = _Type(cases, scale, down)
        for part in parts:
            if isinstance(part, Words):
                setter.add(part)
                # Two labels of a chart are separate texts, even if they stand at one height.
                setter.y = None if drawing.is_chart else setter.y
        setter.end_line()
        yield from ("BT", *setter.operators, "ET")
    yield "Q"


class Pictures:
    """A document's drawings, as WeasyPrint's cache of the pictures that it has loaded."""

    def __init__(self, placed: Sequence[Placed]) -> None:
        self.by_address = {address(number): _Picture(self, each) for number, each in enumerate(placed)}
        self._cases: list[TypeCase] = []
        # The head that was drawn last, and the page that it is on.
        self._headed: tuple[Drawing, Any] | None = None

    def draw(self, placed: Placed, stream: Any, style: Any) -> None:
        """Draws at the origin of a page's stream."""
        self._cases = self._cases or [TypeCase(stream, style, bold=bold) for bold in (False, True)]
        operators: list[str] = []
        if placed.head and not (
            self._headed and self._headed[0] is placed.head and self._headed[1] is stream
        ):
            self._headed = placed.head, stream
            operators += _operators(placed.head, self._cases, 0.0)
        operators += _operators(placed.drawing, self._cases, placed.head.height if placed.head else 0.0)
        stream.stream.append("\n".join(operators).encode("ascii"))

    def add_margins(self, margins: Margins, pages: Sequence[Any]) -> None:
        """Has each of WeasyPrint's pages draw its running head and foot, after its own content."""
        sheets = [
            LaidOutPage(
                page.width / _PIXELS_PER_POINT,
                page.height / _PIXELS_PER_POINT,
                {name: place[1] / _PIXELS_PER_POINT for name, place in page.anchors.items()},
            )
            for page in pages
        ]
        for page, drawing in zip(pages, drawn_margins(margins, sheets), strict=True):
            page.paint = partial(self._paint, page.paint, Placed(drawing), page._page_box.style)

    def _paint(
        self, paint: Callable[..., None], margins: Placed, style: Any, stream: Any, scale: float
    ) -> None:
        paint(stream, scale)
        with stream.stacked():
            stream.transform(a=scale, d=scale)
            self.draw(margins, stream, style)


def address(number: int) -> str:
    """The address by which the HTML asks for the drawing with this number."""
    return f"drawn:{number}"


@dataclass(frozen=True, eq=False)
class _Picture:
    """What WeasyPrint asks of a picture."""

    pictures: Pictures
    placed: Placed

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        drawing, head = self.placed.drawing, self.placed.head
        width, height = drawing.width, drawing.height + (head.height if head else 0.0)
        return width * _PIXELS_PER_POINT, height * _PIXELS_PER_POINT, width / height

    def draw(self, stream: Any, width: float, _height: float, style: Any) -> None:
        # A yard's style sheet may give a chart another width.
        if abs((stretch := width / self.get_intrinsic_size(1, 1)[0]) - 1) > 0.002:
            stream.transform(a=stretch, d=stretch)
        self.pictures.draw(self.placed, stream, style)
