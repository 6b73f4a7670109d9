"""The deck cargo of a case's standard conditions. A case gives its outline, and the mass is our choice."""

import math

from manualgen.content.translated import translated
from manualgen.limits.cases import hatches_along, stacks_area
from manualgen.loading.deck_cargo import AREA_ROUNDING, room_beside_hatches
from manualgen.rules.timber import WATER_ABSORBED
from manualgen.ship.case import Case, Stack, Timber
from manualgen.ship.condition import Weight
from manualgen.ship.ship import Ship

# In t for each m3 of the stow: about that of packaged sawn timber.
_TIMBER_DENSITY = 0.45
_TIMBER = translated({"en": "Timber on deck", "zh": "甲板木材"})
_STACK = translated({"en": "Deck cargo", "zh": "甲板货"})


def _weight(name: str, mass: float, on: str, area: float, stack: Stack, bottom: float) -> Weight:
    return Weight.model_construct(
        None,
        name=name,
        mass=float(math.floor(mass)),
        lcg=(stack.aft + stack.fore) / 2,
        vcg=(bottom + stack.top) / 2,
        aft=stack.aft,
        fore=stack.fore,
        on=on,
        area=area,
        top=stack.top,
    )


def _most_on_deck(ship: Ship, stack: Stack, area: float) -> float:
    """In t. A stow that reaches over the hatches is held to the load of their covers too."""
    operation = ship.description.operation
    load = operation.deck_load or 0
    if area > room_beside_hatches(ship, (stack.aft, stack.fore)):
        load = min(load, operation.hatch_load or 0)
    return load * area


def _timber(ship: Ship, stow: Timber, share: float) -> Weight:
    """No heavier, when it is wet, than the deck and the covers may bear."""
    breadth = min(stow.breadth or math.inf, ship.particulars.breadth)
    area = (stow.fore - stow.aft) * breadth
    side, moment = stacks_area(ship, [stow])
    most = _most_on_deck(ship, stow, area) / (1 + WATER_ABSORBED)
    mass = share * min(_TIMBER_DENSITY * side * breadth, most)
    bottom = 2 * moment / side - stow.top if side else stow.top
    return _weight(_TIMBER, mass, "deck", area, stow, bottom)


def _stack(ship: Ship, stack: Stack, share: float) -> list[Weight]:
    """At the approved load, on the covers along it; or on the deck beside them, if no cover there may be loaded."""
    operation, weights = ship.description.operation, []
    for hatch in hatches_along(ship, stack.aft, stack.fore):
        part = stack.model_copy(
            update={"aft": max(stack.aft, hatch.aft), "fore": min(stack.fore, hatch.fore)}
        )
        covers = hatch.between(part.aft, part.fore)
        area = covers.area if covers else 0.0
        if operation.hatch_load and area and stack.top > hatch.coaming_top:
            mass = share * operation.hatch_load * area
            weights.append(_weight(_STACK, mass, "hatch", area, part, hatch.coaming_top))
    whole = (stack.fore - stack.aft) * ship.particulars.breadth
    area = min(whole, room_beside_hatches(ship, (stack.aft, stack.fore)) - AREA_ROUNDING)
    mass = share * (operation.deck_load or 0) * area
    return weights or [_weight(_STACK, mass, "deck", area, stack, ship.particulars.depth)]


def case_cargo(ship: Ship, case: Case, share: float) -> tuple[Weight, ...]:
    """The weights that fill the case's outline, with this share of the usual mass. None if no load is approved."""
    weights = [weight for stack in case.stacks for weight in _stack(ship, stack, share)]
    if case.timber:
        weights.append(_timber(ship, case.timber, share))
    return tuple(weight for weight in weights if weight.mass)
