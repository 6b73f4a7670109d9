"""Cargo on the deck and on the hatch covers: what it stands on, and the side area that it shows to the wind."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from math import inf

import numpy as np

from manualgen.content.text import Text
from manualgen.limits.cases import hatches_along, stacks_area
from manualgen.limits.stability import windage_at, with_side_area
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.loading.weight_faults import POSITION_TOLERANCE, floor_under
from manualgen.loading.weight_kinds import SUNDRIES_SHARE, cargo_among, exceed, is_stores, named_as_cargo
from manualgen.loading.weight_names import TIMBER, says
from manualgen.rules.criterion import Subject
from manualgen.rules.hull_girder import STEEL_DENSITY
from manualgen.rules.weather import Windage
from manualgen.ship.case import Stack
from manualgen.ship.condition import STORES_SHARE, Condition, Weight
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines

# Covers overhang their coamings a little, so cargo may stand on this many times the area of the openings.
WITH_OVERHANG = 1.1
# In m2: areas are typed to this.
AREA_ROUNDING = 0.5
# Even a light mast on a heavy base has its centre this share of its height above its foot, or else this many m.
LEAST_RISE_SHARE, LEAST_RISE = 0.1, 0.3
# The same share for timber: in a heap, which would give a third; and in a full stow, with green logs under dry packs.
HEAP_RISE_SHARE, STOW_RISE_SHARE = 0.25, 0.4
# In t/m3: the heaviest green hardwood, with no gaps.
DENSEST_TIMBER = 1.3


def deck_cargo(ship: Ship, condition: Condition) -> list[Weight]:
    """The weights that say that they stand on deck or on a hatch, or whose top is above the deck in no hold."""
    depth = ship.particulars.depth
    return [
        weight
        for weight in condition.weights
        if weight.mass and (weight.on or (not weight.hold and (weight.top or 0) > depth))
    ]


def named_as_timber(ship: Ship, condition: Condition) -> list[Weight]:
    """The cargo above the deck that is called timber or logs, whether or not it says where it stands."""
    marked = set(deck_cargo(ship, condition))
    return [
        weight
        for weight in condition.weights
        if weight in marked or (weight.mass and not weight.hold and weight.vcg > ship.particulars.depth)
        if says(weight.name, TIMBER) and not is_stores(ship, weight)
    ]


def too_low(ship: Ship, weight: Weight, timber_share: float | None) -> Findings:
    """No pass for a deck cargo whose VCG is lower than its height, or its mass on its area, allows.

    `timber_share` is the least height of its centre as a share of its own height, if it is timber.
    """
    floor = floor_under(ship, weight)
    height = max((weight.top or 0) - floor, 0)
    rise = timber_share * height if timber_share else min(LEAST_RISE_SHARE * height, LEAST_RISE)
    if weight.area:
        rise = max(rise, weight.mass / weight.area / (DENSEST_TIMBER if timber_share else STEEL_DENSITY) / 2)
    if not (weight.on or timber_share) or weight.vcg + POSITION_TOLERANCE >= floor + rise:
        return Findings()
    reason = Text("unchecked.deck_cargo_low", name=weight.name, vcg=weight.vcg, floor=floor)
    return could_not_check(reason, Subject.STABILITY)


def stacks_of(cargo: Iterable[Weight]) -> list[Stack]:
    """The side view of each weight that gives its extent and its top."""
    return [
        Stack.model_construct(aft=weight.extent[0], fore=weight.extent[1], top=weight.top)
        for weight in cargo
        if weight.extent and weight.top
    ]


def side_area(ship: Ship, cargo: list[Weight]) -> tuple[float, float]:
    """The side area in m2 that deck cargo adds, and that area's moment about the baseline in m3.

    What lies within the outline of the ship's case is in its windage already, and adds nothing.
    """
    counted = ship.case.outline if ship.case else ()
    area, moment = stacks_area(ship, [*counted, *stacks_of(cargo)])
    counted_area, counted_moment = stacks_area(ship, counted)
    return area - counted_area, moment - counted_moment


def with_deck_cargo(ship: Ship, bare: Windage, cargo: list[Weight]) -> Windage:
    """The ship's windage with the `side_area` of the deck cargo added."""
    return with_side_area(bare, *side_area(ship, cargo))


