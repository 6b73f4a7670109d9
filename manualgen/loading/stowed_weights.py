"""Cargo that is given as a weight: where it lies in its hold, and what its entry leaves open."""

from collections.abc import Iterator, Sequence

from manualgen.content.text import Text
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.loading.weight_faults import POSITION_TOLERANCE
from manualgen.loading.weight_kinds import (
    along_the_holds,
    cargo_in_no_hold,
    grain_without_moment,
    has_moment_apart,
    is_stores,
    named_as_cargo,
)
from manualgen.loading.weight_names import names_light_goods, names_water
from manualgen.rules.criterion import Subject
from manualgen.rules.hull_girder import STEEL_DENSITY
from manualgen.rules.operating import HOLD_ROOM
from manualgen.ship.condition import Condition, Weight
from manualgen.ship.groups import Group
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import capacity_left, compartments, spaces_made
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities

# In t/m3: bagged cement, which is about the densest cargo in bags.
DENSEST_BAGS = 1.5
# In m. A stow may be typed to the next frame beyond its bulkhead.
MOST_OVERHANG = 0.5


def with_weights_spread(ship: Ship, condition: Condition) -> Condition:
    """The condition with each weight that lies in a hold, and gives no ends, spread over that hold."""
    extents = {hold.name: hold.extent for hold in ship.holds if hold.extent}

    def spread(weight: Weight) -> Weight:
        if weight.extent or weight.on or weight.hold not in extents:
            return weight
        aft, fore = extents[weight.hold]
        return weight.model_copy(update={"aft": aft, "fore": fore})

    return condition.model_copy(update={"weights": tuple(map(spread, condition.weights))})


def has_hold_limits(ship: Ship) -> bool:
    """Whether any limit depends on which hold a weight is in."""
    has_local_limits = any(hold.has_flooded_limit or hold.tank_top_load or hold.decks for hold in ship.holds)
    return bool(ship.description.hold_mass) or has_local_limits


def weight_findings(ship: Ship, condition: Condition, items: Sequence[Item]) -> Findings:
    """Whether the weights have room, what their entries leave unchecked, and what is taken for granted of them."""
    weights = [weight for weight in condition.weights if weight.mass]
    if not weights:
        return Findings()
    findings = _shifting(ship, condition) if condition.is_seagoing else Findings()
    if too_low := [weight for weight in weights if _is_too_low(ship, weight)]:
        findings += could_not_check(Text("unchecked.vcg", names=_names(too_low)), Subject.STABILITY)
    findings += Findings(tuple(_room_checks(ship, condition, items)))
    if has_hold_limits(ship) and (beyond := [weight for weight in weights if _overhangs(ship, weight)]):
        subject = Subject.HOLD_MASS if ship.description.hold_mass else Subject.OPERATING_LIMITS
        findings += could_not_check(Text("unchecked.beyond_hold", names=_names(beyond)), subject)
    return findings


def _names(weights: Sequence[Weight]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(weight.name for weight in weights))


def _hold_around(ship: Ship, weight: Weight) -> Hold | None:
    """The hold that it names, unless it stands on the deck above that."""
    return None if weight.on else next((hold for hold in ship.holds if hold.name == weight.hold), None)


def _shifting(ship: Ship, condition: Condition) -> Findings:
    """What is unchecked or assumed about weights that may shift: grain or water that is entered as a weight.

    A weight has no heeling moment but the one that its entry gives (Grain Code A 7.1).
    """
    if grain := grain_without_moment(ship, condition):
        return could_not_check(Text("unchecked.grain_as_weight", names=_names(grain)), Subject.GRAIN)
    in_holds = [weight for weight in condition.weights if weight.mass and _hold_around(ship, weight)]
    if water := [weight for weight in in_holds if names_water(weight.name) and weight.grain is not False]:
        return could_not_check(Text("unchecked.water_as_weight", names=_names(water)), Subject.STABILITY)
    fixed = [
        weight
        for weight in in_holds + cargo_in_no_hold(ship, condition)
        if not (weight.grain_moment or is_stores(ship, weight))
    ]
    if not fixed or has_moment_apart(condition):
        return Findings()
    return Findings(warnings=(Text("assumed.cannot_shift", names=_names(fixed)),))


