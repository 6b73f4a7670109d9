"""Small curves of each input table, with its rows as typed and its faults in red."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask, floats
from manualgen.content.chart import Chart, Colour, Curve, Pen, Tag, fault_points
from manualgen.content.text import Label, Text, Unit
from manualgen.content.view_page import Figure, Part
from manualgen.inputs.table.records import Records
from manualgen.review.view.typed_rows import ROW_PLACE, KeepingReader
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_tables import (
    APPROVED_HOLD,
    INPUT_TABLES,
    LIGHTSHIP_DISTRIBUTION,
    SOUNDINGS,
    Columns,
)
from manualgen.ship.ship import Ship

# Red is kept for faults.
_COLOURS: tuple[Colour, ...] = ("blue", "green", "purple", "brown", "teal", "grey")
# Of the heels of cross curves, or the drafts of Bonjean curves. More could not be told apart.
_MOST_COLUMNS = 6
# With more faults than this, a chart has room only for their numbers. Their places are listed under it.
_MOST_PLACES = 3
_HEIGHT_MM = 55
_UNTRIMMED = "_untrimmed_ends"
# The headings of these columns are worded for other tables.
_OWN_NAMES = {
    "displacement": Text("fact.displacement"),
    "gm": Text("view.gm"),
    "mass": Text("view.mass_per_metre"),
}
_RAISED = str.maketrans("234", "²³⁴")


@dataclass(frozen=True, eq=False)
class _Mark:
    """A fault at its place in a table."""

    number: int
    # Its file and row, in few words.
    place: str
    records: Indices
    # The quantity at fault. None where it is the row, or a value that says which row it is.
    name: str | None
    # Whether its row could not be read at all. `records` are then those of the rows on either side.
    is_between: bool = False


def table_parts(reader: KeepingReader, ship: Ship | None, faults: Sequence[str]) -> Iterator[Part]:
    """A part of the page for each table that could be read at all. `faults` are numbered from 1."""
    for title, key, kind, records in _titled(reader, ship):
        labels = {records.label, *(block.label for block in records.settings)}
        starts = (
            *(label + end for label in labels for end in ",: "),
            f"{reader.folder / 'ship.toml'}, {key}:",
        )
        own = {number: fault for number, fault in enumerate(faults, 1) if fault.startswith(starts)}
        marks = list(_marks(records, kind, own))
        figures = tuple(_figures(records, kind, marks, reader.context))
        is_thinned = kind.across and len(set(records.values.get(kind.across, ()))) > _MOST_COLUMNS
        notes = (records.label, Text("view.some_curves")) if is_thinned else (records.label,)
        yield Part(title, figures, notes, tuple(own), is_small=True)


def _titled(reader: KeepingReader, ship: Ship | None) -> Iterator[tuple[Text, str, Columns, Records]]:
    """Each table's title, its key in ship.toml, its columns and its rows."""
    for table in INPUT_TABLES:
        if rows := reader.rows_of(table.columns):
            yield Text(f"view.{table.name}"), f"tables.{table.name}", table.columns, rows
    for hold in ship.description.holds if ship else ():
        for each, files in hold.approved_tables:
            if rows := reader.rows_of(APPROVED_HOLD, files):
                title = Text("view.approved_hold", name=each.name)
                yield title, f'holds["{hold.name}"].approved', APPROVED_HOLD, rows
    for tank in ship.description.tanks if ship else ():
        if tank.table and (rows := reader.rows_of(SOUNDINGS, tank.table)):
            yield Text("view.soundings", name=tank.name), f'tanks["{tank.name}"].table', SOUNDINGS, rows


def _marks(records: Records, kind: Columns, faults: dict[int, str]) -> Iterator[_Mark]:
    """Those of the faults whose messages start with the place of a row or a cell of this table."""
    if not faults:
        return
    places: dict[str, list[tuple[int, str]]] = {}
    for record, (_, _, columns) in enumerate(records.origins):
        for name in ("", *columns):
            places.setdefault(records.place(record, name), []).append((record, name))
    drawn = _drawn(records, kind)
    for number, fault in faults.items():
        # A file's name or a heading may hold a colon too.
        starts = (fault[: colon.start()] for colon in re.finditer(": ", fault))
        if cells := next((places[start] for start in starts if start in places), None):
            block, row, _ = records.origins[cells[0][0]]
            file = Path(records.settings[block].path).name
            place = f"{file}, column {row.number}" if block.transposed_from else f"{file}, {row.place}"
            at_fault = next((name for _, name in cells if name in drawn), None)
            yield _Mark(number, place, np.unique([record for record, _ in cells]), at_fault)
        elif named := ROW_PLACE.match(fault):
            label, row_number = named[1], int(named[2])
            apart = floats(
                [
                    abs(row.number - row_number) if block.label == label else np.inf
                    for block, row, _ in records.origins
                ]
            )
            if 0 < apart.min() < np.inf:
                place = f"{Path(label).name}, row {row_number}"
                yield _Mark(number, place, np.flatnonzero(apart == apart.min()), None, is_between=True)


