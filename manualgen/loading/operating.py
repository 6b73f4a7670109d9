"""A condition against the ship's operating limits: local loads, drafts, propeller and sight line."""

from collections.abc import Iterator, Sequence

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import floats
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item
from manualgen.loading.floating import FloatingPosition
from manualgen.rules import flooding, operating, visibility
from manualgen.rules.visibility import hidden_distance, most_hidden
from manualgen.ship.condition import Condition
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities


def is_large_bulk_carrier(ship: Ship) -> bool:
    """Whether SOLAS XII/4 and UR S1A apply to her. A ship whose type is not stated may be a bulk carrier."""
    kind = ship.particulars.type.lower()
    named = any(word in kind for word in ("bulk", "ore", "combination", "散货", "矿砂"))
    may_be_bulk_carrier = named or not kind or ship.description.hold_mass is not None
    return flooding.applies(may_be_bulk_carrier, ship.particulars.length_bp)


def most_cargo_density(ship: Ship) -> float | None:
    """The greatest density of her cargo in t/m3, by her notation and her own limit; None if she has neither."""
    settings = ship.description.hold_mass
    return operating.most_cargo_density(
        settings.notation if settings else None, ship.description.operation.max_cargo_density
    )


def _on_tank_top(hold: HoldCapacity, item: Item) -> float:
    """An item's load on the tank top, in t/m2.

    Bulk cargo is taken as level. Any other weight is spread over the floor, as far along as it reaches.
    """
    if item.group == Group.CARGO:
        return operating.bulk_cargo_pressure(item.level - hold.levels[0], item.stowage_factor)
    # The floor's area is found from the volume of a thin layer on it.
    layer = 0.1
    layer_volume = np.ptp(hold.partly_filled(hold.levels[0] + floats([0, layer])).volume)
    share_of_length = 1.0
    if item.extent and hold.hold.extent:
        share_of_length = min(np.ptp(item.extent) / np.ptp(hold.hold.extent), 1.0)
    return item.mass / max(float(share_of_length * layer_volume / layer), 1.0)


def local_load_checks(ship: Ship, condition: Condition, items: Sequence[Item]) -> Iterator[Check]:
    """The loads on her tank tops, deck and hatch covers, and her cargo's density, against her limits."""
    operation = ship.description.operation
    cargo = [item for item in items if item.group == Group.CARGO]
    for hold in ship.holds:
        stowed = [item for item in items if item.hold == hold.name and not item.group.is_liquid]
        if stowed and hold.tank_top_load and hold.name in hold_capacities(ship):
            pressure = sum(_on_tank_top(hold_capacities(ship)[hold.name], item) for item in stowed)
            yield checked(operating.TANK_TOP_LOAD.applied(hold.tank_top_load, pressure), hold.name)
    if cargo and (most := most_cargo_density(ship)):
        yield checked(operating.cargo_density(min(item.stowage_factor for item in cargo), most))
    for place, approved in (("deck", operation.deck_load), ("hatch", operation.hatch_load)):
        loads = [
            checked(operating.deck_cargo_load(place == "hatch", weight.mass, weight.area, approved))
            for weight in condition.weights
            if weight.on == place and weight.area
        ]
        if loads:
            yield max(loads, key=lambda check: check.attained)


def sea_hidden(
    ship: Ship, draft_aft: float, draft_fore: float, cargo_tops: Sequence[tuple[float, float]] = ()
) -> float:
    """How far ahead of her bow the sea is hidden, in m. `cargo_tops` are x and z of the top of each deck cargo."""
    operation = ship.description.operation
    length = ship.particulars.length_bp
    assert operation.eye
    points = [(each.x, each.z) for each in (operation.eye, *operation.obstructions)]
    points += [top for top in cargo_tops if top[0] > operation.eye.x]
    above_water = [(x, z - draft_aft - (draft_fore - draft_aft) * x / length) for x, z in points]
    bow = max(length, *(each.x for each in operation.obstructions))
    return hidden_distance(above_water[0], above_water[1:], bow)


def _length_overall(ship: Ship) -> float:
    return ship.particulars.length_overall or ship.particulars.length_bp


def most_sea_hidden(ship: Ship) -> float:
    """How far ahead of her bow the sea may be hidden, in m."""
    return most_hidden(_length_overall(ship))


def seagoing_checks(
    ship: Ship, condition: Condition, floating: FloatingPosition, place: str
) -> Iterator[Check]:
    """Her drafts, propeller and sight line against the limits that her files give."""
    operation = ship.description.operation
    for criterion, required, draft in (
        (operating.MIN_DRAFT_FORE, operation.min_draft_fore, floating.draft_fore),
        (operating.MIN_DRAFT_AFT, operation.min_draft_aft, floating.draft_aft),
        (operating.MAX_DRAFT_FORE, operation.max_draft_fore, floating.draft_fore),
    ):
        if required:
            yield checked(criterion.applied(required, draft))
    if propeller := operation.propeller:
        draft = float(floating.draft_at(propeller.x))
        yield checked(
            operating.propeller_immersion(
                draft, propeller.shaft_height, propeller.diameter, propeller.least_immersion
            )
        )
    if operation.eye:
        for weight in condition.weights:
            if weight.on and not weight.top:
                raise InputError(
                    f'{place}: the deck cargo "{weight.name}" needs its "top", for the sight line.'
                )
        tops = [
            (weight.lcg if weight.fore is None else weight.fore, weight.top)
            for weight in condition.weights
            if weight.top
        ]
        hidden = sea_hidden(ship, floating.draft_aft, floating.draft_fore, tops)
        yield checked(visibility.sight_line(hidden, _length_overall(ship)))
