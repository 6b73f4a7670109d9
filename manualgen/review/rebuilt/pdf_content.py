"""What is printed in a PDF of ours: its lines of text, its drawn curves and its pictures, page by page."""

import ctypes
import hashlib
import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2
from pypdf import PdfReader
from pypdfium2 import raw as pdfium

# Left, bottom, right and top, in points.
Box = tuple[float, float, float, float]
# WeasyPrint sets a page's own text and boxes in CSS pixels. Charts and attached pages have other scales.
_CSS_PIXEL = 0.75
# In points: for an estimate of how far a run of text reaches at least.
_NARROWEST_LETTER = 4


@dataclass(frozen=True)
class Link:
    box: Box
    # The page that it leads to, from 1.
    target: int


@dataclass(frozen=True)
class Run:
    """Text on one line and in one font. Its place is in points from the page's lower left corner."""

    text: str
    x: float
    y: float
    link: Link | None = None


@dataclass(frozen=True)
class Graphic:
    """One path of a chart, in the chart's own points; or a picture, which has a hash and no points."""

    style: str
    points: tuple[tuple[float, float], ...]
    page: int = field(compare=False)
    # The text just above it, which for a chart is its caption.
    caption: str = field(compare=False)


@dataclass(frozen=True)
class Page:
    number: int
    # In the order in which they are painted.
    runs: list[Run]
    # The text within charts and attached pages.
    labels: list[Run]
    graphics: list[Graphic]
    # Of the part that a viewer shows, such as "595 x 842 pt".
    size: str
    # Left, bottom, right and top of what lies within the margins, where the file says so.
    area: Box | None
    # How many notes, stamps, form fields and blank patches lie over the page.
    overlays: int


@dataclass(frozen=True)
class PdfContent:
    pages: list[Page]
    # Each title with its page.
    bookmarks: list[tuple[str, int]]


def _links(pdf: Any, page: Any) -> list[Link]:
    found = []
    position = ctypes.c_int(0)
    link = pdfium.FPDF_LINK()
    while pdfium.FPDFLink_Enumerate(page, position, link):
        box = pdfium.FS_RECTF()
        destination = pdfium.FPDFLink_GetDest(pdf, link)
        if destination and pdfium.FPDFLink_GetAnnotRect(link, box):
            bottom, top = sorted((box.bottom, box.top))
            target = pdfium.FPDFDest_GetDestPageIndex(pdf, destination) + 1
            found.append(Link((box.left, bottom, box.right, top), target))
    return found


def _painted(page: Any) -> Iterator[tuple[Any, Any]]:
    """Each thing on the page, with the matrix that puts it there through any groups that it is in."""
    groups = [pypdfium2.PdfMatrix()]
    for item in page.get_objects():
        matrix = item.get_matrix().multiply(groups[item.level])
        if item.type == pdfium.FPDF_PAGEOBJ_FORM:
            groups[item.level + 1 :] = [matrix]
        else:
            yield item, matrix


def _in_css_pixels(matrix: Any) -> bool:
    """Whether a thing is at the scale of the page's own text, and so not part of a chart or an attached page."""
    return [round(abs(each), 4) for each in matrix.get()[:4]] == [_CSS_PIXEL, 0, 0, _CSS_PIXEL]


def _text(item: Any, text_page: Any) -> str:
    size = pdfium.FPDFTextObj_GetText(item, text_page, None, 0)
    buffer = ctypes.create_string_buffer(size)
    pdfium.FPDFTextObj_GetText(item, text_page, ctypes.cast(buffer, ctypes.POINTER(pdfium.FPDF_WCHAR)), size)
    # PDFium gives a hyphen at the end of a line as a control character.
    return buffer.raw[:-2].decode("utf-16-le", "replace").replace("\x02", "-").replace("\ufffe", "-").strip()


def _link_at(links: list[Link], x: float, y: float) -> Link | None:
    for link in links:
        left, bottom, right, top = link.box
        if left - 1 <= x < right and bottom <= y <= top:
            return link
    return None


def _caption(runs: list[Run], x: float, y: float) -> str:
    """The nearest text above a point and to its right; empty if there is none."""
    above = [run for run in runs if run.y > y and run.x > x]
    return min(above, key=lambda run: (round(run.y), run.x)).text if above else ""


