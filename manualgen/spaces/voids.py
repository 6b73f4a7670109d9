"""The voids in a filled hold, part by part, before and after the grain shifts."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.outline import Outline
from manualgen.rules import grain_shift
from manualgen.rules.void_transfer import Bays, Void
from manualgen.ship.condition import Ends
from manualgen.ship.hold import Hatch, Hold

_TAPERED_STRIP, _UNTRIMMED_STRIP = 3.0, 0.5


@dataclass(frozen=True, eq=False)
class Part:
    """A length of the hold: "hatch", "abaft" or "before" a hatch, or "between" two."""

    kind: str
    aft: float
    fore: float
    hatch: Hatch
    # From the hatch end to the boundary.
    distance: float = 0.0


@dataclass(frozen=True)
class Zone:
    """Where one void depth applies: "hatchway", "abreast", "end" or "corner". Between two half-breadths."""

    kind: str
    inner: float
    outer: float
    depth: float
    distance: float = math.nan
    girder_depth: float = math.nan


@dataclass(frozen=True, eq=False)
class Strip:
    """A length that one transverse section stands for, and the grain's surface in it before the shift."""

    part: Part
    aft: float
    fore: float
    zones: tuple[Zone, ...]
    # With the centreline division, if there is one here; then without it.
    arrangements: tuple[Bays, ...]
    division_bottom: float
    surface: Callable[[Array], Array] | None = None

    @property
    def length(self) -> float:
        return self.fore - self.aft

    @property
    def outline(self) -> Outline:
        return self.arrangements[0].outline


@dataclass(frozen=True, eq=False)
class ShiftedVoids:
    strip: Strip
    bays: Bays
    area: float
    z_moment: float
    voids: list[Void]

    @property
    def moment(self) -> float:
        return self.strip.length * sum(void.moment for void in self.voids)


def parts(hold: Hold) -> list[Part]:
    aft, fore = float(hold.shape.x[0]), float(hold.shape.x[-1])
    first, last = hold.hatches[0], hold.hatches[-1]
    found = [
        Part("abaft", aft, first.aft, first, first.aft - aft),
        Part("before", last.fore, fore, last, fore - last.fore),
    ]
    found += [Part("hatch", hatch.aft, hatch.fore, hatch) for hatch in hold.hatches]
    for a, b in pairwise(hold.hatches):
        middle, distance = (
            (a.fore + b.aft) / 2,
            max(b.aft - a.fore, (b.aft - a.fore) / 2, key=grain_shift.standard_void_depth),
        )
        found += [Part("between", a.fore, middle, a, distance), Part("between", middle, b.aft, b, distance)]
    return sorted((part for part in found if part.fore - part.aft > 1e-6), key=lambda part: part.aft)


def is_specially_suitable(hold: Hold) -> bool:
    """Topside tanks at 30 degrees or more roof at least half the way from hatch to side, all along (A 2.7)."""
    roofed = []
    for part in parts(hold):
        for x in hold.stations(part.aft, part.fore):
            outline = hold.outline_at(x)
            sloped = outline.overhead(grain_shift.SELF_TRIMMING, 90).run
            if not grain_shift.sloped_boundaries_suffice(
                sloped, 2 * outline.half_breadth, part.hatch.breadth
            ):
                return False
            roofed.append(sloped > 0 or hold.specially_suitable)
    return any(roofed) and hold.specially_suitable is not False


def _lengths(hold: Hold, part: Part, untrimmed: bool) -> Iterator[tuple[float, float]]:
    division = hold.division
    breaks = (
        [*hold.shape.x, *(x for x in (division.aft, division.fore) if x is not None)]
        if division
        else hold.shape.x
    )
    for aft, fore in pairwise(
        sorted({part.aft, part.fore, *(x for x in breaks if part.aft < x < part.fore)})
    ):
        prismatic = np.allclose(
            hold.shape.outline_at(aft + 1e-7), hold.shape.outline_at(fore - 1e-7), atol=1e-4
        )
        longest = _UNTRIMMED_STRIP if untrimmed else math.inf if prismatic else _TAPERED_STRIP
        yield from pairwise(
            np.linspace(aft, fore, max(1, math.ceil((fore - aft) / longest - 1e-9)) + 1).tolist()
        )


def _zones(part: Part, deck: Outline) -> tuple[Zone, ...]:
    hatch, side = part.hatch, deck.half_breadth
    edge = min(hatch.breadth / 2, side)
    middle, at_edge = deck.top([0, edge])
    beam, girder = max(middle - hatch.end_beam_bottom, 0), max(at_edge - hatch.side_girder_bottom, 0)
    flat = deck.split([edge, side]).overhead(0, grain_shift.SELF_TRIMMING)
    across = max(side - edge, flat.half_breadth - edge, key=grain_shift.standard_void_depth)
    if part.kind == "hatch":
        inboard = Zone("hatchway", 0, edge, grain_shift.hatchway_void_depth(hatch.cover_void))
        outboard = Zone("abreast", edge, side, grain_shift.void_depth(across, girder), across, girder)
    else:
        inboard = Zone("end", 0, edge, grain_shift.void_depth(part.distance, beam), part.distance, beam)
        distance, depth = grain_shift.corner_void_basis(part.distance, side - edge, beam, girder)
        outboard = Zone("corner", edge, side, grain_shift.void_depth(distance, depth), distance, depth)
    return (inboard, outboard) if flat.run > 1e-6 else (inboard,)


