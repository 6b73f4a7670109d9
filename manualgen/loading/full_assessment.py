"""A loading condition worked out in full: intact, and with each hold flooded where the rules ask for that."""

from collections.abc import Sequence
from dataclasses import replace

from manualgen.base.errors import OutsideTables
from manualgen.content.text import Label, Text
from manualgen.limits.floodable import floodable
from manualgen.loading.assessment import assess_intact
from manualgen.loading.flooded import flooded
from manualgen.loading.results import Assessment, Flooded
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.rules.criterion import Subject
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship


def assess(ship: Ship, name: str, condition: Condition, title: Label | None = None) -> Assessment:
    """Works out a condition to its verdict.

    Raises InputError for faults in its entries, and OutsideTables if her hydrostatics do not reach its displacement.
    """
    return with_flooding(ship, [assess_intact(ship, name, condition, title)])[0]


def each_hold_flooded(ship: Ship, results: Sequence[Assessment]) -> list[tuple[Flooded, ...]]:
    """For each condition, a case for each hold that has a shape."""
    if not results:
        return []
    return list(zip(*(flooded(ship, results, hold) for hold in floodable(ship))))


def with_flooding(ship: Ship, results: Sequence[Assessment]) -> list[Assessment]:
    """The intact conditions, each worked out to its verdict, with its flooded holds where that needs them.

    Several conditions at once cost little more than one.
    """
    return [_also_in_sea_water(ship, each) for each in flooded_where_needed(ship, results)]


def _also_in_sea_water(ship: Ship, result: Assessment) -> Assessment:
    """A seagoing condition in fresher water, with whatever it fails or leaves unchecked in sea water added.

    The ship rises as it reaches the sea, and a limit may be tighter at the lesser draft. So both must pass.
    """
    if not result.condition.is_seagoing or result.floating.density >= ship.density:
        return result
    try:
        intact = assess_intact(ship, result.name, result.condition.model_copy(update={"water_density": None}))
    except OutsideTables:
        return result  # her load line is left unchecked for the same reason
    (at_sea,) = flooded_where_needed(ship, [intact])
    failed_already = {check.name for check in result.judgement.failed}
    worse = {check.name: check for check in at_sea.judgement.failed if check.name not in failed_already}
    kept = tuple(check for check in result.checks if check.name not in worse)
    in_doubt = {each.subject for each in result.findings.unchecked}
    gaps = tuple(each for each in at_sea.findings.unchecked if each.subject not in in_doubt)
    note = Text("warning.worse_at_sea", draft=at_sea.floating.draft)
    added = Findings(tuple(worse.values()), gaps, (note,) if worse or gaps else ())
    return replace(result, findings=replace(result.findings, checks=kept) + added)


def flooded_where_needed(ship: Ship, results: Sequence[Assessment]) -> list[Assessment]:
    """As `with_flooding`, but only in the water that each condition gives."""
    needing = [each for each in results if Subject.FLOODING in each.scope.needed and not each.flooded]
    completed = {
        intact: replace(intact, flooded=cases, findings=intact.findings + _findings_of(ship, cases))
        for intact, cases in zip(needing, each_hold_flooded(ship, needing))
    }
    return [completed.get(each, each) for each in results]


def _findings_of(ship: Ship, cases: Sequence[Flooded]) -> Findings:
    findings = Findings()
    for case in cases:
        checks = tuple(replace(check, flooded=case.hold) for check in case.findings.checks)
        findings += replace(case.findings, checks=checks)
    shapeless = tuple(hold.name for hold in ship.holds if hold.name not in floodable(ship))
    if shapeless:
        findings += could_not_check(Text("unchecked.holds_not_flooded", names=shapeless), Subject.FLOODING)
    return findings
