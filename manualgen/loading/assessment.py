"""One loading condition worked out: floating position, stability, and every check with its verdict."""

import math
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, floats
from manualgen.content.text import Label, Text
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.girder_limits import girder_limits
from manualgen.limits.stability import gz_curves_at, kg_rules, windage_at
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item, deadweight, lightship, total
from manualgen.loading.floating import FloatingPosition, floating_position
from manualgen.loading.hold_loads import HoldLoad, hold_loads
from manualgen.loading.operating import local_load_checks, seagoing_checks
from manualgen.loading.strength import HullGirderLoads, girder, has_strength_data, strength_warnings
from manualgen.loading.verdict import Verdict, verdict_of
from manualgen.rules import grain, intact, weather
from manualgen.rules.load_line import seasonal_drafts, submergence
from manualgen.ship.condition import Condition, Filling
from manualgen.ship.girder import StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_displacements


@dataclass(frozen=True)
class GrainResult:
    """Her stability after the grain has shifted."""

    # Heeling moments, in t m.
    moment: float
    allowable_moment: float
    # The heeling arm when upright, in m.
    arm: float
    # The residual area, in m rad, runs from `heel` to `area_end`, in degrees.
    heel: float
    area_end: float
    residual_area: float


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
    # None where a condition without a verdict lies outside the stability tables.
    gz_curves: GzCurves | None
    grain: GrainResult | None
    checks: list[Check]
    warnings: list[Text]
    holds: tuple[HoldLoad, ...] = ()
    girder: HullGirderLoads | None = None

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
        """Her list in degrees, positive to starboard. NaN if she capsizes."""
        heel = self.gz_curves.levers.rising_zero()[0] if self.gz_curves else math.nan
        # Adding zero turns -0.0 into 0.0.
        return math.copysign(heel, self.total_weight.tcg) + 0.0

    @property
    def verdict(self) -> Verdict:
        """What her checks come to."""
        return verdict_of(self.checks) if self.condition.has_verdict else Verdict.NONE

    def gz(self, heel: Array) -> Array:
        """GZ in m at each heel in degrees, toward the side of her list."""
        assert self.gz_curves
        return self.gz_curves.levers.take(np.zeros(len(heel), dtype=np.intp)).at(heel)


def _place_of(ship: Ship, name: str) -> str:
    """How messages name a condition: by its file, if it has one."""
    if name in ship.inputs.conditions:
        return str(ship.folder / "conditions" / f"{name}.toml")
    return f'condition "{name}"' if name else "condition"


def assess(ship: Ship, name: str, condition: Condition, title: Label | None = None) -> Assessment:
    """Works out a condition. Raises InputError for a fault in its entries, and OutsideTables beyond her tables."""
    place = _place_of(ship, name)
    items = deadweight(ship, condition, place)
    total_weight = total([lightship(ship), *items])
    try:
        floating = floating_position(ship, total_weight.mass, total_weight.lcg, condition.water_density)
        result = Assessment(
            name,
            title or condition.title or name,
            condition,
            items,
            total_weight,
            floating,
            gz_curves=None,
            grain=None,
            checks=[],
            warnings=[],
        )
        return _with_limits(ship, _with_stability(ship, result), place)
    except OutsideTables as error:
        raise OutsideTables(f"{place}: {error}") from None


