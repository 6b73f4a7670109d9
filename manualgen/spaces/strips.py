"""Divides a hold up for working its grain voids (Grain Code, Part B).

Along the ship, a hold is divided into parts at the ends of its hatches, and each part into strips that are worked
as one transverse section. Across the ship, a strip has zones, each with its own void depth, and bays between its
girders. Lengths are in m, and heights above the baseline.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.outline import Outline
from manualgen.rules import grain_shift
from manualgen.rules.void_transfer import Bays
from manualgen.ship.feeding_holes import FeedingHoles
from manualgen.ship.hatch import Hatch, hatch_side
from manualgen.ship.hold import Hold

# The longest strip, in m, where the hold's section changes along it, and in an untrimmed end.
_TAPERED_STRIP = 3.0
_UNTRIMMED_STRIP = 0.5
# In m. A shorter length is only the noise of the arithmetic.
_NEGLIGIBLE = 1e-6
# In m. A narrower piece of a section is only the noise of a mesh.
_SLIVER = 1e-3
# In m. A roof that falls by more than the second, within the first outboard of the hatch side, has a coaming there.
_BESIDE = 0.002
_LEAST_COAMING = 0.1


@dataclass(frozen=True, eq=False)
class Part:
    """A length of the hold. Its kind is "hatch", "abaft" or "before" a hatch, or "between" two."""

    kind: str
    aft: float
    fore: float
    # The hatch that it lies in, or next to.
    hatch: Hatch
    # From the hatch end to the hold's boundary, as the table of standard void depths is entered with it.
    distance: float = 0.0


@dataclass(frozen=True)
class Zone:
    """Where one void depth applies. Its kind is "hatchway", "abreast" of it, "end" or "corner"."""

    kind: str
    # It lies between these distances from the centreline, on both sides.
    inner: float
    outer: float
    # Of the void.
    depth: float
    # What that depth was found from: the distance to the hold's boundary, and the depth of the girder or end beam.
    # A hatchway needs neither.
    distance: float = math.nan
    girder_depth: float = math.nan


@dataclass(frozen=True, eq=False)
class Strip:
    """A length of the hold that is worked as the one transverse section at its middle."""

    part: Part
    aft: float
    fore: float
    zones: tuple[Zone, ...]
    # The section as its girders divide it.
    bays: Bays
    # The divisions that no void can pass over, from the low side to the high: y, and the height of the lower edge.
    divisions: tuple[tuple[float, float], ...] = ()
    # In an untrimmed end, the height of the grain at each y before the shift.
    surface: Callable[[Array], Array] | None = None

    @property
    def length(self) -> float:
        """Along the ship, in m."""
        return self.fore - self.aft

    @property
    def outline(self) -> Outline:
        """The section, with the hatchway if the strip is in one."""
        return self.bays.outline


def parts(hold: Hold) -> list[Part]:
    """The parts of a hold that has a hatch, from aft to fore. The deck between two hatches makes two, one for each."""
    aft, fore = float(hold.shape.x[0]), float(hold.shape.x[-1])
    first, last = hold.hatches[0], hold.hatches[-1]
    found = [
        Part("abaft", aft, first.aft, first, distance=first.aft - aft),
        Part("before", last.fore, fore, last, distance=fore - last.fore),
    ]
    found += [Part("hatch", hatch.aft, hatch.fore, hatch) for hatch in hold.hatches]
    for aft_hatch, fore_hatch in pairwise(hold.hatches):
        middle = (aft_hatch.fore + fore_hatch.aft) / 2
        # The boundary is halfway to the other hatch (Grain Code B 2.8.1).
        distance = middle - aft_hatch.fore
        found.append(Part("between", aft_hatch.fore, middle, aft_hatch, distance))
        found.append(Part("between", middle, fore_hatch.aft, fore_hatch, distance))
    return sorted((part for part in found if part.fore - part.aft > _NEGLIGIBLE), key=lambda part: part.aft)


def _with_deeper_void(distance: float, other_distance: float) -> float:
    """Of two readings of the distance to the boundary, the one with the greater standard void depth."""
    return max(distance, other_distance, key=grain_shift.standard_void_depth)


def is_specially_suitable(hold: Hold) -> bool:
    """Whether a hold that has a hatch is specially suitable (Grain Code A 2.7).

    All along it, boundaries sloped at 30 degrees or more must roof at least half the way from the hatch to the side.
    Upright sides close to the hatch sides serve as well, but only if the ship's file says so.
    The file may also deny it of any hold.
    """
    has_sloped_roof = False
    for part in parts(hold):
        for x in hold.stations(part.aft, part.fore):
            outline = hold.outline_at(x)
            sloped_breadth = outline.overhead(grain_shift.SELF_TRIMMING, 90).run
            hold_breadth = 2 * outline.half_breadth
            hatch_breadth = part.hatch.breadth_at(x)
            is_sloped = grain_shift.sloped_boundaries_suffice(sloped_breadth, hold_breadth, hatch_breadth)
            is_upright = grain_shift.upright_sides_suffice(hold_breadth, hatch_breadth)
            if not (is_sloped or (is_upright and hold.specially_suitable)):
                return False
            if sloped_breadth > _SLIVER:
                has_sloped_roof = True
    if hold.specially_suitable is None:
        return has_sloped_roof
    return hold.specially_suitable


def strips(hold: Hold, part: Part, *, untrimmed: bool = False, slack: bool = False) -> list[Strip]:
    """The strips of a part, from aft to fore.

    An end may be `untrimmed`. The length of a hatch may be `slack`, which is partly filled.
    """
    hatch = part.hatch
    hatchway = None
    if part.kind == "hatch":
        # Only in a filled hatchway does the void inside the cover take part in the shift.
        hatchway = hold.hatchway(hatch, hatch.coaming_top if slack else hatch.coaming_top + hatch.cover_void)
    angle = grain_shift.SLACK_ANGLE if untrimmed or slack else grain_shift.FILLED_ANGLE
    found = []
    for aft, fore in _strip_ends(hold, part, untrimmed):
        x = (aft + fore) / 2
        under_deck = hold.outline_at(x)
        outline = under_deck
        if hatchway:
            outline = under_deck + Outline.through(hatchway.outline_at(x))
        side = hatch_side(hatch, x, under_deck)
        girders = _girders(hold, part, side, under_deck.half_breadth)
        strip = Strip(
            part=part,
            aft=aft,
            fore=fore,
            zones=_zones(part, side, under_deck),
            bays=Bays(outline, sorted(girders.items()), angle),
            # A slack surface in the hatchway is too near the top for a division to reach far enough above it.
            divisions=() if slack else _divisions(hold, part, (aft, fore), under_deck),
            surface=_UntrimmedSurface(hatch, x) if untrimmed else None,
        )
        found.append(strip)
    return found


def _strip_ends(hold: Hold, part: Part, untrimmed: bool) -> Iterator[tuple[float, float]]:
    """The aft and the fore end of each strip. None runs past a given section, or past an end of a division."""
    breaks = list(hold.shape.x)
    breaks += [x for each in hold.all_divisions for x in (each.aft, each.fore) if x is not None]
    inside = {x for x in breaks if part.aft < x < part.fore}
    for aft, fore in pairwise([part.aft, *sorted(inside), part.fore]):
        if untrimmed:
            count = _strip_count(fore - aft, _UNTRIMMED_STRIP)
        elif (part.kind == "hatch" and part.hatch.taper) or _is_tapered(hold, aft, fore):
            count = _strip_count(fore - aft, _TAPERED_STRIP)
        else:
            count = 1
        yield from pairwise(np.linspace(aft, fore, count + 1).tolist())


def _strip_count(length: float, longest: float) -> int:
    # Noise in a length that divides exactly must not add a strip.
    return max(1, math.ceil(length / longest - 1e-9))


def _is_tapered(hold: Hold, aft: float, fore: float) -> bool:
    if hold.mesh:
        # A mesh may curve between two sections that are alike.
        return True
    # The sections are taken just inside, as the shape may step at either end.
    return not np.allclose(hold.shape.outline_at(aft + 1e-7), hold.shape.outline_at(fore - 1e-7), atol=1e-4)


def _girders(hold: Hold, part: Part, side: float, half_breadth: float) -> dict[float, float]:
    """The height of each girder's lower edge by its y, on both sides. `side` is that of the hatch."""
    starboard = {girder.y: girder.bottom for girder in hold.girders}
    if part.kind == "hatch":
        # Deck girders stop at the hatchway, and the hatch side girders act abreast of it only.
        starboard = {y: bottom for y, bottom in starboard.items() if y > side}
        starboard[side] = part.hatch.side_girder_bottom
    # One that lies in the hold's side, or outside it, divides nothing.
    starboard = {y: bottom for y, bottom in starboard.items() if y < half_breadth - _SLIVER}
    port = {-y: bottom for y, bottom in starboard.items()}
    return starboard | port


