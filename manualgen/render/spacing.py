"""Puts texts at their places along one line, with spaces of known width between them. Lengths are in em."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate

from manualgen.render import fonts


def spaced(texts: Iterable[tuple[float, str]], bold: bool) -> str:
    """Each text comes with the place where it starts."""
    pieces, pen = [], 0.0
    for start, text in texts:
        if text:
            gap, gap_width = _gap(round(20 * (start - pen)), bold)
            pieces += [gap, text]
            pen += gap_width + fonts.width(text, bold)
    return "".join(pieces)


def centred(texts: Sequence[str], widths: Sequence[float], bold: bool) -> str:
    """Each text in the middle of its column."""
    columns = zip(texts, widths, accumulate(widths))
    return spaced(
        ((right - (width + fonts.width(text, bold)) / 2, text) for text, width, right in columns), bold
    )


def wrapped(text: str, width: float, bold: bool) -> list[str]:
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
    whole = "\u2003" * max(0, int(wanted - 0.7))
    fine = [
        " " * a + "\u2002" * b + "\u2009" * c + "\u200a" * d
        for a in (1, 2)
        for b in range(3)
        for c in range(3)
        for d in (0, 1)
    ]
    gap = min(
        (whole + spaces for spaces in fine),
        key=lambda gap: (round(abs(fonts.width(gap, bold) - wanted) / 0.04), len(gap)),
    )
    return gap, fonts.width(gap, bold)
