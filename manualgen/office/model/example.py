"""The loading that the workbook opens with."""

import contextlib
from functools import partial

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.limits.cases import named_case
from manualgen.loading.assessment import place_of
from manualgen.loading.case_loads import absorbed_water
from manualgen.loading.deadweight import deadweight
from manualgen.loading.hold_cargo import by_hold
from manualgen.loading.parcels import as_one_entry
from manualgen.loading.weight_spaces import with_whole_holds
from manualgen.planning.standard.conditions import file_names, named_condition
from manualgen.planning.standard.defined_cargo import filled_with_grain, to_her_marks
from manualgen.planning.standard.loadings import Loading, at_stage
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import capacity_left

# Each weight takes some three hundred formulas.
_MOST_WEIGHTS = 300


def named_example(ship: Ship, name: str) -> Condition:
    """The named condition, as the departure. Raises InputError for faults in its entries."""
    _, condition = named_condition(ship, name)
    place = place_of(ship, name)
    condition = with_whole_holds(ship, condition, place)
    if condition.case:
        named_case(ship, condition.case, f"{place}, case")
    # Its name may be all that says that its timber is dry.
    if absorbed_water(ship, "", condition) and not absorbed_water(ship, name, condition):
        condition = condition.model_copy(update={"stage": "departure"})
    deadweight(ship, condition, place)
    if len(condition.weights) > _MOST_WEIGHTS:
        raise InputError(
            f"{place}, weights: there are {len(condition.weights):,}, and the office workbook takes "
            f"{_MOST_WEIGHTS}. Add up those that lie together."
        )
    entries = []
    for hold, parcels in by_hold(condition.cargo).items():
        entry = as_one_entry(capacity_left(ship, hold, condition.bulkheads), parcels)
        if entry is None:
            raise InputError(
                f'{place}, cargo: hold "{hold}" has parcels of different cargoes, and the office workbook takes one '
                "cargo in each compartment. Check this loading with `manualgen condition`, and name another here."
            )
        entries.append(entry)
    return condition.model_copy(update={"cargo": tuple(entries)})


def usual_example(ship: Ship) -> Condition:
    """A departure with as much grain as the ship can take at the first stowage factor.

    A ship with no holds to fill has its first sound condition file instead, if there is one.
    """
    nothing = Loading(Text("office.voyage"), (), Condition.model_construct())
    departure = at_stage(ship, nothing, "departure")
    with contextlib.suppress(InputError):
        sharing = partial(filled_with_grain, ship, ship.description.grain.stowage_factors[0])
        return departure.model_copy(update={"cargo": to_her_marks(ship, departure, sharing)})
    for name in file_names(ship):
        with contextlib.suppress(InputError):
            return named_example(ship, name)
    return departure
