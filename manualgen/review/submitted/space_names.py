"""Which hold or tank a submitted table is for, however it writes the name."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

from manualgen.content.translated import joined_names, spellings
from manualgen.inputs.table.blocks import DataBlock
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartments

_HOLD_NUMBER = re.compile(
    r"(?:holds?|no\.?|货舱|第) ?(?:no\.? ?)?(\d{1,2})(?![\d.]\d)|(\d{1,2}) ?号", re.IGNORECASE
)
_ANY_SPACE = re.compile(rf"\b(?:hold|tank)\b|舱|{_HOLD_NUMBER.pattern}", re.IGNORECASE)
_UNTRIMMED = re.compile(r"untrimmed|not trimmed|[不未]平舱", re.IGNORECASE)
# A longer line is prose, which may speak of any hold.
_LONGEST_TITLE = 130


def _plain(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).split()).casefold()


def _is_in(name: str, text: str) -> bool:
    return any(re.search(rf"{re.escape(_plain(each))}(?!\d)", _plain(text)) for each in spellings(name))


def known_names(ship: Ship, column: str) -> list[str]:
    """What a table's column "hold", "holds" or "tank" can name."""
    if column == "tank":
        return list(dict.fromkeys(name for tank in ship.tanks for name in (tank.name, *tank.sides)))
    single = [hold.name for hold in ship.holds]
    if column == "hold" and any(hold.has_shape or hold.approved for hold in ship.holds):
        return list(dict.fromkeys([*single, *compartments(ship)]))
    return single + [joined_names("+", pair) for pair in pairwise(single) if column == "holds"]


def named_in(text: str, known: list[str]) -> str:
    """The space, or the pair of holds, that a text names; empty if it names none, or several."""
    single = [name for name in known if "+" not in name or name.split("+")[0] not in known]
    found = [name for name in single if _is_in(name, text)]
    # "Fuel" is part of "Fuel P".
    found = [
        name for name in found if not any(name != other and _plain(name) in _plain(other) for other in found)
    ]
    if not found:
        by_number = {re.sub(r"\D", "", name).lstrip("0"): name for name in single}
        numbers = (
            {"".join(match) for match in _HOLD_NUMBER.findall(text)} if len(by_number) == len(single) else ()
        )
        found = [name for number, name in by_number.items() if number in numbers]
    joined = "+".join(found)
    return joined if joined in known else ""


def as_known(written: str, known: list[str]) -> str:
    """A name in a table's own column, as the ship has it; unchanged if the ship has no such space."""
    exact = {_plain(each): name for name in known for each in spellings(name)}
    return (
        exact.get(_plain(written))
        or named_in(f"no.{written}" if written.isdigit() else written, known)
        or written
    )


def _short_titles(block: DataBlock) -> list[str]:
    """The name of its sheet, and its own titles from the nearest up."""
    titles = [
        each
        for each in reversed(block.titles)
        if len(each) < _LONGEST_TITLE and not each.endswith((".", "。"))
    ]
    return [block.label.partition(", sheet")[2], *titles]


def titled_spaces(blocks: Iterable[DataBlock], known: list[str]) -> dict[DataBlock, tuple[str, bool]]:
    """For each block, the space that its titles name, or "", and whether they say that its ends are untrimmed.

    A block that follows straight on another, and names none, is the rest of that one.
    """
    found = {}
    last = ("", False)
    last_page = 0
    for block in blocks:
        titles = _short_titles(block)
        index = next((i for i, title in enumerate(titles) if named_in(title, known)), None)
        if index is not None:
            last = named_in(titles[index], known), any(map(_UNTRIMMED.search, titles[: index + 1]))
        elif len(known) == 1:
            last = known[0], any(map(_UNTRIMMED.search, titles[:3]))
        elif block.rows[0].page > last_page + 1 or any(map(_ANY_SPACE.search, titles)):
            last = ("", False)
        found[block] = last
        last_page = block.rows[-1].page
    return found


def ends_in(written: str) -> str:
    """ "trimmed" or "untrimmed", for the words in a table of filled holds; others are left as they are."""
    if _UNTRIMMED.search(written):
        return "untrimmed"
    return "trimmed" if re.search(r"trimmed|平舱", written, re.IGNORECASE) else written
