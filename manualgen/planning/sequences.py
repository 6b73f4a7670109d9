"""Loading, unloading and ballast exchange sequences: given, or planned, and each step worked out in full."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from manualgen.base.errors import InputError, OutsideTables, suggest
from manualgen.content.text import Text
from manualgen.loading.assessment import assess_intact
from manualgen.loading.checks import Check, checked
from manualgen.loading.full_assessment import assess, with_flooding
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Findings, Judgement, Scope, Verdict, combined
from manualgen.planning.conditions import assessed
from manualgen.planning.planner import plan
from manualgen.planning.quick_model import Bounds, QuickModel
from manualgen.planning.standard import ballast_groups
from manualgen.planning.steps import State, condition_at, mass_changes, state_of
from manualgen.rules import intact, operating
from manualgen.rules.criterion import Subject
from manualgen.rules.load_line import seasonal_drafts
from manualgen.ship.condition import ConditionKind
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS
from manualgen.ship.operation import CargoSequence
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.tank_capacity import tank_capacities

# As a share of the length between perpendiculars.
_USUAL_MOST_TRIM = 0.025
# Each attempt at a plan: the number of parts that a hold's cargo is divided into, and the share of each limit
# that the quick model may use. The first attempt that gives a passing plan is taken.
_ATTEMPTS = ((4, 0.95), (4, 0.85), (8, 0.995), (8, 0.93))


@dataclass(frozen=True, eq=False)
class WorkedStep:
    """One pour with its ballast moves, and the condition after it."""

    # Empty if no cargo is worked.
    hold: str
    # In t: positive if loaded, negative if unloaded.
    cargo: float
    # The change of mass in each ballast tank, in t.
    ballast: dict[str, float]
    hours: float
    result: Assessment


@dataclass(frozen=True, eq=False)
class WorkedSequence:
    """A sequence with each of its steps worked out as a loading condition."""

    name: str
    given: CargoSequence
    # In m3/h.
    pump_rate: float
    # The first is the start condition.
    steps: list[WorkedStep]
    # Why it stops short of its end.
    obstacle: Text | None = None
    warnings: tuple[Text, ...] = ()

    @property
    def judgement(self) -> Judgement:
        """That of all its steps together. One that stops short of its end fails."""
        together = combined([step.result.judgement for step in self.steps])
        return replace(together, verdict=Verdict.FAIL) if self.obstacle else together


def sequence_names(ship: Ship) -> list[str]:
    """The names of the ship's sequence files."""
    return list(ship.inputs.sequences)


def _most_trim(ship: Ship, given: CargoSequence) -> float:
    """The greatest trim allowed during the sequence, in m."""
    return given.max_trim or _USUAL_MOST_TRIM * ship.particulars.length_bp


def _given_states(
    ship: Ship, given: CargoSequence, start: Assessment, end: Assessment, place: str
) -> Iterator[State]:
    """The state after each step of the file. Raises InputError if the steps do not reach the end condition."""
    tanks = tank_capacities(ship)
    state = state_of(start)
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
            # A percentage may be given for both tanks of a pair at once; a mass is for one tank.
            named = [
                tank
                for tank in tanks.values()
                if entry.tank == tank.name or (entry.tank == tank.tank.name and entry.mass is None)
            ]
            if not named:
                raise InputError(
                    f'{place}, steps[{number}]: there is no tank "{entry.tank}". {suggest(entry.tank, tanks)}'
                )
            for tank in named:
                if entry.mass is None:
                    liquids[tank.name] = (entry.percent or 0) / 100 * tank.full_mass
                else:
                    liquids[tank.name] = entry.mass
        state = State(cargo, liquids)
        yield state
    last = state_of(end)
    for name, change in (
        *mass_changes(state.cargo, last.cargo).items(),
        *mass_changes(state.tanks, last.tanks).items(),
    ):
        if abs(change) > 1 and (name not in tanks or tanks[name].tank.contents == Group.BALLAST):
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


