"""Her consumables along a passage. Each kind is drawn from one tank or pair at a time, in the order of the file."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.loading.deadweight import liquids
from manualgen.rules.operating import CONSUMABLES_AT
from manualgen.ship.condition import TankFilling
from manualgen.ship.groups import CONSUMABLES, Group
from manualgen.ship.ship import Ship
from manualgen.ship.voyage import Passage
from manualgen.spaces.tank_capacity import tank_capacities

# The share of a pair that is used before it is sure to be slack.
_JUST_SLACK = 0.025
# The share of a pair that is used when it is nearly empty, and still has its free surface.
_NEARLY_EMPTY = 0.99
# In t: the rounding of the masses in a file.
_ROUNDING = 0.05


@dataclass(frozen=True, eq=False)
class Consumables:
    """The fuel, water and other consumables in the tanks during a passage. Masses are in t."""

    at_departure: Sequence[TankFilling]
    # For each liquid that is used: what is in each of its tanks, pair by pair.
    pairs: Mapping[Group, Sequence[Mapping[str, float]]]
    used: Mapping[Group, float]
    # The tanks from which nothing is drawn.
    others: Sequence[TankFilling]
    warnings: tuple[Text, ...] = ()

    def at(self, share: float) -> tuple[TankFilling, ...]:
        """Her tanks when a share of the passage is behind her."""
        if not share:
            return tuple(self.at_departure)
        fillings = list(self.others)
        for liquid, pairs in self.pairs.items():
            to_draw = share * self.used[liquid]
            for pair in pairs:
                held = sum(pair.values())
                drawn = min(to_draw, held)
                to_draw -= drawn
                left = {name: round(mass * (1 - drawn / held), 1) for name, mass in pair.items()}
                fillings += [
                    TankFilling.model_construct(tank=name, mass=mass) for name, mass in left.items() if mass
                ]
        return tuple(fillings)

    def turning_points(self) -> Iterator[float]:
        """The shares of the passage at which a pair has just become slack, and at which it is nearly empty.

        The free surfaces step up at the first, and down after the second.
        """
        for liquid, pairs in self.pairs.items():
            before = 0.0
            for pair in pairs:
                for drawn in (_JUST_SLACK, _NEARLY_EMPTY):
                    share = (before + drawn * sum(pair.values())) / self.used[liquid]
                    if share < 1:
                        yield share
                before += sum(pair.values())


def _on_board(ship: Ship, tanks: Sequence[TankFilling], place: str) -> dict[Group, float]:
    """In t, of each consumable."""
    items = liquids(ship, tuple(tanks), place)
    return {liquid: sum(item.mass for item in items if item.group == liquid) for liquid in CONSUMABLES}


def _drawing(
    ship: Ship, tanks: Sequence[TankFilling], used: Mapping[Group, float], place: str
) -> Consumables:
    pairs: dict[Group, dict[str, dict[str, float]]] = {liquid: {} for liquid in used}
    others = []
    for entry in tanks:
        items = liquids(ship, (entry,), place)
        if not items or items[0].group not in used:
            others.append(entry)
            continue
        for item in filter(lambda item: item.mass, items):
            pairs[item.group].setdefault(tank_capacities(ship)[item.name].pair, {})[item.name] = item.mass
    return Consumables(tanks, {liquid: list(each.values()) for liquid, each in pairs.items()}, used, others)


def reserves(passage: Passage | None) -> dict[Group, float]:
    """What must be left on arrival of each oil that is used, in t. Fresh water may be made on board, and has none."""
    if passage is None:
        return {}
    oils = {liquid: mass for liquid, mass in passage.used.items() if liquid != Group.FRESH_WATER}
    return {liquid: mass * passage.reserve_percent / 100 for liquid, mass in oils.items()}


def on_passage(ship: Ship, tanks: Sequence[TankFilling], passage: Passage | None, place: str) -> Consumables:
    """From departure to arrival. Raises InputError, naming `place`, if an oil would be left short of its reserve."""
    held = _on_board(ship, tanks, place)
    used = dict(passage.used) if passage else {}
    for liquid, reserve in reserves(passage).items():
        if passage and held[liquid] < used[liquid] + reserve - _ROUNDING:
            raise InputError(_shortage(liquid, held[liquid], passage, place))
    warnings = []
    water = Group.FRESH_WATER
    if held[water] < used.get(water, 0) - _ROUNDING:  # she may make her own
        warnings.append(Text("plan.short_of_water", used=used[water], held=held[water]))
        used[water] = held[water]
    if not (passage and passage.burns_fuel):
        has_fuel = held[Group.FUEL] or held[Group.DIESEL]
        key = "plan.no_consumption" if has_fuel else "plan.no_fuel"
        warnings.append(Text(key, percent=CONSUMABLES_AT["arrival"]))
    return replace(_drawing(ship, tanks, used, place), warnings=tuple(warnings))


def _shortage(liquid: Group, held: float, passage: Passage, place: str) -> str:
    used, reserve = passage.used[liquid], reserves(passage)[liquid]
    needed = math.ceil(10 * (used + reserve) - 1e-6) / 10
    otherwise = ', or give a lower "reserve_percent" under "passage"' if held >= used else ""
    return (
        f"{place}, passage.consumption.{liquid}: the passage takes {used:.1f} t, and its reserve of "
        f'{passage.reserve_percent:g} % is {reserve:.1f} t, but "tanks" has {held:.1f} t on board. '
        f"Put at least {needed:.1f} t in the {liquid.replace('_', ' ')} tanks{otherwise}."
    )


def beyond_arrival(ship: Ship, planned: Consumables, passage: Passage | None, place: str) -> Consumables:
    """From the planned arrival to the least that may be left on board.

    The reserves are used. A consumable with no consumption given runs down to 10 % of what was on board, as in the
    arrival conditions of IS Code B 3.4.1. A consumption of 0 is accepted only if the passage burns some fuel;
    otherwise it counts as not given.
    """
    at_arrival = planned.at(1)
    given = set(planned.used)
    if passage and passage.burns_fuel:
        given |= set(map(Group, passage.consumption.model_fields_set))
    share = 1 - CONSUMABLES_AT["arrival"] / 100
    reserve = reserves(passage)
    further = {
        liquid: min(reserve.get(liquid, 0.0), held) if liquid in given else share * held
        for liquid, held in _on_board(ship, at_arrival, place).items()
    }
    return _drawing(ship, at_arrival, {liquid: mass for liquid, mass in further.items() if mass}, place)
