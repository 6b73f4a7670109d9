"""Slips of typing in a hull's sections or offsets. Each is an error, until it is corrected or confirmed."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, Mask
from manualgen.geometry.outline import Outline
from manualgen.geometry.standing_off import stray_points
from manualgen.inputs.hull_sections import HullSection
from manualgen.inputs.offsets.table import Offset
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.table_files import ConfirmedRows, TableFile
from manualgen.ship.units import UNITS

# Fewer stations describe a shape with flat sides, in which any point may be a corner.
_LEAST_STATIONS = 6
# A spike is this many times as high as both the depth and every other point; or as wide, by the half-breadth.
_SPIKE = 2
# A station stands off if its area under water is further from both its neighbours' than this share of B times T.
_MOST_AREA_JUMP = 0.2
# A waterline stands off if it is narrower than both its neighbours, or wider, by these shares of the breadth.
_MOST_WAIST, _MOST_BULGE = 0.02, 0.05
# The top waterline is not this many times as high as both the depth and the waterline below it.
_MOST_HEIGHT = 1.6
# No station lies beyond a perpendicular by this share of the length.
_MOST_OVERHANG = 0.25
_ROW = re.compile(r'(?:, sheet "(?P<sheet>.*?)")?, (?P<row>(?:row|page \d+, line) (?P<number>\d+))')


class Slip(NamedTuple):
    """A value that is taken to be mistyped."""

    place: str
    # What it is, and what is expected.
    cause: str
    # A row may be mistyped after it was confirmed, so its number does not confirm a spike.
    is_spike: bool = False


def refuse_unconfirmed(
    reader: Reader, slips: Iterable[Slip], files: Sequence[TableFile], in_hull: ConfirmedRows | None = None
) -> None:
    """Raises InputError for the slips whose rows are confirmed neither for their file, nor by `in_hull`.

    Those that are confirmed are noted, with their values.
    """
    problems = []
    for place, cause, is_spike in slips:
        own = [each for each in files if place.startswith(f"{reader.path(each)},")]
        found = _ROW.search(place, len(str(reader.path(own[0]))))
        assert found
        in_full = ", ".join(filter(None, (found["sheet"], found["row"])))
        settings = [in_hull or (), *(each.confirmed for each in own if each.sheet in (None, found["sheet"]))]
        names = set() if is_spike else {int(found["number"]), in_full}
        if any(each == "all" or not names.isdisjoint(each) for each in settings):
            reader.account.details.append(f"{place}: {cause}. It is confirmed, and is used as it is.")
            continue
        row = json.dumps(in_full, ensure_ascii=False) if "page" in found["row"] else found["number"]
        cure = f"add {row} to confirmed in [hull], as confirmed = [{row}]"
        if in_hull is None:
            cure = f'name the file as {{ file = "{own[0].path}", confirmed = [{row}] }}'
        elif is_spike:
            cure = 'set confirmed = "all" in [hull], as the number of its row does not confirm a point so far off'
        problems.append(f"{place}: {cause}. Correct it, or if it is right, {cure}.")
    if problems:
        raise InputError(*problems)


def mistypings(value: float) -> set[float]:
    """What a number becomes if it loses a digit, has its point misplaced, or has two digits swapped."""
    text = f"{value:g}"
    digits = [i for i, each in enumerate(text) if each.isdigit()]
    if "e" in text:
        return set()
    lost = [text[:i] + text[i + 1 :] for i in digits if len(digits) > 1]
    swapped = [text[:i] + text[j] + text[i + 1 : j] + text[i] + text[j + 1 :] for i, j in pairwise(digits)]
    moved = [value * 10.0**power for power in (-2, -1, 1, 2)]
    return {round(float(each), 4) for each in (*map(float, lost + swapped), *moved)}


def _out_of_step(
    at: Sequence[float], sizes: Sequence[float] | Array, least: float
) -> Iterator[tuple[int, float]]:
    """The stations or waterlines that crowd a neighbour, though their size and their digits put them midway; and where.

    The sizes of the two neighbours must differ by `least`, for the size between them to say anything.
    """
    for i in range(1, len(at) - 1):
        span, growth, middle = at[i + 1] - at[i - 1], sizes[i + 1] - sizes[i - 1], (at[i + 1] + at[i - 1]) / 2
        if span and abs(growth) > least and round(at[i], 4) in mistypings(middle):
            by_place, by_size = (at[i] - at[i - 1]) / span, (sizes[i] - sizes[i - 1]) / growth
            if abs(by_place - 0.5) > 0.25 and abs(by_size - 0.5) < 0.25 and abs(by_size - by_place) > 0.3:
                yield i, middle


def _typed(section: HullSection, is_offsets: bool) -> Mask:
    """Which of a section's values were typed. A cell of offsets is a half-breadth, or the keel's or deck's height."""
    typed = np.array([[bool(place)] * 2 for place in section.point_places])
    if is_offsets:
        typed[[0, -1], 0] = typed[1:-1, 1] = False
    return typed


