"""Keeps a text from saying "Hold Hold 1", where the user's name for a hold or a tank says what it is."""

import re
from collections.abc import Mapping

# For each kind of space: its word beside a gap in our texts, and that word within a name, in either language.
_KINDS = tuple(
    (
        re.compile(rf"(?:\b{english}s? |{chinese} )\{{(\w+)\}}|(?:第 )?\{{(\w+)\}} {chinese}", re.IGNORECASE),
        in_name,
    )
    for english, chinese, in_name in (
        ("hold", "货舱", re.compile(r"(?<![a-z])hold(?![a-z])|舱", re.IGNORECASE)),
        ("tank", "液舱", re.compile(r"(?<![a-z])tank(?![a-z])|舱|柜", re.IGNORECASE)),
    )
)


def without_doubled_word(text: str, names: Mapping[str, str]) -> str:
    """The text, without the word for a space beside a gap whose name has that word. `names` are by their gaps."""
    for beside_gap, in_name in _KINDS:
        has_word = {gap for gap, name in names.items() if in_name.search(name)}
        for found in beside_gap.finditer(text) if has_word else ():
            if (gap := found[1] or found[2]) in has_word:
                text = text.replace(found[0], f"{{{gap}}}")
    return text
