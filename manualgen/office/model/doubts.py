"""The doubts of `loading.doubts` and `loading.suspect_inputs`, as reasons for which the workbook gives no pass."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from manualgen.content.text import Text
from manualgen.inputs.plausibility.consistency import suspects_at, suspects_of
from manualgen.inputs.plausibility.space_slips import slips_in, twins
from manualgen.inputs.plausibility.unlikely_spaces import suspect_in_hold, suspect_in_tank
from manualgen.loading.scope import widest_scope
from manualgen.loading.suspect_inputs import always_suspect, why_suspect
from manualgen.office.kit.formulas import missing
from manualgen.office.model.checks import Gap
from manualgen.office.model.on_board import OnBoard
from manualgen.rules.criterion import Subject
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import covered, roughly_at

# The waterlines at each trim at which suspect hydrostatics are looked for.
_WATERLINES = 400
_Span = tuple[float, float]


def _is_among(value: str, ranges: Sequence[_Span]) -> str:
    def within(low: float, high: float) -> str:
        above = f"{value}+0>{low:.6f}"
        return above if math.isinf(high) else f"AND({above},{value}<{high:.6f})"

    return f"OR({','.join(['FALSE', *(within(*each) for each in ranges)])})"


def doubts_of_stability(ship: Ship) -> list[Text]:
    """Why no reading of the ship's limit tables can pass; as a rule, nothing."""
    suspect = always_suspect(ship, widest_scope(ship, at_sea=True))
    return [reason for subject, reason in suspect if subject in (Subject.STABILITY, Subject.WEATHER)]


@once_per_ship
def _suspect_displacements(ship: Ship) -> dict[Text, list[_Span]]:
    """For each suspect value in the hydrostatics: the ranges of displacement, in t, that read it at some trim."""
    ranges: dict[Text, list[_Span]] = {}
    for trim in (ship.hydrostatics.trims or [0.0]) if suspects_of(ship, HYDROSTATICS) else ():
        lightest, deepest = covered(ship, trim, []).displacement.tolist()
        masses, step = np.linspace(lightest, deepest, _WATERLINES, retstep=True)
        for suspect, is_read in suspects_at(roughly_at(ship, trim, "displacement", masses), HYDROSTATICS):
            span = masses[is_read].min() - step, masses[is_read].max() + step
            ranges.setdefault(why_suspect(ship, suspect), []).append(span)
    return ranges


def _suspect_inputs(ship: Ship, stage: OnBoard) -> Iterator[Gap]:
    at_sea = stage.where.is_at_sea
    in_harbour = widest_scope(ship, at_sea=False).needed
    for subject, reason in always_suspect(ship, widest_scope(ship, at_sea=True)):
        yield Gap("TRUE" if subject in in_harbour else at_sea, reason)
    # At sea the limit tables have no value wherever a suspect one is read.
    displacement = f"{stage.total.mass}*{ship.density}/{stage.where.density}"
    for reason, ranges in _suspect_displacements(ship).items():
        yield Gap(f"AND(NOT({at_sea}),{_is_among(displacement, ranges)})", reason)


def doubts(ship: Ship, stage: OnBoard) -> Iterator[Gap]:
    """A gap for each doubt that the ship's files leave: of its tables and settings, its holds and its tanks."""
    yield from _suspect_inputs(ship, stage)
    for hold in stage.holds:
        name = hold.hold.hold.name
        if any(filled.lacks_cover_void for filled in hold.hold.fillings.values()):
            has_no_moment = f"AND(ISNUMBER({hold.load.mass}),{missing(hold.load.grain_moment)})"
            yield Gap(
                f"AND({stage.where.is_at_sea},{has_no_moment})",
                Text("unchecked.no_cover_void", names=(name,)),
            )
        if with_grain := suspect_in_hold(ship, name, True):
            with_bulk = _is_among(hold.volume, suspect_in_hold(ship, name, False))
            yield Gap(
                f"IF({hold.is_grain},{_is_among(hold.volume, with_grain)},{with_bulk})",
                Text("unchecked.suspect_hold", name=name),
            )
    for tank in stage.tanks:
        if suspect := suspect_in_tank(ship, tank.tank.tank.name):
            yield Gap(_is_among(tank.volume, suspect), Text("unchecked.suspect_tank", name=tank.tank.name))
    for number, each in enumerate(ship.holds, 1):
        if stage.weights and slips_in(ship, [each]):
            yield Gap(_has_weight(stage, number), Text("unchecked.suspect_hold", name=each.name))
    yield from _filled_twice(ship, stage)


def _has_weight(stage: OnBoard, number: int) -> str:
    """Whether one of the other weights names the hold of this number."""
    terms = (f"AND({each.load.mass}+0>0,{each.stowage.hold}={number})" for each in stage.weights)
    return f"OR({','.join(['FALSE', *terms])})"


def _filled_twice(ship: Ship, stage: OnBoard) -> Iterator[Gap]:
    masses = {each.tank.name: each.load.mass for each in stage.tanks}
    for each in twins(ship):
        if each.other_is_hold:
            number = [hold.name for hold in ship.holds].index(each.other) + 1
            others = [cells.load.mass for cells in stage.holds if cells.hold.hold.name == each.other]
            others += [cells.load.mass for cells in stage.tanks if cells.tank.tank.hold == each.other]
            is_used = f"OR({','.join([*(f'{mass}+0>0' for mass in others), _has_weight(stage, number)])})"
        else:
            is_used = f"{masses[each.other]}+0>0"
        reason = Text("unchecked.same_space", names=(each.other, each.tank))
        yield Gap(f"AND({masses[each.tank]}+0>0,{is_used})", reason)
