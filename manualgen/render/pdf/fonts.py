"""Makes the fonts in a PDF the same bytes at any time, whichever libraries the system has."""

import contextlib
import os
from collections.abc import Collection, Iterator
from typing import Any

# Each glyph is chosen and placed already, so the tables for that can go, as can pictures of glyphs.
_UNUSED_TABLES = (b"BASE", b"EBDT", b"EBLC", b"EBSC", b"GPOS", b"GSUB", b"JSTF", b"SVG ")


@contextlib.contextmanager
def reproducible_fonts() -> Iterator[None]:
    with _own_subsetter(), _stopped_clock():
        yield


@contextlib.contextmanager
def _own_subsetter() -> Iterator[None]:
    """WeasyPrint cuts a font down with the system's HarfBuzz-Subset, or without that library with fontTools.

    The two give different bytes, and fontTools takes many seconds over a Chinese font. There is no setting for it.
    """
    from weasyprint.pdf.fonts import Font

    original, Font.subset = Font.subset, _subset
    try:
        yield
    finally:
        Font.subset = original


def _subset(font: Any, glyphs: Collection[int], hinting: bool) -> None:
    """Leaves only these glyphs in WeasyPrint's font, under the numbers by which the pages know them."""
    import uharfbuzz

    if not glyphs:
        return
    wanted, flags = uharfbuzz.SubsetInput(), uharfbuzz.SubsetFlags
    wanted.glyph_set.update(glyphs)
    wanted.drop_table_tag_set.update(int.from_bytes(tag) for tag in _UNUSED_TABLES)
    wanted.flags = flags.RETAIN_GIDS | flags.DESUBROUTINIZE | flags.PASSTHROUGH_UNRECOGNIZED
    if not hinting:
        wanted.flags |= flags.NO_HINTING
    # A font that cannot be cut down goes in whole, which only makes the file larger.
    with contextlib.suppress(RuntimeError):
        font.file_content = uharfbuzz.subset(uharfbuzz.Face(font.file_content, font.index), wanted).blob.data


@contextlib.contextmanager
def _stopped_clock() -> Iterator[None]:
    """Variable, colour and WOFF fonts still pass through fontTools, which stamps them with this or the time."""
    name = "SOURCE_DATE_EPOCH"
    before = os.environ.get(name)
    os.environ[name] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ[name]
        else:
            os.environ[name] = before
