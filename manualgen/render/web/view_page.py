"""The page of `view` as HTML, which holds all that it shows."""

import base64
import hashlib
from html import escape
from urllib.parse import quote

from markupsafe import Markup

from manualgen.base.resources import TEMPLATES
from manualgen.base.version import __version__
from manualgen.content.chart import Chart
from manualgen.content.text import Text
from manualgen.content.view_page import Figure, Part, ViewPage
from manualgen.render.charts.chart_drawing import chart_drawing
from manualgen.render.layout.svg import inline_svg
from manualgen.render.layout.templating import FONT_FAMILIES, Templates, chart_width
from manualgen.render.text.subscripts import with_subscripts
from manualgen.render.text.wording import Wording
from manualgen.render.web.fonts import with_fonts
from manualgen.render.web.page import STYLE_PLACE

# By these, a file is known to be one that may be written again.
PAGE_MARK = b'<meta name="manualgen-view"'
SIGNAL_MARK = b"manualgenViewIs("
_WIDTH_MM = 240.0
_SMALL_WIDTH_MM = 78.0
_NO_REQUESTS = b"default-src 'none';"


def view_html(page: ViewPage, say: Wording) -> bytes:
    """The page, in UTF-8. It has no script, and makes no request."""

    def width(part: Part, chart: Chart) -> float:
        return _SMALL_WIDTH_MM if part.is_small else chart_width(chart, _WIDTH_MM)

    def svg(part: Part, chart: Chart) -> Markup:
        return Markup(inline_svg(chart_drawing(chart, say, width(part, chart)), say(chart.title)))

    anchors: dict[Part | Figure, str] = {}
    for i, part in enumerate(page.parts, 1):
        anchors |= {figure: f"figure-{i}-{j}" for j, figure in enumerate(part.figures, 1)}
    anchors |= {part: f"part-{i}" for i, part in enumerate(page.parts, 1)}
    # A fault leads to the first figure that shows it, or else to its part.
    targets = {number: anchor for each, anchor in reversed(anchors.items()) for number in each.faults}
    variables = {
        "page": page,
        "faults": page.faults,
        "say": say,
        "Text": Text,
        "subscripted": with_subscripts,
        "svg": svg,
        "share": lambda part, chart: round(100 * width(part, chart) / _WIDTH_MM, 1),
        "anchors": anchors,
        "targets": targets,
        "version": __version__,
        "font_families": FONT_FAMILIES,
    }
    templates = Templates(say)
    html = templates.rendered("web/view.html", variables)
    style = with_fonts(templates.rendered("web/view.css", variables), html)
    # The name of a folder need not be valid text.
    return (html.replace(STYLE_PLACE, f"<style>\n{style}\n</style>", 1) + "\n").encode(errors="replace")


def followed(html: bytes, signal_name: str) -> tuple[bytes, bytes]:
    """The page with a script that reloads it when it has changed, and the content of the file that says so.

    A page that was opened as a file may not read files, but it may load a script from beside itself.
    """
    version = hashlib.sha256(html).hexdigest()[:16]
    script = (TEMPLATES / "web/follow.js").read_text(encoding="utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    allowed = f" script-src 'sha256-{digest}' 'self' file:;"
    address = escape(quote(signal_name, errors="surrogateescape"))
    element = f'<script data-version="{version}" data-signal="{address}">{script}</script>\n</body>'
    html = html.replace(_NO_REQUESTS, _NO_REQUESTS + allowed.encode(), 1).replace(
        b"</body>", element.encode(), 1
    )
    return html, SIGNAL_MARK + f'"{version}");\n'.encode()
