"""Cargo on the deck and on the hatch covers: what it stands on, and the side area that it shows to the wind."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from manualgen.content.text import Text
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.rules.criterion import Subject
from manualgen.rules.weather import Windage
from manualgen.ship.condition import STORES_SHARE, Condition, Weight
from manualgen.ship.hold import Hatch
from manualgen.ship.ship import Ship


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
    """Her windage with the side area of her deck cargo added (IS Code A 2.3.2)."""
    area, moment = side_area(ship, cargo)
    if not area:
        return bare
    total_area = bare.area + area
    lever = (bare.area * bare.lever + moment - area * bare.underwater_centre) / total_area
    return replace(bare, area=total_area, lever=lever)


def unmarked_above_deck(ship: Ship, condition: Condition) -> list[Weight]:
    """The weights that lie above the deck in no hold, and do not say that they are deck cargo."""
    marked = set(deck_cargo(ship, condition))
    return [
        weight
        for weight in condition.weights
        if weight.vcg > ship.particulars.depth and not weight.hold and weight not in marked
    ]


def unmarked_on_hatches(ship: Ship, condition: Condition) -> list[Weight]:
    """Those of them that stand over a hatch, if together they are too heavy to be anything but cargo."""
    weights = [
        weight
        for weight in unmarked_above_deck(ship, condition)
        if any(
            weight.vcg > hatch.coaming_top
            for hatch in hatches_along(ship, *(weight.extent or (weight.lcg, weight.lcg)))
        )
    ]
    return (
        weights
        if sum(weight.mass for weight in weights) > STORES_SHARE * ship.particulars.lightship.mass
        else []
    )


def too_little_room(ship: Ship, weight: Weight) -> Text | None:
    """A warning if a deck cargo claims a greater `area` than its extent has; otherwise None."""
    if not (weight.extent and weight.area):
        return None
    aft, fore = weight.extent
    room = (fore - aft) * ship.particulars.breadth
    if weight.on == "hatch" and any(hold.hatch for hold in ship.holds):
        hatches = hatches_along(ship, aft, fore)
        room = sum((min(fore, each.fore) - max(aft, each.aft)) * each.breadth for each in hatches)
    # Covers overhang their coamings a little.
    return (
        Text("unlikely.area", name=weight.name, area=weight.area, room=room)
        if weight.area > 1.1 * room
        else None
    )


def outline_gaps(ship: Ship, condition: Condition, subject: Subject) -> Findings:
    """Leaves a subject unchecked if a deck cargo's side view is not known, for want of its extent or its top."""
    names = tuple(
        weight.name
        for weight in deck_cargo(ship, condition) + unmarked_on_hatches(ship, condition)
        if not (weight.top and weight.extent and weight.extent[0] < weight.extent[1])
    )
    if not names:
        return Findings()
    return could_not_check(Text("unchecked.deck_cargo", names=names), subject)