def _points(path: Any) -> tuple[tuple[float, float], ...]:
    x, y = ctypes.c_float(), ctypes.c_float()
    points = []
    for index in range(pdfium.FPDFPath_CountSegments(path)):
        pdfium.FPDFPathSegment_GetPoint(pdfium.FPDFPath_GetPathSegment(path, index), x, y)
        points.append((round(x.value, 2), round(y.value, 2)))
    return tuple(points)


def _style(path: Any) -> str:
    """Its fill and its pen, which tell one curve from another."""
    filled, stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
    pdfium.FPDFPath_GetDrawMode(path, filled, stroked)
    style = ""
    if filled.value:
        colour = [ctypes.c_uint() for _ in "rgba"]
        pdfium.FPDFPageObj_GetFillColor(path, *colour)
        style += f"fill {[each.value for each in colour]} "
    if stroked.value:
        pdfium.FPDFPageObj_GetStrokeWidth(path, width)
        dashes = (ctypes.c_float * max(pdfium.FPDFPageObj_GetDashCount(path), 0))()
        pdfium.FPDFPageObj_GetDashArray(path, dashes, len(dashes))
        style += f"pen {width.value:.2f} {[round(dash, 2) for dash in dashes]}"
    return style


def _hides_text(path: Any, matrix: Any, runs: list[Run]) -> bool:
    """Whether a plain filled box lies over text that was painted before it. A page's own boxes come first."""
    if pdfium.FPDFPath_CountSegments(path) > 5 or not _style(path).startswith("fill"):
        return False
    xs, ys = zip(*(matrix.on_point(*point) for point in _points(path)))
    left, right = min(xs), max(xs)
    bottom, top = min(ys), max(ys)
    return any(
        bottom < run.y + 2 < top and run.x < right and left < run.x + _NARROWEST_LETTER * len(run.text)
        for run in runs
    )


def _page(pdf: Any, number: int) -> Page:
    page = pdf[number - 1]
    text_page = page.get_textpage()
    links = _links(pdf, page)
    runs: list[Run] = []
    labels: list[Run] = []
    graphics: list[Graphic] = []
    caption = ""
    chart_matrix = None
    patches = 0
    for item, matrix in _painted(page):
        if item.type == pdfium.FPDF_PAGEOBJ_TEXT:
            run = Run(_text(item, text_page), matrix.e, matrix.f, _link_at(links, matrix.e, matrix.f))
            if not _in_css_pixels(matrix):
                labels.append(run)
            elif run.text:
                runs.append(run)
        elif item.type == pdfium.FPDF_PAGEOBJ_IMAGE:
            pixels = hashlib.sha256(item.get_bitmap().to_pil().tobytes()).hexdigest()
            graphics.append(Graphic(f"picture {pixels}", (), number, ""))
        elif item.type == pdfium.FPDF_PAGEOBJ_PATH and not _in_css_pixels(matrix):
            style = _style(item)
            # All the paths of a chart share one origin and scale, so a curve that is moved starts a new chart.
            if matrix.get() != chart_matrix:
                style = f"{style} first"
                caption = _caption(runs, matrix.e, matrix.f)
                chart_matrix = matrix.get()
            graphics.append(Graphic(style, _points(item), number, caption))
        elif item.type == pdfium.FPDF_PAGEOBJ_PATH and _hides_text(item, matrix, runs):
            patches += 1
    annotations = pdfium.FPDFPage_GetAnnotCount(page) - len(links)
    area = page.get_artbox(fallback_ok=False)
    size = "{:.0f} x {:.0f} pt".format(*page.get_size())
    page.close()
    return Page(number, runs, labels, graphics, size, area, annotations + patches)


def _bookmarks(content: bytes) -> list[tuple[str, int]]:
    """The title and the page of each bookmark, at every level, in reading order."""
    reader = PdfReader(io.BytesIO(content))
    found = []
    waiting: list[Any] = list(reader.outline)
    while waiting:
        entry = waiting.pop(0)
        if isinstance(entry, list):
            waiting[:0] = entry
        else:
            found.append((str(entry.title), (reader.get_destination_page_number(entry) or 0) + 1))
    return found


def pdf_content(content: bytes) -> PdfContent:
    """Everything that the file prints."""
    pdf = pypdfium2.PdfDocument(content)
    try:
        return PdfContent([_page(pdf, number) for number in range(1, len(pdf) + 1)], _bookmarks(content))
    finally:
        pdf.close()
