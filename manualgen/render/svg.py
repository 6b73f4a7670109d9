"""A Drawing as SVG. Its text stays text."""

import base64
from html import escape

from manualgen.render import subscripts
from manualgen.render.drawing import BLACK, Drawing, Path, Words

_ANCHORS = {0.0: "", 0.5: ' text-anchor="middle"', 1.0: ' text-anchor="end"'}


def data_uri(content: str | bytes, media_type: str = "image/svg+xml") -> str:
    """The content as a URI that holds it, so that the HTML needs no other file."""
    raw = content.encode() if isinstance(content, str) else content
    return f"data:{media_type};base64,{base64.b64encode(raw).decode()}"


def _path(path: Path) -> str:
    end = "Z" if path.is_closed else ""
    data = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) + end for line in path.lines)
    stroke = f' stroke="{path.colour}" stroke-width="{path.width:g}"' if path.width else ""
    dashes = f' stroke-dasharray="{" ".join(f"{dash:g}" for dash in path.dashes)}"' if path.dashes else ""
    return f'<path d="{data}" fill="{path.fill or "none"}"{stroke}{dashes}/>' if data else ""


def _text(words: Words) -> str:
    place = f'x="{words.x:.1f}" y="{words.y:.1f}"'
    if words.is_turned:
        place = f'x="{-words.y:.1f}" y="{words.x:.1f}" transform="rotate(-90)"'
    style = _ANCHORS[words.anchor] + (' font-weight="bold"' if words.bold else "")
    style += f' fill="{words.colour}"' if words.colour != BLACK else ""
    low = f'<tspan baseline-shift="sub" font-size="{subscripts.SIZE * words.size:.1f}">{{}}</tspan>'
    text = "".join(
        (low if is_low else "{}").format(escape(piece)) for piece, is_low in subscripts.pieces(words.text)
    )
    return f'<text {place} font-size="{words.size:g}"{style}>{text}</text>'


def svg(drawing: Drawing, font_family: str) -> str:
    """The drawing as an SVG document, which may also stand within a web page."""
    elements = "".join(_path(part) if isinstance(part, Path) else _text(part) for part in drawing.parts)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {drawing.width:.1f} {drawing.height:.1f}">'
        f'<g font-family="{font_family}" stroke-linejoin="round">{elements}</g></svg>'
    )
