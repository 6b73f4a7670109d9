"""How the voids of a filled hold move past its girders when the grain shifts: Grain Code B 2.2 to B 2.9.

Lengths are in m, in one transverse section. The high side is y > 0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from manualgen.geometry.outline import AreaAboveLine, Outline


@dataclass(frozen=True)
class Void:
    """A void after the shift, between two transverse positions, above the surface z = level - y tan(angle)."""

    low: float
    high: float
    level: float
    # In m2, and its moment about the centreline in m3.
    area: float
    moment: float


@dataclass(frozen=True)
class _Pool:
    """The void in one bay, or in several neighbouring bays that share a surface."""

    first_bay: int
    last_bay: int
    level: float
    area: float


@dataclass(frozen=True, eq=False)
class Bays:
    """A section divided into bays by its girders."""

    outline: Outline
    # From the low side to the high: the position of each, and the height of its lower edge.
    girders: Sequence[tuple[float, float]]
    # Of the shifted surface, in degrees.
    angle: float
    _pockets: dict[tuple[int, int], AreaAboveLine] = field(default_factory=dict)

    @property
    def gradient(self) -> float:
        """The tangent of the shifted surface's angle."""
        return math.tan(math.radians(self.angle))

    @property
    def limits(self) -> list[float]:
        """The transverse positions of the sides and of the girders between them."""
        side = self.outline.half_breadth
        return [-side, *(y for y, _ in self.girders), side]

    def _pocket(self, first_bay: int, last_bay: int) -> AreaAboveLine:
        if (first_bay, last_bay) not in self._pockets:
            part = self.outline.split([self.limits[first_bay], self.limits[last_bay + 1]])
            self._pockets[first_bay, last_bay] = AreaAboveLine(part, self.gradient)
        return self._pockets[first_bay, last_bay]

    def shifted(self, areas: Sequence[float]) -> list[Void]:
        """The voids after the shift, from each bay's void area in m2 before it (Grain Code B 2.8 and B 2.9).

        Each void moves to the high side of its bay, and lies above the plane z = level - y tan(angle). The total area
        is kept (Grain Code B 2.5). The bays are worked from the low side to the high:

        1. The bay has its own void, plus the excess from the bay before.
        2. Its girder holds the void until the surface reaches the girder's lower edge. The rest is the excess.
        3. If the surface is then below the girder on the low side, and the bay behind that girder is full too, the
           two bays share one surface.

        `areas` has one value for each bay, which is one more than the girders. The sum of the voids' moments, times
        the length, is the volumetric heeling moment.
        """
        # The level at which each bay's void passes under its girder. Nothing passes the ship's side.
        spill_levels = [bottom + self.gradient * y for y, bottom in self.girders] + [-math.inf]
        pools: list[_Pool] = []
        excess = 0.0
        for bay, spill_level in enumerate(spill_levels):
            first_bay, area = bay, areas[bay] + excess
            level = self._pocket(first_bay, bay).level(area)
            # Once the surface is below a girder that is full on its other side too, the two voids are one.
            while pools and max(level, spill_level) < spill_levels[first_bay - 1]:
                if not self._is_full(pools[-1], spill_levels[first_bay - 1]):
                    break
                joined = pools.pop()
                first_bay, area = joined.first_bay, area + joined.area
                level = self._pocket(first_bay, bay).level(area)
            held = area
            if level < spill_level:
                level, held = spill_level, float(self._pocket(first_bay, bay).above(spill_level)[0])
            pools.append(_Pool(first_bay, bay, level, held))
            excess = area - held
        return [self._void(pool) for pool in pools if pool.area > 1e-12]

    def _is_full(self, pool: _Pool, spill_level: float) -> bool:
        room = self._pocket(pool.first_bay, pool.last_bay).above(spill_level)[0]
        return bool(room <= pool.area + 1e-9)

    def _void(self, pool: _Pool) -> Void:
        # A void larger than its bay can only fill it; its whole area is still counted at that centre.
        level = max(pool.level, float(self.outline.z.min()) - self.outline.half_breadth)
        area, moment, _ = self._pocket(pool.first_bay, pool.last_bay).above(level)
        low, high = self.limits[pool.first_bay], self.limits[pool.last_bay + 1]
        return Void(low, high, level, float(area), float(moment * pool.area / area))