def _key(records: Records, kind: Columns) -> str:
    return next(name for name in kind.keys if name in records.values)


def _drawn(records: Records, kind: Columns) -> list[str]:
    """The quantities that are drawn against the key."""
    if kind is LIGHTSHIP_DISTRIBUTION.columns:
        return ["mass"]
    names = (*kind.required, *kind.optional)
    return [name for name in names if name in records.values and kind.quantity(name).unit is not None]


def _values(records: Records, kind: Columns, name: str, context: ReadingContext) -> Array:
    """One quantity, with positions from the origin of the ship's files."""
    if kind.quantity(name).is_position and context.length_bp:
        return floats(context.conventions.as_written(records[name], context.length_bp))
    return records[name]


def _name(name: str) -> Text:
    if name.endswith(_UNTRIMMED):
        return Text("view.untrimmed", name=Text(f"column.{name}"))
    return _OWN_NAMES.get(name, Text(f"column.{name}"))


def _axis(kind: Columns, name: str) -> Text:
    if name == "x":
        return Text("axis.x")
    unit = "t/m" if name == "mass" else kind.quantity(name).unit or ""
    return Text("view.axis", name=_name(name), unit=Unit(unit.translate(_RAISED)))


def _families(records: Records, kind: Columns) -> list[tuple[Label, Mask]]:
    """The rows of each trim, or of each case of the strength limits."""
    if "case" in records.values:
        cases = np.array(records.values["case"])
        return [(case, cases == case) for case in dict.fromkeys(cases.tolist())]
    if kind.by_trim and len(known := np.flatnonzero(np.isfinite(records["trim"]))):
        # A row whose trim cannot be read goes with the one before it.
        before = np.searchsorted(known, np.arange(len(records)), side="right") - 1
        trims = records["trim"][known[before.clip(0)]].round(6) + 0.0
        if np.ptp(trims):
            return [(Text("curve.trim", value=trim), trims == trim) for trim in np.unique(trims).tolist()]
    # Limits for several cases may be in a file or a block each.
    if "case" in kind.optional and len(records.settings) > 1:
        return [
            (
                settings.case or Path(block.label).name,
                np.array([each is block for each, _, _ in records.origins]),
            )
            for block, settings in records.settings.items()
        ]
    return [("", np.ones(len(records), bool))]


def _columns_shown(
    records: Records, kind: Columns, rows: Mask, marks: list[_Mark]
) -> list[tuple[Label, Mask]]:
    """The records under some of the heels or drafts: evenly spread, and each that has a fault."""
    across = records[kind.across]
    given = np.unique(across[rows & ~np.isnan(across)])
    if not len(given):
        return []
    wanted = np.linspace(given[0], given[-1], _MOST_COLUMNS + 1)[1:]
    spread = given if len(given) <= _MOST_COLUMNS else given[np.abs(given - wanted[:, None]).argmin(axis=1)]
    faulty = [across[mark.records[rows[mark.records]]] for mark in marks]
    # A fault of a whole row needs no further curve.
    faulty = [each[~np.isnan(each)] for each in faulty if not np.isin(each, spread).any()]
    return [
        (Text(f"curve.{kind.across}", value=value), rows & (across == value))
        for value in np.unique(np.concatenate([spread, *faulty])).tolist()
    ]


