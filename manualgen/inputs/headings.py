"""What column headings mean: the usual English, Chinese and Russian names, with units and qualifiers."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from manualgen.inputs.numbers import tidy
from manualgen.ship.input_tables import Columns
from manualgen.ship.quantities import Quantity
from manualgen.ship.units import UNITS, spelling

# Words that change what a column means, by the flag that they raise.
_FLAGS = {
    "keel": "extreme|ext|keel|bok|usk|实际|龙骨",
    "fresh": "fw|fresh|淡水",
    "midship": "mid|midship|midships|amidships|ms|船中|舯",
    "ap": "ap|aft pp|app|aft perp|aft perpendicular|尾垂线|艉垂线",
    "frame": "frame|fr|肋位",
    "gz": "gz|复原力臂",
    "inches": "tpi|mt1|mti",
}
_HARMLESS = (
    "moulded|molded|mld|mol|mean|initial|sw|salt|sea|water|total|angle|of|from|at|in|above|base|baseline|bl|"
    "transverse|trans|min|minimum|required|volumetric|grain|lateral|tons|ton|no|immersion|"
    "型|平均|海水|距基线|距|坐标|位置|高度|高|度|每|最小"
)
_ALL_UNITS = {unit for units in UNITS.values() for unit in units} | {"tons", "-"}
_NUMBER = r"[+-]?\d+(?:[.,]\d+)?"
_STERN, _BOW = r"\bstern\b|\baft\b|尾倾|艉倾", r"\b(?:bow|head|fwd|forward|fore)\b|首倾|艏倾"
_TRIM = re.compile(
    r"(?<![a-z])(?:trim(?:med)?|纵倾|吃水差|[尾艉首艏]倾)(?:[\s_:=,;]|\([^()\d]*\)|\[m\]|by|the|stern|aft|bow|head|fwd|forward)*"
    rf"(?P<value>{_NUMBER})\s*(?P<unit>m|ft|cm|mm|米|deg|°)?(?:\s*(?P<letter>[af]))?(?![a-z\d])"
)
# Words that give the sign convention, and not this trim's own direction.
_CONVENTION = re.compile(r"(?P<minus>negative|-ve|\(-(?!\d))|positive|\+(?!\d)|为正")
_DIRECTION_WORDS = re.compile(rf"{_STERN}|{_BOW}|\b(?:down|by|the|positive|negative)\b|[+-]ve")
_LEVEL_TRIM = re.compile(r"even keel|level trim|level keel|平吃水")


@dataclass(frozen=True)
class Trim:
    value: float
    unit: str = ""
    # The end that is down when the value is positive: "stern", "bow", "unclear", or empty if the words do not say.
    positive: str = ""


@dataclass(frozen=True)
class Heading:
    text: str
    # A quantity's name; empty if the heading is not known.
    name: str = ""
    unit: str = ""
    flags: frozenset[str] = frozenset()
    trim: Trim | None = None
    # For one of a row of columns under angles, drafts or KG: its number, as written.
    across: str = ""


def _positive_end(text: str, value: float, letter: str | None) -> str:
    ends = [end for end, words in (("stern", _STERN), ("bow", _BOW)) if re.search(words, text)]
    ends += {"a": ["stern"], "f": ["bow"]}.get(letter or "", [])
    convention = _CONVENTION.search(text)
    # "-1 m by the stern" is written both for a stern trim and for its opposite.
    if len(set(ends)) > 1 or (ends and value < 0 and not convention):
        return "unclear" if value else ""
    if ends and convention and convention["minus"]:
        return "bow" if ends[0] == "stern" else "stern"
    return ends[0] if ends else ""


def trim_in(text: str) -> tuple[Trim | None, str]:
    """The trim that a title or heading names, and the rest of it."""
    text = tidy(text).lower()
    if match := _TRIM.search(text):
        value = float(match["value"].replace(",", "."))
        trim = Trim(value, match["unit"] or "", _positive_end(text.replace("_", " "), value, match["letter"]))
        return trim, _DIRECTION_WORDS.sub(" ", text.replace(match[0], " "))
    return (Trim(0.0), _LEVEL_TRIM.sub(" ", text)) if _LEVEL_TRIM.search(text) else (None, text)


def is_unit(text: str) -> bool:
    return spelling(text.strip("()[] ")) in _ALL_UNITS


def _without_unit(text: str) -> tuple[str, str]:
    for pattern in (
        r"[(\[]([^()\[\]]*)[)\]]",
        r",\s*([^,]+)$",
        r"[\s_](\S+\s\S+)$",
        r"[\s_]([^\s_]+)$",
        r"/(\w+)$",
        r"(?<=\d)([^\d\s.,]+)$",
    ):
        for match in re.finditer(pattern, text):
            if spelling(match[1]) in _ALL_UNITS and text.replace(match[0], "").strip():
                return f"{text[: match.start()]} {text[match.end() :]}", spelling(match[1])
    return text, ""


def _words(text: str) -> str:
    """Between single spaces, with each Chinese character a word of its own."""
    spaced = "".join(f" {c} " if c > "\u2e80" else c if c.isalnum() or c == "∆" else " " for c in text)
    return f" {' '.join(spaced.split())} "


@cache
def _phrases(names: str) -> list[str]:
    return sorted((_words(name) for name in names.split("|") if name), key=len, reverse=True)


def _without(words: str, names: str) -> str:
    for phrase in _phrases(names):
        while phrase in words:
            words = words.replace(phrase, " ")
    return words


def _fits(words: str, unit: str, quantity: Quantity, also: str) -> bool:
    """Whether a heading names this quantity, and says nothing else but harmless words and those in `also`."""
    right_unit = unit in UNITS.get(quantity.dimension, ())
    if unit not in ("", "tons", "-") and not right_unit:
        return False
    names = (each for each in quantity.headings.split("|") if right_unit or not each.endswith("?"))
    rest = _without(words, "|".join(names))
    return rest != words and not _without(rest, "|".join([_HARMLESS, *_FLAGS.values(), also])).strip()


@lru_cache(maxsize=4096)
def heading(text: str, columns: Columns) -> Heading:
    """What a heading means in one kind of table."""
    trim, rest = trim_in(text)
    rest, unit = _without_unit(rest.strip())
    words = _words(rest)
    flags = frozenset(flag for flag, pattern in _FLAGS.items() if _without(words, pattern) != words)
    across = columns.quantity(columns.across).headings if columns.across else ""
    if across and len(numbers := re.findall(_NUMBER, rest)) == 1:
        cell = columns.quantity(columns.required[0])
        label = _words(rest.replace(numbers[0], " "))
        if not _without(label, "|".join([across, cell.headings, _HARMLESS, "deg|degrees|m|t"])).strip():
            gz = frozenset(["gz"] if "gz" in label else [])
            return Heading(text, cell.name, unit, gz, trim, numbers[0])
    # A corner cell may name both axes.
    for also in ("", across):
        for name in sorted(columns.names, key=lambda name: _words(name) != words):
            if _fits(words, unit, columns.quantity(name), also):
                return Heading(text, name, unit, flags, trim)
    if unit in UNITS["trimming"] and "mtc" in columns.names:
        return Heading(text, "mtc", unit)
    return Heading(text, "", unit, flags, trim)
