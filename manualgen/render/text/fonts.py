"""The document font, DejaVu Sans, which comes with the package, and its character widths."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from fontTools.ttLib import TTFont, TTLibError

from manualgen.base.errors import InputError
from manualgen.render.text import subscripts

REINSTALL = "It comes with manualgen: install manualgen again."


def font_file(bold: bool = False) -> Path:
    """The TrueType file of the regular or the bold face. Their licence lies beside them."""
    return Path(__file__).with_name("dejavu") / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


@cache
def advances(bold: bool = False) -> dict[str, float]:
    """The width in em of each character that the font has."""
    try:
        with TTFont(font_file(bold), lazy=True) as font:
            em, metrics = font["head"].unitsPerEm, font["hmtx"].metrics
            return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
    except (OSError, TTLibError):
        raise InputError(f"{font_file(bold)}: the document font cannot be read. {REINSTALL}") from None


@lru_cache(maxsize=20_000)
def width(text: str, bold: bool = False) -> float:
    """The text's width in em. A character that the font lacks is taken as square, as Chinese ones are."""
    if "_" in text and len(parts := subscripts.pieces(text)) > 1:
        return sum(width(piece, bold) * (subscripts.SIZE if is_low else 1) for piece, is_low in parts)
    known = advances(bold)
    return sum(known.get(character, 1.0) for character in text)


def is_plain(text: str) -> bool:
    """Whether each character keeps its shape and its known width whatever stands beside it, as Arabic ones do not."""
    return text.isascii() or all(map(_is_plain, text))


@cache
def _is_plain(character: str) -> bool:
    has_known_width = character in advances() or unicodedata.east_asian_width(character) in "WF"
    is_joined = unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf") or character > "\uffff"
    return has_known_width and not is_joined and unicodedata.bidirectional(character) not in ("R", "AL", "AN")