def _figures(
    records: Records, kind: Columns, marks: list[_Mark], context: ReadingContext
) -> Iterator[Figure]:
    """A figure for each quantity; or for each trim, where the one quantity runs across heels or drafts."""
    if kind is LIGHTSHIP_DISTRIBUTION.columns:
        yield _distribution(records, kind, marks, context)
        return
    key = _key(records, kind)
    x = _values(records, kind, key, context)
    families = _families(records, kind)
    drawn = _drawn(records, kind)
    for name in drawn:
        # A fault of a whole row is shown once, in the first chart.
        own = [mark for mark in marks if (mark.name or drawn[0]) == name]
        y = _values(records, kind, name, context)
        for title, of_chart in families if kind.across else [("", np.ones(len(x), bool))]:
            lines = _columns_shown(records, kind, of_chart, marks) if kind.across else families
            curves = [
                each for i, (label, rows) in enumerate(lines) for each in _curve(i, label, x[rows], y[rows])
            ]
            shown = np.any([np.zeros(len(x), bool), *(rows for _, rows in lines)], axis=0)
            here = [mark for mark in own if of_chart[mark.records].any()]
            for mark in here:
                # Its heel or its draft cannot be read, so it is on no curve.
                shown[mark.records] |= not shown[mark.records].any()
            yield _figure(
                title or _name(name), _axis(kind, key), _axis(kind, name), curves, here, x, y, shown
            )


def _curve(number: int, label: Label, x: Array, y: Array) -> tuple[Curve, ...]:
    """A line through the rows that can be read, and a dot at each."""
    known = np.flatnonzero(np.isfinite(x + y))
    known = known[np.argsort(x[known], kind="stable")]
    if not len(known):
        return ()
    colour = _COLOURS[number % len(_COLOURS)]
    pen: Pen = "thin" if number < len(_COLOURS) else "dashed"
    x, y = x[known], y[known]
    return Curve(label, x, y, pen, "", colour), Curve("", x, y, "points", ".", colour)


def _distribution(records: Records, kind: Columns, marks: list[_Mark], context: ReadingContext) -> Figure:
    """Each item as a bar of its mass per metre, with a dot at its middle; and the sum of them all."""
    aft, fore = (_values(records, kind, name, context) for name in ("aft", "fore"))
    length = np.abs(fore - aft)
    height = records["mass"] / np.where(length > 0, length, np.nan)
    known = np.isfinite(height)
    low, high = np.minimum(aft, fore)[known], np.maximum(aft, fore)[known]
    ends = np.unique([low, high])
    totals = [height[known][(low <= end) & (end < high)].sum() for end in ends[:-1]]
    zero, gap = np.zeros(len(aft)), np.full(len(aft), np.nan)
    bars = np.column_stack([aft, aft, fore, fore, gap]), np.column_stack([zero, height, height, zero, gap])
    middle = np.where(np.isnan(aft + fore), np.fmax(aft, fore), (aft + fore) / 2)
    curves = [
        Curve("", bars[0][known].ravel(), bars[1][known].ravel(), "thin", "", "grey"),
        Curve("", ends.repeat(2)[1:-1], np.repeat(totals, 2), "solid", "", "blue"),
        Curve("", middle[known], height[known], "points", "o", "blue"),
    ]
    x_title = _axis(kind, "x")
    return _figure(
        _name("mass"), x_title, _axis(kind, "mass"), curves, marks, middle, height, np.ones(len(aft), bool)
    )


def _figure(
    title: Label,
    x_title: Text,
    y_title: Text,
    curves: list[Curve],
    marks: list[_Mark],
    x: Array,
    y: Array,
    shown: Mask,
) -> Figure:
    """The chart, with a ring at each faulty value; or a line across it, at a row whose value cannot be read."""
    known = y[shown & np.isfinite(y)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
    tags = []
    for mark in marks:
        rows = mark.records[shown[mark.records]]
        rings = rows[np.isfinite(x[rows] + y[rows])]
        if len(rings) and not mark.is_between:
            at = float(x[rings[-1]]), float(y[rings[-1]])
            curves.append(fault_points(x[rings], y[rings]))
        else:
            at = float(np.mean([_between_neighbours(x, shown, row) for row in rows])), float(low + high) / 2
            if math.isnan(at[0]):
                continue
            curves.append(Curve("", [at[0], at[0]], [low, high], "dashed", "", "fault"))
        text = f"{mark.number}: {mark.place}" if len(marks) <= _MOST_PLACES else str(mark.number)
        tags.append(Tag(text, *at, colour="fault"))
    chart = Chart(title, x_title, y_title, tuple(curves), tags=tuple(tags), height_mm=_HEIGHT_MM)
    return Figure(chart, tuple(mark.number for mark in marks))


def _between_neighbours(x: Array, shown: Mask, record: int) -> float:
    """A record's key; or, if that cannot be read, a value between those before and after it in the file."""
    known = np.flatnonzero(shown & np.isfinite(x))
    return float(np.interp(record, known, x[known])) if len(known) else math.nan
