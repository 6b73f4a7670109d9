"""Her consumables along a passage. Each kind is drawn from one tank or pair at a time, in the order of the file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.loading.deadweight import deadweight
from manualgen.ship.condition import Condition, TankFilling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import tank_capacities

# The share of a pair that is used before it is sure to be slack.
_JUST_SLACK = 0.025


@dataclass(frozen=True, eq=False)
class Consumables:
    """Masses are in t."""

    at_departure: Sequence[TankFilling]
    # For each liquid that is used: what is in each of its tanks, pair by pair.
    pairs: Mapping[Group, Sequence[Mapping[str, float]]]
    used: Mapping[Group, float]
    # What no passage changes.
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
        """The shares of the passage at which a pair has just become slack. Her free surfaces step up there."""
        for liquid, pairs in self.pairs.items():
            before = 0.0
            for pair in pairs:
                share = (before + _JUST_SLACK * sum(pair.values())) / self.used[liquid]
                if share < 1:
                    yield share
                before += sum(pair.values())


def consumables(ship: Ship, at_departure: Condition, used: Mapping[Group, float], place: str) -> Consumables:
    """Raises InputError, naming `place`, if she has less of an oil than she uses."""
    pairs: dict[Group, dict[str, dict[str, float]]] = {liquid: {} for liquid in used}
    others = []
    for entry in at_departure.tanks:
        items = deadweight(ship, Condition.model_construct(tanks=(entry,)), place)
        if not items or items[0].group not in used:
            others.append(entry)
            continue
        for item in filter(lambda item: item.mass, items):
            pairs[item.group].setdefault(tank_capacities(ship)[item.name].pair, {})[item.name] = item.mass
    used, warnings = dict(used), []
    for liquid, mass in list(used.items()):
        held = sum(sum(pair.values()) for pair in pairs[liquid].values())
        if held < mass - 0.05 and liquid == Group.FRESH_WATER:  # she may make her own
            warnings.append(Text("plan.short_of_water", used=mass, held=held))
            used[liquid] = held
        elif held < mass - 0.05:
            raise InputError(
                f"{place}, passage.consumption.{liquid}: the passage takes {mass:.1f} t, and "
                f'"tanks" has {held:.1f} t on board. Fill more of her {liquid.replace("_", " ")} tanks.'
            )
    in_order = {liquid: list(each.values()) for liquid, each in pairs.items()}
    return Consumables(at_departure.tanks, in_order, used, others, tuple(warnings))
