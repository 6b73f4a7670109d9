"""The steps that a sequence file gives, as the state after each."""

from manualgen.base.errors import InputError, suggest
from manualgen.planning.sequences.steps import State, mass_changes, state_of
from manualgen.planning.sequences.worked_steps import Job
from manualgen.ship.groups import Group
from manualgen.ship.sequence import Step
from manualgen.ship.ship import Ship
from manualgen.spaces.deck_spaces import shut_in_faults
from manualgen.spaces.tank_capacity import tank_capacities


def _cargo_after(ship: Ship, job: Job, before: State, step: Step, place: str) -> dict[str, float]:
    holds = {entry.hold for entry in (*job.start.condition.cargo, *job.end.condition.cargo)}
    cargo = dict(before.cargo)
    for hold, mass in step.pours.items():
        if hold not in holds or job.given.kind == "exchange":
            raise InputError(f'{place}: hold "{hold}" has no cargo to be worked between these conditions.')
        cargo[hold] = cargo.get(hold, 0.0) + mass
        if cargo[hold] < -0.5:
            raise InputError(f'{place}: it takes {-cargo[hold]:.0f} t more than hold "{hold}" has.')
    for state in (before.cargo, cargo):
        if fault := next(shut_in_faults(ship, step.pours, state), None):
            raise InputError(f"{place}: {fault}")
    return cargo


def _tanks_after(ship: Ship, before: State, step: Step, place: str) -> dict[str, float]:
    tanks = tank_capacities(ship)
    liquids = dict(before.tanks)
    for entry in step.tanks:
        # A percentage may be given for both tanks of a pair at once; a mass is for one tank.
        named = [
            tank
            for tank in tanks.values()
            if entry.tank == tank.name or (entry.tank == tank.tank.name and entry.mass is None)
        ]
        if not named:
            raise InputError(f'{place}: there is no tank "{entry.tank}". {suggest(entry.tank, tanks)}')
        for tank in named:
            liquids[tank.name] = (
                (entry.percent or 0) / 100 * tank.full_mass if entry.mass is None else entry.mass
            )
    return liquids


def given_states(ship: Ship, job: Job, place: str) -> list[State]:
    """The state after each step of the file. Raises InputError if the steps do not reach the end condition.

    Bunkers and water need not be listed: what they still lack of the end condition is moved in the last step.
    """
    states = [state_of(job.start)]
    for number, step in enumerate(job.given.steps, 1):
        here = f"{place}, steps[{number}]"
        states.append(
            State(_cargo_after(ship, job, states[-1], step, here), _tanks_after(ship, states[-1], step, here))
        )
    last, end = states[-1], state_of(job.end)
    bunkers = [name for name, tank in tank_capacities(ship).items() if tank.tank.contents != Group.BALLAST]
    ballast_left = {
        name: change for name, change in mass_changes(last.tanks, end.tanks).items() if name not in bunkers
    }
    for name, change in (*mass_changes(last.cargo, end.cargo).items(), *ballast_left.items()):
        if abs(change) > 1:
            raise InputError(
                f'{place}: the steps leave "{name}" {abs(change):.0f} t '
                f"{'short of' if change > 0 else 'over'} the end condition."
            )
    if job.given.kind == "cargo":
        states[-1] = State(last.cargo, {**last.tanks, **{name: end.tanks.get(name, 0.0) for name in bunkers}})
    return states[1:]
