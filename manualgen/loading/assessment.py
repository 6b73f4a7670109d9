"""One loading condition worked out intact: floating position, stability, strength and her limits.

`full_assessment.assess` adds the flooded holds. Until it has, a ship that needs them is incomplete.
"""

import contextlib
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array
from manualgen.content.text import Label, Text
from manualgen.geometry.gz_curves import GzCurves
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item, deadweight, lightship, total
from manualgen.loading.floating import FloatingPosition, floating_position
from manualgen.loading.hold_loads import HoldLoad, hold_loads
from manualgen.loading.intact_stability import GrainResult, IntactStability, intact_stability
from manualgen.loading.operating import operating_findings
from manualgen.loading.scope import has_strength_limits, scope_of
from manualgen.loading.strength import HullGirderLoads, girder, girder_findings, has_strength_data
from manualgen.loading.unlikely_entries import favourable_assumptions, unlikely_entries
from manualgen.loading.verdict import Findings, Judgement, Scope, Verdict, could_not_check, judged
from manualgen.rules.criterion import Subject
from manualgen.rules.load_line import seasonal_drafts, submergence
from manualgen.ship.condition import Condition
from manualgen.ship.girder import StrengthCase
from manualgen.ship.input_tables import CROSS_CURVES, FLOODING_ANGLES
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_displacements

if TYPE_CHECKING:
    from manualgen.loading.flooded import Flooded


@dataclass(frozen=True, eq=False)
class Assessment:
    """A loading condition with everything that was worked out for it."""

    name: str
    title: Label
    condition: Condition
    # The deadweight, and its sum with lightship.
    items: list[Item]
    total_weight: Item
    floating: FloatingPosition
    stability: IntactStability
    girder: HullGirderLoads | None
    holds: tuple[HoldLoad, ...]
    scope: Scope
    findings: Findings
    # The warnings on its entries, which are among the findings too.
    unlikely_entries: tuple[Text, ...]
    # Each hold flooded, where her verdict needs that.
    flooded: tuple["Flooded", ...] = ()

    @property
    def kg_fluid(self) -> float:
        """KG corrected for free surfaces, in m."""
        return self.total_weight.vcg + self.total_weight.fsm / self.total_weight.mass

    @property
    def km(self) -> float:
        """KM at her draft and trim, in m."""
        return float(self.floating.waterlines.km[0])

    @property
    def gm(self) -> float:
        """GM corrected for free surfaces, in m."""
        return self.km - self.kg_fluid

    @property
    def list_angle(self) -> float:
        """Her list in degrees, positive to starboard. NaN if she capsizes, or if it is not known."""
        return self.stability.list_angle

    @property
    def gz_curves(self) -> GzCurves | None:
        """Her GZ curve; None where her tables do not give it."""
        return self.stability.gz_curves

    @property
    def grain(self) -> GrainResult | None:
        """Her stability after the grain has shifted; None with no grain at sea, or no GZ curve."""
        return self.stability.grain

    @property
    def has_grain(self) -> bool:
        """Whether she is at sea with grain, and so held to the grain criteria."""
        return Subject.GRAIN in self.scope.needed

    @property
    def is_beyond_tables(self) -> bool:
        """Whether she floats where her tables of stability or of hydrostatics do not reach."""
        has_curves = all(
            self.floating.waterlines.ship.has(table) for table in (CROSS_CURVES, FLOODING_ANGLES)
        )
        return self.floating.is_estimate or (self.condition.is_seagoing and has_curves and not self.gz_curves)

    @property
    def checks(self) -> tuple[Check, ...]:
        """Every criterion that was applied."""
        return self.findings.checks

    @property
    def warnings(self) -> tuple[Text, ...]:
        """What the user is warned of, beside what is unchecked."""
        return self.findings.warnings

    @cached_property
    def judgement(self) -> Judgement:
        """Her verdict, with what failed, what is unchecked and what is not covered."""
        return judged(self.scope, self.findings)

    @property
    def verdict(self) -> Verdict:
        """The verdict of her `judgement`."""
        return self.judgement.verdict

    def gz(self, heel: Array) -> Array:
        """GZ in m at each heel in degrees, toward the side of her list."""
        assert self.gz_curves
        return self.gz_curves.levers.take(np.zeros(len(heel), dtype=np.intp)).at(heel)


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
    place = place_of(ship, name)
    items = deadweight(ship, condition, place)
    total_weight = total([lightship(ship), *items])
    try:
        floating = floating_position(ship, total_weight.mass, total_weight.lcg, condition.water_density)
    except OutsideTables as error:
        raise OutsideTables(f"{place}: {error}") from None
    stability = intact_stability(ship, condition, items, total_weight, floating)
    loads = _girder_loads(ship, condition, items, floating)
    unlikely = unlikely_entries(ship, condition, items)
    findings = Findings(warnings=unlikely) + stability.findings
    holds: list[HoldLoad] = []
    scope = Scope()
    if condition.has_verdict:
        operating = operating_findings(ship, name, condition, items, floating)
        holds, hold_findings = hold_loads(ship, items, floating, StrengthCase(condition.kind))
        findings += _load_line(ship, total_weight, floating, condition.load_line)
        findings += operating + _hull_girder(ship, loads) + hold_findings
        scope = scope_of(
            ship, condition, items, has_operating_checks=bool(operating.checks or operating.unchecked)
        )
    elif floating.is_estimate:
        findings += Findings(warnings=(Text("unchecked.trim", trim=floating.trim),))
    if condition.is_seagoing:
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


def _load_line(ship: Ship, total_weight: Item, floating: FloatingPosition, season: str) -> Findings:
    """The draft amidships that she will have in the water of her tables, against the season's mark, in m."""
    draft = floating.draft
    if floating.density != ship.density:
        try:
            at_sea = at_displacements(ship, float(floating.waterlines.trim[0]), total_weight.mass)
        except OutsideTables:
            return could_not_check(Text("unchecked.load_line"), Subject.LOAD_LINE)
        draft += float(at_sea.draft[0] - floating.waterlines.draft[0])
    mark = seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp)[season]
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
