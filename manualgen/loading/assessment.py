"""One loading condition worked out intact: floating position, stability, strength and her limits.

`full_assessment.assess` adds the flooded holds. Until it has, a ship that needs them is incomplete.
"""

import contextlib
from dataclasses import replace

from manualgen.base.errors import OutsideTables
from manualgen.content.text import Label, Text
from manualgen.loading.case_loads import (
    Icing,
    absorbed_water,
    case_findings,
    ice_items,
    icings,
    load_line_mark,
    ship_for,
    with_wet_timber,
)
from manualgen.loading.checks import checked
from manualgen.loading.deadweight import Item, deadweight, lightship, total
from manualgen.loading.doubts import doubts
from manualgen.loading.floating import FloatingPosition, floating_position
from manualgen.loading.hold_loads import HoldLoad, hold_loads
from manualgen.loading.intact_stability import intact_stability
from manualgen.loading.operating import ballast_hold_findings, operating_findings
from manualgen.loading.results import Assessment
from manualgen.loading.scope import has_strength_limits, scope_of
from manualgen.loading.stowed_weights import weight_findings, with_weights_spread
from manualgen.loading.strength import HullGirderLoads, girder, girder_findings, has_strength_data
from manualgen.loading.suspect_inputs import suspect_inputs
from manualgen.loading.unlikely_entries import favourable_assumptions, unlikely_entries
from manualgen.loading.verdict import Findings, Scope, could_not_check
from manualgen.loading.weight_spaces import with_whole_holds
from manualgen.rules.criterion import Subject
from manualgen.rules.load_line import submergence
from manualgen.ship.condition import Condition
from manualgen.ship.girder import StrengthCase
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_displacements


def place_of(ship: Ship, name: str) -> str:
    """How messages name a condition: by its file, if it has one."""
    for file_name, file in ship.files.items():
        if file_name.startswith("conditions/") and file.path.stem == name:
            return str(file.path)
    return f'condition "{name}"' if name else "condition"


def assess_intact(ship: Ship, name: str, condition: Condition, title: Label | None = None) -> Assessment:
    """Works out a condition, all but its flooded holds.

    Raises InputError for faults in its entries, and OutsideTables if her hydrostatics do not reach its displacement.
    """
    condition = with_whole_holds(ship, condition, place_of(ship, name))
    judged_on = ship_for(ship, condition, place_of(ship, name))
    results = [_assessed(ship, judged_on, name, condition, title, icing) for icing in icings(ship, condition)]
    if len(results) == 1:
        return results[0]
    worst = max(results, key=lambda each: (len(each.judgement.failed), len(each.judgement.unchecked)))
    return replace(worst, other_icings=tuple(each for each in results if each is not worst))


def _afloat(ship: Ship, items: list[Item], condition: Condition, place: str) -> tuple[Item, FloatingPosition]:
    """The sum of the items and lightship, and how the ship floats with it."""
    weight = total([lightship(ship), *items])
    try:
        return weight, floating_position(ship, weight.mass, weight.lcg, condition.water_density)
    except OutsideTables as error:
        raise OutsideTables(f"{place}: {error}") from None


def _assessed(
    ship: Ship, judged_on: Ship, name: str, condition: Condition, title: Label | None, icing: Icing
) -> Assessment:
    """`judged_on` is the ship in the condition's case, which serves for stability and the load line."""
    place = place_of(ship, name)
    items = deadweight(ship, with_weights_spread(ship, condition), place)
    items += absorbed_water(ship, name, condition)
    total_weight, floating = without_ice = _afloat(judged_on, items, condition, place)
    if ice := ice_items(ship, condition, floating, icing, total_weight.tcg):
        items += ice
        total_weight, floating = _afloat(judged_on, items, condition, place)
    items.sort(key=lambda item: item.group.order)
    stability = intact_stability(judged_on, condition, items, total_weight, floating)
    loads = _girder_loads(ship, condition, items, floating)
    unlikely = unlikely_entries(ship, condition, items)
    findings = Findings(warnings=unlikely) + case_findings(ship, judged_on, name, condition, icing)
    findings += stability.findings
    holds: list[HoldLoad] = []
    scope = Scope()
    if condition.has_verdict:
        operating = operating_findings(ship, name, with_wet_timber(ship, name, condition), items, floating)
        holds, hold_findings = hold_loads(ship, condition, items, floating)
        # Ice is no part of the deadweight.
        findings += _load_line(ship, *without_ice, load_line_mark(ship, condition))
        findings += operating + _hull_girder(ship, loads) + hold_findings
        findings += doubts(ship, condition, items)
        findings += weight_findings(ship, condition, items)
        scope = scope_of(
            ship, condition, items, has_operating_checks=bool(operating.checks or operating.unchecked)
        )
        findings += suspect_inputs(ship, scope, floating, at_sea=condition.is_seagoing)
    elif floating.is_estimate:
        findings += Findings(warnings=(Text("unchecked.trim", trim=floating.trim),))
    if condition.is_seagoing:
        findings += ballast_hold_findings(items) + _kind_assumed(ship)
        findings += Findings(warnings=tuple(favourable_assumptions(ship, condition, items)))
    return Assessment(
        name=name,
        title=title or condition.title or name,
        condition=condition,
        items=items,
        total_weight=total_weight,
        floating=floating,
        stability=stability,
        girder=loads,
        holds=tuple(holds),
        scope=scope,
        findings=findings,
        unlikely_entries=unlikely,
    )


def _kind_assumed(ship: Ship) -> Findings:
    """Names the cure, for a ship that is held to a bulk carrier's rules only because her type is not understood."""
    if not ship.description.type_is_in_doubt:
        return Findings()
    return Findings(warnings=(Text("assumed.bulk_carrier", type=ship.particulars.type),))


def _load_line(ship: Ship, total_weight: Item, floating: FloatingPosition, mark: float) -> Findings:
    """The draft amidships against the `mark` of its load line, in m (Load Lines, art. 12).

    In water of another density, the draft is first corrected to the water of the ship's tables: by the difference
    between the tables' drafts for the same mass in the two waters, at the same trim.
    """
    draft = floating.draft
    if floating.density != ship.density:
        try:
            at_sea = at_displacements(ship, float(floating.waterlines.trim[0]), total_weight.mass)
        except OutsideTables:
            return could_not_check(Text("unchecked.load_line"), Subject.LOAD_LINE)
        draft += float(at_sea.draft[0] - floating.waterlines.draft[0])
    return Findings((checked(submergence(draft, mark)),))


def _girder_loads(
    ship: Ship, condition: Condition, items: list[Item], floating: FloatingPosition
) -> HullGirderLoads | None:
    """None if she lacks the data, or if her Bonjean curves do not reach her waterline."""
    if has_strength_data(ship):
        with contextlib.suppress(OutsideTables):
            return girder(
                ship, items, floating, StrengthCase.SEA if condition.is_seagoing else StrengthCase.HARBOUR
            )
    return None


def _hull_girder(ship: Ship, loads: HullGirderLoads | None) -> Findings:
    if has_strength_limits(ship):
        return girder_findings(ship, loads, Subject.HULL_GIRDER)
    # Her loads are printed, and must not be taken for checked.
    return Findings(warnings=(Text("warning.no_strength_limits"),) if loads else ())