def _with_sequence_checks(ship: Ship, given: CargoSequence, result: Assessment) -> Assessment:
    """The result with checks added for the sequence's own limits of trim and GM."""
    own = [
        checked(operating.SEQUENCE_TRIM.applied(_most_trim(ship, given), abs(result.floating.trim))),
        checked(operating.SEQUENCE_GM.applied(given.min_gm, result.gm)),
    ]
    result = replace(result, findings=result.findings + Findings(tuple(own)))
    if not result.scope.needed and not all(check.passed for check in own):
        # The empty ship gets no pass, but can still break the sequence's own limits.
        return replace(result, scope=Scope((Subject.STABILITY,)))
    return result


def _dry_hold_checks(ship: Ship, before: State, after: State) -> Iterator[Check]:
    """A failed check for each hold that has both cargo and ballast during a step.

    A hold must be dry before its pour begins, and empty before it is ballasted.
    """
    for name, tank in tank_capacities(ship).items():
        water = max(state.tanks.get(name, 0) for state in (before, after))
        if water > 0.01 and any(state.cargo.get(tank.tank.hold or "", 0) > 0.01 for state in (before, after)):
            yield checked(operating.BALLAST_IN_HOLD.applied(0, water))


def _worked(
    ship: Ship,
    name: str,
    given: CargoSequence,
    states: list[State],
    ends: tuple[Assessment, Assessment],
    pump_rate: float,
) -> WorkedSequence:
    """Works out each state as a condition, and stops at the first whose displacement is outside the tables."""
    start, end = ends
    tanks = tank_capacities(ship)
    steps = [WorkedStep("", 0.0, {}, 0.0, start)]
    kind = ConditionKind.SEA if given.kind == "exchange" else ConditionKind.HARBOUR
    for number, (before, state) in enumerate(pairwise([state_of(start), *states]), 1):
        poured = mass_changes(before.cargo, state.cargo)
        ballast = {
            tank: change
            for tank, change in mass_changes(before.tanks, state.tanks).items()
            if tanks[tank].tank.contents == Group.BALLAST
        }
        if number == len(states) and given.kind != "exchange":
            result = end
        else:
            title = Text("sequence.step_title", name=given.title or name, number=number)
            try:
                result = assess_intact(
                    ship, f"{name}@{number}", condition_at(ship, state, before, start, end, kind), title
                )
            except OutsideTables:
                outside = Text("sequence.outside_tables", number=number, names=(*poured, *ballast))
                return WorkedSequence(name, given, pump_rate, _with_flooding(ship, steps), outside)
        result = _with_sequence_checks(ship, given, result)
        result = replace(
            result, findings=result.findings + Findings(tuple(_dry_hold_checks(ship, before, state)))
        )
        pumping_hours = sum(abs(change) / tanks[tank].density for tank, change in ballast.items()) / pump_rate
        cargo = sum(poured.values())
        loading_hours = abs(cargo) / (given.loading_rate or math.inf)
        hold = next(iter(poured), "")
        steps.append(WorkedStep(hold, cargo, ballast, max(loading_hours, pumping_hours), result))
    steps = _with_flooding(ship, steps)
    # One warning of each kind is enough for the whole sequence.
    by_kind = {}
    for step in steps:
        for warning in step.result.warnings:
            by_kind[warning.key] = warning
    entries = [warning for step in steps for warning in step.result.unlikely_entries]
    warnings = list(dict.fromkeys([*entries, *by_kind.values()]))
    as_fractions = [
        tank.tank for step in given.steps for tank in step.tanks if tank.percent and tank.percent <= 1
    ]
    if as_fractions:
        warnings.append(Text("unlikely.percent", names=tuple(dict.fromkeys(as_fractions))))
    if given.kind == "exchange" and end.name != start.name:
        warnings.append(Text("warning.exchange_end", name=end.name))
    if start.condition.weights != end.condition.weights:
        warnings.append(Text("warning.weights_differ"))
    return WorkedSequence(name, given, pump_rate, steps, warnings=tuple(warnings))


def _with_flooding(ship: Ship, steps: list[WorkedStep]) -> list[WorkedStep]:
    results = with_flooding(ship, [step.result for step in steps])
    return [replace(step, result=result) for step, result in zip(steps, results)]


def _failed_intact(result: Assessment) -> list[Check]:
    """No order of pours can mend a failure with a hold flooded at sea, so that does not stop a plan."""
    return [check for check in result.judgement.failed if not check.flooded]


