"""A Document as PDF, through the Jinja templates and WeasyPrint."""

import contextlib
import io
import logging
import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from manualgen.content.chart import Chart
from manualgen.content.document import Attached, Document, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.errors import InputError
from manualgen.numeric import digits
from manualgen.render import fonts
from manualgen.render.grid import grid_of
from manualgen.render.pdf_table import panels, right_margin, svg_uri
from manualgen.render.wording import Wording
from manualgen.resources import TEMPLATES
from manualgen.version import __version__

_TEXT_WIDTH_MM = 180.0
_POINTS_PER_MM = 72 / 25.4
_FAMILY = "Manual Sans, Noto Sans CJK SC, Noto Sans SC, Source Han Sans SC, Microsoft YaHei, PingFang SC, sans-serif"
_PANGO_HELP = {
    "win32": "Install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in its shell, and set "
    r"WEASYPRINT_DLL_DIRECTORIES to C:\msys64\ucrt64\bin.",
    "darwin": "Run `brew install pango`.",
    "linux": "On Debian or Ubuntu run `apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0`; "
    "on Fedora, `dnf install pango`.",
}


@cache
def why_no_pdf() -> str:
    """Empty where PDF can be made; otherwise what to install."""
    try:
        # WeasyPrint prints its own advice to standard output, which is kept for results.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return f"PDF needs the Pango library, which is missing. {_PANGO_HELP.get(sys.platform, _PANGO_HELP['linux'])}"
    return ""


class PdfMaker:
    """Makes one ship's PDFs, drawing each chart once however many documents show it."""

    def __init__(self, say: Wording) -> None:
        self.say = say
        self._pictures: dict[Chart, str] = {}

    def html(self, document: Document) -> str:
        from manualgen.render.svg_chart import legend

        numbers = dict(_numbered(document.sections))
        environment = SandboxedEnvironment(
            loader=FileSystemLoader(TEMPLATES),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.globals.update(
            say=self.say,
            Text=Text,
            kind=lambda block: type(block).__name__,
            layout=self._layout,
            right_margin=right_margin,
            picture=self._picture,
            legend=lambda chart: [(label, svg_uri(sample)) for label, sample in legend(chart)],
            numbers=numbers,
            anchor=lambda section: f"section-{numbers[section]}",
            digits=digits,
            version=__version__,
            font_families=_FAMILY,
        )
        return environment.get_template("document.html").render(document=document)

    def pdf(self, document: Document) -> bytes:
        import weasyprint
        from weasyprint.text.fonts import FontConfiguration

        page = weasyprint.HTML(string=self.html(document), url_fetcher=_fetcher())
        with _refusing_empty_boxes():
            laid_out = page.render(font_config=FontConfiguration())
            content = bytes(laid_out.write_pdf())
        attached = {
            f"section-{number}-page-{index}": (block.pdf, index)
            for section, number in _numbered(document.sections)
            for block in section.blocks
            if isinstance(block, Attached)
            for index in range(block.pages)
        }
        if not attached:
            return content
        from manualgen.render.attach import with_attachments

        return with_attachments(
            content,
            {
                n: attached[name]
                for n, each in enumerate(laid_out.pages)
                for name in each.anchors
                if name in attached
            },
        )

    def _layout(self, table: Table) -> tuple[Any, Any]:
        grid = grid_of(table)
        return grid, panels(grid, self.say, _TEXT_WIDTH_MM * _POINTS_PER_MM)

    def _picture(self, chart: Chart) -> str:
        from manualgen.render.svg_chart import chart_svg

        if chart not in self._pictures:
            svg = chart_svg(chart, self.say, _TEXT_WIDTH_MM * (0.49 if chart.half_width else 1), _FAMILY)
            self._pictures[chart] = svg_uri(svg)
        return self._pictures[chart]


@contextlib.contextmanager
def _refusing_empty_boxes() -> Iterator[None]:
    """WeasyPrint only logs a character that no installed font has."""
    missing: list[str] = []

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if ".notdef" in str(record.msg):
                missing.extend(re.findall(r'"(.+)"', record.getMessage()))

    logger, listener = logging.getLogger("weasyprint"), Listener()
    level = logger.level
    logger.addHandler(listener)
    logger.setLevel(logging.WARNING)
    try:
        yield
    finally:
        logger.removeHandler(listener)
        logger.setLevel(level)
    if missing:
        raise InputError(
            f'No installed font has the characters "{"".join(dict.fromkeys(missing))[:12]}", so no PDF was made. '
            "For Chinese, install Noto Sans CJK (`apt-get install fonts-noto-cjk`, `dnf install "
            "google-noto-sans-cjk-fonts` or `brew install font-noto-sans-cjk`); for other scripts, the Noto fonts. "
            "`--format xlsx,csv` needs no font."
        )


def _numbered(sections: Iterable[Section], parent: str = "") -> Iterator[tuple[Section, str]]:
    for number, section in enumerate(sections, 1):
        yield section, f"{parent}{number}"
        yield from _numbered(section.subsections, f"{parent}{number}.")


def _fetcher() -> Any:
    """Serves the document font and inline data; nothing comes from the network or from other files."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in ("font:regular", "font:bold"):
                return URLFetcherResponse(url, fonts.font_file(url == "font:bold").read_bytes())
            return super().fetch(url, headers)

    return Fetcher(allowed_protocols=["data"])
