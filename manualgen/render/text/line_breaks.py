"""Breaks a text into lines that fit a width. Widths are in em."""

import re
from functools import lru_cache

from manualgen.render.text import fonts

_CHINESE = "\u2e80-\uffef"
_NEVER_FIRST = "，。；：、）》”％？！"
_NEVER_LAST = "（《“"
# Chinese may break between any two characters, but not before a closing mark or after an opening one.
_PIECE = re.compile(f"[{_NEVER_LAST}]*(?:[{_CHINESE}]|[^ {_CHINESE}]+)[{_NEVER_FIRST}]* *| +")
_NUMBER = re.compile(r"\d $")
_UNIT = re.compile(f"(?:%|[mtT]|m³/t|t/m[²³])[,;)]?[{_NEVER_FIRST}]* *")
# A word that is too long for a line is cut after one of these signs.
_PART_OF_WORD = re.compile(r".+?(?:(?<=[^-_=+][-_=+])(?=[^ ])|$)")
_LONE = re.compile(f"[{_CHINESE}][{_NEVER_FIRST}]*")
# What joins a text's versions in two languages.
_BETWEEN_LANGUAGES = " / "


def _fits(text: str, width: float, bold: bool) -> bool:
    return fonts.width(text.rstrip(), bold) <= width + 1e-6


def _by_language(text: str) -> tuple[str, ...]:
    """The text in each language. The last slash before the Chinese separates them; any other means division."""
    chinese = re.search(f"[{_CHINESE}]", text)
    joint = text.rfind(_BETWEEN_LANGUAGES, 0, chinese.start()) if chinese else -1
    if joint < 0:
        return (text,)
    first, second = text[:joint], text[joint + len(_BETWEEN_LANGUAGES) :]
    # Among several strokes it may be the wrong one, so it stays in sight.
    return first + " /" if _BETWEEN_LANGUAGES in first else first, second


def _cut(word: str, width: float, bold: bool) -> list[str]:
    """A word that is too long for a line, in parts: after a dash or the like if it can be, and not in a number."""
    if _fits(word, width, bold):
        return [word]
    parts = _PART_OF_WORD.findall(word)
    return [each for part in parts for each in ([part] if _fits(part, width, bold) else part)]


def _pieces(text: str, width: float, bold: bool) -> list[str]:
    """The parts between which a line may end. A number stays with its unit, if the two fit on a line."""
    pieces: list[str] = []
    for piece in _PIECE.findall(text):
        is_unit = pieces and _NUMBER.search(pieces[-1]) and _UNIT.fullmatch(piece)
        if is_unit and _fits(pieces[-1] + piece, width, bold):
            pieces[-1] += piece
        else:
            pieces += _cut(piece, width, bold)
    # One Chinese character is not left on a line by itself.
    if len(pieces) > 3 and _LONE.fullmatch(pieces[-1]) and _fits("".join(pieces[-2:]), width, bold):
        pieces[-2:] = ["".join(pieces[-2:])]
    return pieces


@lru_cache(maxsize=8192)
def wrapped(text: str, width: float, bold: bool = False) -> tuple[str, ...]:
    """Each language starts a line of its own. A word that is too long for any line is cut."""
    if _fits(text, width, bold) and "\n" not in text:
        return (text,)
    if len(parts := text.split("\n") if "\n" in text else _by_language(text)) > 1:
        return tuple(line for part in parts for line in wrapped(part, width, bold))
    lines = [""]
    for piece in _pieces(text, width, bold):
        if lines[-1] and not _fits(lines[-1] + piece, width, bold):
            lines.append("")
        lines[-1] += piece
    return tuple(line.strip() for line in lines)


def shortened(text: str, width: float) -> str:
    """As many whole words as fit on one line, with an ellipsis if that is not all."""
    return text if _fits(text, width, bold=False) else wrapped(text, width - 1.4)[0] + " …"
