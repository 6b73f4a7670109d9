"""The letters that give a value its side: F and A for forward and aft, P and S for port and starboard."""

import re

from manualgen.inputs.sheets.numbers import Cell, is_gap, is_number
from manualgen.inputs.table.blocks import DataBlock

_ALONG = {"f": "forward", "fwd": "forward", "前": "forward", "a": "aft", "aft": "aft", "后": "aft"}
_ACROSS = {"p": "port", "ps": "port", "port": "port", "左": "port"} | dict.fromkeys(
    ("s", "sb", "stbd", "右"), "starboard"
)
_LETTERS = r"\(?(?P<letter>[a-z]{1,4}|[前后左右])\.?\)?"
_AFTER = re.compile(rf"(?P<number>.*\d)\s*{_LETTERS}", re.IGNORECASE)
_BEFORE = re.compile(rf"{_LETTERS}\s*(?P<number>[\d.,]+)", re.IGNORECASE)


def _side(cell: Cell, sides: dict[str, str]) -> str:
    return sides.get(cell.lower().strip("(). "), "") if isinstance(cell, str) else ""


def letter_column(block: DataBlock, index: int, *, along: bool) -> int | None:
    """The column beside this one that holds nothing but its letters, if there is one."""
    sides = _ALONG if along else _ACROSS
    for beside in (index + 1, index - 1):
        cells = [row.cell(beside) for row in block.rows if not is_gap(row.cell(beside))]
        is_named = 0 <= beside < len(block.headings) and block.headings[beside].name
        # Letters on the left belong to the value before them, if that can have any.
        is_taken = beside < index and beside > 0 and block.headings[beside - 1].name in ("lcb", "lcf", "lcg")
        if cells and not is_named and not is_taken and all(_side(cell, sides) for cell in cells):
            return beside
    return None


def split_sides(
    cells: list[Cell], letters: list[Cell], *, along: bool, has_frames: bool
) -> list[tuple[Cell, str]]:
    """Each cell without its letter, and the side that it or the letter beside it gives; empty if none does."""
    sides = _ALONG if along else _ACROSS
    # "F 45" is a frame, unless the column also has values such as "A 3.0".
    may_lead = not has_frames or any(isinstance(cell, str) and cell[:1] in ("A", "a") for cell in cells)
    split = []
    for cell, letter in zip(cells, letters):
        match = None
        if isinstance(cell, str) and not is_number(cell):
            match = _AFTER.fullmatch(cell) or (_BEFORE.fullmatch(cell) if may_lead else None)
        if match and _side(match["letter"], sides):
            split.append((match["number"], _side(match["letter"], sides)))
        else:
            split.append((cell, _side(letter, sides)))
    return split
