"""The two text files in which DELFTship and FREE!ship export a hull: a table of offsets, and the stations.

Both describe the whole model, with any deckhouse, funnel and rail. Only the hull is watertight, so nothing above the
deck is taken.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.inputs.formats import WORKBOOKS, table_format
from manualgen.inputs.hull_sections import HullSection
from manualgen.inputs.sheets.rows import Sheet, row_of
from manualgen.inputs.table.reader import Reader
from manualgen.inputs.text import file_text
from manualgen.ship.description import Particulars
from manualgen.ship.table_files import TableFile
from manualgen.ship.units import size_of, system_size

_NUMBER = r"-?\d+(?:[.,]\d+)?"
_OFFSETS = re.compile(r"\s*\d+\s*// *Number of waterlines", re.IGNORECASE)
_STATIONS = re.compile(rf"\s*Station\s*:\s*{_NUMBER}\s+Number of segments", re.IGNORECASE)
# As a share of the length: no sheer or forecastle lifts the deck edge further above the depth.
_MOST_SHEER = 0.04
# In m. The files have three decimals.
_TOUCHING = 0.002


def _lines(reader: Reader, settings: TableFile, start: re.Pattern[str]) -> list[tuple[int, str]]:
    """The number and the text of each line that holds anything, if the file starts so. Otherwise none."""
    file = reader.file(settings)
    if table_format(file.path, file.content()) in ("PDF", *WORKBOOKS):
        return []
    text = file_text(file, settings.encoding)
    if not start.match(text):
        return []
    return [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _numbers(place: str, line: str, count: int) -> list[float]:
    words = line.split()
    if len(words) != count or not all(re.fullmatch(_NUMBER, word) for word in words):
        raise InputError(f'{place}: "{line[:40]}" should be {count} numbers. Export the file again.')
    return [float(word.replace(",", ".")) for word in words]


def _length_unit(reader: Reader, settings: TableFile) -> float:
    """In m. The files name no unit."""
    if isinstance(settings.units, dict) and "length" in settings.units:
        return size_of(settings.units["length"], "length")
    system = settings.units if isinstance(settings.units, str) else reader.context.conventions.units
    return system_size(system, "length")


def exported_offsets(reader: Reader, settings: TableFile, given: Particulars) -> Sheet | None:
    """An exported table of offsets, under ordinary headings. None if the file is no such export."""
    file = str(reader.path(settings))
    if _lines(reader, settings, _STATIONS):
        raise InputError(f'{file}: it lists the points of each station. In [hull], give it as "sections".')
    lines = _lines(reader, settings, _OFFSETS)
    if not lines:
        return None
    header = {
        name.strip().lower(): _numbers(f"{file}, row {number}", value, 1)[0]
        for number, line in lines
        if "//" in line
        for value, name in [line.split("//", 1)]
    }
    if header.get("read flat of bottom"):
        raise InputError(f"{file}: its flat of bottom cannot be read. Export the offsets without that.")
    has_deck, has_keel, has_aft, has_fore = (
        int(bool(header.get(f"read {name}")))
        for name in ("deckline", "contour", "aft contour", "forward contour")
    )
    count = int(header["number of waterlines"])
    body = [(number, line) for number, line in lines if "//" not in line and line.upper() != "EOF"]
    stations = body[1 + has_aft : len(body) - has_fore]
    if not count or len(stations) < 2:
        raise InputError(
            f"{file}: a hull needs waterlines, and at least two stations. Export the file again."
        )
    # The waterlines' heights, and the x at which each starts and ends.
    heights, *ends = (
        _numbers(f"{file}, row {number}", line, count)
        for number, line in body
        if (number, line) not in stations
    )
    width = 1 + count + 2 * has_deck + has_keel
    table = np.array([_numbers(f"{file}, row {number}", line, width) for number, line in stations])
    if ends:
        reader.account.notes.append(
            f"{file}: the hull ends at its first and last stations. The ends of the waterlines are not used."
        )
    headings = ["x", *(f"z {height:.4f}" for height in heights)]
    columns = [table[:, : 1 + count]]
    if has_deck:
        deck = table[:, 1 + count : 3 + count]
        highest = (given.depth + _MOST_SHEER * given.length_bp) / _length_unit(reader, settings)
        if (deck[:, 0] <= highest).all() and (deck[:, 1] >= 0.8 * table[:, count]).all():
            headings += ["deck height", "deck half breadth"]
            columns.append(deck)
        else:
            reader.account.warnings.append(
                f"{file}: its deck line is the top of the model and not the deck edge, and is not used. "
                "To use the deck edge, export the layers of the shell alone."
            )
    if has_keel:
        headings.append("keel height")
        columns.append(table[:, -1:])
    values = np.hstack(columns)
    if has_keel:
        # A zero under the keel is no point of the hull. A station with nothing else keeps its zeros.
        breadths = values[:, 1 : 1 + count]
        is_under = (np.array(heights) < table[:, -1:]) & (breadths == 0)
        breadths[is_under & breadths.any(axis=1, keepdims=True)] = np.nan
    rows = [
        row_of(number, ["-" if np.isnan(value) else value for value in row])
        for (number, _), row in zip(stations, values.tolist())
    ]
    return Sheet(file, "", [row_of(body[0][0], [*headings]), *rows], delimited=True)


@dataclass(frozen=True, eq=False)
class _Segment:
    """A line of a station: its points (y, z) in m, and the row of the file that each stands in."""

    points: Array
    rows: list[int]

    @property
    def turned(self) -> "_Segment":
        return _Segment(self.points[::-1], self.rows[::-1])


def _stations(
    file: str, lines: list[tuple[int, str]], unit: float
) -> Iterator[tuple[int, float, list[_Segment]]]:
    """Each station's row, its x as written, and its segments."""
    stations: list[tuple[int, float, list[dict[int, list[float]]]]] = []
    for number, line in lines:
        place = f"{file}, row {number}"
        if station := re.match(r"(?i)station\s*:(.*)", line):
            stations.append((number, _numbers(place, station[1], 1)[0], [{}]))
        elif re.match(r"(?i)segment\b", line):
            stations[-1][2].append({})
        elif not re.match(r"(?i)number of segments|-+$", line):
            stations[-1][2][-1][number] = _numbers(place, line.lower().removesuffix("(knuckle)"), 2)
    for number, x, segments in stations:
        yield number, x, [_Segment(np.array([*each.values()]) * unit, [*each]) for each in segments if each]


