"""How grain is assumed to settle and shift: International Grain Code, Part B. The high side is y > 0."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from manualgen.geometry.body import Body
from manualgen.geometry.outline import Outline, Pocket
from manualgen.numeric import Array

FILLED_ANGLE, SLACK_ANGLE = 15.0, 25.0
REPOSE = 30.0
HATCHWAY_VOID = 0.150
FACTOR_FILLED, FACTOR_VOIDS_ALLOWED_FOR, FACTOR_PARTLY_FILLED = 1.00, 1.06, 1.12
# Offsets typed to the centimetre leave a 30 degree slope a shade under 30.
SELF_TRIMMING = REPOSE - 0.02
DIVISION_BELOW_SURFACE = 0.6
_DISTANCES = np.arange(1, 17) / 2
_STANDARD_VOIDS = (
    np.array([570, 530, 500, 480, 450, 440, 430, 430, 430, 430, 450, 470, 490, 520, 550, 590]) / 1000
)


def standard_void_depth(distance: float) -> float:
    """Vd1 in m, by the distance from the hatch to the boundary (B 1.1.1, table B 1-1)."""
    return float(np.interp(distance, _DISTANCES, _STANDARD_VOIDS)) + 0.080 * max(distance - 8, 0)


def void_depth(distance: float, girder_depth: float) -> float:
    """Vd in m (B 1.1.1)."""
    return max(0.100, standard_void_depth(distance) + 0.75 * (girder_depth - 0.600))


def untrimmed_surface(y: Array, from_hatch: float, hatch_breadth: float, beam_bottom: float) -> Array:
    """In an untrimmed end the grain slopes away at 30 degrees in all directions from the end beam (B 3.2)."""
    outboard = np.maximum(np.abs(y) - hatch_breadth / 2, 0)
    return beam_bottom - math.tan(math.radians(REPOSE)) * np.hypot(from_hatch, outboard)


def slack_moment(body: Body, volume: Array, y_moment: Array | float = 0.0) -> Array:
    """Volume times the transverse shift of its centre, when the surface tilts to 25 degrees (B 6.1)."""
    angle = math.radians(SLACK_ANGLE)
    tilted = body.holding([0, math.sin(angle), math.cos(angle)], np.clip(volume, 0, body.volume))
    return np.maximum(y_moment - tilted.moment[:, 1], 0)


def division_levels(bottom: float, top: float, hold_breadth: float) -> tuple[float, float]:
    """The levels between which a division reaches an eighth of the breadth above and below the surface (B 6.2)."""
    return bottom + hold_breadth / 8, top - hold_breadth / 8


def effective_length(length: float, hold_length: float, greater_distance: float) -> float:
    """A discontinuous division loses 2/7 of the greater distance to the next one or to the side (B 6.3)."""
    return length if length >= hold_length - 1e-3 else max(0.0, length - 2 / 7 * greater_distance)


@dataclass(frozen=True)
class Void:
    """A void after the shift, between two transverse positions, above z = level - y tan(angle)."""

    low: float
    high: float
    level: float
    area: float
    moment: float


@dataclass(frozen=True, eq=False)
class Bays:
    """A section divided by its girders, each a position and the height of its lower edge, from low side to high."""

    outline: Outline
    girders: Sequence[tuple[float, float]]
    angle: float
    _pockets: dict[tuple[int, int], Pocket] = field(default_factory=dict)

    @property
    def gradient(self) -> float:
        return math.tan(math.radians(self.angle))

    @property
    def limits(self) -> list[float]:
        side = self.outline.half_breadth
        return [-side, *(y for y, _ in self.girders), side]

    def _pocket(self, first: int, last: int) -> Pocket:
        if (first, last) not in self._pockets:
            part = self.outline.split([self.limits[first], self.limits[last + 1]])
            self._pockets[first, last] = Pocket(part, self.gradient)
        return self._pockets[first, last]

    def shifted(self, areas: Sequence[float]) -> list[Void]:
        """Each girder holds what fits behind it, and the excess passes on toward the high side (B 2.2, B 2.3)."""
        spills = [bottom + self.gradient * y for y, bottom in self.girders] + [-math.inf]
        # For each void so far: its first and last bay, its level and its area.
        voids: list[tuple[int, int, float, float]] = []
        excess = 0.0
        for bay, spill in enumerate(spills):
            first, area = bay, areas[bay] + excess
            level = self._pocket(first, bay).level(area)
            # Once the surface is below a girder that is full on its other side too, the two voids are one.
            while voids and max(level, spill) < spills[first - 1] and self._is_full(voids[-1], spills):
                first, _, _, more = voids.pop()
                area += more
                level = self._pocket(first, bay).level(area)
            held = float(self._pocket(first, bay).above(spill)[0]) if level < spill else area
            voids.append((first, bay, max(level, spill), held))
            excess = area - held
        return [self._void(*void) for void in voids if void[3] > 1e-12]

    def _is_full(self, void: tuple[int, int, float, float], spills: list[float]) -> bool:
        first, last, level, area = void
        return level <= spills[last] or self._pocket(first, last).above(spills[last])[0] <= area + 1e-9

    def _void(self, first: int, last: int, level: float, area: float) -> Void:
        # A void larger than its bay can only fill it; its whole area is still counted at that centre.
        level = max(level, float(self.outline.z.min()) - self.outline.half_breadth)
        found, moment, _ = self._pocket(first, last).above(level)
        return Void(
            self.limits[first], self.limits[last + 1], level, float(found), float(moment * area / found)
        )


def coastal_moment(length: float, breadth: float) -> float:
    """In m4, for a slack surface at 12 degrees: the Chinese coastal rule, as the 1980 textbook gives it."""
    return 0.0177 * length * breadth**3


def coastal_allowable_moment(displacement: Array, gm: Array) -> Array:
    """In t m, by that same rule, for a ship that has no table of allowable moments."""
    return 0.2126 * displacement * gm


def least_gm_without_authorization(
    length: float, breadth: float, void: float, stowage_factor: Array, displacement: Array
) -> Array:
    """The least GM for a ship with no document of authorization (A 9.1.5)."""
    moment = length * breadth * void * (0.25 * breadth - 0.645 * math.sqrt(void * breadth))
    return np.maximum(0.30, moment / (stowage_factor * displacement * 0.0875))
