"""Cargo on the deck and on the hatch covers: what it stands on, and the side area that it shows to the wind."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from manualgen.content.text import Text
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.loading.weight_kinds import SUNDRIES_SHARE, cargo_among, exceed, is_stores, named_as_cargo
from manualgen.rules.criterion import Subject
from manualgen.rules.weather import Windage
from manualgen.ship.condition import STORES_SHARE, Condition, Weight
from manualgen.ship.hold import Hatch
from manualgen.ship.ship import Ship

# Covers overhang their coamings a little, so cargo may stand on this many times the area of the openings.
WITH_OVERHANG = 1.1


def deck_cargo(ship: Ship, condition: Condition) -> list[Weight]:
    """The weights that say that they stand on deck or on a hatch, or whose top is above the deck in no hold."""
    depth = ship.particulars.depth
    return [
        weight
        for weight in condition.weights
        if weight.mass and (weight.on or (not weight.hold and (weight.top or 0) > depth))
    ]


def hatches_along(ship: Ship, aft: float, fore: float) -> list[Hatch]:
    """The hatches that lie, if only in part, between two positions in m."""
    return [hatch for hold in ship.holds for hatch in hold.hatch if hatch.aft <= fore and aft <= hatch.fore]


def _top_of_bare_ship(ship: Ship, x: float) -> float:
    """The height in m of her deck, or of the coaming that stands on it there."""
    return max([ship.particulars.depth, *(hatch.coaming_top for hatch in hatches_along(ship, x, x))])


def side_area(ship: Ship, cargo: list[Weight]) -> tuple[float, float]:
    """The side area in m2 that deck cargo adds, and that area's moment about the baseline in m3.

    Each weight shows a rectangle over its extent, from the deck or the coaming up to its top. Stacks that stand
    abreast or on each other are counted once. A weight without its extent and top adds nothing here.
    """
    stacks = np.array([(*weight.extent, weight.top) for weight in cargo if weight.extent and weight.top])
    if not len(stacks):
        return 0.0, 0.0
    afts, fores, tops = stacks.T
    hatch_ends = [
        end for hatch in hatches_along(ship, afts.min(), fores.max()) for end in (hatch.aft, hatch.fore)
    ]
    area = moment = 0.0
    for aft, fore in pairwise(np.unique([*afts, *fores, *hatch_ends]).tolist()):
        middle = (aft + fore) / 2
        bottom = _top_of_bare_ship(ship, middle)
        top = float(tops[(afts < middle) & (middle < fores)].max(initial=bottom))
        strip = (fore - aft) * (top - bottom)
        area += strip
        moment += strip * (top + bottom) / 2
    return area, moment


def with_deck_cargo(ship: Ship, bare: Windage, cargo: list[Weight]) -> Windage:
    """The ship's windage with the side area of the deck cargo added (IS Code A 2.3.2).

        A = A0 + a,    Z = (A0 Z0 + a (z - z_u)) / A

    A0 and Z0 are the area in m2 and the lever in m of the bare ship, and a is the cargo's `side_area`. z is the
    centre of a, and z_u that of the underwater side area, both in m above the baseline.
    """
    area, moment = side_area(ship, cargo)
    if not area:
        return bare
    total_area = bare.area + area
    lever = (bare.area * bare.lever + moment - area * bare.underwater_centre) / total_area
    return replace(bare, area=total_area, lever=lever)


def unmarked_above_deck(ship: Ship, condition: Condition) -> list[Weight]:
    """The weights that lie above the deck, are not stores, and do not say that they are deck cargo.

    One that names a hold may lie in its hatchway, unless it is heavy.
    """
    marked = set(deck_cargo(ship, condition))
    return [
        weight
        for weight in condition.weights
        if weight.mass
        and weight.vcg > ship.particulars.depth
        and (not weight.hold or exceed(ship, [weight], STORES_SHARE))
        and weight not in marked
        and not is_stores(ship, weight)
    ]


def has_deck_limit(ship: Ship) -> bool:
    """Whether her files limit the load on the deck, or on the hatch covers."""
    operation = ship.description.operation
    return operation.deck_load is not None or operation.hatch_load is not None


def has_open_deck(ship: Ship) -> bool:
    """Whether what lies above the depth stands in the open. A livestock or vehicle carrier has closed decks there."""
    return bool(ship.holds) or has_deck_limit(ship)


def loaded_deck(ship: Ship) -> tuple[float, float] | None:
    """From where to where, in m, a load on deck has a limit: along her holds. None if her files give no such limit."""
    ends = [end for hold in ship.holds for end in hold.extent or ()]
    return (min(ends), max(ends)) if ends and has_deck_limit(ship) else None


def unmarked_deck_cargo(ship: Ship, condition: Condition) -> list[Weight]:
    """Those of `unmarked_above_deck` that are taken as deck cargo, by their mass, names or place."""
    weights = unmarked_above_deck(ship, condition)
    found = cargo_among(ship, weights) if has_open_deck(ship) else named_as_cargo(ship, weights)
    if extent := loaded_deck(ship):
        over_holds = [weight for weight in weights if extent[0] <= weight.lcg <= extent[1]]
        if exceed(ship, over_holds, SUNDRIES_SHARE):
            return list(dict.fromkeys(found + over_holds))
    return found


def _room(ship: Ship, place: str | None, aft: float, fore: float) -> float:
    """The area in m2 of the deck, or of the hatches, between two positions."""
    if place == "hatch" and any(hold.hatch for hold in ship.holds):
        parts = (hatch.between(aft, fore) for hatch in hatches_along(ship, aft, fore))
        return sum(part.area for part in parts if part)
    return (fore - aft) * ship.particulars.breadth


def too_little_room(ship: Ship, weight: Weight) -> Text | None:
    """A warning if a deck cargo claims a greater `area` than its extent has; otherwise None."""
    if not (weight.extent and weight.area):
        return None
    room = _room(ship, weight.on, *weight.extent)
    if weight.area <= WITH_OVERHANG * room:
        return None
    return Text("unlikely.area", name=weight.name, area=weight.area, room=room)


def masses_on_areas(ship: Ship, condition: Condition, place: str) -> list[tuple[float, float]]:
    """Each mass in t that stands on the "deck" or on a "hatch", with its area in m2.

    Tiers that are entered apart still load one deck. So all that stands along each weight's extent is also taken
    together, on the whole area that there is.
    """
    weights = [weight for weight in condition.weights if weight.on == place]
    found = [(weight.mass, weight.area) for weight in weights if weight.area]
    stacks = [
        (*each.extent, each.mass, each.area) for each in weights if each.extent and each.aft != each.fore
    ]
    afts, fores, masses, _ = np.array(stacks, dtype=float).reshape(-1, 4).T
    for aft, fore, area in {(aft, fore, area or 0.0) for aft, fore, _, area in stacks}:
        overlaps = np.maximum(np.minimum(fores, fore) - np.maximum(afts, aft), 0)
        together = float(masses @ (overlaps / (fores - afts)))
        found.append((together, max(area, WITH_OVERHANG * _room(ship, place, aft, fore))))
    return found


def outline_gaps(ship: Ship, condition: Condition, subject: Subject) -> Findings:
    """Leaves a subject unchecked if a deck cargo's side view is not known, for want of its extent or its top."""
    names = tuple(
        weight.name
        for weight in deck_cargo(ship, condition) + unmarked_deck_cargo(ship, condition)
        if not (weight.top and weight.extent and weight.extent[0] < weight.extent[1])
    )
    if not names:
        return Findings()
    return could_not_check(Text("unchecked.deck_cargo", names=names), subject)
