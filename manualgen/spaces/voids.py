"""The voids in each strip of a filled hold, before and after the grain shifts (Grain Code, Part B).

Lengths are in m, and heights above the baseline. The high side is y > 0.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.outline import Outline
from manualgen.rules import grain_shift
from manualgen.rules.void_transfer import Bays, Void
from manualgen.ship.condition import Ends
from manualgen.ship.hold import Hold
from manualgen.spaces.strips import Strip, Zone, parts, strips

# Outboard of the hatch, the curved surface of untrimmed grain is drawn through this many points on each side.
_SURFACE_POINTS = 13
# In m. A division that is short by no more than this is deep enough.
_NOISE = 1e-9


class ShallowDivision(NamedTuple):
    """A division that does not count: its y, its lower edge, and the height to which it would have to reach down."""

    y: float
    bottom: float
    needs: float


@dataclass(frozen=True, eq=False)
class ShiftedVoids:
    """The voids of one strip."""

    strip: Strip
    # With the divisions that count.
    bays: Bays
    # Before the shift: their area in m2, and its moment about the baseline in m3.
    area: float
    z_moment: float
    # After the shift, from the low side to the high.
    voids: list[Void]
    shallow_divisions: tuple[ShallowDivision, ...] = ()
    # In the length of a 'tween deck's open hatch, which has no void of its own: the area in m2 that passes the girder
    # on the low side. None elsewhere.
    excess: float | None = None

    @property
    def moment(self) -> float:
        """The strip's volumetric heeling moment in m4: l Σ A y.

        l is the strip's length, A the area of each void after the shift, and y its centre from the centreline. Before
        the shift the voids are symmetric, and have no moment. The grain moves as far one way as the voids move the
        other, so their moments are equal in size.
        """
        return self.strip.length * sum(void.moment for void in self.voids)


def filled_hold(hold: Hold, ends: Ends) -> list[ShiftedVoids]:
    """The voids in every strip of a filled hold, from aft to fore, heeled to the side that gives the greater moment.

    The hold must have a hatch.
    """
    return worse_side([_filled_one_way(each, ends) for each in hold.heeled_both_ways])


def worse_side(sides: list[list[ShiftedVoids]]) -> list[ShiftedVoids]:
    """Of the same strips heeled each way, those with the greater moment. The Code names no side."""
    return max(sides, key=lambda shifts: sum(shift.moment for shift in shifts))


def _filled_one_way(hold: Hold, ends: Ends) -> list[ShiftedVoids]:
    found = []
    for part in parts(hold):
        untrimmed = ends == Ends.UNTRIMMED and part.kind != "hatch"
        for strip in strips(hold, part, untrimmed=untrimmed):
            found += shifted(strip)
    return found


def void_roof(strip: Strip, zone: Zone, low: float, high: float) -> Outline:
    """The edges of a zone that have a void under them, between y = low and y = high in m.

    They are the boundaries sloped at under 30 degrees; in a hatchway, the cover.
    """
    if zone.kind == "hatchway":
        cover = float(strip.outline.z.max())
        roof = Outline(y=np.array([[zone.outer], [-zone.outer]]), z=np.array([[cover], [cover]]))
    else:
        roof = strip.outline.overhead(0, grain_shift.SELF_TRIMMING)
    port = roof.split(np.clip([-zone.outer, -zone.inner], low, high))
    starboard = roof.split(np.clip([zone.inner, zone.outer], low, high))
    return port + starboard


class _VoidArea(NamedTuple):
    """A void before the shift: its area in m2, and that area's moment about the baseline in m3."""

    area: float
    z_moment: float


