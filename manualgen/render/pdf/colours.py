"""Brings the colours of a yard's style sheet to what is drawn: tables, captions and running heads.

WeasyPrint lays out a small model of each as ordinary HTML, so the cascade is its own. The colours are read from that.
"""

import contextlib
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from manualgen.base.errors import InputError
from manualgen.render.layout.drawing import BLACK, Drawing, Path, Words, box
from manualgen.render.layout.page_margins import MARGIN_TEXTS
from manualgen.render.pdf.faults import refusing_omissions
from manualgen.render.pdf.printing import _PRINTING, why_no_pdf

_MODEL = (
    '<div class="panel"><table class="ruled"><thead><tr><th data-part="ruled heading">x</th></tr></thead>'
    '<tbody><tr><td data-part="ruled cell">x</td></tr></tbody></table></div>'
    '<table class="facts"><tbody><tr><th data-part="facts heading">x</th><td data-part="facts cell">x</td></tr>'
    '</tbody></table><figure><figcaption data-part="caption">x</figcaption></figure>'
) + "".join(
    f'<div class="margin-text" id="{name}" data-part="{name}" style="position: static">x</div>'
    for name in MARGIN_TEXTS
)


@dataclass(frozen=True)
class Colours:
    """Those of one part of the model, each as #rrggbb."""

    text: str
    # Empty where the paper shows.
    ground: str
    rule: str
    # That of the table in which the part stands.
    frame: str


def _code(style: Any, name: str, under: str = "") -> str:
    """A property's colour as it is seen over another colour, or over the paper."""
    colour = style["color"] if style[name] == "currentcolor" else style[name]
    if not colour.alpha:
        return under
    try:
        shares = colour.to("srgb").coordinates
    except NotImplementedError:
        raise ValueError(f"a table cannot be drawn in a colour given as {colour.space}") from None
    below = bytes.fromhex((under or "#ffffff")[1:])
    mixed = (255 * (top or 0) * colour.alpha + low * (1 - colour.alpha) for top, low in zip(shares, below))
    return "#" + bytes(min(max(round(each), 0), 255) for each in mixed).hex()


def model_colours(style_sheet: str) -> dict[str, Colours]:
    """The colours of each part of the model, by its name."""
    if why_no_pdf():
        raise InputError(why_no_pdf())
    import weasyprint
    from weasyprint.urls import URLFetcher

    found: dict[str, Colours] = {}

    def visit(part: Any, ground: str, frame: str) -> None:
        style = part.style
        if part.element_tag in ("table", "thead", "tbody", "tr", "th", "td"):
            ground = _code(style, "background_color", ground)
        if part.element_tag == "table":
            frame = _code(
                style, "outline_color" if "ruled" in part.element.get("class") else "border_top_color"
            )
        if part.element is not None and (name := part.element.get("data-part")):
            text, rule = (
                _code(style, each, ground) or "#ffffff" for each in ("color", "border_bottom_color")
            )
            found[name] = Colours(text, ground, rule, frame or "#ffffff")
            return
        for child in getattr(part, "children", ()):
            visit(child, ground, frame)

    model = f"<!DOCTYPE html><style>{style_sheet}</style><body>{_MODEL}"
    # The model needs no font and no picture. What cannot be loaded is reported when the document is printed.
    with (
        _PRINTING,
        contextlib.suppress(InputError),
        refusing_omissions(model),
        warnings.catch_warnings(action="ignore"),
    ):
        pages = weasyprint.HTML(string=model, url_fetcher=URLFetcher(allowed_protocols=[])).render().pages
    for page in pages:
        visit(page._page_box, "", "")
    return found


def in_colour(drawing: Drawing, colour: str) -> Drawing:
    """A drawing of words, in this colour."""
    return replace(drawing, parts=[part._replace(colour=colour) for part in drawing.parts])


def coloured_table(drawing: Drawing, colours: Mapping[str, Colours], kind: str) -> Drawing:
    """A drawn table of the kind "ruled" or "facts", in these colours. Its headings are what stands on a fill."""
    heading, cell = colours.get(f"{kind} heading"), colours.get(f"{kind} cell")
    if not (heading and cell):
        return drawing
    fills = [part.lines[0] for part in drawing.parts if isinstance(part, Path) and part.fill]

    def coloured(part: Path | Words) -> Path | Words:
        if isinstance(part, Words):
            is_heading = any(x0 <= part.x <= x1 and y0 <= part.y <= y1 for (x0, y0), _, (x1, y1), _ in fills)
            return part._replace(colour=(heading if is_heading else cell).text)
        if part.fill:
            return part._replace(fill=heading.ground or "#ffffff")
        return part._replace(colour=cell.frame if part.colour == BLACK else cell.rule)

    ground = [box(0, 0, drawing.width, drawing.height, fill=cell.ground)] if cell.ground else []
    return replace(drawing, parts=[*ground, *map(coloured, drawing.parts)])
