"""Names for sheets, which Excel holds to 31 characters."""

import re

_LONGEST = 31
_SMALL_WORDS = re.compile(
    r"\b(the|its|their|by|of|at|in|on|and|with|for|to|a|each|still-water) ", re.IGNORECASE
)
# A word is cut to no fewer letters than the first while others can be left out, and never to fewer than the second.
_SHORT_WORD, _SHORTEST_WORD = 6, 4


def _abbreviated(words: list[str], room: int, least: int) -> list[str]:
    """The longest words lose their last letters until all fit."""
    words = list(words)
    while len(" ".join(words)) > room:
        stems = [word.rstrip(".") if word.rstrip(".").isalpha() and word.isascii() else "" for word in words]
        cut = [stem[: -1 if word.endswith(".") else -2] for stem, word in zip(stems, words)]
        longest = max(range(len(words)), key=lambda place: len(cut[place]))
        if len(cut[longest]) < least:
            break
        words[longest] = f"{cut[longest]}."
    return words


def sheet_name(number: str, title: str) -> str:
    """The section's number, which tells it from every other, and as much of its title as fits.

    Titles that start alike often differ only at their ends, so it is the middle of a long one that is left out.
    """
    room = _LONGEST - len(number) - 1
    # "Condition 14: " says no more than the number does, and Excel forbids the colon.
    title = " ".join(re.sub(r"^[^:：]*\d[:：]|m³/t|[\[\]:*?/\\']", " ", title).split()).replace(" ,", ",")
    for unneeded in (re.compile(r" ?[(（].*?[)）]"), _SMALL_WORDS, re.compile(",")):
        if len(title) > room:
            title = unneeded.sub("", title)
    words = title.split()
    while len(words) > 3 and len(" ".join(_abbreviated(words, room, _SHORT_WORD))) > room:
        # A number goes with its unit, and both are more telling than a word.
        middle = range(1, len(words) - 1)
        plain = [place for place in middle if words[place].isalpha() and len(words[place]) > 1]
        del words[min(plain or middle, key=lambda place: abs(place - 2.4))]
    title = " ".join(_abbreviated(words, room, _SHORTEST_WORD))
    if len(title) > room:
        title = f"{title[: room // 2].rstrip()}…{title[room // 2 + 1 - room :].lstrip()}"
    return f"{number} {title}".strip()