def _divisions(
    hold: Hold, part: Part, ends: tuple[float, float], under_deck: Outline
) -> tuple[tuple[float, float], ...]:
    """The y and the lower edge of each division in a strip that reaches the deck, or in a hatchway the cover."""
    widest_hatch_side = max(part.hatch.breadth_at(x) for x in ends) / 2
    bottoms: dict[float, float] = {}
    for division in hold.all_divisions:
        aft, fore = division.ends(-math.inf, math.inf)
        y = division.y
        if not aft < sum(ends) / 2 < fore or abs(y) >= under_deck.half_breadth - _NEGLIGIBLE:
            continue
        # In line with the hatch side, the coaming carries a division on up to the cover.
        is_in_hatchway = part.kind == "hatch" and abs(y) < widest_hatch_side - _NEGLIGIBLE
        roof = part.hatch.coaming_top if is_in_hatchway else under_deck.top(y)[0]
        # Heights are given to the millimetre, so a gap of no more than that is none.
        if division.top >= roof - 1e-3:
            bottoms[y] = min(division.bottom, bottoms.get(y, math.inf))
    return tuple(sorted(bottoms.items()))


def _zones(part: Part, side: float, under_deck: Outline) -> tuple[Zone, ...]:
    """The zone in line with the hatch, and the one outboard of it (Grain Code B 1.1).

    Each has a void depth of its own, from a distance to the hold's boundary and the depth of a beam or girder:

        zone        distance                   depth
        hatchway    none: the void is 0.15 m, plus that in the cover
        abreast     from the hatch side        of the side girder
        end         from the hatch end         of the end beam
        corner      the greater of the two     the lesser of the two

    The outboard zone is left out where its whole roof slopes at 30 degrees or more, as no void forms there.
    """
    hatch = part.hatch
    hold_side = under_deck.half_breadth
    deck_at_centreline, deck_at_hatch_side, deck_outboard = under_deck.top([0, side, side + _BESIDE])
    if side + _BESIDE < hold_side and deck_at_hatch_side - deck_outboard > _LEAST_COAMING:
        # The shape includes the coaming, which is no part of the girder's depth.
        deck_at_hatch_side = deck_outboard
    beam_depth = max(deck_at_centreline - hatch.end_beam_bottom, 0)
    girder_depth = max(deck_at_hatch_side - hatch.side_girder_bottom, 0)
    flat_roof = under_deck.split([side, hold_side]).overhead(0, grain_shift.SELF_TRIMMING)
    if part.kind == "hatch":
        inboard = Zone("hatchway", 0, side, grain_shift.hatchway_void_depth(hatch.cover_void))
        # Beside a topside tank, the boundary may be read as the hold's side or as the edge of the tank.
        distance = _with_deeper_void(hold_side - side, flat_roof.half_breadth - side)
        outboard = _deck_zone("abreast", (side, hold_side), distance, girder_depth)
    else:
        inboard = _deck_zone("end", (0, side), part.distance, beam_depth)
        distance, depth = grain_shift.corner_void_basis(
            part.distance, hold_side - side, beam_depth, girder_depth
        )
        outboard = _deck_zone("corner", (side, hold_side), distance, depth)
    if flat_roof.run > _SLIVER:
        return inboard, outboard
    return (inboard,)