def greatest_floor(ship: Ship, hold: Hold) -> float:
    """The most area in m2 that a cargo can cover in a hold: its length, and the ship's whole breadth."""
    aft, fore = hold.extent or (0.0, ship.particulars.length_bp)
    return (fore - aft) * ship.particulars.breadth


def _is_too_low(ship: Ship, weight: Weight) -> bool:
    """Whether its centre is on the baseline, or lower than if it were spread over the whole floor of its hold."""
    hold = _hold_around(ship, weight)
    if hold and (hold.has_shape or hold.approved):
        half_height = _least_volume(weight) / (2 * greatest_floor(ship, hold))
        lowest = hold_capacities(ship)[hold.name].levels[0] + half_height
        return weight.vcg == 0 or weight.vcg < lowest - POSITION_TOLERANCE
    return weight.vcg == 0


def _overhangs(ship: Ship, weight: Weight) -> bool:
    """Whether a cargo reaches too far beyond the hold that it names.

    All its mass is counted in that hold, so the next one would be counted too light.
    """
    hold = _hold_around(ship, weight)
    if not (hold and hold.extent and weight.extent) or is_stores(ship, weight):
        return False
    return max(hold.extent[0] - weight.extent[0], weight.extent[1] - hold.extent[1]) > MOST_OVERHANG


def room_needed(ship: Ship, condition: Condition, hold: HoldCapacity) -> float:
    """The least volume in m3 that the cargo among the weights can take in a hold."""
    return sum(map(_least_volume, _packed_in(ship, condition, hold)))


def _least_volume(weight: Weight) -> float:
    return weight.mass / (DENSEST_BAGS if names_light_goods(weight.name) else STEEL_DENSITY)


def _packed_in(ship: Ship, condition: Condition, hold: HoldCapacity) -> list[Weight]:
    """The cargo that names the hold, and that which names none but is called cargo and has its centre there.

    Of a hold that bulkheads divide, a compartment has the cargo whose centre is on its side of them.
    """
    space = compartments(ship)[hold.hold.name]
    positions = hold_capacities(ship)[space.hold].hold.positions
    bounds = [each.aft for each in positions if each.name in space.bounded_by]
    middle = sum(space.extent or ()) / 2
    packed = [
        weight
        for weight in condition.weights
        if weight.mass and weight.hold == space.hold and not (weight.on or is_stores(ship, weight))
        if all((weight.lcg < x) == (middle < x) for x in bounds)
    ]
    if extent := hold.hold.extent:
        packed += [
            weight
            for weight in named_as_cargo(ship, along_the_holds(ship, condition))
            if extent[0] <= weight.lcg < extent[1]
        ]
    return packed


def _room_checks(ship: Ship, condition: Condition, items: Sequence[Item]) -> Iterator[Check]:
    if not any(hold.has_shape or hold.approved for hold in ship.holds):
        return
    for name, space in spaces_made(ship, condition.bulkheads).items():
        hold = capacity_left(ship, name, condition.bulkheads)
        if not (needed := room_needed(ship, condition, hold)):
            continue
        bulk = [
            item
            for item in items
            if item.hold == space.hold and item.mass and item.group != Group.WEIGHTS
            if item.group.is_liquid or space.overlaps(compartments(ship)[item.name])
        ]
        # The voids of a filled hold lie under the deck, where nothing can be stowed.
        is_filled = any(item.level >= hold.levels[1] - POSITION_TOLERANCE for item in bulk)
        room = 0.0 if is_filled else max(hold.capacity - sum(item.volume for item in bulk), 0.0)
        yield checked(HOLD_ROOM.applied(room, needed), name)
