"""The trim that a title, a heading or a sheet's name states, such as "Trim 1.5 m by the stern"."""

import re
from dataclasses import dataclass

from manualgen.inputs.sheets.numbers import tidy

NUMBER = r"[+-]?\d+(?:[.,]\d+)?"
_STERN = r"\bstern\b|\baft\b|尾倾|艉倾"
_BOW = r"\b(?:bow|head|fwd|forward|fore)\b|首倾|艏倾"
# A statement of trim, such as "Trim by the stern = 1.5 m" or "trim 0.5 A"; the letter is for aft or forward.
_TRIM = re.compile(
    r"(?<![a-z])(?:trim(?:med)?|дифферент|纵倾|吃水差|[尾艉首艏]倾)(?:[\s_:=,;]|\([^()\d]*\)|\[m\]|by|the|stern|aft|bow|head|fwd|forward){0,20}"
    rf"(?P<value>{NUMBER})\s*(?P<unit>m|ft|cm|mm|米|deg|°)?(?:\s*(?P<letter>[af]))?(?![a-z\d])"
)
# Words that give the sign convention, and not this trim's own direction.
_CONVENTION = re.compile(r"(?P<minus>negative|-ve|\(-(?!\d))|positive|\+(?!\d)|为正")
_DIRECTION_WORDS = re.compile(rf"{_STERN}|{_BOW}|\b(?:down|by|the|positive|negative)\b|[+-]ve")
_LEVEL_TRIM = re.compile(r"even keel|level trim|level keel|平吃水|平浮|[无零]纵倾")


@dataclass(frozen=True)
class Trim:
    """A trim as a title or a heading states it: in the unit that is written there, if any."""

    value: float
    unit: str = ""
    # The end that is down when the value is positive: "stern", "bow", "unclear", or empty if the words do not say.
    positive: str = ""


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
