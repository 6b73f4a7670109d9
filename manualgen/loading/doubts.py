"""Doubts about what is in the holds and tanks that could make a verdict too generous. Each withholds the pass."""

from collections.abc import Iterator, Sequence

from manualgen.content.text import Text
from manualgen.inputs.plausibility.space_slips import slips_in, twins
from manualgen.inputs.plausibility.unlikely_spaces import suspect_in_hold, suspect_in_tank
from manualgen.loading.deadweight import Item
from manualgen.loading.hold_cargo import MOST_OVERFILL
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.rules.criterion import Subject
from manualgen.rules.grain_shift import GRAIN_STOWAGE
from manualgen.ship.condition import Cargo, Condition, Filling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartment_capacities
from manualgen.spaces.tank_capacity import tank_capacities

# In percent. Nobody gives a residue as 0.9 to 0.99, but a full tank is often 0.95 or 0.98 of its capacity.
_LIKE_A_FULL_TANK = 0.9


def doubts(ship: Ship, condition: Condition, items: Sequence[Item]) -> Findings:
    """What cannot be checked until an entry or an input is settled. Each reason names its cure."""
    reasons = [*dict.fromkeys(_suspect_spaces(ship, items)), *_filled_twice(ship, items)]
    reasons += [
        Text("unlikely.grain_stowage", hold=cargo.hold, factor=cargo.stowage_factor)
        for cargo in condition.cargo
        if cargo.grain and cargo.mass != 0 and _stowage_is_in_doubt(ship, cargo)
    ]
    if fractions := _given_as_fractions(condition):
        reasons.append(Text("unlikely.percent", names=fractions))
    findings = sum((could_not_check(reason, Subject.STABILITY) for reason in reasons), Findings())
    no_void = tuple(item.name for item in items if item.shift and item.shift.lacks_cover_void)
    if no_void and condition.is_seagoing:
        findings += could_not_check(Text("unchecked.no_cover_void", names=no_void), Subject.GRAIN)
    return findings


def _stowage_is_in_doubt(ship: Ship, cargo: Cargo) -> bool:
    """Whether the stowage factor is wider than that of any grain, or may be the density of a grain.

    Either makes the heeling moment or the VCG too low. Any other dense cargo loses nothing by counting as grain.
    """
    closest, widest = GRAIN_STOWAGE
    if not 1 / widest <= cargo.stowage_factor < closest:
        return cargo.stowage_factor > widest
    if cargo.mass is None:
        return True
    volume_if_density = cargo.mass / cargo.stowage_factor
    return volume_if_density <= (1 + MOST_OVERFILL) * compartment_capacities(ship)[cargo.hold].capacity


def _given_as_fractions(condition: Condition) -> tuple[str, ...]:
    """The tanks at 1 % or less, unless the entries show that these are residues."""
    percents = {entry.tank: entry.percent for entry in condition.tanks if entry.percent}
    small = {tank: percent for tank, percent in percents.items() if percent <= 1}
    if small == percents or any(_LIKE_A_FULL_TANK <= percent < 1 for percent in small.values()):
        return tuple(small)
    return ()


def _suspect_spaces(ship: Ship, items: Sequence[Item]) -> Iterator[Text]:
    for item in items:
        if item.group.is_liquid:
            key, suspect = (
                "unchecked.suspect_tank",
                suspect_in_tank(ship, tank_capacities(ship)[item.name].tank.name),
            )
        elif item.group == Group.CARGO:
            key, suspect = (
                "unchecked.suspect_hold",
                suspect_in_hold(ship, item.hold or item.name, item.filling != Filling.BULK),
            )
        else:
            if (
                item.mass
                and item.hold
                and slips_in(ship, (each for each in ship.holds if each.name == item.hold))
            ):
                yield Text("unchecked.suspect_hold", name=item.hold)
            continue
        if any(low < item.volume < high for low, high in suspect):
            yield Text(key, name=item.name)


def _filled_twice(ship: Ship, items: Sequence[Item]) -> Iterator[Text]:
    tanks = {item.name for item in items if item.group.is_liquid and item.mass}
    holds = {item.hold for item in items if item.mass}
    for each in twins(ship) if tanks else ():
        if each.tank in tanks and each.other in (holds if each.other_is_hold else tanks):
            yield Text("unchecked.same_space", names=(each.other, each.tank))