def _from_centreline(segments: list[_Segment]) -> tuple[list[_Segment], list[_Segment]]:
    """The lines that rise from the centreline, each with the segments that carry it on; and the other segments."""
    rest = sorted(
        (each.turned if each.points[0, 1] > each.points[-1, 1] else each for each in segments),
        key=lambda each: each.points[0, 1],
    )
    lines = []
    while starts := [
        (each, way)
        for each in rest
        for way in (each, each.turned)
        if abs(way.points[0, 0]) < _TOUCHING and way.points[0, 1] <= way.points[-1, 1]
    ]:
        taken, line = starts[0]
        rest.remove(taken)
        while line.points[-1, 0] >= _TOUCHING and (
            following := [
                (each, way)
                for each in rest
                for way in (each, each.turned)
                if np.abs(way.points[0] - line.points[-1]).max() < _TOUCHING
            ]
        ):
            taken, more = following[0]
            rest.remove(taken)
            line = _Segment(np.vstack([line.points, more.points[1:]]), line.rows + more.rows[1:])
        lines.append(line)
    return lines, rest


def _under_deck(line: _Segment, depth: float) -> _Segment:
    """A line that starts below the deck, as far as it stays there, and closed to the centreline."""
    points, rows = line.points, line.rows
    if len(above := np.flatnonzero(points[:, 1] > depth)):
        i = above[0]
        edge = [np.interp(depth, points[i - 1 : i + 1, 1], points[i - 1 : i + 1, 0]), depth]
        points, rows = np.vstack([points[:i], edge]), [*rows[:i], 0]
    if points[-1, 0] > 0:
        points, rows = np.vstack([points, [0, points[-1, 1]]]), [*rows, 0]
    return _Segment(points, rows)


def exported_stations(reader: Reader, settings: TableFile, given: Particulars) -> list[HullSection]:
    """The sections of an exported list of stations, up to the ship's depth. Empty if the file is no such export."""
    file, unit = str(reader.path(settings)), _length_unit(reader, settings)
    if _lines(reader, settings, _OFFSETS):
        raise InputError(f'{file}: it is a table of offsets. In [hull], give it as "offsets".')
    sections = []
    is_cut = False
    for number, x, segments in _stations(file, _lines(reader, settings, _STATIONS), unit):
        is_cut |= any(each.points[:, 1].max() > given.depth for each in segments)
        lines, rest = _from_centreline(segments)
        parts: list[_Segment] = []
        under_deck = [_under_deck(each, given.depth) for each in lines if each.points[0, 1] < given.depth]
        # A bulb or a skeg stands apart, under the hull. What stands beside the hull or in it is no part of it.
        for part in sorted(under_deck, key=lambda each: -np.ptp(each.points, axis=0).prod()):
            low, high = part.points[:, 1].min(), part.points[:, 1].max()
            is_apart = all(
                high <= each.points[:, 1].min() or low >= each.points[:, 1].max() for each in parts
            )
            (parts if is_apart else rest).append(part)
        left_out = [each.rows[0] for each in rest if each.points[:, 1].min() < given.depth]
        if left_out and not parts:
            raise InputError(
                f"{file}, row {number}: no line of this station starts on the centreline. Export one hull, with its "
                "bottom."
            )
        reader.account.warnings.extend(
            f"{file}, row {row}: this segment is not joined to the hull, and is not used." for row in left_out
        )
        if parts:
            parts.sort(key=lambda each: each.points[0, 1])
            places = tuple(f"{file}, row {row}" if row else "" for each in parts for row in each.rows)
            at = reader.context.from_ap(x * unit, settings.x_origin, settings.x_positive)
            points = np.vstack([each.points for each in parts])
            sections.append(HullSection(f"{file}, row {number}", at, points, places))
    if is_cut:
        reader.account.notes.append(
            f"{file}: what lies above the depth, {given.depth:g} m, was left out of the hull."
        )
    return sections
