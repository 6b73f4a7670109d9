"""The maximum KG of one loading, with its own list, grain, deck cargo and flooded holds.

It is found from the curves that gave the verdict, so that a lower KG passes on stability and a higher one fails.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import floats, rounded
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.flooding_limits import KG_MARGIN, flooding_limits
from manualgen.limits.stability import kg_rules
from manualgen.loading.assessment import assess_intact
from manualgen.loading.deadweight import Item
from manualgen.loading.flooded import flooded
from manualgen.loading.full_assessment import flooded_where_needed
from manualgen.loading.intact_stability import intact_stability
from manualgen.loading.results import Assessment, Flooded
from manualgen.loading.strength import girder_findings
from manualgen.rules import flooding, grain, intact, weather
from manualgen.rules.criterion import Subject
from manualgen.rules.hull_girder import FLOODED_BENDING, FLOODED_SHEAR
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import joined

# In m. A criterion that is still met so far above the lowest limit yet found cannot govern, and is not solved.
_CANNOT_GOVERN = 0.1
# In m: how nearly a limit is found by trial.
_TRIAL_TOLERANCE = 0.002
_OF_INTACT_STABILITY = (Subject.STABILITY, Subject.WEATHER, Subject.GRAIN)


class KgLimit(NamedTuple):
    """The maximum KG in m, corrected for free surfaces, and what sets it, as a key of `governs` in the wording."""

    max_kg: float
    governed_by: str


_UNKNOWN = KgLimit(math.nan, "")


def _lowest(*limits: KgLimit) -> KgLimit:
    """A criterion that no KG meets has NaN for its limit, and governs."""
    return min(limits, key=lambda each: -math.inf if math.isnan(each.max_kg) else each.max_kg)


def kg_limit(ship: Ship, result: Assessment) -> KgLimit:
    """The limit of a condition that has been worked out in full.

    It is NaN where no KG passes, where the condition is not at sea, and where its stability was not checked in full.
    """
    return kg_limits(ship, [result])[0]


def kg_limits(ship: Ship, results: Sequence[Assessment]) -> list[KgLimit]:
    """The `kg_limit` of each condition. Their holds are flooded together, which is far quicker."""
    in_waters = [_in_each_water(ship, result) for result in results]
    if_upright = _upright_flooding([each for waters in in_waters for each in waters if each.flooded])
    limits = []
    for result, waters in zip(results, in_waters):
        intact_limits = [
            _as_shown(result, each, _intact_limit(each.floating.waterlines.ship, each)) for each in waters
        ]
        limit = _lowest(*intact_limits) if waters else _UNKNOWN
        for each in waters:
            if each.flooded and not math.isnan(limit.max_kg):
                survives_to = _flooded_limit(ship, each, limit.max_kg, *if_upright[each])
                limit = _lowest(limit, KgLimit(survives_to, flooding.SURVIVAL.name))
        limits.append(_with_least_kg(waters, limit))
    return limits


def _as_shown(shown: Assessment, other: Assessment, limit: KgLimit) -> KgLimit:
    """A limit of another load case of ice, as a KG of the one that is shown. The same moment reaches both."""
    if not shown.other_icings:
        return limit
    return limit._replace(max_kg=_moved_alike(shown, other, limit.max_kg))


def _moved_alike(result: Assessment, other: Assessment, kg: float) -> float:
    """The KG in m that `result` gets from the vertical moment that brings `other` to this KG."""
    return result.kg_fluid + (kg - other.kg_fluid) * other.total_weight.mass / result.total_weight.mass


def _in_each_water(ship: Ship, result: Assessment) -> list[Assessment]:
    """The condition; and the same in the sea, if its water is fresher. Empty if it can be given no limit."""
    if not result.condition.is_seagoing:
        return []
    waters = [result]
    if result.floating.density < ship.density:
        at_sea = result.condition.model_copy(update={"water_density": None})
        try:
            waters += flooded_where_needed(ship, [assess_intact(ship, result.name, at_sea)])
        except OutsideTables:
            return []
    waters += flooded_where_needed(ship, [other for each in waters for other in each.other_icings])
    return waters if all(_is_checked(ship, each) for each in waters) else []


def _stability_is_checked(ship: Ship, case: Flooded) -> bool:
    of_strength = girder_findings(ship, case.girder, Subject.FLOODING).unchecked
    return all(gap in of_strength for gap in case.findings.unchecked)


def _is_checked(ship: Ship, result: Assessment) -> bool:
    if any(gap.subject in _OF_INTACT_STABILITY for gap in result.judgement.unchecked):
        return False
    if Subject.FLOODING not in result.scope.needed:
        return True
    return len(result.flooded) == len(ship.holds) and all(
        _stability_is_checked(ship, case) for case in result.flooded
    )


def _intact_limit(ship: Ship, result: Assessment) -> KgLimit:
    """Under the grain, general, damage and weather criteria, and those on a list."""
    curves, windage = result.stability.safe_curves, result.stability.windage
    assert curves
    limit = KgLimit(math.inf, "")

    def just_above() -> GzCurves:
        return curves.at(floats(min(limit.max_kg, result.km) + _CANNOT_GOVERN))

    if result.grain:
        # The allowable moment is taken down to the tonne metre, so it must reach the next whole one.
        arm = rounded(result.grain.moment, 0, "up") / result.total_weight.mass
        limit = KgLimit(float(grain.kg_limit(curves, arm, ship.particulars.keel_laid)[0][0]), "grain")
    for criterion, rule in kg_rules(result.floating.waterlines).items():
        if not (math.isnan(limit.max_kg) or rule(just_above()).passed[0]):
            limit = _lowest(limit, KgLimit(float(intact.kg_limit(rule, curves)[0]), criterion.name))
    # The weather criterion may fail over a band of KG and pass again above it, so one trial cannot rule it out.
    if windage and not math.isnan(limit.max_kg):
        limit = _lowest(limit, KgLimit(float(weather.kg_range(curves, windage)[1][0]), weather.AREAS.name))
    if curves.tcg and not math.isnan(limit.max_kg):
        # The list grows with KG, and has limits of its own.
        with_list = _by_trial(partial(_passes_intact, ship, result), result.kg_fluid, limit.max_kg)
        limit = _lowest(limit, KgLimit(with_list, "list"))
    return limit


def _with_least_kg(waters: list[Assessment], limit: KgLimit) -> KgLimit:
    """The weather criterion may ask for a higher KG than another criterion allows, and then none passes."""
    if math.isnan(limit.max_kg):
        return limit
    for result in waters:
        curves, windage = result.stability.safe_curves, result.stability.windage
        kg = _moved_alike(result, waters[0], limit.max_kg) if waters[0].other_icings else limit.max_kg
        if curves and windage and not weather.passes(curves.at(floats(kg)), windage)[0]:
            return KgLimit(math.nan, weather.AREAS.name)
    return limit


def _by_trial(passes: Callable[[float], bool], own_kg: float, ceiling: float) -> float:
    """The highest KG in m that passes, up to a ceiling, by bisection to 2 mm. NaN if even G at the keel fails.

    The condition's own KG is one end of the search, so the limit never contradicts its verdict.
    """
    if passes(ceiling):
        return ceiling
    low = next((kg for kg in (own_kg, 0.0) if kg < ceiling and passes(kg)), math.nan)
    high = ceiling if low == own_kg else min(ceiling, own_kg)
    while high - low > _TRIAL_TOLERANCE:
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) else (low, middle)
    return low


def _passes_intact(ship: Ship, result: Assessment, kg: float) -> bool:
    weight = replace(result.total_weight, vcg=result.total_weight.vcg + kg - result.kg_fluid)
    findings = intact_stability(ship, result.condition, result.items, weight, result.floating).findings
    return not findings.unchecked and all(check.passed for check in findings.checks)


def _survives(ship: Ship, result: Assessment, hold: str, kg: float) -> bool:
    """Whether the ship meets the criteria of flooded stability, with this hold flooded and G moved to this KG.

    G is moved by adding -1 t at the keel and +1 t at the height Δ (new KG - own KG), where Δ is the displacement in
    t. So the mass and the LCG stay the same.
    """
    weight = result.total_weight
    lowered = Item("", Group.WEIGHTS, -1.0, weight.lcg, 0.0, 0.0)
    raised = replace(lowered, mass=1.0, vcg=weight.mass * (kg - result.kg_fluid))
    (case,) = flooded(ship, [replace(result, items=[*result.items, lowered, raised])], hold)
    failed = {check.criterion for check in case.judgement.failed}
    return failed <= {FLOODED_SHEAR, FLOODED_BENDING}


def _upright_flooding(results: Sequence[Assessment]) -> dict[Assessment, tuple[float, str]]:
    """For each condition, if it is upright and loses no weight: the flooding limit in m, and the hold that sets it."""
    if not results:
        return {}
    loaded = flooding.permeability(is_loaded=True)
    has_cargo = {
        cases[0].hold: np.array([case.permeability == loaded for case in cases])
        for cases in zip(*(result.flooded for result in results))
    }
    found = flooding_limits(joined([result.floating.waterlines for result in results]), has_cargo)
    # Nothing is read between rows here, so the tables' margin for that is given back.
    return dict(zip(results, zip((found.max_kg + KG_MARGIN).tolist(), found.hold)))


def _flooded_limit(ship: Ship, result: Assessment, ceiling: float, if_upright: float, set_by: str) -> float:
    """The highest KG in m, up to a ceiling, with each hold flooded in turn (SOLAS XII/4).

    `if_upright` and `set_by` are from `_upright_flooding`. The holds for which that does not serve are tried.
    """
    assert result.gz_curves
    to_try = [case for case in result.flooded if case.liquid_lost]
    if result.gz_curves.tcg or any(case.hold == set_by for case in to_try):
        to_try = list(result.flooded)
    else:
        ceiling = float(np.minimum(ceiling, if_upright))
    # The tenderest is likely to govern, and the others then need one trial each.
    for case in sorted(to_try, key=lambda case: np.nan_to_num(case.gm, nan=-math.inf)):
        if not math.isnan(ceiling):
            ceiling = _by_trial(partial(_survives, ship, result, case.hold), result.kg_fluid, ceiling)
    return ceiling
