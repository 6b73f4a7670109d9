"""Slips in the shape of one hold: its floor, its sections and its hatches. Lengths are in m.

Each limit is wide enough for any ordinary ship. Each text is appended to the hold's key.
"""

from collections.abc import Iterator
from itertools import chain, islice, pairwise

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.ship.hatch import hatch_side
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship

# The highest tank top, as a share of the depth; and in m, for a small ship.
_HIGHEST_FLOOR = 0.3
_ANY_FLOOR = 2.0
# As a share of the hold's length. The sections of a shorter stretch may draw a stool.
_LONGEST_STOOL = 0.2
# As a share of the ship's depth or breadth. Figures of two sections that differ by less may be a taper or a sheer.
_TAPER = 0.1
# The greatest share of its convex outline that a section lacks, for a tunnel, a shelf or the deck beside a hatchway.
_MOST_HOLLOW = 0.2
# As a share of the hold's breadth. A hatch whose breadth has lost a digit is always narrower.
_NARROWEST_HATCH = 0.101


def highest_coaming(ship: Ship) -> float:
    """In m above the deck. The coamings of an open-hatch ship reach about 3 m."""
    return 3.0 + 0.04 * ship.particulars.depth


def shape_slips(ship: Ship, hold: Hold) -> Iterator[str]:
    """What is unlikely in the shape of a hold that has one."""
    # One wrong figure may show in several ways.
    yield from islice(chain(_floor_slips(ship, hold), _section_slips(ship, hold), _waists(ship, hold)), 1)
    yield from _hatch_slips(ship, hold)


def _floor_slips(ship: Ship, hold: Hold) -> Iterator[str]:
    highest = max(_HIGHEST_FLOOR * ship.particulars.depth, _ANY_FLOOR)
    expected = f"above the baseline, where at most {highest:.1f} m is to be expected"
    if (lowest := hold.shape.body.bounds[0, 2]) > highest:
        yield f": its tank top is {lowest:g} m {expected}"
    for numbers, outlines in _long_stretches(hold):
        floors = [outline[:, 1].min() for outline in outlines]
        # A part of the floor that is raised and level is the top of a deep tank.
        if max(floors) > highest and np.ptp(floors) > _TAPER * ship.particulars.depth:
            place = _section(ship, hold, numbers[int(np.argmax(floors))])
            yield f", {place}: its tank top is {max(floors):g} m {expected}"


def _long_stretches(hold: Hold) -> Iterator[tuple[tuple[int, int], tuple[Array, Array]]]:
    """The indices and the outlines of each two neighbouring sections that are too far apart to draw a stool."""
    aft, fore = hold.shape.x[[0, -1]]
    for number in range(len(hold.given_sections) - 1):
        first, second = hold.given_sections[number], hold.given_sections[number + 1]
        if abs(second.x - first.x) > _LONGEST_STOOL * (fore - aft):
            yield (number, number + 1), (floats(first.points), floats(second.points))


def _section(ship: Ship, hold: Hold, index: int) -> str:
    return f"section {index + 1} at x = {ship.x_as_written(hold.given_sections[index].x):g}"


def _section_slips(ship: Ship, hold: Hold) -> Iterator[str]:
    least = _TAPER * np.array([ship.particulars.breadth, ship.particulars.depth])
    for numbers, (first, second) in _long_stretches(hold):
        places = [_section(ship, hold, number) for number in numbers]
        if len(first) == len(second):
            for point, axis in np.argwhere(np.abs(first - second) > least):
                one, other = first[point, axis], second[point, axis]
                if _have_same_digits(one, other):
                    yield (
                        f", {places[0]}: a {('half-breadth', 'height')[axis]} is {one:g} m here, but {other:g} m "
                        f"in {places[1]}, which looks like swapped digits or a misplaced point"
                    )
        for place, outline in zip(places, (first, second)):
            hollow = 1 - _area(outline) / _area(_convex(outline))
            if hollow > _MOST_HOLLOW:
                yield f", {place}: a point lies far inside the others, and takes {100 * hollow:.0f} % of the area"


