"""What a drawing office calls its stations, waterlines and deck: "A.P.", "9 1/2", "WL 2000", "基线"."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from manualgen.inputs.sheets.numbers import Cell, could_be_either, tidy
from manualgen.ship.units import UNITS


class Kind(Enum):
    """What a label names. Without a number, a station, x, frame or waterline heads a column of them."""

    UNKNOWN = auto()
    # Nothing, or only a unit.
    BLANK = auto()
    NUMBER = auto()
    STATION = auto()
    X = auto()
    FRAME = auto()
    # A corner cell that names both axes.
    CORNER = auto()
    WATERLINE = auto()
    BASELINE = auto()
    DESIGN_WATERLINE = auto()
    HALF_BREADTH = auto()
    DECK_HALF_BREADTH = auto()
    DECK_HEIGHT = auto()
    KEEL_HEIGHT = auto()
    # A buttock, or the deck at the centreline.
    OTHER_LINE = auto()
    # The settings say that it is no part of the hull.
    UNUSED = auto()


ALONG = (Kind.STATION, Kind.X, Kind.FRAME)
LEVELS = (Kind.WATERLINE, Kind.BASELINE, Kind.DESIGN_WATERLINE)

# By the word that stands for them here. Each is a regular expression.
_SPELLINGS = {
    # First, so that "above the baseline" does not name the baseline.
    "datum": r"(?:above|from|off|abv?)\.? (?:the )?(?:base(?: ?line)?|bl|keel|cl|cent(?:re|er) ?line)|距基线",
    "design": r"[ldc]wl|(?:design(?:ed)?|load|summer) (?:water ?line|wl|draft|draught)|(?:设计|满载)(?:水线|吃水)|квл",
    "ap": r"app?|aft(?:er)? (?:pp|perp(?:endicular)?)|[尾艉]垂线",
    "fp": r"fpp?|(?:fore|forward|fwd) (?:pp|perp(?:endicular)?)|[首艏]垂线",
    "midship": r"a?midships?|mid|ms|船中|舯",
    "station": r"stations?|stns?|sta?|sections?|sect?|ord(?:inates?)?|站号?|шп(?:ангоут)?",
    "frame": r"frames?|fr|肋位|肋号",
    "x": r"x|position|dist(?:ance)?|纵向位置",
    "buttock": r"buttocks?|butt|btk|纵剖线|cent(?:re|er)(?: ?line)?|cl|中心线?",
    "wl": r"water ?lines?|wls?|w/l|水线|вл",
    "base": r"base ?line|base|bl|b/l|(?:flat of )?bottom|fob|基线|船底|平底线?|оп",
    "deck": r"(?:(?:upper|main|weather) )?(?:deck|dk)|sheer|[上主]?甲板(?:边线)?|палуба",
    "keel": r"keel|龙骨",
    "breadth": r"half ?(?:breadths?|beams?|widths?)|hb|y|offsets?|半宽值?",
    "height": r"heights?|ht|z|drafts?|draughts?|高度?值?|吃水",
    "mm": r"millimet(?:re|er)s?|毫米|мм",
    "no": r"nos?|nr|number|号",
    "of": r"of|from|at|in|the|side|edge|line|moulded|molded|mld|mol|above|fwd|forward|距|型|坐标|位置",
}
# Chinese has no spaces between its words, so only a Latin or a Cyrillic word must stand alone.
_EDGE = r"(?:(?<![a-zа-я])|(?![a-zа-я]))"
_KNOWN = "|".join(f"(?P<{word}>{_EDGE}(?:{spellings}){_EDGE})" for word, spellings in _SPELLINGS.items())
_WORD = re.compile(rf"{_KNOWN}|[a-zа-я]+|[^\W\d]")
# A hyphen that follows a word, as in "WL-1", is no minus sign. "9½" arrives as "91⁄2".
_NUMBER = re.compile(
    r"(?P<minus>(?<![^\W\d])(?<!\d)-(?=[\d.]))?"
    r"(?:(?:(?P<whole>\d{1,3})[ -]?)??(?P<over>\d)[/⁄](?P<under>[2348])(?!\d)"
    r"|(?P<plain>\d{1,2} \d{3}(?!\d)|\d+(?:[.,]\d+)?|(?<![a-z])\.\d+))"
)
_UNIT = re.compile(rf" ?(?:(?P<mm>{_SPELLINGS['mm']})|{'|'.join(UNITS['length'])})(?![a-zа-я])")


@dataclass(frozen=True)
class Label:
    """A heading, or the name of a station or a waterline, and what it was found to mean."""

    text: str
    kind: Kind
    number: float | None = None
    # That of the values under it: a key of UNITS["length"], or empty.
    unit: str = ""
    # Keys of _SPELLINGS.
    words: frozenset[str] = frozenset()
    # Its number is plainly a height, as in "WL 2 m", and not the waterline's own number.
    is_height: bool = False
    # That of its number. In "WL 2 m (mm)" the two units differ.
    number_unit: str = ""
    # Its number is written as "1,000" is.
    may_be_thousands: bool = False

    @property
    def perpendicular(self) -> str:
        """For a station: "ap", "fp" or "midship" if it is called so, and otherwise empty."""
        return min(self.words & {"ap", "fp", "midship"}, default="")

    @property
    def names_an_axis(self) -> bool:
        """Whether it heads the stations or the waterlines, and is not one of them."""
        is_one = self.number is not None or (self.kind is Kind.STATION and self.perpendicular)
        return self.kind in (*ALONG, Kind.WATERLINE, Kind.CORNER) and not is_one


def text_of(cell: Cell) -> str:
    """A cell as text."""
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def _value(number: re.Match[str]) -> float:
    if number["plain"]:
        size = float(number["plain"].replace(" ", "").replace(",", "."))
    else:
        size = int(number["whole"] or 0) + int(number["over"]) / int(number["under"])
    return -size if number["minus"] else size


def _kind(words: set[str], numbers: int) -> Kind:
    """What a label with these known words, and so many numbers, names."""
    along = words & {"station", "x", "frame", "ap", "fp", "midship"}
    is_a_height = "height" in words and "wl" not in words
    if "buttock" in words:
        return Kind.OTHER_LINE
    if "deck" in words:
        if numbers:
            return Kind.UNKNOWN
        return Kind.DECK_HEIGHT if is_a_height else Kind.DECK_HALF_BREADTH
    if along:
        if numbers > 1:
            return Kind.UNKNOWN
        if words & {"wl", "height"} and along <= {"station"}:
            return Kind.CORNER
        if "frame" in words:
            return Kind.FRAME
        return Kind.X if "x" in words else Kind.STATION
    if "design" in words:
        return Kind.DESIGN_WATERLINE
    if "keel" in words:
        return Kind.BASELINE if "breadth" in words else Kind.KEEL_HEIGHT
    if "base" in words and not numbers:
        return Kind.KEEL_HEIGHT if is_a_height else Kind.BASELINE
    if words & {"wl", "height"}:
        return Kind.WATERLINE if numbers <= 2 else Kind.UNKNOWN
    if numbers:
        return Kind.NUMBER if numbers == 1 else Kind.UNKNOWN
    return Kind.HALF_BREADTH if "breadth" in words else Kind.BLANK


@lru_cache(maxsize=4096)
def label(*cells: Cell) -> Label:
    """What a cell means, or several that stand one above another as one heading."""
    parts = [text_of(cell) for cell in cells if cell != ""]
    shown = " ".join(parts)
    if len(shown) > 100:
        return Label(shown[:40], Kind.UNKNOWN)
    text = re.sub(r"(?<=\b[a-z])\. ?(?=[a-z]\b)", "", tidy(" | ".join(parts)).lower())
    text = re.sub(r"[\s_]+|(?<=[a-z])-(?=[a-z])", " ", text)
    numbers = list(_NUMBER.finditer(text))
    words = {match.lastgroup or match[0] for match in _WORD.finditer(text)} - {"datum", "of"}
    units = words & UNITS["length"].keys()
    words -= units
    after_number = _UNIT.match(text, numbers[-1].end()) if numbers else None
    number_unit = (after_number.lastgroup or after_number[0].strip()) if after_number else ""
    has_stray_signs = re.search(r"[%°'\"?]", text)
    if words - _SPELLINGS.keys() or len(units - {number_unit}) > 1 or has_stray_signs:
        return Label(shown, Kind.UNKNOWN)
    unit = min(units - {number_unit}, default=number_unit)
    kind = _kind(words, len(numbers))
    if not numbers:
        return Label(shown, kind, None, unit, frozenset(words))
    # Of two numbers, as in "WL 2 (1.5 m)", the second is the height.
    last = numbers[-1]
    is_named_by_height = "wl" not in words and not words.isdisjoint({"design", "height"})
    is_height = bool(number_unit) or len(numbers) > 1 or is_named_by_height
    return Label(
        shown,
        kind,
        _value(last),
        unit,
        frozenset(words),
        is_height,
        number_unit or unit,
        could_be_either(last[0]),
    )
