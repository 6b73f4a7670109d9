"""Puts texts at their places along one line, with spaces of known width between them. Lengths are in em."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, product

from manualgen.render import fonts

_EM_SPACE = "\u2003"
_EN_SPACE = "\u2002"
_THIN_SPACE = "\u2009"
HAIR_SPACE = "\u200a"


def spaced(texts: Iterable[tuple[float, str]], bold: bool) -> str:
    """One line of text, from pairs of a place (in em from the left) and the text that starts there."""
    pieces = []
    written = 0.0
    for start, text in texts:
        if text:
            gap, gap_width = _gap(round(20 * (start - written)), bold)
            pieces += [gap, text]
            written += gap_width + fonts.width(text, bold)
    return "".join(pieces)


def centred(texts: Sequence[str], widths: Sequence[float], bold: bool) -> str:
    """One line of text, with each text in the middle of its column. `widths` are the columns', in em."""
    starts = [
        right - (width + fonts.width(text, bold)) / 2
        for text, width, right in zip(texts, widths, accumulate(widths))
    ]
    return spaced(zip(starts, texts), bold)


def wrapped(text: str, width: float, bold: bool) -> list[str]:
    """The text broken at its spaces into lines of at most `width` em. A longer word has a line to itself."""
    lines: list[str] = []
    for word in text.split():
        if lines and fonts.width(f"{lines[-1]} {word}", bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


@cache
def _gap(twentieths: int, bold: bool) -> tuple[str, float]:
    """The few spaces that come nearest to a width given in twentieths of an em, and their real width."""
    wanted = twentieths / 20
    # Em spaces take up all but the last em or so, and a mix of narrower spaces the rest.
    coarse = _EM_SPACE * max(0, int(wanted - 0.7))
    candidates = [
        coarse + " " * plain + _EN_SPACE * en + _THIN_SPACE * thin + HAIR_SPACE * hair
        for plain, en, thin, hair in product((1, 2), range(3), range(3), (0, 1))
    ]

    def error_then_length(gap: str) -> tuple[int, int]:
        """The error counts in steps of 0.04 em, so that of gaps about as good the shortest wins."""
        return round(abs(fonts.width(gap, bold) - wanted) / 0.04), len(gap)

    gap = min(candidates, key=error_then_length)
    return gap, fonts.width(gap, bold)
