"""HTML as PDF, through WeasyPrint."""

import contextlib
import gc
import io
import logging
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from manualgen.base.errors import InputError
from manualgen.render import fonts
from manualgen.render.page_area import mark_page_areas

_PANGO_HELP = {
    "win32": "Install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in its shell, and set "
    r"WEASYPRINT_DLL_DIRECTORIES to C:\msys64\ucrt64\bin.",
    "darwin": "Run `brew install pango`.",
    "linux": "On Debian or Ubuntu run `apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0`; "
    "on Fedora, `dnf install pango`.",
}


@dataclass(frozen=True)
class Markup:
    html: str
    # By the anchor of the page kept for it: an attached file, and the page of it.
    attached: dict[str, tuple[bytes, int]]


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


def pdf(markup: Markup) -> bytes:
    with _refusing_empty_boxes(), _without_collecting():
        content, anchors = _printed(markup.html)
    if not markup.attached:
        return content
    from manualgen.render.attach import with_attachments

    return with_attachments(
        content, {anchors[name]: page for name, page in markup.attached.items() if name in anchors}
    )


def _printed(html: str) -> tuple[bytes, dict[str, int]]:
    """With the page of each anchor."""
    import weasyprint
    from weasyprint.text.fonts import FontConfiguration

    laid_out = weasyprint.HTML(string=html, url_fetcher=_fetcher()).render(font_config=FontConfiguration())
    return bytes(laid_out.write_pdf(finisher=mark_page_areas)), {
        name: n for n, page in enumerate(laid_out.pages) for name in page.anchors
    }


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """A layout is millions of objects that all stay in use; searching them for garbage would double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
            gc.collect(0)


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


def _fetcher() -> Any:
    """Serves the document font and inline data; nothing comes from the network or from other files."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in ("font:regular", "font:bold"):
                return URLFetcherResponse(url, fonts.font_file(url == "font:bold").read_bytes())
            return super().fetch(url, headers)

    return Fetcher(allowed_protocols=["data"])