def loaded_windage(waterlines: Waterlines, unloaded: Windage, cargo: list[Weight]) -> Windage:
    """As `with_deck_cargo`, where `unloaded` is the windage of the ship in its case, at one waterline.

    A case that gives a table of windage and no stacks does not say where its cargo stands. Then the bare ship with the
    cargo counts in place of that table, if its moment is the greater.
    """
    ship = waterlines.ship
    has_table_alone = ship.case and ship.case.windage and not ship.case.outline
    if not (has_table_alone and ship.bare and ship.bare.has(WINDAGE)):
        return with_deck_cargo(ship, unloaded, cargo)
    other = with_deck_cargo(ship.bare, windage_at(replace(waterlines, ship=ship.bare)), cargo)
    if other.area[0] * other.lever[0] <= unloaded.area[0] * unloaded.lever[0]:
        return unloaded
    return replace(unloaded, area=other.area, lever=other.lever)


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


def room_beside_hatches(ship: Ship, extent: tuple[float, float] | None) -> float:
    """The area in m2 of the deck beside the hatches, along an extent or the whole ship; endless with no hatch."""
    aft, fore = extent if extent and extent[0] < extent[1] else (0.0, ship.particulars.length_bp)
    covers = _room(ship, "hatch", aft, fore) if hatches_along(ship, aft, fore) else 0.0
    return max(_room(ship, "deck", aft, fore) - covers, 0.0) + AREA_ROUNDING if covers > 1e-6 else inf


def _along(weights: Iterable[tuple[Weight, float]]) -> Callable[[float, float], float]:
    """Spreads an amount evenly along each weight. Gives a function for the sum between two positions."""
    rows = [(*each.extent, amount) for each, amount in weights if each.extent and each.aft != each.fore]
    afts, fores, amounts = np.array(rows, dtype=float).reshape(-1, 3).T
    per_metre = amounts / (fores - afts)
    return cache(
        lambda aft, fore: float(per_metre @ np.maximum(np.minimum(fores, fore) - np.maximum(afts, aft), 0))
    )


def _over_hatches(ship: Ship, condition: Condition) -> list[tuple[Weight, float]]:
    """The weights "on deck" that cannot lie beside the hatches, each with the least of its mass that is on the covers.

    Several that fit one by one may be tiers, unless the deck beside the hatches could not bear them all.
    """
    weights = [
        (each, each.area) for each in condition.weights if each.on == "deck" and each.area and each.mass
    ]
    areas, masses = _along(weights), _along((each, each.mass) for each, _ in weights)
    found = []
    for weight, area in weights:
        beside = room_beside_hatches(ship, weight.extent)
        if weight.extent and masses(*weight.extent) > (ship.description.operation.deck_load or 0) * beside:
            area = max(area, areas(*weight.extent))
        if area > beside:
            found.append((weight, weight.mass * (1 - beside / area)))
    return found


def masses_on_areas(ship: Ship, condition: Condition, place: str) -> list[tuple[float, float]]:
    """Each mass in t that stands on the "deck" or on a "hatch", with its area in m2.

    A weight on deck that reaches over the hatches counts for both. Tiers that are entered apart still load one deck.
    So all that stands along each weight's extent is also taken together, on the whole area that there is.
    """
    own = [(weight, weight.mass) for weight in condition.weights if weight.on == place]
    standing = own + (_over_hatches(ship, condition) if place == "hatch" else [])
    found = [(weight.mass, weight.area) for weight, _ in standing if weight.area]
    together = _along(standing)
    stacks = {(*each.extent, each.area or 0.0) for each, _ in own if each.extent and each.aft != each.fore}
    for aft, fore, area in stacks:
        found.append((together(aft, fore), max(area, WITH_OVERHANG * _room(ship, place, aft, fore))))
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
