"""The loading sequence of a planned voyage: from ballast, with the voyage's bunkers on board, to departure."""

import math
import tomllib
from dataclasses import dataclass

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.inputs.toml_file import validated
from manualgen.loading.full_assessment import assess
from manualgen.loading.results import Assessment
from manualgen.planning.sequences.berth import deepest_draft, most_trim
from manualgen.planning.sequences.catalogue import WorkedSequence, planned_sequence
from manualgen.planning.sequences.sequence_file import sequence_text
from manualgen.planning.sequences.steps import mass_changes, state_of
from manualgen.planning.standard.conditions import assessed
from manualgen.planning.standard.planned import standard_condition
from manualgen.planning.voyage.plan import VoyagePlan
from manualgen.ship.condition import Condition, ConditionKind
from manualgen.ship.groups import Group
from manualgen.ship.sequence import CargoSequence
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import tank_capacities

_USUAL_STARTS = ("ballast-arrival", "ballast-departure")
# In hours: how long the cargo and the ballast are taken to need, where no rate is given.
_LOADING_TIME = 24
_PUMPING_TIME = 12


@dataclass(frozen=True)
class LoadingSequence:
    """A voyage's sequence, and what it assumes. If there is none, the remarks say why."""

    worked: WorkedSequence | None
    remarks: tuple[Text, ...]


def _round_rate(rate: float) -> float:
    return float(f"{max(rate, 1):.2g}")


def start_name(plan: VoyagePlan) -> str:
    """The name of the condition that is made for the sequence to start from, where the ship has none that will do."""
    return f"{plan.name}-start"


def _bunkered(ship: Ship, plan: VoyagePlan, name: str) -> Assessment:
    """The named condition, alongside, with the departure's bunkers and water in place of its own.

    The voyage says nothing of bunkering, so no order of pours may rest on it.
    """
    usual, departure = assessed(ship, name), plan.stages[0]

    def is_ballast(tank: str) -> bool:
        return any(
            tank in (each.name, each.tank.name) and each.tank.contents == Group.BALLAST
            for each in tank_capacities(ship).values()
        )

    placing = departure.condition.bulkheads
    has_same_bunkers = all(map(is_ballast, mass_changes(state_of(usual).tanks, state_of(departure).tanks)))
    if has_same_bunkers and usual.condition.bulkheads == placing:
        return usual
    ballast = (entry for entry in usual.condition.tanks if is_ballast(entry.tank))
    bunkers = (entry for entry in departure.condition.tanks if not is_ballast(entry.tank))
    condition = Condition.model_construct(
        kind=ConditionKind.HARBOUR,
        load_line=usual.condition.load_line,
        water_density=departure.condition.water_density or usual.condition.water_density,
        case=usual.condition.case,
        stage=usual.condition.stage,
        weights=usual.condition.weights,
        bulkheads=placing,
        cargo=usual.condition.cargo,
        tanks=(*bunkers, *ballast),
    )
    title = Text("plan.stage_title", voyage=plan.voyage.title or plan.name, stage=Text("plan.stage_start"))
    return assess(ship, start_name(plan), condition, title)


def _start(ship: Ship, plan: VoyagePlan) -> Assessment:
    """From the condition that the voyage names; or else from the first usual one that passes with these bunkers."""
    if plan.voyage.loading.start:
        return _bunkered(ship, plan, plan.voyage.loading.start)

    def known(*names: str) -> list[str]:
        return [name for name in names if name in ship.inputs.conditions or standard_condition(ship, name)]

    starts = [_bunkered(ship, plan, name) for name in known(*_USUAL_STARTS) or known("lightship")]
    if not starts:
        raise InputError(
            'the ship has no condition "ballast-arrival" to start from. Name one as "start" under "loading".'
        )
    return min(starts, key=lambda start: start.verdict.is_adverse)


def _max_trim(ship: Ship, ends: tuple[Assessment, Assessment]) -> float | None:
    """A trim limit in m: 1.2 times the greater trim of the start and the end. None if the default is enough."""
    needed = math.ceil(12 * max(abs(each.floating.trim) for each in ends)) / 10
    return needed if needed > most_trim(ship, CargoSequence.model_construct(start="")) else None


def _worked(ship: Ship, plan: VoyagePlan) -> tuple[WorkedSequence, list[Text]]:
    """The sequence, and what it assumes. Raises InputError if she has no condition to start from."""
    berth, port, departure = plan.voyage.loading, plan.voyage.departure, plan.stages[0]
    start = _start(ship, plan)
    remarks = []
    loading_rate = berth.loading_rate or _round_rate(plan.cargo / _LOADING_TIME / berth.loaders)
    if not berth.loading_rate:
        remarks.append(Text("plan.assumed_loading_rate", rate=loading_rate))
    pump_rate = berth.pump_rate
    if not (pump_rate or ship.description.operation.ballast_rate):
        ballast = sum(item.volume for item in start.items if item.group == Group.BALLAST)
        pump_rate = _round_rate(ballast / _PUMPING_TIME)
        remarks.append(Text("plan.assumed_pump_rate", rate=pump_rate))
    given = CargoSequence.model_construct(
        title=plan.voyage.title,
        start=start.name,
        end=departure.name,
        loading_rate=loading_rate,
        pump_rate=pump_rate,
        loaders=berth.loaders,
        max_trim=_max_trim(ship, (start, departure)),
        max_draft=berth.max_draft or port.max_draft,
        max_air_draft=berth.max_air_draft,
        cover_height=berth.cover_height,
        water_density=port.water_density,
    )
    worked = planned_sequence(ship, plan.name, given, start, departure)
    if worked.obstacle and given.max_draft:
        # A ship that sails at just the port's draft has no room to trim on the way. The berth may be deeper.
        freer = planned_sequence(
            ship, plan.name, given.model_copy(update={"max_draft": None}), start, departure
        )
        if not freer.obstacle:
            needed = max(deepest_draft(ship, each.floating) for step in freer.steps for each in step.results)
            # Its steps are judged anew with the limit, and so fail until the user gives the berth's own.
            keys = tomllib.loads(sequence_text(given, freer, ship.context))
            limited = validated(
                CargoSequence, keys, ship.folder / "voyages" / f"{plan.name}.toml", ship.context
            )
            worked = planned_sequence(ship, plan.name, limited, start, departure)
            if needed > given.max_draft:
                remarks.append(Text("plan.sequence_draws_more", draft=given.max_draft, needed=needed))
    return worked, remarks


def loading_sequence(ship: Ship, plan: VoyagePlan) -> LoadingSequence:
    """The order of pours that leads to the plan's departure, if there is a plan."""
    if not plan.stages:
        return LoadingSequence(None, ())
    try:
        worked, remarks = _worked(ship, plan)
    except InputError as error:
        return LoadingSequence(None, (Text("plan.no_sequence", reason=str(error)),))
    return LoadingSequence(worked, tuple(remarks))
