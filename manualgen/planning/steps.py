"""The ship between two conditions: what is in each hold and tank after each step."""

from collections.abc import Mapping
from dataclasses import dataclass

from manualgen.loading.assessment import Assessment
from manualgen.planning.standard import cargo
from manualgen.ship.condition import Condition, ConditionKind, TankFilling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import tank_capacities


@dataclass(frozen=True)
class State:
    """Masses by the name of the hold, and of the tank."""

    cargo: Mapping[str, float]
    tanks: Mapping[str, float]


def state_of(result: Assessment) -> State:
    return State(
        {item.name: item.mass for item in result.items if item.group == Group.CARGO},
        {item.name: item.mass for item in result.items if item.group.is_liquid},
    )


def changes(before: Mapping[str, float], after: Mapping[str, float]) -> dict[str, float]:
    differences = {name: after.get(name, 0) - before.get(name, 0) for name in {**before, **after}}
    return {name: change for name, change in differences.items() if abs(change) > 0.01}


def condition_at(
    ship: Ship, state: State, before: State, start: Assessment, end: Assessment, kind: ConditionKind
) -> Condition:
    """The tanks pumped since the state before count with their greatest free surface."""
    stowed = {entry.hold: entry for entry in (*start.condition.cargo, *end.condition.cargo)}
    pumped, tanks = changes(before.tanks, state.tanks), tank_capacities(ship)
    fillings = tuple(
        TankFilling.model_construct(
            tank=name,
            mass=round(state.tanks.get(name, 0.0), 3),
            varies=name in pumped
            and tank.tank.contents == Group.BALLAST
            and (not tank.tank.hold or name in state.tanks),
        )
        for name, tank in tanks.items()
        if state.tanks.get(name, 0) > 0.01 or (name in pumped and not tank.tank.hold)
    )
    loaded = tuple(
        cargo(name, stowed[name].stowage_factor, mass=round(mass, 3), grain=False)
        for name, mass in state.cargo.items()
        if mass > 0.01
    )
    at_sea = kind == ConditionKind.SEA
    return start.condition.model_copy(
        update={
            "title": None,
            "kind": kind,
            "cargo": start.condition.cargo if at_sea else loaded,
            # Deck cargo is first off and last on.
            "weights": tuple(weight for weight in start.condition.weights if at_sea or not weight.on),
            "tanks": fillings,
            "load_line": end.condition.load_line,
        }
    )
