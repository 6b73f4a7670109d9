"""A bulk carrier's notation with its annotations (CCS 3.6.1)."""

import re

from manualgen.content.text import Label, Text
from manualgen.rules.operating import HEAVY_CARGO_DENSITY
from manualgen.ship.ship import Ship


def _empty_holds(ship: Ship) -> tuple[Label, ...]:
    """The holds that may be empty: by number, if each hold's name has a number of its own; otherwise by name."""
    numbers = [re.findall(r"\d+", hold.name) for hold in ship.holds]
    distinct = {found[0] for found in numbers if len(found) == 1}
    if len(distinct) < len(ship.holds):
        return tuple(hold.name for hold in ship.holds if hold.may_be_empty)
    return tuple(sorted((found[0] for found, hold in zip(numbers, ship.holds) if hold.may_be_empty), key=int))


def notation(ship: Ship) -> Label | None:
    """Such as "BC-A {holds 2, 4 may be empty}". None if the ship has no `[hold_mass]`."""
    settings = ship.description.hold_mass
    if settings is None:
        return None
    density = ship.description.operation.max_cargo_density or HEAVY_CARGO_DENSITY
    is_restricted = settings.notation != "BC-C" and density < HEAVY_CARGO_DENSITY
    empty = _empty_holds(ship) if settings.notation == "BC-A" else ()
    label: Label = settings.notation
    if empty and is_restricted:
        label = Text("notation.empty_and_density", notation=label, holds=empty, density=density)
    elif empty:
        label = Text("notation.empty", notation=label, holds=empty)
    elif is_restricted:
        label = Text("notation.density", notation=label, density=density)
    return label if settings.multi_port else Text("notation.no_multi_port", notation=label)
