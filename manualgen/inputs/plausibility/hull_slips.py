"""Slips of typing in a hull's sections or offsets. Each is an error, until it is corrected or confirmed."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, Mask
from manualgen.geometry.outline import Outline
from manualgen.geometry.standing_off import stray_points
from manualgen.inputs.hull_sections import HullSection
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.hull_files import ConfirmedRows
from manualgen.ship.table_files import TableFile

# Fewer stations describe a shape with flat sides, in which any point may be a corner.
_LEAST_STATIONS = 6
# A station stands off if its area under water is further from both its neighbours' than this share of B times T.
_MOST_AREA_JUMP = 0.2
# A waterline stands off if it is narrower than both its neighbours, or wider, by these shares of the breadth.
_MOST_WAIST, _MOST_BULGE = 0.02, 0.05
# No hull is higher than this, as a multiple of its depth; nor does it pass a perpendicular by this share of its length.
_MOST_HEIGHT, _MOST_OVERHANG = 3.0, 0.25
_ROW = re.compile(r'(?:, sheet "(?P<sheet>.*?)")?, (?P<row>(?:row|page \d+, line) (?P<number>\d+))')


class Slip(NamedTuple):
    """A value that is taken to be mistyped."""

    place: str
    # What it is, and what is expected.
    cause: str


def refuse_unconfirmed(
    reader: Reader, slips: Iterable[Slip], files: Sequence[TableFile], in_hull: ConfirmedRows | None = None
) -> None:
    """Raises InputError for the slips whose rows are confirmed neither for their file, nor by `in_hull`."""
    problems = []
    for place, cause in slips:
        own = [each for each in files if place.startswith(f"{reader.path(each)},")]
        found = _ROW.search(place, len(str(reader.path(own[0]))))
        assert found
        in_full = ", ".join(filter(None, (found["sheet"], found["row"])))
        settings = [in_hull or (), *(each.confirmed for each in own if each.sheet in (None, found["sheet"]))]
        if any(each == "all" or not {int(found["number"]), in_full}.isdisjoint(each) for each in settings):
            continue
        row = json.dumps(in_full, ensure_ascii=False) if "page" in found["row"] else found["number"]
        cure = f"add {row} to confirmed in [hull], as confirmed = [{row}]"
        if in_hull is None:
            cure = f'name the file as {{ file = "{own[0].path}", confirmed = [{row}] }}'
        problems.append(f"{place}: {cause}. Correct it, or if it is right, {cure}.")
    if problems:
        raise InputError(*problems)


def _typed(section: HullSection, is_offsets: bool) -> Mask:
    """Which of a section's values were typed. A cell of offsets is a half-breadth, or the keel's or deck's height."""
    typed = np.array([[bool(place)] * 2 for place in section.point_places])
    if is_offsets:
        typed[[0, -1], 0] = typed[1:-1, 1] = False
    return typed


def _points(sections: Sequence[HullSection], description: Description, is_offsets: bool) -> Iterator[Slip]:
    given = description.ship
    x = np.array([each.x for each in sections])
    typed = [_typed(each, is_offsets) for each in sections]
    for stray in stray_points(x, [each.points for each in sections], typed, given.breadth, given.depth):
        section = sections[stray.station]
        yield Slip(
            section.point_places[stray.point],
            f"{'yz'[stray.axis]} = {section.points[stray.point, stray.axis]:.3f} m stands off the points around it; "
            f"from the stations beside it, about {stray.expected:.2f} m is expected",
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


def _stations_out_of_place(sections: Sequence[HullSection], description: Description) -> Iterator[Slip]:
    """Stations that lie far beyond the ship, or whose removal alone puts the others in order."""
    x = np.array([each.x for each in sections])
    length = description.ship.length_bp
    is_out = np.abs(x - length / 2) > (0.5 + _MOST_OVERHANG) * length
    culprits = np.flatnonzero(is_out).tolist() if is_out.sum() == 1 else []
    if not culprits and not _is_in_order(x):
        culprits = [i for i in range(len(x)) if _is_in_order(np.delete(x, i))]
    # Of two neighbours in the wrong order, either may be the slip, and lofting says so.
    if len(culprits) == 1:
        (i,) = culprits
        beside = (sections[each].x for each in (i - 1, i + 1) if 0 <= each < len(x))
        yield Slip(
            _first_place(sections[i]),
            f"this station is at x = {description.x_as_written(x[i]):.3f} m, but the sections must be in order along "
            f"the ship, and it is expected next to {' and '.join(f'{description.x_as_written(each):.3f}' for each in beside)} m",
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
                f"the station at x = {description.x_as_written(sections[i].x):.3f} m has {areas[i]:.1f} m2 under water, where "
                f"{areas[i - 1]:.1f} to {areas[i + 1]:.1f} m2 is expected from those beside it, so its x may be wrong",
            )


def _waterlines(sections: Sequence[HullSection], description: Description) -> Iterator[Slip]:
    """A slip in a waterline's height puts its half-breadths among those of another part of the side."""
    given = description.ship
    points = np.array([each.points[1:-2] for each in sections])
    places = np.array([each.point_places[1:-2] for each in sections])
    used = np.flatnonzero((places != "").any(axis=0))
    is_typed = places[:, used] != ""
    firsts = is_typed.argmax(axis=0)
    heights, names = points[firsts, used, 1], places[firsts, used].tolist()
    if heights[-1] > _MOST_HEIGHT * given.depth:
        yield Slip(
            names[-1],
            f"this waterline's height is {heights[-1]:.3f} m, where the ship is {given.depth:.3f} m deep",
        )
    is_whole = is_typed.all(axis=1)
    if is_whole.sum() < _LEAST_STATIONS:
        return
    widths = points[is_whole][:, used, 0].mean(axis=0) / given.breadth
    below, own, above = widths[:-2], widths[1:-1], widths[2:]
    if (
        (np.minimum(below, above) - own > _MOST_WAIST) | (own - np.maximum(below, above) > _MOST_BULGE)
    ).any():
        # Its neighbours then stand off too. The slip is the one without which the side is fairest.
        line = min(
            range(1, len(used) - 1), key=lambda each: np.abs(np.diff(np.delete(widths, each))).sum().round(9)
        )
        yield Slip(
            names[line],
            f"this waterline's height is {heights[line]:.3f} m, but its half-breadths are not between those of the "
            "waterlines above and below it, as is expected",
        )


def refuse_slips(reader: Reader, description: Description, sections: Sequence[HullSection]) -> None:
    """Raises InputError for the slips in a hull's stations that are not confirmed."""
    settings = description.hull
    assert settings
    if len(sections) < _LEAST_STATIONS or any(len(each.points) > 2000 for each in sections):
        return
    is_offsets = bool(settings.offsets)
    # A slip of one kind upsets the tests that follow it, so each kind is settled before the next is looked for.
    for slips in (
        _waterlines(sections, description) if is_offsets else _lone_points(sections, description),
        _stations_out_of_place(sections, description),
        _points(sections, description, is_offsets),
        _stations_unlike_their_neighbours(sections, description),
    ):
        refuse_unconfirmed(reader, slips, settings.sections or settings.offsets or (), settings.confirmed)
