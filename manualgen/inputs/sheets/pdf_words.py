"""The lines of words on one page of a PDF, whichever way up it is printed."""

import ctypes
import math
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pypdfium2 import raw as pdfium

from manualgen.inputs.sheets.lines import Line, Word
from manualgen.inputs.sheets.numbers import tidy

# These are shares of a letter's height, which is a little more than the size of its font.
_WIDEST_GAP_IN_A_WORD = 0.14
_WIDEST_SPACE = 0.4
_SAME_LINE = 0.4
_WIDEST_LINE_STEP = 2.6
_LINES_THAT_SHOW_SPACING = 3
# PDFium gives a hyphen at the end of a line as one of these.
_HYPHENS = (0x02, 0xFFFE)
# Some programs write the ligatures of Calibri as the letters that have the numbers of their glyphs.
_LIGATURES = {"Ɵ": "ti", "Ō": "ft", "Ʃ": "tt"}


@dataclass
class Letters:
    """Letters that touch one another. The place is in points, with the text running to the right."""

    text: str
    left: float
    right: float
    bottom: float
    top: float
    baseline: float
    # Whether the file has a space before them, and not merely a gap.
    follows_space: bool

    @property
    def height(self) -> float:
        return self.top - self.bottom


def _quarter_turns(text_page: Any, index: int) -> int:
    """How far a letter is turned, clockwise; -1 if it is slanted, as a watermark is."""
    turns = pdfium.FPDFText_GetCharAngle(text_page, index) / (math.pi / 2)
    # PDFium takes the slant of italic letters for a turn.
    return round(turns) % 4 if abs(turns - round(turns)) < 0.25 else -1


def _upright(x: float, y: float, turns: int) -> tuple[float, float]:
    return ((x, y), (-y, x), (-x, -y), (y, -x))[turns]


def _words(text_page: Any) -> Iterator[Letters]:
    """The words that run the way that most of the page does, in the order of the file."""
    count = pdfium.FPDFText_CountChars(text_page)
    sample = Counter(_quarter_turns(text_page, index) for index in range(0, count, 1 + count // 60))
    turns = max(range(4), key=lambda each: sample[each])
    box, x, y = pdfium.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    word = last_box = None
    follows_space = False
    for index in range(count):
        code = pdfium.FPDFText_GetUnicode(text_page, index)
        letter = "-" if code in _HYPHENS else chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else "?"
        if letter.isspace() or letter in "|│║":
            follows_space = follows_space or (
                letter.isspace() and not pdfium.FPDFText_IsGenerated(text_page, index)
            )
            continue
        pdfium.FPDFText_GetLooseCharBox(text_page, index, box)
        left, bottom, right, top = box.left, box.bottom, box.right, box.top
        if turns:
            corners = _upright(left, bottom, turns), _upright(right, top, turns)
            (left, right), (bottom, top) = (sorted(pair) for pair in zip(*corners))
        # The letters of a ligature share one box.
        is_ligature, last_box = (left, right) == last_box, (left, right)
        if (
            word
            and not follows_space
            and word.left <= left < word.right + _WIDEST_GAP_IN_A_WORD * word.height
            and (is_ligature or left > word.right - 0.5 * word.height)
            and word.bottom < (bottom + top) / 2 < word.top
        ):
            word.text += _LIGATURES.get(letter, letter) if word.text[-1].isascii() else letter
            word.right = right
            continue
        if word:
            yield word
        word = None
        if _quarter_turns(text_page, index) == turns and top > bottom:
            pdfium.FPDFText_GetCharOrigin(text_page, index, x, y)
            word = Letters(
                letter, left, right, bottom, top, _upright(x.value, y.value, turns)[1], follows_space
            )
        follows_space = False
    if word:
        yield word


def _pitch(words: list[Letters]) -> float | None:
    """The width of each letter if all have the same, as a typewriter's do; otherwise None."""
    widths = [(word.right - word.left) / len(word.text) for word in words if word.text.isascii()]
    # In most fonts the digits alone have one width.
    has_narrow_sign = any(sign in word.text for word in words for sign in ".,()-ilIt")
    return max(widths) if widths and has_narrow_sign and max(widths) < 1.03 * min(widths) else None


def _line_words(letters: list[Letters], pitch: float | None, file_has_spaces: bool) -> list[Word]:
    words = []
    for before, each in zip([None, *letters], letters):
        gap = each.left - before.right if before else math.inf
        if pitch:
            is_close = gap < 1.5 * pitch
        else:
            # Two cells of a table may be as near as two words, but have no space between them.
            is_small = before is not None and each.height < 0.9 * before.height
            is_close = gap < _WIDEST_SPACE * each.height and (
                each.follows_space or is_small or not file_has_spaces
            )
        words.append(Word(tidy(each.text), each.left, each.right, is_close))
    return words


def page_words(page: Any) -> list[Letters]:
    """The words of a page from the top down."""
    text_page = page.get_textpage()
    words = sorted(_words(text_page.raw), key=lambda word: -word.baseline)
    text_page.close()
    return words


def page_lines(words: list[Letters], number: int, *, file_has_spaces: bool) -> list[Line]:
    """The lines of a page, less those that are only ruled. Some programs write no spaces, and only leave gaps."""
    groups: list[list[Letters]] = []
    for word in words:
        if groups and groups[-1][0].baseline - word.baseline < _SAME_LINE * max(
            word.height, groups[-1][0].height
        ):
            groups[-1].append(word)
        else:
            groups.append([word])
    page_pitch = _pitch(words)
    lines: list[Line] = []
    last_baseline = math.inf
    # A table may be set with wide spacing throughout. A gap is then one that is wider still.
    steps = [upper[0].baseline - lower[0].baseline for upper, lower in pairwise(groups)]
    usual_step = statistics.median(steps) if len(steps) >= _LINES_THAT_SHOW_SPACING else 0.0
    for group in groups:
        group.sort(key=lambda word: word.left)
        is_apart = last_baseline - group[0].baseline > max(
            _WIDEST_LINE_STEP * group[0].height, 1.2 * usual_step
        )
        last_baseline = group[0].baseline
        pitch = page_pitch or (_pitch(group) if len(group) > 2 else None)
        found = _line_words(group, pitch, file_has_spaces)
        text = " ".join(word.text for word in found)
        if any(letter.isalnum() for letter in text):
            lines.append(Line(len(lines) + 1, found, text, number, is_typeset=not pitch, is_apart=is_apart))
    return lines