def _as_written(reader: Reader, place: str, axis: int, length: float, decimals: int = 3) -> str:
    """A y or a z in the unit of its column, so that it can be found in the file, and is corrected in that unit."""
    units = (
        column.unit
        for table in reader.account.tables
        if table.table == "sections" and place.startswith(f"{table.label},")
        for column in table.columns
        if column.meaning == "yz"[axis] and column.unit in UNITS["length"]
    )
    unit = next(units, "m")
    return f"{length / UNITS['length'][unit]:.{0 if unit == 'mm' else decimals}f} {unit}"


def _points(
    reader: Reader, sections: Sequence[HullSection], description: Description, is_offsets: bool
) -> Iterator[Slip]:
    given = description.ship
    x = np.array([each.x for each in sections])
    typed = [_typed(each, is_offsets) for each in sections]
    strays = list(stray_points(x, [each.points for each in sections], typed, given.breadth, given.depth))
    for station, point, _, _ in strays:
        typed[station][point] = False
    sound = np.vstack([each.points * is_sound for each, is_sound in zip(sections, typed)])
    greatest = np.maximum(sound.max(axis=0), [given.breadth / 2, given.depth])
    for station, point, axis, expected in strays:
        place, value = sections[station].point_places[point], sections[station].points[point, axis]
        yield Slip(
            place,
            f"{'yz'[axis]} = {_as_written(reader, place, axis, value)} stands off the points around it; "
            f"from the stations beside it, about {_as_written(reader, place, axis, expected, 2)} is expected",
            value > _SPIKE * greatest[axis],
        )


def _spike(reader: Reader, sections: Sequence[HullSection], description: Description) -> Iterator[Slip]:
    """Among a few stations any point may be a corner, but not one that stands far above all the others."""
    heights = sorted(
        (float(z), place)
        for each in sections
        for (_, z), place in zip(each.points, each.point_places)
        if place
    )
    depth = description.ship.depth
    if len(heights) > 1 and heights[-1][0] > _SPIKE * max(depth, heights[-2][0]):
        (next_highest, _), (z, place) = heights[-2:]
        yield Slip(
            place,
            f"z = {_as_written(reader, place, 1, z)} stands off the other points, "
            f"of which the highest is at {_as_written(reader, place, 1, next_highest)}",
            is_spike=True,
        )


def _first_place(section: HullSection) -> str:
    return next(filter(None, section.point_places), section.place)


def _lone_points(sections: Sequence[HullSection], description: Description) -> Iterator[Slip]:
    """A slip in the x of one point makes a section of that point alone, which only an end of the hull can be."""
    for before, section, after in zip(sections, sections[1:], sections[2:]):
        if sum(map(bool, section.point_places)) == 1 and section.x not in (sections[0].x, sections[-1].x):
            near = dict.fromkeys(f"{description.x_as_written(each.x):.3f}" for each in (before, after))
            yield Slip(
                _first_place(section),
                f"no point beside this one has its x of {description.x_as_written(section.x):.3f} m; "
                f"{' or '.join(near)} m is expected",
            )


def _stations_out_of_place(
    sections: Sequence[HullSection], description: Description, offsets: Sequence[Offset]
) -> Iterator[Slip]:
    """Stations that lie far beyond the ship, or whose removal alone puts the others in order."""
    if offsets:
        by_x = {each.x: each for each in sections}
        sections = [by_x[x] for x in dict.fromkeys(round(each.x, 9) for each in offsets)]
    x = np.array([each.x for each in sections])
    length = description.ship.length_bp
    is_out = np.abs(x - length / 2) > (0.5 + _MOST_OVERHANG) * length
    culprits = np.flatnonzero(is_out).tolist() if is_out.sum() == 1 else []
    if not culprits and not _is_in_order(x):
        culprits = [i for i in range(len(x)) if _is_in_order(np.delete(x, i))]
        # A table of offsets may have a station added at its head or its foot.
        if offsets and not {0, len(x) - 1}.isdisjoint(culprits):
            return
    # Of two neighbours in the wrong order, either may be the slip, and lofting says so.
    if len(culprits) == 1:
        (i,) = culprits
        beside = (f"{description.x_as_written(x[each]):.3f}" for each in (i - 1, i + 1) if 0 <= each < len(x))
        yield Slip(
            _first_place(sections[i]),
            f"this station is at x = {description.x_as_written(x[i]):.3f} m, but the sections must be in order along "
            f"the ship, and it is expected next to {' and '.join(beside)} m",
        )


def _is_in_order(x: Array) -> bool:
    return bool((np.diff(x) >= 0).all() or (np.diff(x) <= 0).all())


def _area_under(half: Array, level: float) -> float:
    outline = Outline.through(half)
    return float(2 * (outline.above(half[:, 1].min())[0] - outline.above(level)[0]))


