"""Breaks a text into lines that fit a width. Widths are in em."""

import re
from functools import lru_cache

from manualgen.render import fonts

_CHINESE = "\u2e80-\uffef"
_NEVER_FIRST = "，。；：、）》”％？！"
_NEVER_LAST = "（《“"
# Chinese may break between any two characters, but not before a closing mark or after an opening one.
_PIECE = re.compile(f"[{_NEVER_LAST}]*(?:[{_CHINESE}]|[^ {_CHINESE}]+)[{_NEVER_FIRST}]* *| +")
# What joins a text's versions in two languages.
_BETWEEN_LANGUAGES = " / "


def _fits(text: str, width: float, bold: bool) -> bool:
    return fonts.width(text.rstrip(), bold) <= width + 1e-6


@lru_cache(maxsize=8192)
def wrapped(text: str, width: float, bold: bool = False) -> tuple[str, ...]:
    """Each language starts a line of its own. A word that is too long for any line is cut."""
    if _fits(text, width, bold) and "\n" not in text:
        return (text,)
    first, joint, second = text.partition("\n" if "\n" in text else _BETWEEN_LANGUAGES)
    if joint == "\n" or (joint and re.search(f"[{_CHINESE}]", second)):
        return wrapped(first, width, bold) + wrapped(second, width, bold)
    lines = [""]
    for piece in _PIECE.findall(text):
        for part in [piece] if _fits(piece, width, bold) else piece:
            if lines[-1] and not _fits(lines[-1] + part, width, bold):
                lines.append("")
            lines[-1] += part
    return tuple(line.strip() for line in lines)


def shortened(text: str, width: float) -> str:
    """As many whole words as fit on one line, with an ellipsis if that is not all."""
    return text if _fits(text, width, bold=False) else wrapped(text, width - 1.4)[0] + " …"
