"""The compartment of its hold that a weight lies in. Lengths are in m."""

import contextlib
from collections.abc import Iterator, Mapping

from manualgen.base.errors import InputError, MissingInput
from manualgen.loading.bulkheads import placing_faults, unmade_faults
from manualgen.loading.weight_faults import POSITION_TOLERANCE
from manualgen.ship.condition import Condition, Weight
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import Compartment, compartments, spaces_made

# A stow may be typed to the next frame beyond its bulkhead.
MOST_OVERHANG = 0.5


def _part_named(ship: Ship, weight: Weight) -> Compartment | None:
    if weight.hold and all(hold.name != weight.hold for hold in ship.holds):
        with contextlib.suppress(MissingInput):
            return compartments(ship).get(weight.hold)
    return None


def _part_faults(ship: Ship, placing: Mapping[str, str], weight: Weight, part: Compartment) -> Iterator[str]:
    key, cure = f'weights["{weight.name}"]', f'Correct it, or give hold = "{part.hold}".'
    yield from list(placing_faults(ship, placing)) or unmade_faults(ship, placing, [part.name], key)
    if (ends := part.extent) and not _is_between(weight.lcg, *ends):
        lcg, aft, fore = map(ship.x_as_written, (weight.lcg, *ends))
        yield f'{key}: its "lcg", {lcg:g} m, is outside "{part.name}", which runs from {aft:g} to {fore:g} m. {cure}'
    floor, top = part.heights
    if not weight.on and not floor < weight.vcg <= top + POSITION_TOLERANCE:
        yield (
            f'{key}: its "vcg", {weight.vcg:g} m, is outside "{part.name}", which is from {floor:g} to {top:g} m '
            f"above the baseline. {cure}"
        )


def _is_between(x: float, aft: float, fore: float) -> bool:
    return aft - POSITION_TOLERANCE <= x <= fore + POSITION_TOLERANCE


def with_whole_holds(ship: Ship, condition: Condition, place: str) -> Condition:
    """The condition in which each weight that names a compartment names its hold, as hold masses go by that.

    Between bulkheads it takes the compartment's ends, if it has none. Raises InputError if it cannot be there.
    """
    faults: list[str] = []

    def in_hold(weight: Weight) -> Weight:
        if not (part := _part_named(ship, weight)):
            return weight
        if weight.mass:
            faults.extend(_part_faults(ship, condition.bulkheads, weight, part))
        update: dict[str, str | float] = {"hold": part.hold}
        if part.bounded_by and part.extent and not (weight.extent or weight.on):
            update |= {"aft": min(part.extent[0], weight.lcg), "fore": max(part.extent[1], weight.lcg)}
        return weight.model_copy(update=update)

    weights = tuple(map(in_hold, condition.weights))
    if faults:
        raise InputError(*(f"{place}, {fault}" for fault in dict.fromkeys(faults)))
    return condition if weights == condition.weights else condition.model_copy(update={"weights": weights})


def stow_ends(ship: Ship, placing: Mapping[str, str], weight: Weight) -> tuple[float, float] | None:
    """The ends between which a weight takes room and presses on its floor.

    If it has none within its hold, they are those of the compartment that has its centre. A centre at a bulkhead
    shows a stow on both sides of it.
    """
    hold = next((each for each in ship.holds if each.name == weight.hold), None)
    if weight.on or not (hold and hold.extent):
        return weight.extent
    aft, fore = weight.extent or hold.extent
    if placing and hold.positions and all(_is_between(end, aft, fore) for end in hold.extent):
        for each in spaces_made(ship, placing).values():
            ends = each.extent if each.hold == hold.name else None
            if ends and ends[0] + MOST_OVERHANG <= weight.lcg <= ends[1] - MOST_OVERHANG:
                return ends
    return aft, fore
