"""Tables for the PDF, in few layout boxes.

Laying out a box for each cell is what makes PDF tables slow. Here a row is one line of text, its cells
put in place with spaces of known width, and the column rules are the table's background.
"""

import base64
import math
import re
from dataclasses import dataclass
from itertools import accumulate, groupby

from manualgen.content.text import Label
from manualgen.render import fonts
from manualgen.render.grid import Grid, GridColumn
from manualgen.render.spacing import centred, spaced, wrapped
from manualgen.render.wording import Wording

_SIZES_PT = (8.0, 7.5, 7.0, 6.5)
_PADDING_EM = 0.4
_ROWS_PER_BAND = 5
# Against the table's type, as in style.css.
_HEADING_SIZE = 0.92
_EMPTY = "–"


@dataclass(frozen=True, eq=False)
class ColumnLayout:
    """One column, with its texts and the width they need, in em."""

    heading: list[str]
    unit: str
    numeric: bool
    texts: list[str]
    signs: list[str]
    sign_width: float
    width: float
    # Text may wrap down to this width.
    least_width: float


@dataclass(frozen=True)
class Band:
    """Consecutive rows as lines of text, or, where they cannot be measured, one row as cells."""

    lines: str = ""
    cells: tuple[str, ...] = ()
    bold: bool = False


@dataclass(frozen=True)
class Head:
    """The headings as lines of text, and the units as one more."""

    lines: str
    units: str


@dataclass(frozen=True, eq=False)
class Panel:
    """A table, or as many of its columns as fit across the page."""

    size: float
    lanes: list[ColumnLayout]
    widths: list[float]
    # The columns before those that run across an axis.
    key_count: int
    bands: list[Band]
    row_count: int
    # Of all the columns, or of those that run across an axis; None where they cannot be measured.
    head: Head | None

    @property
    def columns(self) -> list[float]:
        """The widths of the HTML table's own columns: as few as its cells need."""
        if self.head is None or any(band.cells for band in self.bands):
            return self.widths
        return [*self.widths[: self.key_count], sum(self.widths[self.key_count :])]

    @property
    def rules(self) -> str:
        path = "".join(f"M{x:.2f} 0V10" for x in accumulate(self.widths[:-1]))
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {sum(self.widths):.2f} 10" '
            f'preserveAspectRatio="none"><path d="{path}" stroke="#999" stroke-width="0.35"/></svg>'
        )
        return data_uri(svg)

    @property
    def signs(self) -> str:
        return "".join(sorted({sign for lane in self.lanes for sign in lane.signs}))


def data_uri(content: str | bytes, media_type: str = "image/svg+xml") -> str:
    raw = content.encode() if isinstance(content, str) else content
    return f"data:{media_type};base64,{base64.b64encode(raw).decode()}"


def _longest_word(texts: list[str], bold: bool) -> float:
    # Chinese breaks between any two characters, though one to a line would be ugly.
    words = {word for text in texts for word in re.findall(r"[^\s\u2e80-\uffef]+|[\u2e80-\uffef]{1,3}", text)}
    return max((fonts.width(word, bold) for word in words), default=0.0)


def _lane(column: GridColumn, grid: Grid, say: Wording) -> ColumnLayout:
    source = column.column
    if source.numeric:
        blank = _EMPTY if source.rounding != "nearest" else ""
        texts = [text or blank for text in source.digits()]
    else:
        said: dict[Label, str] = {}
        texts = [said.get(label) or said.setdefault(label, say(label)) for label in column.labels()]
    heading = ["{:.{}f}".format(*column.across)] if column.across else say.versions(source.heading)
    unit = "" if column.across else source.unit
    sign_width = max((fonts.width(sign) + 0.15 for sign in set(column.signs) if sign), default=0.0)
    bold = [fonts.width(texts[row], True) for row in grid.bold_rows]
    widest = max([*map(fonts.width, set(texts)), *bold], default=0.0) + sign_width
    head = _HEADING_SIZE * max(_longest_word(heading, bold=True), fonts.width(unit) + 0.8) - _PADDING_EM
    width = max(widest, head) + 2 * _PADDING_EM
    least = (
        width
        if source.numeric
        else max(min(_longest_word(texts, False), 12), head, min(widest, 9)) + 2 * _PADDING_EM
    )
    return ColumnLayout(heading, unit, source.numeric, texts, column.signs, sign_width, width, least)


