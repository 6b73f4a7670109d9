"""The voids under each deck of a hold that is loaded in combination (Grain Code B 2.10 and B 4).

Spaces are listed from the top down, and the high side is y > 0. The hold is worked in lengths over which no space
changes its strip.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, takewhile

from manualgen.rules import combination, grain_shift
from manualgen.rules.void_transfer import Bays, Void
from manualgen.ship.hold import Hold
from manualgen.spaces import voids
from manualgen.spaces.strips import Strip, parts, strips
from manualgen.spaces.voids import ShiftedVoids

# In m. A shorter length is only the noise of the arithmetic.
_NEGLIGIBLE = 1e-6


@dataclass(frozen=True, eq=False)
class _InHatch:
    """A strip in the length of a hatch. A hatch that is `is_open` to the space above has no void of its own."""

    strip: Strip
    bays: Bays
    is_open: bool

    @cached_property
    def _side(self) -> float:
        return next(zone.outer for zone in self.strip.zones if zone.kind == "hatchway")

    @cached_property
    def _hatchway(self) -> list[int]:
        """The bays between the hatch side girders: one, or two with a division."""
        spans = enumerate(pairwise(self.bays.limits))
        return [bay for bay, (low, high) in spans if abs(low + high) / 2 < self._side]

    @cached_property
    def _before(self) -> list[tuple[float, float]]:
        """Each bay's void before the shift: its area in m2, and that area's moment about the baseline in m3."""
        zones = [zone for zone in self.strip.zones if not (self.is_open and zone.kind == "hatchway")]
        found = []
        for low, high in pairwise(self.bays.limits):
            roofs = [(voids.void_roof(self.strip, zone, low, high), zone.depth) for zone in zones]
            layers = [roof.above(roof.z - depth) for roof, depth in roofs]
            found.append((float(sum(each[0] for each in layers)), float(sum(each[2] for each in layers))))
        return found

    @cached_property
    def _areas(self) -> list[float]:
        return [area for area, _ in self._before]

    def _draining(self, areas: Sequence[float]) -> list[Void]:
        """The voids after the shift, where all that passes the low girder rises through the hatch."""
        first, last = self._hatchway[0], self._hatchway[-1]
        none = [0.0] * len(areas)
        low_side = self.bays.shifted([*areas[:first], *none[first:]])
        high_side = self.bays.shifted([*none[: last + 1], *areas[last + 1 :]])
        return [void for void in low_side if void.high < 0] + high_side

    @property
    def excess(self) -> float:
        """The void on the low side, less what the girders there hold back, in m2."""
        held = sum(void.area for void in self._draining(self._areas) if void.high < 0)
        return max(sum(self._areas[: self._hatchway[0]]) - held, 0.0)

    def shifted(self, high_side: float = 0.0, low_half: float = 0.0, high_half: float = 0.0) -> ShiftedVoids:
        """Its voids after the shift, with these areas in m2 added to the high side and to the hatchway's halves."""
        areas = list(self._areas)
        areas[self._hatchway[0]] += low_half
        areas[self._hatchway[-1]] += high_half
        areas[min(self._hatchway[-1] + 1, len(areas) - 1)] += high_side
        after = self._draining(areas) if self.is_open else self.bays.shifted(areas)
        z_moment, excess = sum(z for _, z in self._before), self.excess if self.is_open else None
        return ShiftedVoids(self.strip, self.bays, sum(self._areas), z_moment, after, excess=excess)

    @property
    def has_high_side(self) -> bool:
        """Whether there is deck between the hatch and the side, under which a void can stay."""
        return self._hatchway[-1] + 1 < len(self._areas)

    def beside_trunk(self) -> ShiftedVoids:
        """The wings, each with its own void, and the surface in the trunk with its factor 1.12 (Grain Code B 4)."""
        floor = float(self.strip.outline.z.min())
        walls = [(y, floor if abs(y) <= self._side + _NEGLIGIBLE else z) for y, z in self.bays.girders]
        areas = [0.0 if bay in self._hatchway else area for bay, area in enumerate(self._areas)]
        wings = Bays(self.strip.outline, walls, self.bays.angle).shifted(areas)
        moment = grain_shift.FACTOR_PARTLY_FILLED * combination.trunk_moment(2 * self._side)
        # The wedge that spans the trunk has its centre a third of the way from the centreline to the side.
        in_trunk = Void(-self._side, self._side, floor, moment / (self._side / 3), moment)
        return replace(self.shifted(), voids=[*wings, in_trunk])


def _alone(strip: Strip) -> ShiftedVoids:
    """A strip that passes no void to another deck."""
    return voids.shifted(strip)[0]


def _shut_in(strip: Strip) -> ShiftedVoids:
    """A lower strip with no hatch open above it. The Code is silent, so all its excess stays, on the high side."""
    if strip.part.kind != "hatch":
        return _alone(strip)
    opening = _InHatch(strip, strip.bays, is_open=True)
    return opening.shifted(high_side=opening.excess)


def _beside_division(column: Sequence[Strip]) -> int:
    """How many decks, from the top, have a centreline division that counts in the space below them."""
    return len(list(takewhile(lambda strip: 0 in _alone(strip).bays.limits, column)))


def _in_combination(column: Sequence[Strip], *, has_trunk: bool, divided: bool) -> list[ShiftedVoids]:
    """The voids under each deck, in one length of the hold."""
    joined = list(takewhile(lambda strip: strip.part.kind == "hatch", column))
    if len(joined) < 2:
        return [_alone(column[0]), *map(_shut_in, column[1:])]
    below = [_InHatch(strip, strip.bays, is_open=True) for strip in joined[1:]]
    beside = _beside_division(joined) if divided and not has_trunk else 0
    top = _InHatch(joined[0], _alone(joined[0]).bays if beside else joined[0].bays, is_open=False)
    if has_trunk:
        (lower,) = below
        found = [top.beside_trunk(), lower.shifted(combination.excess_kept_under_trunk(lower.excess))]
    else:
        transfer = combination.shared_excess([each.excess for each in below], beside)
        shares = list(zip(below, transfer.high_sides[1:]))
        # A deck that is open from side to side holds no void, so its share rises.
        rising = transfer.high_sides[0] + sum(share for each, share in shares if not each.has_high_side)
        found = [top.shifted(rising, transfer.low_half, transfer.high_half)]
        found += [each.shifted(share) for each, share in shares]
    return [*found, *map(_shut_in, column[len(joined) :])]


def shifted_under_decks(
    spaces: Sequence[Hold], *, has_trunk: bool = False, divided: bool = True
) -> list[list[ShiftedVoids]]:
    """For each space from the top down, its voids from aft to fore. Every space must have a hatch.

    Before and abaft the hatches each deck is worked alone, which is our choice. Without `divided`, a centreline
    division draws no excess to the uppermost hatchway.
    """
    by_space = [[strip for part in parts(space) for strip in strips(space, part)] for space in spaces]
    ends = sorted({x for each in by_space for strip in each for x in (strip.aft, strip.fore)})
    columns = []
    for aft, fore in pairwise(ends):
        if fore - aft > 2 * _NEGLIGIBLE:
            middle = (aft + fore) / 2
            column = [
                replace(next(strip for strip in each if strip.fore > middle), aft=aft, fore=fore)
                for each in by_space
            ]
            columns.append(_in_combination(column, has_trunk=has_trunk, divided=divided))
    return [list(of_space) for of_space in zip(*columns)]