def _stations_unlike_their_neighbours(
    sections: Sequence[HullSection], description: Description
) -> Iterator[Slip]:
    """A slip in a station's x puts its section among those of another part of the ship."""
    given = description.ship
    areas = [_area_under(each.points, given.summer_draft) for each in sections]
    most = _MOST_AREA_JUMP * given.breadth * given.summer_draft
    written = [description.x_as_written(each.x) for each in sections]
    for i, middle in _out_of_step(written, areas, most / 10):
        yield Slip(
            _first_place(sections[i]),
            f"this station is at x = {written[i]:.3f} m, but from its area {middle:.3f} m is expected",
        )
    jumps = {}
    for i in range(1, len(sections) - 1):
        if sections[i].x in (sections[i - 1].x, sections[i + 1].x):  # a step
            continue
        low, high = sorted((areas[i - 1], areas[i + 1]))
        # A fine hull with few stations rises steeply to its greatest section, from both sides.
        rise = min(
            abs(areas[near] - areas[max(0, min(2 * near - i, len(areas) - 1))]) for near in (i - 1, i + 1)
        )
        jumps[i] = max(low - areas[i], areas[i] - high - rise)
    for i, jump in jumps.items():
        if jump > most and jump >= max(jumps.get(i - 1, 0), jumps.get(i + 1, 0)):
            yield Slip(
                _first_place(sections[i]),
                f"the station at x = {written[i]:.3f} m has {areas[i]:.1f} m2 under water, "
                f"and those beside it {areas[i - 1]:.1f} and {areas[i + 1]:.1f} m2, so its x may be wrong",
            )


def _mean_widths(half_breadths: Array) -> Array:
    """By waterline, from a column for each station. A station that alone zigzags, by one slip, is left out."""
    steps = np.diff(half_breadths, axis=0)
    zigzag = np.abs(steps).sum(axis=0) - np.abs(steps.sum(axis=0))
    return np.asarray(half_breadths[:, zigzag <= zigzag.sum() / 2 + 1e-9].mean(axis=1))


def _waterlines(offsets: Sequence[Offset], description: Description) -> Iterator[Slip]:
    """A slip in a waterline's height puts its half-breadths among those of another part of the side."""
    given = description.ship
    lines: dict[float, dict[float, Offset]] = {}
    for each in offsets:
        if each.z is not None and not np.isnan(each.value):
            lines.setdefault(each.z, {})[each.x] = each
    heights = sorted(lines)
    if len(heights) < 3:
        return

    def slip(height: float, expected: str) -> Slip:
        return Slip(
            next(iter(lines[height].values())).place, f"this waterline's height is {height:.3f} m, {expected}"
        )

    if heights[-1] > _MOST_HEIGHT * max(given.depth, heights[-2]):
        yield slip(heights[-1], f"where one near the depth of {given.depth:.3f} m, or below it, is expected")
        return
    # Stations with an empty cell are left out, and so are those that have 0 above their deck.
    whole = [
        x for x, top in lines[heights[-1]].items() if top.value and all(x in each for each in lines.values())
    ]
    if len(whole) < _LEAST_STATIONS:
        return
    widths = _mean_widths(np.array([[lines[z][x].value for x in whole] for z in heights])) / given.breadth
    for line, middle in _out_of_step(heights, widths, _MOST_WAIST / 4):
        yield slip(heights[line], f"but from its half-breadths {middle:.3f} m is expected")
    below, own, above = widths[:-2], widths[1:-1], widths[2:]
    is_out = (np.minimum(below, above) - own > _MOST_WAIST) | (own - np.maximum(below, above) > _MOST_BULGE)
    # Tumblehome narrows the top waterline too, but then the table has it in its turn.
    is_top_out = widths[-2] - widths[-1] > _MOST_WAIST and list(lines).index(heights[-1]) in range(
        1, len(lines) - 1
    )
    if is_out.any() or is_top_out:
        # Its neighbours stand off too. The slip is the one without which the side is fairest.
        line = (
            len(heights) - 1
            if is_top_out
            else min(
                range(1, len(heights) - 1),
                key=lambda each: np.abs(np.diff(np.delete(widths, each))).sum().round(9),
            )
        )
        yield slip(
            heights[line],
            "but its half-breadths are expected to follow from those of the waterlines beside it",
        )


def refuse_slips(
    reader: Reader, description: Description, sections: Sequence[HullSection], offsets: Sequence[Offset]
) -> None:
    """Raises InputError for the slips in a hull's stations that are not confirmed."""
    settings = description.hull
    assert settings
    files = settings.sections or settings.offsets or ()
    if len(sections) < _LEAST_STATIONS or any(len(each.points) > 2000 for each in sections):
        refuse_unconfirmed(reader, _spike(reader, sections, description), files, settings.confirmed)
        return
    is_offsets = bool(settings.offsets)
    # A slip of one kind upsets the tests that follow it, so each kind is settled before the next is looked for.
    for slips in (
        _waterlines(offsets, description) if is_offsets else _lone_points(sections, description),
        _stations_out_of_place(sections, description, offsets),
        _points(reader, sections, description, is_offsets),
        _stations_unlike_their_neighbours(sections, description),
    ):
        refuse_unconfirmed(reader, slips, files, settings.confirmed)
