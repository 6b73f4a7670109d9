"""The document font, DejaVu Sans, which matplotlib brings to every machine, and its character widths."""

import importlib.util
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from fontTools.ttLib import TTFont, TTLibError

from manualgen.base.errors import InputError

REINSTALL = "It comes with matplotlib: run `pip install --force-reinstall matplotlib`."


def font_file(bold: bool = False) -> Path:
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return (
        Path(spec.origin).parent
        / "mpl-data/fonts/ttf"
        / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    )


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
    """In em. A character that the font lacks is taken as square, as Chinese ones are."""
    known = advances(bold)
    return sum(known.get(character, 1.0) for character in text)


def is_measurable(text: str) -> bool:
    """Whether the text is set in this font alone, left to right, so that its width is known exactly."""
    return text.isascii() or all(
        c in advances() and unicodedata.bidirectional(c) not in ("R", "AL", "AN") for c in text
    )
