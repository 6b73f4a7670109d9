"""A condition that is `based_on` another, as one whole condition."""

from collections.abc import Iterator, Sequence
from typing import Any

from manualgen.content.translated import spellings
from manualgen.ship.bulkheads import as_given, placed
from manualgen.ship.condition import Condition, TankFilling
from manualgen.ship.ship import Ship

# What a condition is called and what it is for is never taken over: a harbour's lighter checks must not spread to sea.
_NEVER_TAKEN = ("title", "note", "stage", "water_included", "kind", "for_strength", "design_ballast")


def _tanks_kept(ship: Ship, base: Sequence[TankFilling], own: Sequence[TankFilling]) -> Iterator[TankFilling]:
    """The base's entries for the tanks that are not given again. Of a pair, one side may be."""
    sides = {tank.name: list(tank.sides) for tank in ship.description.tanks}
    replaced = {name for entry in own for name in sides.get(entry.tank, [entry.tank])}
    for entry in base:
        names = sides.get(entry.tank, [entry.tank])
        kept = [name for name in names if name not in replaced]
        # A mass for a pair is an error, and must not turn into that mass for one side.
        if kept == names or (kept and entry.mass is not None):
            yield entry
        else:
            yield from (entry.model_copy(update={"tank": name}) for name in kept)


def laid_over(ship: Ship, base: Condition, own: Condition) -> Condition:
    """The base with the keys of `own`, whose entries replace the base's by tank, by compartment and by name."""
    taken: dict[str, Any] = {
        key: value for key, value in base if key not in _NEVER_TAKEN and key not in own.model_fields_set
    }
    taken["bulkheads"] = placed(as_given(base.bulkheads) | as_given(own.bulkheads))
    names = {name for weight in own.weights for name in spellings(weight.name)}
    loaded = {entry.hold for entry in own.cargo}
    entries = {
        "weights": (*(each for each in base.weights if names.isdisjoint(spellings(each.name))), *own.weights),
        "cargo": (*(each for each in base.cargo if each.hold not in loaded), *own.cargo),
        "tanks": (*_tanks_kept(ship, base.tanks, own.tanks), *own.tanks),
    }
    return own.model_copy(update=taken | entries | {"based_on": None})