def _deck_zone(kind: str, between: tuple[float, float], distance: float, girder_depth: float) -> Zone:
    inner, outer = between
    depth = grain_shift.void_depth(distance, girder_depth)
    return Zone(kind, inner, outer, depth=depth, distance=distance, girder_depth=girder_depth)


def counted_holes(hatch: Hatch) -> FeedingHoles | None:
    """A hatch's feeding holes, if it has any that meet the Code's table."""
    holes = hatch.feeding_holes
    return holes if holes and holes.suffice else None


def slope_start(hatch: Hatch) -> float:
    """The height in m on a hatch's end beams from which untrimmed grain slopes away (Grain Code B 1.1.4)."""
    if holes := counted_holes(hatch):
        return max(hatch.end_beam_bottom, grain_shift.fed_height(holes.bottom, holes.spacing))
    return hatch.end_beam_bottom


@dataclass(frozen=True)
class _UntrimmedSurface:
    """The grain's surface in the section at x of an untrimmed end. It is called with y, and gives the height."""

    hatch: Hatch
    x: float

    def __call__(self, y: Array) -> Array:
        from_hatch = max(self.hatch.aft - self.x, self.x - self.hatch.fore)
        breadth = self.hatch.breadth_at(self.x)
        return grain_shift.untrimmed_surface(y, from_hatch, breadth, slope_start(self.hatch))
