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
# Words that a heading may have without changing what its column means.
_HARMLESS = (
    "moulded|molded|mld|mol|mean|initial|sw|salt|sea|water|total|angle|of|from|at|in|above|base|baseline|bl|"
    "transverse|trans|min|minimum|required|volumetric|grain|lateral|tons|ton|no|immersion|"
    "型|平均|海水|距基线|距|坐标|位置|高度|高|度|每|最小"
)
_ALL_UNITS = {unit for units in UNITS.values() for unit in units} | {"tons", "-"}
_NUMBER = r"[+-]?\d+(?:[.,]\d+)?"
_STERN = r"\bstern\b|\baft\b|尾倾|艉倾"
_BOW = r"\b(?:bow|head|fwd|forward|fore)\b|首倾|艏倾"
# A statement of trim, such as "Trim by the stern = 1.5 m" or "trim 0.5 A"; the letter is for aft or forward.
_TRIM = re.compile(
    r"(?<![a-z])(?:trim(?:med)?|纵倾|吃水差|[尾艉首艏]倾)(?:[\s_:=,;]|\([^()\d]*\)|\[m\]|by|the|stern|aft|bow|head|fwd|forward)*"
    rf"(?P<value>{_NUMBER})\s*(?P<unit>m|ft|cm|mm|米|deg|°)?(?:\s*(?P<letter>[af]))?(?![a-z\d])"
)
# Words that give the sign convention, and not this trim's own direction.
_CONVENTION = re.compile(r"(?P<minus>negative|-ve|\(-(?!\d))|positive|\+(?!\d)|为正")
_DIRECTION_WORDS = re.compile(rf"{_STERN}|{_BOW}|\b(?:down|by|the|positive|negative)\b|[+-]ve")
_LEVEL_TRIM = re.compile(r"even keel|level trim|level keel|平吃水")

# The places in a heading where its unit may stand, in the order in which they are tried.
_UNIT_PLACES = (
    r"[(\[]([^()\[\]]*)[)\]]",  # Draft (m)
    r",\s*([^,]+)$",  # Draft, m
    r"[\s_](\S+\s\S+)$",  # Moment t m
    r"[\s_]([^\s_]+)$",  # Draft m
    r"/(\w+)$",  # Draft/m
    r"(?<=\d)([^\d\s.,]+)$",  # 10deg
)


@dataclass(frozen=True)
class Trim:
    """A trim as a title or a heading states it: in the unit that is written there, if any."""

    value: float
    unit: str = ""
    # The end that is down when the value is positive: "stern", "bow", "unclear", or empty if the words do not say.
    positive: str = ""


@dataclass(frozen=True)
class Heading:
    """A column's heading, and what it was found to mean."""

    text: str
    # A quantity's name; empty if the heading is not known.
    name: str = ""
    # As `units.spelling` writes it; empty if the heading has none.
    unit: str = ""
    # Keys of _FLAGS, for the words in it that change its meaning.
    flags: frozenset[str] = frozenset()
    trim: Trim | None = None
    # For one of a row of columns under angles, drafts or KG: its number, as written.
    across: str = ""


def _positive_end(text: str, value: float, letter: str | None) -> str:
    """What `Trim.positive` is for a statement of trim, from its words, its sign and its letter A or F."""
    ends = [end for end, words in (("stern", _STERN), ("bow", _BOW)) if re.search(words, text)]
    if letter == "a":
        ends.append("stern")
    elif letter == "f":
        ends.append("bow")
    convention = _CONVENTION.search(text)
    # "-1 m by the stern" is written both for a stern trim and for its opposite.
    if len(set(ends)) > 1 or (ends and value < 0 and not convention):
        return "unclear" if value else ""
    if ends and convention and convention["minus"]:
        return "bow" if ends[0] == "stern" else "stern"
    return ends[0] if ends else ""


