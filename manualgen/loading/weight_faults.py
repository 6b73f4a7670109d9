"""Weights that cannot physically be where their entry puts them."""

from collections.abc import Iterator
from math import inf

from manualgen.base.errors import suggest
from manualgen.limits.cases import hatches_along
from manualgen.ship.condition import Weight
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship

# In m. Heights and positions are typed to a centimetre or so.
POSITION_TOLERANCE = 0.01


def weight_faults(ship: Ship, weight: Weight) -> Iterator[str]:
    """A message for each thing that is impossible about one weight."""
    for fault in _faults(ship, weight):
        yield f'weights["{weight.name}"]: {fault}'


def _faults(ship: Ship, weight: Weight) -> Iterator[str]:
    names = [hold.name for hold in ship.description.holds]
    if weight.hold and weight.hold not in names:
        yield f'there is no hold "{weight.hold}". {suggest(weight.hold, names)}'
        return
    if not weight.mass:
        return
    if not (-0.2 < weight.lcg / ship.particulars.length_bp < 1.2 and weight.vcg >= 0):
        yield "its centre is outside the ship; check it against [conventions]."
        return
    if weight.top is not None and weight.top < weight.vcg - POSITION_TOLERANCE:
        yield f'its "top", {weight.top:g} m, is below its "vcg", {weight.vcg:g} m. Both are heights above the baseline.'
    if weight.on:
        yield from _deck_faults(ship, weight)
    if weight.hold:
        yield from _hold_faults(ship, weight, ship.holds[names.index(weight.hold)])


def floor_under(ship: Ship, weight: Weight) -> float:
    """The height in m above the baseline on which a deck cargo stands, or the lowest on which it may."""
    if weight.on != "hatch":
        return ship.particulars.depth
    # One entry may stand for the cargo on several hatches, with its centre between them.
    hatches = hatches_along(ship, *(weight.extent or (weight.lcg, weight.lcg))) or hatches_along(
        ship, -inf, inf
    )
    return min((hatch.coaming_top for hatch in hatches), default=ship.particulars.depth)


def _deck_faults(ship: Ship, weight: Weight) -> Iterator[str]:
    floor = floor_under(ship, weight)
    if weight.vcg < floor - POSITION_TOLERANCE:
        below = "deck" if weight.on == "deck" else "hatch covers of the deck"
        yield (
            f'its "vcg", {weight.vcg:g} m, is below the {below} on which it stands, at {floor:g} m. '
            "Give it above the baseline."
        )


def _hold_faults(ship: Ship, weight: Weight, hold: Hold) -> Iterator[str]:
    if (
        hold.extent
        and not hold.extent[0] - POSITION_TOLERANCE <= weight.lcg <= hold.extent[1] + POSITION_TOLERANCE
    ):
        aft, fore = (ship.x_as_written(end) for end in hold.extent)
        lies_in = [
            each.name for each in ship.holds if each.extent and each.extent[0] <= weight.lcg <= each.extent[1]
        ]
        hint = f' It lies in hold "{lies_in[0]}".' if lies_in else ""
        yield (
            f'its "lcg", {ship.x_as_written(weight.lcg):g} m, is outside hold "{hold.name}", which runs from '
            f"{aft:g} to {fore:g} m.{hint}"
        )
    if hold.has_shape and not weight.on:
        _, half_breadth, top = hold.body.bounds[1]
        if abs(weight.tcg) > half_breadth + POSITION_TOLERANCE:
            yield f'its "tcg", {weight.tcg:g} m, is outside hold "{hold.name}", {half_breadth:g} m to each side.'
        if weight.vcg > top + POSITION_TOLERANCE:
            yield (
                f'its "vcg", {weight.vcg:g} m, is above hold "{hold.name}", whose top is at {top:g} m. '
                'Deck cargo needs "on".'
            )
