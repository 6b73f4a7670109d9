"""The blocks of a PDF whose trim may not be their own."""

import re
from collections.abc import Iterator

from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.trims import trim_in

# The word, and then a number that may have a slip in it, as "trim l.O" has.
_TRIM_WITH_A_VALUE = re.compile(r"\btrim\W{1,4}(?:\w?\d|[lio][.,][\dlio])", re.IGNORECASE)


def unread_trims(blocks: list[DataBlock]) -> Iterator[tuple[int, str]]:
    """The page and the text of each title, right above a block, that gives a trim which was not taken."""
    for block in blocks:
        if "trim" in block.names or any(each.trim for each in block.headings):
            continue
        titles = [*block.titles[-2:], *block.heading_lines]
        title = next(filter(_TRIM_WITH_A_VALUE.search, reversed(titles)), None)
        if title and not title.endswith("."):
            stated = trim_in(title)[0]
            if not stated or abs(stated.value) != abs(block.trim.value if block.trim else 0):
                yield block.page(block.rows[0]), title


def borrowed_trim(blocks: list[DataBlock]) -> str:
    """A warning if a table starts at a trim that was stated over another table; otherwise empty."""
    first = blocks[0]
    if not first.trim or not first.trim.value or not first.trim_is_borrowed:
        return ""
    return (
        f"the table on page {first.page(first.rows[0])} is taken to be at trim {first.trim.value:g}, "
        "which is stated over an earlier table. If it is not, type it into a file of its own."
    )