def strips(hold: Hold, part: Part, *, untrimmed: bool = False, slack: bool = False) -> list[Strip]:
    """An end, trimmed or untrimmed; or the length of a hatch, filled or slack."""
    hatch, in_hatch = part.hatch, part.kind == "hatch"
    hatchway = (
        hold.hatchway(hatch, hatch.coaming_top + (0 if slack else hatch.cover_void)) if in_hatch else None
    )
    angle = grain_shift.SLACK_ANGLE if untrimmed or slack else grain_shift.FILLED_ANGLE
    found = []
    for aft, fore in _lengths(hold, part, untrimmed):
        x = (aft + fore) / 2
        deck = hold.outline_at(x)
        outline = deck + Outline.through(hatchway.outline_at(x)) if hatchway else deck
        girders = {g.y: g.bottom for g in hold.girders if not in_hatch or g.y > hatch.breadth / 2}
        if in_hatch:
            girders[hatch.breadth / 2] = hatch.side_girder_bottom
        girders = {
            sign * y + 0.0: z for y, z in girders.items() for sign in (-1, 1) if y < deck.half_breadth - 1e-6
        }
        choices, bottom = (
            [girders],
            _division_bottom(hold, x, hatch.coaming_top if in_hatch else deck.top(0)[0]),
        )
        # A slack surface in the hatchway is too near the top for a division to reach far enough above it.
        if not (math.isnan(bottom) or slack):
            choices.insert(0, girders | {0.0: bottom})
        surface = None
        if untrimmed:
            surface = _Slope(max(hatch.aft - x, x - hatch.fore), hatch)
        arrangements = tuple(Bays(outline, sorted(choice.items()), angle) for choice in choices)
        found.append(Strip(part, aft, fore, _zones(part, deck), arrangements, bottom, surface))
    return found


@dataclass(frozen=True)
class _Slope:
    from_hatch: float
    hatch: Hatch

    def __call__(self, y: Array) -> Array:
        return grain_shift.untrimmed_surface(
            y, self.from_hatch, self.hatch.breadth, self.hatch.end_beam_bottom
        )


def _division_bottom(hold: Hold, x: float, top: float) -> float:
    """NaN where there is no division, or where the voids can pass over it."""
    division = hold.division
    if not division or division.top < top - 1e-3:
        return math.nan
    aft, fore = (
        (-math.inf if division.aft is None else division.aft),
        (math.inf if division.fore is None else division.fore),
    )
    return division.bottom if aft < x < fore else math.nan


def void_roof(strip: Strip, zone: Zone, low: float, high: float) -> Outline:
    """The boundaries sloped under 30 degrees within a zone, between two transverse positions."""
    roof = strip.outline.overhead(0, grain_shift.SELF_TRIMMING)
    if zone.kind == "hatchway":
        top = float(strip.outline.z.max())
        roof = Outline(np.array([[zone.outer], [-zone.outer]]), np.full((2, 1), top))
    port, starboard = (
        roof.split(np.clip(ends, low, high))
        for ends in ([-zone.outer, -zone.inner], [zone.inner, zone.outer])
    )
    return port + starboard


@dataclass(frozen=True, eq=False)
class _Bay:
    strip: Strip
    low: float
    high: float

    @cached_property
    def outline(self) -> Outline:
        if self.strip.surface is None:
            return self.strip.outline.split([self.low, self.high])
        wing = np.linspace(self.strip.part.hatch.breadth / 2, self.strip.outline.half_breadth, 13)
        return self.strip.outline.split(
            np.unique(np.clip([self.low, *-wing, *wing, self.high], self.low, self.high))
        )

    def under_deck(self, kinds: tuple[str, ...]) -> Array:
        total = np.zeros(2)
        for zone in (zone for zone in self.strip.zones if zone.kind in kinds):
            roof = void_roof(self.strip, zone, self.low, self.high)
            total += roof.above(roof.z - zone.depth)[[0, 2]]
        return total

    def voids(self, levels: Array | None) -> Array:
        """Area and vertical moment before the shift: one row, or one for each level of a slack hatchway."""
        if levels is not None:
            slack, trimmed = (
                self.outline.above(levels[:, None, None])[[0, 2]].T,
                self.under_deck(("abreast",)),
            )
            return np.where(slack[:, :1] >= trimmed[0], slack, trimmed)
        if self.strip.surface:
            return self.outline.above(self.strip.surface(self.outline.y))[None, [0, 2]]
        return self.under_deck(("hatchway", "abreast", "end", "corner"))[None]


def shifted(strip: Strip, levels: Array | None = None) -> list[ShiftedVoids]:
    """One result, or one for each level. A division counts if it reaches 0.6 m below the shifted surface."""
    before = [
        np.stack([_Bay(strip, low, high).voids(levels) for low, high in pairwise(bays.limits)], axis=1)
        for bays in strip.arrangements
    ]
    results = []
    for row in range(len(before[0])):
        for bays, voids in zip(strip.arrangements, before):
            after = bays.shifted(voids[row, :, 0].tolist())
            lowest = min((void.level for void in after if void.low <= 0 <= void.high), default=math.inf)
            if grain_shift.filled_division_counts(strip.division_bottom, lowest):
                break
        area, z_moment = voids[row].sum(axis=0)
        results.append(ShiftedVoids(strip, bays, area, z_moment, after))
    return results


def filled_hold(hold: Hold, ends: Ends) -> list[ShiftedVoids]:
    return [
        shifted(strip)[0]
        for part in parts(hold)
        for strip in strips(hold, part, untrimmed=ends == Ends.UNTRIMMED and part.kind != "hatch")
    ]
