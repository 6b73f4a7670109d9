"""Loading, unloading and ballast exchange sequences: given, or planned, and each step worked out in full."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from manualgen.content.text import Text
from manualgen.errors import InputError, OutsideTables, suggest
from manualgen.loading.assessment import Assessment, assess
from manualgen.loading.checks import Check, limit
from manualgen.loading.conditions import assessed
from manualgen.loading.planner import plan
from manualgen.loading.quick_model import Bounds, Model
from manualgen.loading.standard import ballast_groups
from manualgen.loading.steps import State, changes, condition_at, state_of
from manualgen.loading.strength import strength_warnings
from manualgen.loading.tank_capacity import tank_capacities
from manualgen.rules.load_line import seasonal_drafts
from manualgen.ship.operation import Sequence
from manualgen.ship.ship import Ship, once_per_ship

_USUAL_MOST_TRIM = 0.025
# Parts to a hold, and how near to its limits the quick model may go: the first that gives a passing plan serves.
_ATTEMPTS = ((4, 0.95), (4, 0.85), (8, 0.995), (8, 0.93))


@dataclass(frozen=True, eq=False)
class WorkedStep:
    hold: str
    cargo: float
    # The change of mass in each ballast tank.
    ballast: dict[str, float]
    hours: float
    result: Assessment


@dataclass(frozen=True, eq=False)
class WorkedSequence:
    name: str
    given: Sequence
    pump_rate: float
    # The first is the start condition.
    steps: list[WorkedStep]
    # Why it stops short of its end.
    obstacle: Text | None = None
    warnings: tuple[Text, ...] = ()

    @property
    def passed(self) -> bool:
        return self.obstacle is None and all(step.result.passed is not False for step in self.steps)


def sequence_names(ship: Ship) -> list[str]:
    return [name.removeprefix("sequences.") for name in ship.loaders if name.startswith("sequences.")]


def _most_trim(ship: Ship, given: Sequence) -> float:
    return given.max_trim or _USUAL_MOST_TRIM * ship.particulars.length_bp


def _given_states(
    ship: Ship, given: Sequence, start: Assessment, end: Assessment, place: str
) -> Iterator[State]:
    tanks, state = tank_capacities(ship), state_of(start)
    holds = {entry.hold for entry in (*start.condition.cargo, *end.condition.cargo)}
    for number, step in enumerate(given.steps, 1):
        cargo, liquids = dict(state.cargo), dict(state.tanks)
        if step.hold:
            if step.hold not in holds or given.kind == "exchange":
                raise InputError(
                    f'{place}, steps[{number}]: hold "{step.hold}" has no cargo to be worked between these conditions.'
                )
            cargo[step.hold] = cargo.get(step.hold, 0.0) + step.cargo
            if cargo[step.hold] < -0.5:
                raise InputError(
                    f'{place}, steps[{number}]: it takes {-cargo[step.hold]:.0f} t more than hold "{step.hold}" has.'
                )
        for entry in step.tanks:
            named = [
                tank
                for tank in tanks.values()
                if entry.tank == tank.name or (entry.tank == tank.tank.name and entry.mass is None)
            ]
            if not named:
                raise InputError(
                    f'{place}, steps[{number}]: there is no tank "{entry.tank}". {suggest(entry.tank, tanks)}'
                )
            liquids |= {
                tank.name: (entry.percent or 0) / 100 * tank.full_mass if entry.mass is None else entry.mass
                for tank in named
            }
        yield (state := State(cargo, liquids))
    last = state_of(end)
    for name, change in (
        *changes(state.cargo, last.cargo).items(),
        *changes(state.tanks, last.tanks).items(),
    ):
        if abs(change) > 1 and (name not in tanks or tanks[name].tank.contents == "ballast"):
            raise InputError(
                f'{place}: the steps leave "{name}" {abs(change):.0f} t '
                f"{'short of' if change > 0 else 'over'} the end condition."
            )


def _exchange_states(ship: Ship, start: Assessment) -> Iterator[State]:
    """Each pair of ballast tanks is emptied and filled again in turn. A flooded hold is not exchanged this way."""
    state = state_of(start)
    for names in ballast_groups(ship, holds=False).values():
        if any(state.tanks.get(name) for name in names):
            yield State(state.cargo, {**state.tanks, **dict.fromkeys(names, 0.0)})
            yield state


def _with_own_limits(ship: Ship, given: Sequence, result: Assessment) -> Assessment:
    own = [
        limit("trim", "", "m", _most_trim(ship, given), abs(result.floating.trim), at_most=True),
        limit("sequence_gm", "", "m", given.min_gm, result.gm, at_most=False),
    ]
    return replace(result, checks=[*result.checks, *own])


def _dry_hold_checks(ship: Ship, before: State, after: State) -> Iterator[Check]:
    """A hold is dry before its pour begins, and empty before it is flooded."""
    for name, tank in tank_capacities(ship).items():
        water = max(state.tanks.get(name, 0) for state in (before, after))
        if water > 0.01 and any(state.cargo.get(tank.tank.hold or "", 0) > 0.01 for state in (before, after)):
            yield limit("ballast_in_hold", "", "t", 0, water, at_most=True)


def _worked(
    ship: Ship,
    name: str,
    given: Sequence,
    states: list[State],
    ends: tuple[Assessment, Assessment],
    pump_rate: float,
) -> WorkedSequence:
    start, end = ends
    tanks, steps = tank_capacities(ship), [WorkedStep("", 0.0, {}, 0.0, start)]
    kind = "sea" if given.kind == "exchange" else "harbour"
    for number, (before, state) in enumerate(pairwise([state_of(start), *states]), 1):
        poured = changes(before.cargo, state.cargo)
        ballast = {
            tank: change
            for tank, change in changes(before.tanks, state.tanks).items()
            if tanks[tank].tank.contents == "ballast"
        }
        result, title = end, Text("sequence.step_title", name=given.title or name, number=number)
        if number < len(states) or given.kind == "exchange":
            try:
                result = assess(
                    ship, f"{name}@{number}", condition_at(ship, state, before, start, end, kind), title
                )
            except OutsideTables:
                outside = Text("sequence.outside_tables", number=number, names=(*poured, *ballast))
                return WorkedSequence(name, given, pump_rate, steps, outside)
        result = _with_own_limits(ship, given, result)
        result = replace(result, checks=[*result.checks, *_dry_hold_checks(ship, before, state)])
        pumping = sum(abs(change) / tanks[tank].density for tank, change in ballast.items()) / pump_rate
        hours = max(abs(sum(poured.values())) / (given.loading_rate or math.inf), pumping)
        steps.append(WorkedStep(next(iter(poured), ""), sum(poured.values()), ballast, hours, result))
    unchecked = (
        each
        for step in steps
        for each in (*strength_warnings(ship, step.result.girder), *step.result.warnings)
    )
    warnings = list({each.key: each for each in unchecked}.values())
    if start.condition.weights != end.condition.weights:
        warnings.append(Text("warning.weights_differ"))
    return WorkedSequence(name, given, pump_rate, steps, warnings=tuple(warnings))


def _bounds(ship: Ship, given: Sequence, end: Assessment, pump_rate: float) -> Bounds:
    most, sign = _most_trim(ship, given), ship.description.conventions.stern_sign
    sources = (ship.source(name) for name in ("hydrostatics", "cross_curves"))
    spans = [sorted(sign * source.trims[i] for i in (0, -1)) for source in sources if source.trims]
    # A ship alongside is kept from trimming far by the head, for the sake of stripping her tanks.
    trims = max([-most / 3, *(span[0] for span in spans)]), min([most, *(span[1] for span in spans)])
    deepest = seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp)[
        end.condition.load_line
    ]
    return Bounds(
        trims, max(given.min_gm, 0.15), deepest, pump_rate * ship.density / (given.loading_rate or math.inf)
    )


def _planned(
    ship: Ship, name: str, given: Sequence, ends: tuple[Assessment, Assessment], pump_rate: float
) -> WorkedSequence:
    start, end = ends
    nothing = WorkedSequence(name, given, pump_rate, [WorkedStep("", 0.0, {}, 0.0, start)])
    for result in (start, _with_own_limits(ship, given, end)):
        for check in (check for check in result.checks if not check.passed):
            return replace(nothing, obstacle=Text("sequence.end_fails", name=result.name, limit=check.label))
    alongside = assess(
        ship, start.name, condition_at(ship, state_of(start), state_of(start), start, end, "harbour")
    )
    model = Model(ship, alongside, end, _bounds(ship, given, end, pump_rate))
    if not model.cargo:
        raise InputError(
            f"{ship.folder / 'sequences' / name}.toml: the two conditions have the same cargo, so there is "
            "nothing to plan."
        )
    obstacle = None
    for parts, usage in _ATTEMPTS:
        states = plan(model, parts, usage)
        if isinstance(states, str):
            obstacle = Text(f"criterion.{states}")
            continue
        found = _worked(ship, name, given, states, ends, pump_rate)
        if found.passed:
            return found
        obstacle = found.obstacle or next(
            check.label for step in found.steps for check in step.result.checks if not check.passed
        )
    return replace(nothing, obstacle=obstacle)


@once_per_ship
def worked_sequence(ship: Ship, name: str) -> WorkedSequence:
    if not ship.has(f"sequences.{name}"):
        raise InputError(
            f'{ship.folder / "sequences"}: there is no sequence "{name}". {suggest(name, sequence_names(ship))}'
        )
    given: Sequence = ship.load(f"sequences.{name}")
    place, most_rate = f"{ship.folder / 'sequences' / name}.toml", ship.description.operation.ballast_rate
    pump_rate = given.pump_rate or most_rate
    if not pump_rate or pump_rate > (most_rate or math.inf):
        raise InputError(f'{place}: give a "pump_rate", no greater than ballast_rate in [operation].')
    end = assessed(ship, given.end or given.start)
    if end.condition.kind != "sea":
        end = assess(ship, end.name, end.condition.model_copy(update={"kind": "sea"}), end.title)
    ends = assessed(ship, given.start), end
    if given.steps:
        return _worked(ship, name, given, list(_given_states(ship, given, *ends, place)), ends, pump_rate)
    if given.kind == "exchange":
        return _worked(ship, name, given, list(_exchange_states(ship, ends[0])), ends, pump_rate)
    return _planned(ship, name, given, ends, pump_rate)