def _obstacle_in(found: WorkedSequence) -> Text | None:
    """Why a plan, worked out in full, will not do; None if it will."""
    if found.obstacle:
        return found.obstacle
    for number, step in enumerate(found.steps):
        if failed := _failed_intact(step.result):
            return failed[0].label
        if step.result.is_beyond_tables and 0 < number < len(found.steps) - 1:
            return Text("sequence.outside_tables", number=number, names=(step.hold, *step.ballast))
    return None


def _bounds(ship: Ship, given: CargoSequence, end: Assessment, pump_rate: float) -> Bounds:
    """The bounds for the quick model. The trim is also kept within the ship's tables."""
    most_trim = _most_trim(ship, given)
    # A ship alongside is kept from trimming far by the head, for the sake of stripping her tanks.
    least_trim = -most_trim / 3
    sign = ship.description.conventions.stern_sign
    for source in (ship.table(table) for table in (HYDROSTATICS, CROSS_CURVES) if ship.has(table)):
        if source.trims:
            low, high = sorted([sign * source.trims[0], sign * source.trims[-1]])
            least_trim = max(least_trim, low)
            most_trim = min(most_trim, high)
    load_lines = seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp)
    return Bounds(
        (least_trim, most_trim),
        max(given.min_gm, intact.LEAST_GM),
        load_lines[end.condition.load_line],
        pump_rate * ship.density / (given.loading_rate or math.inf),
    )


def _planned(
    ship: Ship, name: str, given: CargoSequence, ends: tuple[Assessment, Assessment], pump_rate: float
) -> WorkedSequence:
    """The first plan that passes when worked out in full; or the start condition alone, with the obstacle."""
    start, end = ends
    start_only = WorkedSequence(name, given, pump_rate, [WorkedStep("", 0.0, {}, 0.0, start)])
    for result in (start, _with_sequence_checks(ship, given, end)):
        if failed := _failed_intact(result):
            return replace(
                start_only, obstacle=Text("sequence.end_fails", name=result.name, limit=failed[0].label)
            )
    alongside = assess_intact(
        ship,
        start.name,
        condition_at(ship, state_of(start), state_of(start), start, end, ConditionKind.HARBOUR),
    )
    model = QuickModel(ship, alongside, end, _bounds(ship, given, end, pump_rate))
    if not model.cargo_changes:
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
        obstacle = _obstacle_in(found)
        if obstacle is None:
            return found
    return replace(start_only, obstacle=obstacle)


@once_per_ship
def worked_sequence(ship: Ship, name: str) -> WorkedSequence:
    """The named sequence, worked out step by step. It is planned first if its file gives no steps."""
    if name not in ship.inputs.sequences:
        raise InputError(
            f'{ship.folder / "sequences"}: there is no sequence "{name}". {suggest(name, sequence_names(ship))}'
        )
    given: CargoSequence = ship.inputs.sequences[name].value
    place = f"{ship.folder / 'sequences' / name}.toml"
    most_rate = ship.description.operation.ballast_rate
    pump_rate = given.pump_rate or most_rate
    if not pump_rate or pump_rate > (most_rate or math.inf):
        raise InputError(f'{place}: give a "pump_rate", no greater than ballast_rate in [operation].')
    end = assessed(ship, given.end or given.start)
    if end.condition.kind != ConditionKind.SEA:
        end = assess(ship, end.name, end.condition.model_copy(update={"kind": ConditionKind.SEA}), end.title)
    start = assessed(ship, given.start)
    ends = start, end
    if given.steps:
        return _worked(
            ship, name, given, list(_given_states(ship, given, start, end, place)), ends, pump_rate
        )
    if given.kind == "exchange":
        return _worked(ship, name, given, list(_exchange_states(ship, start)), ends, pump_rate)
    return _planned(ship, name, given, ends, pump_rate)


def assessed_by_name(ship: Ship, name: str) -> Assessment:
    """The condition of a file, a standard one, or the step of a sequence that `SEQUENCE@STEP` names."""
    sequence_name, _, step = name.rpartition("@")
    if sequence_name not in ship.inputs.sequences:
        return assessed(ship, name)
    steps = worked_sequence(ship, sequence_name).steps
    if not (step.isdecimal() and int(step) < len(steps)):
        raise InputError(f'The sequence "{sequence_name}" has steps 0 to {len(steps) - 1}.')
    return replace(steps[int(step)].result, name=name)
