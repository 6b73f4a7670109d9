"""A condition against the ship's operating limits: local loads, drafts, propeller and sight line."""

from collections.abc import Iterator, Sequence

import numpy as np

from manualgen.errors import InputError
from manualgen.loading.checks import Check, limit
from manualgen.loading.deadweight import Item
from manualgen.loading.floating import Afloat
from manualgen.loading.hold_capacity import Capacity, capacities
from manualgen.numeric import floats
from manualgen.rules.visibility import hidden_distance, most_hidden
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship


def is_large_bulk_carrier(ship: Ship) -> bool:
    """Of 150 m or more, as SOLAS XII/4 and UR S1A have it. A ship whose type is not stated may be one."""
    kind = ship.particulars.type.lower()
    named = any(word in kind for word in ("bulk", "ore", "combination", "散货", "矿砂"))
    return ship.particulars.length_bp >= 150 and (named or not kind or ship.description.hold_mass is not None)


def most_cargo_density(ship: Ship) -> float | None:
    """The notation BC-C is for cargoes of under 1 t/m3."""
    notation, given = ship.description.hold_mass, ship.description.operation.max_cargo_density
    return min(given or 1.0, 0.99) if notation and notation.notation == "BC-C" else given


def _on_tank_top(hold: Capacity, item: Item) -> float:
    """Bulk cargo is taken as level. Any other weight is spread over the floor, as far along as it reaches."""
    if item.group == "cargo":
        return (item.level - hold.levels[0]) / item.stowage_factor
    volumes = hold.partly_filled(hold.levels[0] + floats([0, 0.1])).volume
    share = min(np.ptp(item.extent) / np.ptp(hold.hold.extent), 1) if item.extent and hold.hold.extent else 1
    return item.mass / max(float(share * np.ptp(volumes) / 0.1), 1.0)


def local_load_checks(ship: Ship, condition: Condition, items: Sequence[Item]) -> Iterator[Check]:
    operation, cargo = ship.description.operation, [item for item in items if item.group == "cargo"]
    for hold in ship.holds:
        stowed = [item for item in items if item.hold == hold.name and item.group in ("cargo", "weights")]
        if stowed and hold.tank_top_load and hold.name in capacities(ship):
            pressure = sum(_on_tank_top(capacities(ship)[hold.name], item) for item in stowed)
            yield limit(
                "tank_top_load", "CCS 4.4", "t/m²", hold.tank_top_load, pressure, at_most=True, of=hold.name
            )
    if cargo and (most := most_cargo_density(ship)):
        density = round(1 / min(item.stowage_factor for item in cargo), 3)
        yield limit("cargo_density", "CCS 3.6.1", "t/m³", most, density, at_most=True)
    for place, approved, clause in (
        ("deck", operation.deck_load, "CCS 4.3"),
        ("hatch", operation.hatch_load, "CCS 4.2"),
    ):
        if loads := [
            weight.mass / weight.area for weight in condition.weights if weight.on == place and weight.area
        ]:
            yield limit(f"{place}_load", clause, "t/m²", approved or 0.0, max(loads), at_most=True)


def sea_hidden(
    ship: Ship, draft_aft: float, draft_fore: float, cargo_tops: Sequence[tuple[float, float]] = ()
) -> float:
    operation, length = ship.description.operation, ship.particulars.length_bp
    assert operation.eye
    points = [(each.x, each.z) for each in (operation.eye, *operation.obstructions)]
    points += [top for top in cargo_tops if top[0] > operation.eye.x]
    eye, *obstructions = ((x, z - draft_aft - (draft_fore - draft_aft) * x / length) for x, z in points)
    return hidden_distance(eye, obstructions, max(length, *(each.x for each in operation.obstructions)))


def most_sea_hidden(ship: Ship) -> float:
    return most_hidden(ship.particulars.length_overall or ship.particulars.length_bp)


def seagoing_checks(ship: Ship, condition: Condition, floating: Afloat, place: str) -> Iterator[Check]:
    operation = ship.description.operation
    for name, draft in (
        ("min_draft_fore", floating.draft_fore),
        ("min_draft_aft", floating.draft_aft),
        ("max_draft_fore", floating.draft_fore),
    ):
        if required := getattr(operation, name):
            yield limit(name, "CCS App. 1, 1.7.2", "m", required, draft, at_most=name.startswith("max"))
    if propeller := operation.propeller:
        covered = (float(floating.draft_at(propeller.x)) - propeller.shaft_height) / propeller.diameter + 0.5
        yield limit("propeller", "", "%", propeller.least_immersion, 100 * covered, at_most=False)
    if operation.eye:
        for weight in (weight for weight in condition.weights if weight.on and not weight.top):
            raise InputError(f'{place}: the deck cargo "{weight.name}" needs its "top", for the sight line.')
        tops = [
            (weight.lcg if weight.fore is None else weight.fore, weight.top)
            for weight in condition.weights
            if weight.top
        ]
        hidden = sea_hidden(ship, floating.draft_aft, floating.draft_fore, tops)
        yield limit("sight_line", "SOLAS V/22", "m", most_sea_hidden(ship), hidden, at_most=True)
