"""One loading condition worked out: floating position, stability, and every check with its verdict."""

import math
from dataclasses import dataclass, replace

import numpy as np

from manualgen.content.text import Label, Text
from manualgen.errors import OutsideTables
from manualgen.loading.checks import Check, checked, limit
from manualgen.loading.deadweight import Item, deadweight, lightship, total
from manualgen.loading.floating import Afloat, afloat
from manualgen.loading.girder_limits import girder_limits
from manualgen.loading.hold_loads import HoldLoad, hold_loads
from manualgen.loading.operating import local_load_checks, seagoing_checks
from manualgen.loading.stability import cases_at, exposure, monotonic_rules
from manualgen.loading.strength import Girder, girder, has_strength_data, strength_warnings
from manualgen.numeric import Array, floats
from manualgen.rules import grain, intact, weather
from manualgen.rules.criterion import Cases
from manualgen.rules.load_line import seasonal_drafts
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_displacements


@dataclass(frozen=True)
class GrainResult:
    moment: float
    allowable_moment: float
    arm: float
    heel: float
    area_end: float
    residual_area: float


@dataclass(frozen=True, eq=False)
class Assessment:
    name: str
    title: Label
    condition: Condition
    items: list[Item]
    whole: Item
    floating: Afloat
    # None where a condition without a verdict lies outside the stability tables.
    cases: Cases | None
    grain: GrainResult | None
    checks: list[Check]
    warnings: list[Text]
    holds: tuple[HoldLoad, ...] = ()
    girder: Girder | None = None

    @property
    def kg_fluid(self) -> float:
        return self.whole.vcg + self.whole.fsm / self.whole.mass

    @property
    def km(self) -> float:
        return float(self.floating.water.km[0])

    @property
    def gm(self) -> float:
        return self.km - self.kg_fluid

    @property
    def list_angle(self) -> float:
        """Positive to starboard; NaN if she capsizes."""
        heel = self.cases.levers.rising_zero()[0] if self.cases else math.nan
        return math.copysign(heel, self.whole.tcg) + 0.0

    @property
    def passed(self) -> bool | None:
        return all(check.passed for check in self.checks) if self.condition.has_verdict else None

    def gz(self, heel: Array) -> Array:
        """Toward the side of the list."""
        assert self.cases
        return self.cases.levers.take(np.zeros(len(heel), dtype=np.intp)).at(heel)


def assess(ship: Ship, name: str, condition: Condition, title: Label | None = None) -> Assessment:
    place = (
        str(ship.folder / "conditions" / f"{name}.toml")
        if ship.has(f"conditions.{name}")
        else f'condition "{name}"'
    )
    items = deadweight(ship, condition, place)
    whole = total([lightship(ship), *items])
    try:
        floating = afloat(ship, whole.mass, whole.lcg, condition.water_density)
        result = Assessment(
            name, title or condition.title or name, condition, items, whole, floating, None, None, [], []
        )
        return _with_limits(ship, _with_stability(ship, result), place)
    except OutsideTables as error:
        raise OutsideTables(f"{place}: {error}") from None


def _with_stability(ship: Ship, result: Assessment) -> Assessment:
    water, whole, condition = result.floating.water, result.whole, result.condition
    at_sea = condition.kind == "sea" and condition.has_verdict
    try:
        # Under half a millimetre, TCG is the rounding of the entries.
        cases = replace(
            cases_at(water).at(floats(result.kg_fluid)), tcg=abs(whole.tcg) * (abs(whole.tcg) >= 5e-4)
        )
    except OutsideTables:
        if at_sea:
            raise
        cases = None
    checks, warnings = [], []
    if water.trim[0] and not (ship.hydrostatics.trims and ship.source("cross_curves").trims):
        warnings.append(Text("note.level_trim_tables"))
    if not at_sea or cases is None:
        checks = (
            [limit("gm", "IS Code A 2.2.4", "m", intact.LEAST_GM, result.gm, at_most=False)]
            if condition.has_verdict
            else []
        )
        return replace(result, cases=cases, checks=checks, warnings=warnings)
    checks = [checked(name, rule(cases)) for name, rule in monotonic_rules(water).items()]
    if ship.has("windage"):
        wind = replace(exposure(water), displacement=floats(whole.mass), density=result.floating.density)
        checks += [checked(name, criterion) for name, criterion in weather.criteria(cases, wind).items()]
    else:
        warnings.append(Text("warning.no_windage"))
    grain_result = None
    if whole.grain_moment or any(item.group == "cargo" and item.filling != "bulk" for item in result.items):
        grain_result, grain_checks = _grain(ship, cases, whole)
        checks += grain_checks
    return replace(result, cases=cases, grain=grain_result, checks=checks, warnings=warnings)


def _grain(ship: Ship, cases: Cases, whole: Item) -> tuple[GrainResult, list[Check]]:
    keel_laid, arm = ship.particulars.keel_laid, floats(whole.grain_moment / whole.mass)
    after, allowed = grain.shift(cases, arm), float(grain.allowable(cases, keel_laid).arm[0]) * whole.mass
    checks = [checked(name, criterion) for name, criterion in grain.criteria(cases, arm, keel_laid).items()]
    checks.append(
        limit("grain_moment", "Grain Code A 6.3.2", "t m", allowed, whole.grain_moment, at_most=True)
    )
    values = (float(each[0]) for each in (arm, after.heel, after.area_end, after.residual_area))
    return GrainResult(whole.grain_moment, allowed, *values), checks


def load_line_check(ship: Ship, whole: Item, floating: Afloat, season: str) -> Check:
    """The draft amidships that she will have in the water of her tables, to the millimetre."""
    given, draft = ship.particulars, floating.draft
    if floating.density != ship.density:
        draft += float(at_displacements(ship, floating.trim, whole.mass).draft[0] - floating.water.draft[0])
    mark = seasonal_drafts(given.summer_draft, given.length_bp)[season]
    return limit("load_line", "Load Lines, art. 12", "m", round(mark, 3), round(draft, 3), at_most=True)


def _with_limits(ship: Ship, result: Assessment, place: str) -> Assessment:
    condition = result.condition
    if has_strength_data(ship):
        result = replace(
            result,
            girder=girder(
                ship,
                result.items,
                result.floating,
                "sea" if condition.kind == "sea" and condition.has_verdict else "harbour",
            ),
        )
    if not condition.has_verdict:
        return result
    holds, warnings = hold_loads(ship, result.items, result.floating, condition.kind)
    checks = [*result.checks, load_line_check(ship, result.whole, result.floating, condition.load_line)]
    # The criteria take it for granted that her deck is out of the water.
    deepest = max(result.floating.draft_aft, result.floating.draft_fore)
    if deepest > ship.particulars.depth:
        checks.append(limit("deck_dry", "", "m", ship.particulars.depth, deepest, at_most=True))
    if result.cases and result.cases.tcg:
        dry_until = min(result.cases.deck_edge_angle[0], result.cases.flooding_angle[0])
        checks.append(limit("list", "", "°", dry_until, abs(result.list_angle), at_most=True))
        warnings += [Text("warning.not_upright" if result.grain else "warning.list")] * (
            abs(result.list_angle) > 0.5
        )
    checks += local_load_checks(ship, condition, result.items)
    checks += seagoing_checks(ship, condition, result.floating, place) if condition.kind == "sea" else ()
    checks += result.girder.checks if result.girder else ()
    if result.girder or girder_limits(ship):
        warnings += strength_warnings(ship, result.girder)
    checks += [check for hold in holds for check in hold.checks]
    return replace(result, checks=checks, warnings=[*result.warnings, *warnings], holds=tuple(holds))