@dataclass(frozen=True, eq=False)
class _Bay:
    """What lies between two neighbouring girders of a strip, at y = low and y = high."""

    strip: Strip
    low: float
    high: float

    def filled_void(self) -> _VoidArea:
        """Its void in a filled hold, before the shift.

        Trimmed, that is a layer of each zone's void depth under the roof (Grain Code B 1.1.1). In an untrimmed end,
        it is all that lies above the grain's slope (B 1.1.4).
        """
        if self.strip.surface is None:
            return self._void_under_roof(self.strip.zones)
        hatch_breadth = self.strip.part.hatch.breadth_at(self.strip.aft)
        outboard = np.linspace(hatch_breadth / 2, self.strip.outline.half_breadth, _SURFACE_POINTS)
        points = np.unique(np.clip([self.low, *-outboard, *outboard, self.high], self.low, self.high))
        outline = self.strip.outline.split(points)
        area, _, z_moment = outline.above(self.strip.surface(outline.y))
        return _VoidArea(area, z_moment)

    def slack_void(self, level: float) -> _VoidArea:
        """Its void with the grain at a level. Abreast of the hatch, that is never less than in a filled hold."""
        area, _, z_moment = self._outline.above(level)
        if area < self._void_abreast.area:
            return self._void_abreast
        return _VoidArea(area, z_moment)

    @cached_property
    def _outline(self) -> Outline:
        return self.strip.outline.split([self.low, self.high])

    @cached_property
    def _void_abreast(self) -> _VoidArea:
        return self._void_under_roof(tuple(zone for zone in self.strip.zones if zone.kind == "abreast"))

    def _void_under_roof(self, zones: tuple[Zone, ...]) -> _VoidArea:
        total_area = total_z_moment = 0.0
        for zone in zones:
            roof = void_roof(self.strip, zone, self.low, self.high)
            area, _, z_moment = roof.above(roof.z - zone.depth)
            total_area += area
            total_z_moment += z_moment
        return _VoidArea(total_area, total_z_moment)


def shifted(strip: Strip, levels: Array | None = None) -> list[ShiftedVoids]:
    """A strip's voids: one result if it is filled, or for a slack strip one for each level of the grain in m."""
    if levels is None:
        return [_filled_strip(strip)]
    each_bay = _each_bay(strip, strip.bays)
    return [_shift(strip, strip.bays, [bay.slack_void(level) for bay in each_bay]) for level in levels]


def _filled_strip(strip: Strip) -> ShiftedVoids:
    """The voids of a filled strip, with those of its divisions that count (Grain Code B 2.6, B 2.8 and B 2.9).

    The voids are first shifted as if the divisions reached the floor. That gives the surface at each, and so the
    depth that it needs. If any is not so deep, the voids are shifted again without it.
    """
    floor = float(strip.outline.z.min())
    counted = dict(strip.divisions)
    shallow: list[ShallowDivision] = []
    while True:
        bays = _with_divisions(strip.bays, dict.fromkeys(counted, floor))
        held_back = _shift(strip, bays, [bay.filled_void() for bay in _each_bay(strip, bays)])
        each_need = (ShallowDivision(y, bottom, _reach(held_back, y)) for y, bottom in counted.items())
        too_shallow = [each for each in each_need if each.bottom > each.needs + _NOISE]
        if not too_shallow:
            bays = _with_divisions(strip.bays, counted)
            return replace(held_back, bays=bays, shallow_divisions=tuple(sorted(shallow)))
        shallow += too_shallow
        for each in too_shallow:
            del counted[each.y]


def _with_divisions(bays: Bays, bottoms: dict[float, float]) -> Bays:
    """The same section with divisions too, from the height of each one's lower edge by its y."""
    if not bottoms:
        return bays
    girders = dict(bays.girders)
    girders |= {y: min(bottom, girders.get(y, math.inf)) for y, bottom in bottoms.items()}
    return Bays(bays.outline, sorted(girders.items()), bays.angle)


def _reach(held_back: ShiftedVoids, y: float) -> float:
    """The height in m to which the division at y must reach down, to hold these voids back."""
    levels = [void.level for void in held_back.voids if void.low <= y <= void.high]
    surface = min(levels, default=math.inf) - held_back.bays.gradient * y
    low_side_girders = (bottom for at, bottom in held_back.strip.bays.girders if at < y)
    return grain_shift.filled_division_reach(surface, low_side_girders)


def _each_bay(strip: Strip, bays: Bays) -> list[_Bay]:
    return [_Bay(strip, low, high) for low, high in pairwise(bays.limits)]


def _shift(strip: Strip, bays: Bays, before: list[_VoidArea]) -> ShiftedVoids:
    """From the void in each bay before the shift."""
    return ShiftedVoids(
        strip=strip,
        bays=bays,
        area=sum(void.area for void in before),
        z_moment=sum(void.z_moment for void in before),
        voids=bays.shifted([float(void.area) for void in before]),
    )
