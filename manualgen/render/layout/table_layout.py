"""How a table is set on a page: its type size, its columns' widths, and the panels that a wide one is split into."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from manualgen.content.text import Text
from manualgen.render.layout.drawing import LEAST_SIZE_PT
from manualgen.render.layout.grid import GridColumn, TableGrid
from manualgen.render.text import fonts
from manualgen.render.text.line_breaks import wrapped
from manualgen.render.text.wording import Wording

# A table that does not fit in the last size is split into panels. Headings are in their table's size.
_SIZES_PT = (8.0, LEAST_SIZE_PT)
# For a table that runs across an axis.
_WIDE_TABLE_SIZE_PT = LEAST_SIZE_PT
# A landscape form is read on deck.
_LANDSCAPE_SIZE_PT = 8.0
# For large type, if the table fits so with its text this wide.
_LARGE_SIZE_PT = 8.7
_NARROW_TEXT_EM = 14.0
# For a table of words that has a page to itself.
_WORDS_SIZE_PT = 8.2
# It must agree with style.css.
PADDING_EM = 0.3
# Added to the width of a key column in a table that runs across an axis.
_KEY_EXTRA_EM = 0.5
# Stands for a limit that has no permitted value.
_EMPTY = "–"


@dataclass(frozen=True, eq=False)
class ColumnLayout:
    """One column, with its texts and the width they need, in em."""

    # In each language.
    heading: list[str]
    unit: str
    numeric: bool
    texts: list[str]
    # The footnote symbols of each row, and the room kept for them.
    signs: list[str]
    sign_width: float
    width: float
    # Text may wrap down to this width.
    least_width: float
    # Where the rows differ in their decimals: the room after each number that brings the points into line.
    pads: list[float] | None = None


@dataclass(frozen=True, eq=False)
class TablePanel:
    """A table, or as many of its columns as fit across the page."""

    # The type size, in points.
    size: float
    # The printed columns.
    lanes: list[ColumnLayout]
    # Of each printed column, in points.
    widths: list[float]
    # How many columns come before those that run across an axis; 0 if none do.
    key_count: int
    # The table's rows that it shows, and those that are bold, counted from 0.
    rows: list[int]
    bold_rows: frozenset[int]

    @property
    def row_count(self) -> int:
        """How many rows it shows."""
        return len(self.rows)

    @property
    def signs(self) -> str:
        """The footnote symbols that appear in this panel, run together."""
        return "".join(sorted({sign for column in self.lanes for sign in column.signs}))


def _longest_word(texts: list[str], bold: bool) -> float:
    """The width, in em, of the widest piece of the texts that cannot be broken."""
    # Chinese breaks between any two characters, though one to a line would be ugly.
    words = {word for text in texts for word in re.findall(r"[^\s\u2e80-\uffef]+|[\u2e80-\uffef]{1,3}", text)}
    return max((fonts.width(word, bold) for word in words), default=0.0)


def _cell_texts(column: GridColumn, say: Wording) -> list[str]:
    source = column.column
    if source.numeric:
        # Only a limit is rounded up or down.
        blank = "" if source.rounding == "nearest" else _EMPTY
        return [text if text else blank for text in source.digits()]
    labels = column.labels()
    # A long column repeats a few texts, so each is put into words once. Equal names may be translated differently.
    words = {label: say(label) for label in dict.fromkeys(labels) if isinstance(label, Text)}
    return [words[label] if isinstance(label, Text) else say(label) for label in labels]


def _pads(numbers: list[str]) -> list[float]:
    fractions = [fonts.width("".join(number.partition(".")[1:])) for number in numbers]
    return [max(fractions) - fraction for fraction in fractions]


def _column_layout(column: GridColumn, grid: TableGrid, say: Wording) -> ColumnLayout:
    source = column.column
    texts = _cell_texts(column, say)
    if column.across:
        value, decimals = column.across
        heading = [f"{value:.{decimals}f}"]
        unit = ""
    else:
        heading = say.versions(source.heading)
        unit = say(source.unit)
    sign_width = max((fonts.width(sign) + 0.15 for sign in set(column.signs) if sign), default=0.0)
    bold_widths = [fonts.width(texts[row], bold=True) for row in grid.bold_rows]
    pads = _pads(texts) if source.numeric and source.row_decimals else None
    widths = (
        [fonts.width(text) + pad for text, pad in zip(texts, pads)] if pads else map(fonts.width, set(texts))
    )
    widest = max([*widths, *bold_widths], default=0.0) + sign_width
    # With a little to spare, so that rounding never breaks a word.
    heading_width = max(_longest_word(heading, bold=True) + 0.04, fonts.width(unit) + 0.8) - PADDING_EM
    width = max(widest, heading_width) + 2 * PADDING_EM
    if source.numeric:
        least_width = width
    else:
        word_width = min(_longest_word(texts, bold=False), 12)
        least_width = max(word_width, heading_width, min(widest, 9)) + 2 * PADDING_EM
    return ColumnLayout(
        heading, unit, source.numeric, texts, column.signs, sign_width, width, least_width, pads
    )


def panels(
    grid: TableGrid, say: Wording, page_width: float, *, landscape: bool = False, large: bool = False
) -> list[TablePanel]:
    """The table as one panel if it fits between the margins, and otherwise its columns shared between several.

    `page_width` is the room between the margins, in points. Every panel repeats the key columns.
    """
    keys = [_column_layout(column, grid, say) for column in grid.keys]
    body = [_column_layout(column, grid, say) for column in grid.body]
    if grid.across:
        return _panels_across(grid, keys, body, page_width)

    columns = keys + body
    if grid.table.own_page:
        return [_panel(grid, columns, _WORDS_SIZE_PT, page_width)]
    narrow = sum(min(column.width, max(column.least_width, _NARROW_TEXT_EM)) for column in columns)
    if landscape and large and narrow * _LARGE_SIZE_PT <= page_width:
        return [_panel(grid, columns, _LARGE_SIZE_PT, page_width)]
    sizes = (_LANDSCAPE_SIZE_PT,) if landscape else _SIZES_PT
    for size in sizes:
        if sum(column.width for column in columns) * size <= page_width:
            return [_panel(grid, columns, size, page_width)]
    # Text wraps only if the table would not otherwise fit.
    if sum(column.least_width for column in columns) * sizes[-1] <= page_width:
        return [_panel(grid, columns, sizes[-1], page_width)]
    parts = {size: _shared(keys, body, page_width / size) for size in sizes}
    size = min(sizes, key=lambda size: len(parts[size]))
    return [_panel(grid, keys + part, size, page_width) for part in parts[size]]


def _shared(keys: list[ColumnLayout], body: list[ColumnLayout], room: float) -> list[list[ColumnLayout]]:
    """The body columns in the fewest parts of like length that each fit beside the keys, in `room` em."""
    room -= sum(column.least_width for column in keys)
    for count in range(2, len(body)):
        length = math.ceil(len(body) / count)
        parts = [body[first : first + length] for first in range(0, len(body), length)]
        if all(sum(column.least_width for column in part) <= room for part in parts):
            return parts
    return [[column] for column in body] or [[]]


def _panels_across(
    grid: TableGrid, keys: list[ColumnLayout], body: list[ColumnLayout], page_width: float
) -> list[TablePanel]:
    """The panels of a table that runs across an axis, whose body columns are all of one width."""
    size = _WIDE_TABLE_SIZE_PT
    if len(body) <= 13:
        keys_width = sum(column.width + _KEY_EXTRA_EM for column in keys)
        if keys_width + len(body) * max(column.width for column in body) < page_width / size:
            return [_panel(grid, keys + body, size, page_width)]
    per_panel = _columns_that_fit(keys, body, page_width)
    # Columns go in fives, so that panels start at round values, unless that would waste much of the page.
    if per_panel not in (1, 2, 3, 4, 8, 9):
        per_panel -= per_panel % 5
    return _split(grid, keys, body, per_panel, size, page_width)


def _columns_that_fit(keys: list[ColumnLayout], body: list[ColumnLayout], page_width: float) -> int:
    """How many body columns fit beside the keys, in the type of a wide table; at least one."""
    room = page_width / _WIDE_TABLE_SIZE_PT - sum(column.least_width for column in keys)
    return max(1, int(room / max(column.least_width for column in body)))


def _split(
    grid: TableGrid,
    keys: list[ColumnLayout],
    body: list[ColumnLayout],
    per_panel: int,
    size: float,
    page_width: float,
) -> list[TablePanel]:
    parts = [body[first : first + per_panel] for first in range(0, len(body), per_panel)]
    room_for = per_panel if len(parts) > 1 else None
    return [_panel(grid, keys + part, size, page_width, room_for) for part in parts]


def _widths(columns: list[ColumnLayout], room: float) -> list[float]:
    """Widths in em that fill the room. Spare room is shared equally; a shortfall comes off text that can wrap."""
    spare = room - sum(column.width for column in columns)
    if spare >= 0:
        return [column.width + spare / len(columns) for column in columns]
    can_give = sum(column.width - column.least_width for column in columns)
    if can_give == 0:
        return [column.width for column in columns]
    return [column.width + spare * (column.width - column.least_width) / can_give for column in columns]


def _head_lines(heading: tuple[str, ...], width: float) -> int:
    """How many lines a heading takes in a column `width` em wide, with a little to spare."""
    room = round(width - PADDING_EM - 0.02, 2)
    return sum(len(wrapped(text, room, True)) for text in heading)


@lru_cache(maxsize=4096)
def _width_for_head(heading: tuple[str, ...], width: float, lines: int) -> float:
    """The least width in em, from `width` up, in which a heading takes no more than so many lines."""
    while _head_lines(heading, width) > lines and width < 40:
        width += 0.25
    return width


def _with_low_heads(columns: list[ColumnLayout], room: float) -> list[ColumnLayout]:
    """The columns, widened for their headings as far as the room allows: to two lines a language if it can be."""
    text_wraps = sum(column.width for column in columns) > room
    fewest = 2 * max(len(column.heading) for column in columns)
    for lines in range(fewest, 8):
        least = [_width_for_head(tuple(column.heading), column.least_width, lines) for column in columns]
        widths = [max(column.width, each) for column, each in zip(columns, least)]
        # Text that would fit is wrapped only to spare a head two lines or more.
        if sum(least if text_wraps or lines > fewest else widths) <= room:
            return [
                replace(column, width=width, least_width=each)
                for column, width, each in zip(columns, widths, least)
            ]
    return columns


def _panel(
    grid: TableGrid, columns: list[ColumnLayout], size: float, page_width: float, room_for: int | None = None
) -> TablePanel:
    """One panel. `room_for` is the number of body columns in a full one, so that a short one is spaced alike."""
    room = page_width / size
    rows = list(range(len(columns[0].texts)))
    if grid.across:
        key_count = len(grid.keys)
        body = columns[key_count:]
        key_widths = [column.width + _KEY_EXTRA_EM for column in columns[:key_count]]
        body_width = (room - sum(key_widths)) / (len(body) if room_for is None else room_for)
        widths = key_widths + [body_width] * len(body)
        # Rows with no value in this panel are left out, but a panel keeps at least one.
        filled = [row for row in rows if any(column.texts[row] not in ("", _EMPTY) for column in body)]
        rows = filled if filled else rows[:1]
    else:
        key_count = 0
        widths = _widths(_with_low_heads(columns, room), room)
    return TablePanel(size, columns, [width * size for width in widths], key_count, rows, grid.bold_rows)


def right_margin(column: ColumnLayout, width: float) -> float:
    """The gap, in em, between a column's numbers and its right edge, when it is printed `width` em wide."""
    return PADDING_EM + column.sign_width + max(width - column.width, 0) / 2
