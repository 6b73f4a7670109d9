"""The loading sequence of a planned voyage: from her ballast arrival to her departure."""

import math

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.loading.results import Assessment
from manualgen.planning.berth import most_trim
from manualgen.planning.conditions import assessed
from manualgen.planning.sequences import WorkedSequence, planned_sequence
from manualgen.planning.standard import standard_condition
from manualgen.planning.voyage import VoyagePlan
from manualgen.ship.groups import Group
from manualgen.ship.sequence import CargoSequence
from manualgen.ship.ship import Ship

_USUAL_STARTS = ("ballast-arrival", "lightship")
# In hours: how long the cargo and the ballast are taken to need, where no rate is given.
_LOADING_TIME = 24
_PUMPING_TIME = 12


def _round_rate(rate: float) -> float:
    return float(f"{max(rate, 1):.2g}")


def _start(ship: Ship, plan: VoyagePlan) -> str:
    usual = (
        name for name in _USUAL_STARTS if name in ship.inputs.conditions or standard_condition(ship, name)
    )
    if start := plan.voyage.loading.start or next(usual, None):
        return start
    raise InputError(
        'she has no condition "ballast-arrival" to start from. Name one as "start" under "loading".'
    )


def _max_trim(ship: Ship, ends: tuple[Assessment, Assessment]) -> float | None:
    """In m: a limit with room for the trims at both ends; None if the usual one has that."""
    needed = math.ceil(12 * max(abs(each.floating.trim) for each in ends)) / 10
    return needed if needed > most_trim(ship, CargoSequence.model_construct(start="")) else None


def loading_sequence(ship: Ship, plan: VoyagePlan) -> tuple[WorkedSequence, list[Text]]:
    """The sequence, and what it assumes. Raises InputError if she has no condition to start from."""
    berth, port, departure = plan.voyage.loading, plan.voyage.departure, plan.stages[0]
    start = assessed(ship, _start(ship, plan))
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
        max_draft=port.max_draft,
        max_air_draft=berth.max_air_draft,
        water_density=port.water_density,
    )
    worked = planned_sequence(ship, plan.name, given, start, departure)
    if worked.obstacle and port.max_draft:
        # She may sail at just the port's draft, which leaves no room to trim on the way there.
        freer = planned_sequence(
            ship, plan.name, given.model_copy(update={"max_draft": None}), start, departure
        )
        if not freer.obstacle:
            return freer, [*remarks, Text("plan.sequence_draws_more", draft=port.max_draft)]
    return worked, remarks
