"""Symbols with a subscript, which the texts write as M_HD."""

import re
from functools import lru_cache

from markupsafe import Markup, escape

# As shares of the type size.
SIZE = 0.72
DROP = 0.18
# Only our own symbols, so that a name such as TANK_A stays as it was typed.
_SUBSCRIPTS = {
    "M": "Full HD HB H BLK DBF DB max min s",
    "T": "HB",
    "F": "fore aft F A T s",
    "L": "wl",
    "V": "d d1",
    "d": "f",
    "h": "f",
    "l": "w1 w2",
    "ρ": "c",
    "θ": "c d f",
}
_SYMBOLS = "|".join(f"{letter}_{low}" for letter, lows in _SUBSCRIPTS.items() for low in lows.split())
_SYMBOL = re.compile(f"(?<![A-Za-z0-9_])(?:{_SYMBOLS})(?![A-Za-z0-9_])")


@lru_cache(maxsize=4096)
def pieces(text: str) -> tuple[tuple[str, bool], ...]:
    """The text in parts, each with whether it is a subscript."""
    split = _SYMBOL.sub(lambda symbol: symbol[0].replace("_", "\0") + "\0", text).split("\0")
    return tuple((piece, number % 2 == 1) for number, piece in enumerate(split) if piece)


def with_subscripts(text: str) -> Markup:
    """The text as HTML."""
    return Markup("").join(
        Markup("<sub>{}</sub>").format(piece) if is_low else escape(piece) for piece, is_low in pieces(text)
    )