def panels(grid: Grid, say: Wording, page_width: float) -> list[Panel]:
    """The largest type in which the table fits; failing that, its columns shared out between panels."""
    keys, body = ([_lane(column, grid, say) for column in part] for part in (grid.keys, grid.body))
    lanes = keys + body
    if not grid.across:
        wordy = sum(lane.width for lane in lanes) * _SIZES_PT[-1] > page_width
        for size in _SIZES_PT:
            if sum(lane.least_width if wordy else lane.width for lane in lanes) * size <= page_width:
                return [_panel(grid, lanes, size, page_width)]
    size = _SIZES_PT[1]
    if (
        grid.across
        and len(body) <= 13
        and sum(lane.width + 0.5 for lane in keys) + len(body) * max(lane.width for lane in body)
        < page_width / size
    ):
        return [_panel(grid, lanes, size, page_width)]
    room = page_width / size - sum(lane.least_width for lane in keys)
    fit = max(1, int(room / max(lane.least_width for lane in body)))
    if grid.across and fit > 5:
        # In fives, so that panels start at round values.
        size, fit = (size, fit - fit % 5) if fit < 8 or fit >= 10 else (size * (fit - 0.01) / 10, 10)
    each = fit if grid.across else math.ceil(len(body) / math.ceil(len(body) / fit))
    parts = [body[i : i + each] for i in range(0, len(body), each)]
    return [_panel(grid, keys + part, size, page_width, each if len(parts) > 1 else 0) for part in parts]


def _widths(lanes: list[ColumnLayout], room: float) -> list[float]:
    spare = room - sum(lane.width for lane in lanes)
    if spare >= 0:
        return [lane.width + spare / len(lanes) for lane in lanes]
    slack = sum(lane.width - lane.least_width for lane in lanes) or 1.0
    return [lane.width + spare * (lane.width - lane.least_width) / slack for lane in lanes]


def _panel(grid: Grid, lanes: list[ColumnLayout], size: float, page_width: float, places: int = 0) -> Panel:
    keys, room = len(grid.keys), page_width / size
    widths = _widths(lanes, room)
    rows = list(range(len(lanes[0].texts)))
    if grid.across:
        key_widths = [lane.width + 0.5 for lane in lanes[:keys]]
        share = (room - sum(key_widths)) / (places or len(lanes) - keys)
        widths = key_widths + [share] * (len(lanes) - keys)
        rows = [
            row for row in rows if any(lane.texts[row] not in ("", _EMPTY) for lane in lanes[keys:])
        ] or rows[:1]
    lines = {row: _line(lanes, widths, row, row in grid.bold_rows) for row in rows}
    bands = []
    for (_, bold, measured), run in groupby(
        enumerate(rows),
        lambda item: (
            item[0] // (1 if grid.table.is_form else _ROWS_PER_BAND),
            item[1] in grid.bold_rows,
            lines[item[1]] is not None,
        ),
    ):
        members = [row for _, row in run]
        if measured:
            bands.append(Band(lines="\n".join(lines[row] or " " for row in members), bold=bold))
        else:
            bands += [
                Band(cells=tuple(lane.texts[row] + lane.signs[row] for lane in lanes), bold=bold)
                for row in members
            ]
    apart = keys if grid.across else 0
    head = _head(lanes[apart:], widths[apart:])
    return Panel(size, lanes, [width * size for width in widths], apart, bands, len(rows), head)


def right_margin(lane: ColumnLayout, width: float) -> float:
    """Numbers stand right-aligned, a little in from the rule where there is room. In em."""
    return _PADDING_EM + lane.sign_width + min(max(width - lane.width, 0) / 2, 2.5)


def _line(lanes: list[ColumnLayout], widths: list[float], row: int, bold: bool) -> str | None:
    texts, left = [], 0.0
    for lane, width in zip(lanes, widths):
        text, sign = lane.texts[row], lane.signs[row]
        length = fonts.width(text, bold)
        if not lane.numeric and not (fonts.is_measurable(text) and length <= width - 2 * _PADDING_EM + 1e-6):
            return None
        start = left + width - right_margin(lane, width) - length if lane.numeric else left + _PADDING_EM
        texts.append((start, f"{text}\u200a{sign}" if text and sign else text))
        left += width
    return spaced(texts, bold)


def _head(lanes: list[ColumnLayout], widths: list[float]) -> Head | None:
    if not all(fonts.is_measurable(text) for lane in lanes for text in (*lane.heading, lane.unit)):
        return None
    widths = [width / _HEADING_SIZE for width in widths]
    stacks = [
        [line for text in lane.heading for line in wrapped(text, width - 2 * _PADDING_EM, True)]
        for lane, width in zip(lanes, widths)
    ]
    depth = max(map(len, stacks))
    rows = zip(*([""] * (depth - len(stack)) + stack for stack in stacks))
    return Head(
        "\n".join(centred(row, widths, True) for row in rows),
        centred([lane.unit for lane in lanes], widths, False),
    )
