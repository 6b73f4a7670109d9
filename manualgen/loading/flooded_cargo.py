"""The cargo in each hold of a seagoing condition, against what the hold may carry flooded (IACS UR S20)."""

import math
from collections.abc import Sequence
from dataclasses import replace

from manualgen.base.numeric import rounded
from manualgen.limits.flooded_cargo import flooded_cargo_limits, holds_without_flooded_limit
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item
from manualgen.rules.flooded_hold import FLOODED_CARGO, LEAST_DENSITY, mixed_limit
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship


def _stowed(items: Sequence[Item], hold: str) -> list[Item]:
    """The weights in a hold, and each parcel of its bulk cargo."""
    stowed = [item for item in items if item.hold == hold and item.mass and not item.group.is_liquid]
    return [
        replace(item, mass=each.mass, stowage_factor=each.stowage_factor)
        for item in stowed
        for each in item.parcels or (item,)
    ]


def _density(cargo: Item) -> float:
    """The cargo's density in t/m3, to three decimals, as in the check of the greatest cargo density."""
    return round(1 / cargo.stowage_factor, 3)


def _is_heavy(item: Item) -> bool:
    """Whether UR S20 applies to it. A weight does not say what it is, so it is taken as steel."""
    return item.group != Group.CARGO or _density(item) >= LEAST_DENSITY


@once_per_ship
def _bulk_limit(ship: Ship, hold: str, density: float) -> float:
    return flooded_cargo_limits(ship)[hold].of_bulk(density)


def flooded_cargo_checks(ship: Ship, items: Sequence[Item]) -> dict[str, Check]:
    """By the hold's name, a check for each hold whose cargo has a limit. That is taken to the tonne, as printed."""
    checks = {}
    for name, limit in flooded_cargo_limits(ship).items():
        stowed = _stowed(items, name)
        if not stowed:
            continue
        # Light cargo that shares a hold with steel takes its share of the bottom's strength.
        lightest = LEAST_DENSITY if any(map(_is_heavy, stowed)) else 0.0
        limits = [
            _bulk_limit(ship, name, max(_density(item), lightest))
            if item.group == Group.CARGO
            else limit.of_steel
            for item in stowed
        ]
        if math.isinf(min(limits)):
            continue
        masses = [item.mass for item in stowed]
        most = rounded(mixed_limit(masses, limits), 0, "down")
        checks[name] = checked(FLOODED_CARGO.applied(most, round(sum(masses), 3)), name)
    return checks


def heavy_in_parts(ship: Ship, items: Sequence[Item]) -> tuple[str, ...]:
    """The parts of holds that have a cargo on which UR S20 bears. Its limit is for one that covers the whole floor."""
    stowed = (item for name in flooded_cargo_limits(ship) for item in _stowed(items, name))
    heavy = (item for item in stowed if item.group == Group.CARGO and _is_heavy(item))
    return tuple(dict.fromkeys(item.name for item in heavy if item.name != item.hold))


def lacks_flooded_limit(ship: Ship, items: Sequence[Item]) -> tuple[str, ...]:
    """The names of the holds that give no limit, though UR S20 bears on what is in them."""
    return tuple(
        name for name in holds_without_flooded_limit(ship) if any(map(_is_heavy, _stowed(items, name)))
    )