def _waists(ship: Ship, hold: Hold) -> Iterator[str]:
    """A hold may narrow towards both its ends, but not towards its middle."""
    for ((_, number), (before, middle)), ((same, _), (_, after)) in pairwise(_long_stretches(hold)):
        if number == same and len(before) == len(middle) == len(after):
            inward = np.minimum(before[:, 0], after[:, 0]) - middle[:, 0]
            if inward.max() > _TAPER * ship.particulars.breadth:
                yield (
                    f", {_section(ship, hold, number)}: a half-breadth of {middle[inward.argmax(), 0]:g} m is "
                    f"{inward.max():.2f} m less than in either of the sections beside it"
                )


def _have_same_digits(one: float, other: float) -> bool:
    """Whether one figure is the other with its decimal point moved, or with two neighbouring digits swapped."""
    first, second = (f"{each:.3f}".replace(".", "") for each in (one, other))
    swaps = (first[:n] + first[n + 1] + first[n] + first[n + 2 :] for n in range(len(first) - 1))
    return first.strip("0") == second.strip("0") or int(second) in map(int, swaps)


def _area(outline: Array) -> float:
    y, z = outline.T
    return float(abs(y @ np.roll(z, 1) - z @ np.roll(y, 1)) / 2)


def _convex(outline: Array) -> Array:
    """The convex outline round some points, by Andrew's monotone chain."""
    points = [complex(y, z) for y, z in sorted(outline.tolist())]
    ring = []
    for run in (points, points[::-1]):
        side: list[complex] = []
        for point in run:
            while len(side) > 1 and ((side[-1] - side[-2]).conjugate() * (point - side[-2])).imag <= 0:
                side.pop()
            side.append(point)
        ring += side[:-1]
    return np.array([[point.real, point.imag] for point in ring])


def _hatch_slips(ship: Ship, hold: Hold) -> Iterator[str]:
    deepest = 2.0 + 0.1 * ship.particulars.depth
    # The key, the height of the lower edge and that of the deck over it.
    girders = []
    for hatch in hold.hatch:
        middle = (hatch.aft + hatch.fore) / 2
        outline = hold.outline_at(middle)
        centre, side = outline.top([0, hatch_side(hatch, middle, outline)])
        ends = [("breadth", hatch.breadth, middle)]
        if hatch.taper:
            aft, fore = hold.stations(hatch.aft, hatch.fore)[[0, -1]]
            ends = [("breadth", hatch.breadth, aft), ("breadth_fore", hatch.breadth_at(hatch.fore), fore)]
        for key, breadth, x in ends:
            if breadth < _NARROWEST_HATCH * (hold_breadth := 2 * hold.outline_at(x).half_breadth):
                yield f".hatch.{key}: {breadth:g} m is narrow for a hold {hold_breadth:.2f} m wide"
        height = hatch.coaming_top - centre
        if height > highest_coaming(ship) and "coaming_top" not in ship.particulars.confirmed:
            yield (
                f".hatch.coaming_top: {hatch.coaming_top:g} m is {height:.2f} m above the deck of the hold, where "
                f"at most {highest_coaming(ship):.1f} m is to be expected"
            )
        girders.append(("hatch.end_beam_bottom", hatch.end_beam_bottom, centre))
        girders.append(("hatch.side_girder_bottom", hatch.side_girder_bottom, side))
    for girder in hold.girders:
        outline = hold.outline_at(float(hold.shape.x[[0, -1]].mean()))
        girders.append(("girders", girder.bottom, outline.top(girder.y)[0]))
    for key, bottom, deck in girders:
        if deck - bottom > deepest:
            yield (
                f".{key}: {bottom:g} m above the baseline is {deck - bottom:.2f} m under the deck, where at most "
                f"{deepest:.1f} m is to be expected"
            )
