"""Chooses the loading for the grain manual's worked example: one with a slack hold, which passes if any can."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.loading.assessment import assess_intact
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Verdict
from manualgen.ship.condition import Cargo, Condition, Ends
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartment_capacities
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.tables.catalogue import named_table
from manualgen.tables.grain_by_hand import HandCalculation, by_hand

# The levels that are tried in a hold, as shares of its depth. Near the top and the bottom its moment is small.
_SLACK_LEVELS = (0.7, 0.85, 0.5, 0.15)
# Each trial is a whole condition to work out, so only so many conditions and holds are tried.
_MOST_CONDITIONS = 3
_MOST_HOLDS = 2


@dataclass(frozen=True, eq=False)
class GrainExample:
    """A loading worked by hand."""

    # The condition that gives all her weights but the grain; None if she has only her lightship and grain.
    source: Assessment | None
    # The same loading by direct calculation.
    direct: Assessment
    working: HandCalculation


def _between_rows(ship: Ship, hold: str, level: float) -> float:
    """An ullage in m, to the centimetre, 40 % of the way between the two rows of the hold's table around a level."""
    rows = named_table(ship, "hold-volumes").part("hold", hold)
    above = int(np.clip(np.searchsorted(rows["level"], level), 1, len(rows) - 1))
    return round(float(rows["ullage"][[above - 1, above]] @ [0.4, 0.6]), 2)


def _by_ullage(cargo: Cargo, ullage: float) -> Cargo:
    return cargo.model_copy(update={"mass": None, "ullage": ullage, "filled": None, "allow_for_voids": False})


def _with_slack_hold(ship: Ship, source: Assessment) -> Iterator[Condition]:
    """The condition with its slack holds given by ullage, and with one hold slack at each of several levels in turn."""
    holds = compartment_capacities(ship)
    items = {item.name: item for item in source.items if item.filling}
    grain = {
        each.hold: each
        for each in source.condition.cargo
        if each.grain and each.mass != 0 and each.hold in items
    }
    stowed = {
        name: each if each.filled else _by_ullage(each, round(holds[name].levels[1] - items[name].level, 2))
        for name, each in grain.items()
    }
    others = tuple(each for each in source.condition.cargo if not each.grain)
    # A hold that is slack already comes first, and then the one that changes her trim least.
    middle = source.total_weight.lcg
    in_order = sorted(grain, key=lambda name: (bool(grain[name].filled), abs(items[name].lcg - middle)))
    for name in in_order[:_MOST_HOLDS]:
        bottom, top = holds[name].levels
        own = [] if grain[name].filled else [items[name].level]
        levelled = grain[name].model_copy(update={"ends": Ends.TRIMMED, "secured": False})
        for level in (*own, *(bottom + share * (top - bottom) for share in _SLACK_LEVELS)):
            cargo = stowed | {name: _by_ullage(levelled, _between_rows(ship, name, level))}
            yield source.condition.model_copy(
                update={"cargo": (*cargo.values(), *others), "water_density": None}
            )


def _grain_alone(ship: Ship) -> Iterator[Assessment]:
    """The lightship with every hold full of grain, at each of the stowage factors that the ship's tables reach."""
    holds = hold_capacities(ship)
    for factor in ship.description.grain.stowage_factors:
        cargo = tuple(
            Cargo.model_construct(hold=name, stowage_factor=factor, filled=Ends.TRIMMED)
            if Ends.TRIMMED in hold.fillings
            else Cargo.model_construct(
                hold=name, stowage_factor=factor, ullage=0.3 * float(np.ptp(hold.levels))
            )
            for name, hold in holds.items()
        )
        with contextlib.suppress(InputError):
            yield assess_intact(ship, "", Condition.model_construct(cargo=cargo))


def _examples(ship: Ship, conditions: Sequence[Assessment]) -> Iterator[GrainExample]:
    """Each trial that the printed tables reach."""
    trims = named_table(ship, "allowable-moments").distinct("trim")
    # The form has one line for each hold, so a condition with several parcels in one is no example.
    in_holds = [
        each
        for each in conditions
        if any(item.shift for item in each.items) and all(len(item.parcels) <= 1 for item in each.items)
    ]
    sources = sorted(in_holds, key=lambda each: each.verdict != Verdict.PASS)[:_MOST_CONDITIONS]
    for source in sources or _grain_alone(ship):
        for condition in _with_slack_hold(ship, source):
            with contextlib.suppress(InputError):
                direct = assess_intact(ship, "", condition)
                # The example supposes its trim, and must suppose one that the tables serve.
                trim = float(np.clip(round(direct.floating.trim, 2), min(trims), max(trims)))
                yield GrainExample(source if sources else None, direct, by_hand(ship, direct, trim))


def _merit(example: GrainExample) -> tuple[bool, bool]:
    """Whether it passes by hand, and whether it fails nothing by direct calculation."""
    return example.working.is_within, not example.direct.judgement.failed


def grain_example(ship: Ship, conditions: Sequence[Assessment]) -> GrainExample | None:
    """The example, made from one of the grain conditions if the ship has any.

    None if the ship's tables allow no example.
    """
    best = None
    with contextlib.suppress(MissingInput):
        for example in _examples(ship, conditions):
            if all(_merit(example)):
                return example
            if best is None or _merit(example) > _merit(best):
                best = example
    return best