def _with_stability(ship: Ship, result: Assessment) -> Assessment:
    waterlines = result.floating.waterlines
    total_weight = result.total_weight
    condition = result.condition
    at_sea = condition.is_seagoing
    # Under half a millimetre, TCG is the rounding of the entries.
    tcg = abs(total_weight.tcg) if abs(total_weight.tcg) >= 5e-4 else 0.0
    try:
        gz_curves = replace(gz_curves_at(waterlines).at(floats(result.kg_fluid)), tcg=tcg)
    except OutsideTables:
        if at_sea:
            raise
        gz_curves = None
    warnings = []
    if waterlines.trim[0] and not (ship.hydrostatics.trims and ship.cross_curves.trims):
        warnings.append(Text("note.level_trim_tables"))
    if not at_sea or gz_curves is None:
        checks = [checked(intact.initial_gm(result.gm))] if condition.has_verdict else []
        return replace(result, gz_curves=gz_curves, checks=checks, warnings=warnings)
    checks = [checked(rule(gz_curves)) for rule in kg_rules(waterlines).values()]
    if ship.has(WINDAGE):
        wind = replace(
            windage_at(waterlines), displacement=floats(total_weight.mass), density=result.floating.density
        )
        checks += [checked(outcome) for outcome in weather.outcomes(gz_curves, wind)]
    else:
        warnings.append(Text("warning.no_windage"))
    grain_result = None
    if total_weight.grain_moment or any(
        item.group == Group.CARGO and item.filling != Filling.BULK for item in result.items
    ):
        grain_result, grain_checks = _grain(ship, gz_curves, total_weight)
        checks += grain_checks
    return replace(result, gz_curves=gz_curves, grain=grain_result, checks=checks, warnings=warnings)


def _grain(ship: Ship, gz_curves: GzCurves, total_weight: Item) -> tuple[GrainResult, list[Check]]:
    keel_laid = ship.particulars.keel_laid
    arm = floats(total_weight.grain_moment / total_weight.mass)
    after = grain.shift(gz_curves, arm)
    allowed = float(grain.allowable(gz_curves, keel_laid).arm[0]) * total_weight.mass
    checks = [checked(outcome) for outcome in grain.outcomes(gz_curves, arm, keel_laid)]
    checks.append(checked(grain.MOMENT.applied(allowed, total_weight.grain_moment)))
    values = (float(each[0]) for each in (arm, after.heel, after.area_end, after.residual_area))
    return GrainResult(total_weight.grain_moment, allowed, *values), checks


def load_line_check(ship: Ship, total_weight: Item, floating: FloatingPosition, season: str) -> Check:
    """The draft amidships that she will have in the water of her tables, against the season's mark, in m."""
    draft = floating.draft
    if floating.density != ship.density:
        draft += float(
            at_displacements(ship, floating.trim, total_weight.mass).draft[0] - floating.waterlines.draft[0]
        )
    mark = seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp)[season]
    return checked(submergence(draft, mark))


def _with_limits(ship: Ship, result: Assessment, place: str) -> Assessment:
    condition = result.condition
    if has_strength_data(ship):
        case = StrengthCase.SEA if condition.is_seagoing else StrengthCase.HARBOUR
        result = replace(result, girder=girder(ship, result.items, result.floating, case))
    if not condition.has_verdict:
        return result
    holds, warnings = hold_loads(ship, result.items, result.floating, StrengthCase(condition.kind))
    checks = [
        *result.checks,
        load_line_check(ship, result.total_weight, result.floating, condition.load_line),
    ]
    deck_dry = checked(
        intact.upright_deck_dry(ship.particulars.depth, result.floating.draft_aft, result.floating.draft_fore)
    )
    # It goes without saying unless it fails.
    if not deck_dry.passed:
        checks.append(deck_dry)
    if (curves := result.gz_curves) and curves.tcg:
        checks.append(
            checked(
                intact.listed_deck_dry(result.list_angle, curves.deck_edge_angle[0], curves.flooding_angle[0])
            )
        )
        if not (grain.is_upright(result.list_angle) or math.isnan(result.list_angle)):
            warnings.append(Text("warning.not_upright" if result.grain else "warning.list"))
    checks += local_load_checks(ship, condition, result.items)
    if condition.is_seagoing:
        checks += seagoing_checks(ship, condition, result.floating, place)
    if result.girder:
        checks += result.girder.checks
    if result.girder or girder_limits(ship):
        warnings += strength_warnings(ship, result.girder)
    checks += [check for hold in holds for check in hold.checks]
    return replace(result, checks=checks, warnings=[*result.warnings, *warnings], holds=tuple(holds))
