"""The trim that a title, a heading or a sheet's name states, such as "Trim 1.5 m by the stern"."""

import re
from dataclasses import dataclass

from manualgen.inputs.sheets.numbers import tidy

NUMBER = r"[+-]?\d+(?:[.,]\d+)?"
_STERN = r"\b(?:stern|aft|(?:heck|achter|steuer)lastig|popa|корму)\b|尾倾|艉倾"
_BOW = r"\b(?:bow|head|fwd|forward|fore|nose|(?:kopf|vor|bug)lastig|proa|нос)\b|首倾|艏倾"
# A statement of trim, such as "Trim by the stern = 1.5 m" or "trim 0.5 A"; the letter is for aft or forward.
_TRIM = re.compile(
    r"(?<![a-z])(?:trim(?:med)?|trimm|asiento|compasso|adicionais|дифферент|纵倾|吃水差|[尾艉首艏]倾)"
    r"(?:[\s_:=,;]++|\([^()\d]*\)|\[m\]|by|the|stern|aft|bow|head|fwd|forward|\.{2,}+|(?<=[ m])\. ){0,40}"
    r"(?P<value>(?:[+-] *)?(?>\d+(?:[.,]\d+)?|\.\d+))"
    r"\s*(?P<unit>m|ft|cm|mm|米|deg|°)?(?:\s*(?P<letter>[af]))?(?![a-z\d])"
)
# Words that give the sign convention, and not this trim's own direction.
_CONVENTION = re.compile(r"(?P<minus>negative|-ve|\(-(?!\d))|positive|\+(?!\d)|为正")
_DIRECTION_WORDS = re.compile(rf"{_STERN}|{_BOW}|\b(?:down|by|the|positive|negative)\b|[+-]ve")
_LEVEL_TRIM = re.compile(r"even keel|level trim|level keel|平吃水|平浮|[无零]纵倾")
# The word, and then a number that may have a slip in it, as "trim l.O" has.
_WITH_A_VALUE = re.compile(
    r"(?:\b(?:trimm?|trimmed|asiento|assiette|assetto)\b|トリム|트림|дифферент|纵倾|吃水差|[尾艉首艏]倾)"
    r"(?:\W|\b(?:is|of|was|by|the|stern|aft|bow|head|fwd|forward|value|approx|about|abt|minus|plus|m|in|t|tr)\b|[值为]){0,60}?"
    r"(?:[a-z]?\d|[lio][.,][\dlio])"
)
# The number first, or under a short name: "1.0 m by the stern", "Tr = -1".
_VALUE_IN_OTHER_WORDS = re.compile(
    r"^\W*\d[\d.,]* ?(?:m|cm|ft)? (?:(?:stern|aft|bow|fwd) trim\b|trim\b(?! (?:and|&))"
    r"|(?:down )?by (?:the )?(?:stern|head|bow)\b)"
    r"|(?:^\W*|[,;(] ?)(?:tr\.?|[td][af] ?- ?[td][af]) ?[=:] ?[+-]? ?\.?\d"
)
# The symbol of trim. A capital T without a sign is a draft; mm and degrees show a thickness and a temperature.
_SYMBOL = re.compile(r"(?:\b[tT] ?= ?[+-]|(?:^\W*|[,;(] ?|\b(?:at|for) )t ?=) ?[\d.,]++ ?(?:m\b|ft\b|\)|$)")
# What shows that the trim at "#" is a limit or one end of a range. In "KG max trim 1.0" the limit is that of KG.
_BOUND = re.compile(
    r"(?:(?<!kg )(?<!cg )(?<!gm )\b(?:max|min)(?:imum)?\.?|allow(?:able|ed)|permi(?:ssible|tted)|最大|许用)"
    r" ?(?:stern |aft |bow |fwd |forward )?#"
    r"|# ?(?:(?:to|~|\.{2,}|至) ?[+-]?\d|\(?(?:max(?:imum)?|or less|or more)\W*$)"
)
# What shows that the number at "#" is only a part of the value: ",5", "1.0-", "1 1/2", "1 . 5", "1.5 %" or "1' 6".
_SPOILT = re.compile(r"[ =:],#|#(?:-\s*(?:m\b|$)| \d/\d|/\d| [.,] ?\d|\. \d| ?%|['\"])")
# The moment to change trim 1 cm is no trim.
_UNIT_TRIM = re.compile(r"(?:\b(?:change|alter|to) trim|每厘米纵倾)\D{0,12}1 ?(?:cm|m|in)", re.IGNORECASE)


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


def without_unit_trim(text: str) -> str:
    """A line without the words that explain the moment to change trim."""
    return _UNIT_TRIM.sub(" ", text)


def gives_a_trim(text: str) -> bool:
    """Whether a line seems to give the value of a trim, whether or not `trim_in` can read it."""
    text = without_unit_trim(tidy(text))
    in_words = any(each.search(text.lower()) for each in (_TRIM, _WITH_A_VALUE, _VALUE_IN_OTHER_WORDS))
    return in_words or bool(_SYMBOL.search(text))


def trim_in(text: str) -> tuple[Trim | None, str]:
    """The trim that a title or heading states, or None; and the rest of the text, in lower case."""
    text = tidy(text).lower()
    if match := _TRIM.search(text):
        value = float(match["value"].replace(",", ".").replace(" ", ""))
        # In "Trim - 1.0" the dash may only part the words from the number.
        if re.search(r"[^\s=:] *- +\d", match[0]) and value:
            return None, text
        if _SPOILT.search(text[: match.start("value")] + "#" + text[match.end("value") :]):
            return None, text
        if _BOUND.search(f"{text[: match.start()]}#{text[match.end() :]}"):
            return None, text
        # A comma-separated file cuts "Trim = 1,5 m" into two cells.
        if re.fullmatch(r"[+-]? *\d \d{1,3}(?: ?m\b.*)?", text[match.start("value") :]):
            return None, text
        # The sign belongs to the number, and is no statement of the convention.
        text = text.replace(match["value"], match["value"].replace(" ", ""))
        whole = match[0].replace(match["value"], match["value"].replace(" ", ""))
        trim = Trim(value, match["unit"] or "", _positive_end(text.replace("_", " "), value, match["letter"]))
        return trim, _DIRECTION_WORDS.sub(" ", text.replace(whole, " "))
    if _LEVEL_TRIM.search(text):
        return Trim(0.0), _LEVEL_TRIM.sub(" ", text)
    return None, text