def trim_in(text: str) -> tuple[Trim | None, str]:
    """The trim that a title or heading states, or None; and the rest of the text, in lower case."""
    text = tidy(text).lower()
    if match := _TRIM.search(text):
        value = float(match["value"].replace(",", "."))
        trim = Trim(value, match["unit"] or "", _positive_end(text.replace("_", " "), value, match["letter"]))
        return trim, _DIRECTION_WORDS.sub(" ", text.replace(match[0], " "))
    if _LEVEL_TRIM.search(text):
        return Trim(0.0), _LEVEL_TRIM.sub(" ", text)
    return None, text


def is_unit(text: str) -> bool:
    """Whether the text is a unit and nothing else, with or without brackets."""
    return spelling(text.strip("()[] ")) in _ALL_UNITS


def _split_off_unit(text: str) -> tuple[str, str]:
    """A heading without its unit, and the unit, which is empty if there is none."""
    for pattern in _UNIT_PLACES:
        for match in re.finditer(pattern, text):
            if spelling(match[1]) in _ALL_UNITS and text.replace(match[0], "").strip():
                return f"{text[: match.start()]} {text[match.end() :]}", spelling(match[1])
    return text, ""


def _words(text: str) -> str:
    """The words of a text with a space on each side of each, so that `in` finds only whole words.

    Each Chinese character is a word of its own.
    """
    spaced = ""
    for character in text:
        if character > "\u2e80":  # where the Chinese characters start
            spaced += f" {character} "
        elif character.isalnum() or character == "∆":
            spaced += character
        else:
            spaced += " "
    return f" {' '.join(spaced.split())} "


@cache
def _phrases(names: str) -> list[str]:
    """The phrases of a list such as "draft|mean draft", as `_words` writes them, the longest first."""
    return sorted((_words(name) for name in names.split("|") if name), key=len, reverse=True)


def _without(words: str, names: str) -> str:
    """The words that are left when every phrase of a list such as "draft|mean draft" is taken out."""
    for phrase in _phrases(names):
        while phrase in words:
            words = words.replace(phrase, " ")
    return words


def _names_quantity(words: str, unit: str, quantity: Quantity, also: str) -> bool:
    """Whether a heading names this quantity, and says nothing else but harmless words and those in `also`."""
    right_unit = unit in UNITS.get(quantity.dimension, ())
    if unit not in ("", "tons", "-") and not right_unit:
        return False
    names = (each for each in quantity.headings.split("|") if right_unit or not each.endswith("?"))
    rest = _without(words, "|".join(names))
    is_named = rest != words
    allowed = "|".join([_HARMLESS, *_FLAGS.values(), also])
    return is_named and not _without(rest, allowed).strip()


@lru_cache(maxsize=4096)
def heading(text: str, columns: Columns) -> Heading:
    """What a heading means in one kind of table."""
    trim, rest = trim_in(text)
    rest, unit = _split_off_unit(rest.strip())
    words = _words(rest)
    flags = frozenset(flag for flag, pattern in _FLAGS.items() if _without(words, pattern) != words)
    across_words = columns.quantity(columns.across).headings if columns.across else ""
    # One number among words that fit, such as "KN 30°", heads one of a row of columns.
    if across_words and len(numbers := re.findall(_NUMBER, rest)) == 1:
        tabulated = columns.quantity(columns.required[0])
        label = _words(rest.replace(numbers[0], " "))
        allowed = "|".join([across_words, tabulated.headings, _HARMLESS, "deg|degrees|m|t"])
        if not _without(label, allowed).strip():
            gz = frozenset(["gz"] if "gz" in label else [])
            return Heading(text, tabulated.name, unit, gz, trim, numbers[0])
    # A quantity whose own name is the whole heading is tried first.
    candidates = sorted(columns.names, key=lambda name: _words(name) != words)
    # A corner cell may name both axes, so the second round also allows the words of the other axis.
    for also in ("", across_words):
        for name in candidates:
            if _names_quantity(words, unit, columns.quantity(name), also):
                return Heading(text, name, unit, flags, trim)
    if unit in UNITS["trimming"] and "mtc" in columns.names:
        return Heading(text, "mtc", unit)
    return Heading(text, "", unit, flags, trim)
