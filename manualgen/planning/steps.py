"""The ship between two conditions: what is in each hold and tank after each step."""

from collections.abc import Mapping
from dataclasses import dataclass

from manualgen.loading.results import Assessment
from manualgen.planning.standard import hold_cargo
from manualgen.ship.condition import Condition, ConditionKind, TankFilling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import tank_capacities


@dataclass(frozen=True)
class State:
    """The mass in t in each hold and in each tank, by name."""

    cargo: Mapping[str, float]
    tanks: Mapping[str, float]


def state_of(result: Assessment) -> State:
    """What is in the holds and tanks in a condition."""
    return State(
        {item.name: item.mass for item in result.items if item.group == Group.CARGO},
        {item.name: item.mass for item in result.items if item.group.is_liquid},
    )


def mass_changes(before: Mapping[str, float], after: Mapping[str, float]) -> dict[str, float]:
    """The gain in t of each hold or tank whose mass changes by more than 0.01 t; negative for a loss."""
    differences = {name: after.get(name, 0) - before.get(name, 0) for name in {**before, **after}}
    return {name: change for name, change in differences.items() if abs(change) > 0.01}


def condition_at(
    ship: Ship, state: State, before: State, start: Assessment, end: Assessment, kind: ConditionKind
) -> Condition:
    """The loading condition for a state on the way from `start` to `end`.

    The ballast tanks pumped since the state `before` count with their greatest free surface.
    """
    stowed = {entry.hold: entry for entry in (*start.condition.cargo, *end.condition.cargo)}
    pumped = mass_changes(before.tanks, state.tanks)
    fillings = []
    for name, capacity in tank_capacities(ship).items():
        mass = state.tanks.get(name, 0.0)
        is_hold = bool(capacity.tank.hold)
        # A tank that has just been emptied is listed for its free surface. An empty hold is not.
        if mass > 0.01 or (name in pumped and not is_hold):
            is_ballast = capacity.tank.contents == Group.BALLAST
            varies = name in pumped and is_ballast and (not is_hold or name in state.tanks)
            fillings.append(TankFilling.model_construct(tank=name, mass=round(mass, 3), varies=varies))
    loaded = tuple(
        hold_cargo(name, stowed[name].stowage_factor, mass=round(mass, 3), grain=False)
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
            "tanks": tuple(fillings),
            "load_line": end.condition.load_line,
        }
    )
