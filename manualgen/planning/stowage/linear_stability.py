"""The limits on her stability, intact and flooded, for the linear model. Margins are in m of KG, or of arm."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from manualgen.base.errors import MissingInput, MissingValue, OutsideTables
from manualgen.base.numeric import Array, floats
from manualgen.geometry.gz_curves import GzCurves
from manualgen.limits.stability import criteria_of, gz_curves_at, kg_rules, windage_at
from manualgen.loading.deadweight import Item
from manualgen.loading.deck_cargo import deck_cargo, loaded_windage
from manualgen.loading.flooded import flooded
from manualgen.loading.results import Flooded
from manualgen.planning.stowage.fillings import GRAIN, TRANSVERSE
from manualgen.planning.stowage.linear_model import Limits, Reference
from manualgen.planning.stowage.problem import Cause
from manualgen.rules import flooding, grain, intact, weather
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.waterlines import Waterlines, joined

STABILITY = Cause("stability")
_KG_SPARE = 0.001
_ARM_SPARE = 0.0002
_TRIAL_KG = 0.05
# In degrees: a little less than the list at which she no longer counts as upright.
_MOST_LIST = 0.45
# The cost of each metre by which G lies further off the centreline than that list allows. The unit is one slack hold
# of grain.
_LIST_COST = 300.0
_FLOODED_CRITERIA = (
    flooding.OPENINGS,
    flooding.GM,
    flooding.HEEL,
    flooding.RANGE,
    flooding.RESIDUAL_GZ,
    flooding.RESIDUAL_AREA,
)


def _waterlines(at: Reference, rows: tuple[int, ...] = (0, 1, 2)) -> Waterlines:
    return joined([at.trial_positions[row].waterlines for row in rows])


def _curves(at: Reference, waterlines: Waterlines) -> GzCurves:
    return replace(gz_curves_at(waterlines), tcg=abs(at.result.total_weight.tcg))


def _allowable_arm(at: Reference) -> tuple[float, Array]:
    """The allowable grain heeling arm in m, and its slopes.

    Where no arm is allowed at the present KG, it is extrapolated from a lower KG, and may be negative.
    """
    result = at.result
    with contextlib.suppress(OutsideTables, MissingValue, MissingInput):
        curves = _curves(at, _waterlines(at, (0, 1, 2, 0)))
        for lower_by in (0.0, 0.5, 1.5, 3.0):
            kg = min(result.kg_fluid, result.km - grain.LEAST_GM - _TRIAL_KG) - lower_by
            arms = grain.allowable(
                curves.at(kg - floats([0, 0, 0, _TRIAL_KG])), at.ship.particulars.keel_laid
            ).arm
            if (arms > 0).all():
                per_kg = float(arms[0] - arms[3]) / _TRIAL_KG
                return float(arms[0]) + per_kg * (result.kg_fluid - kg), at.slopes_of(arms[:3], per_kg)
    # The cross curves give no arm here. Until a plan comes within them, the arm is taken as GM tan 12°.
    tangent = math.tan(math.radians(12))
    return tangent * result.gm, tangent * at.slopes_of(_waterlines(at).km, -1)


def _grain(at: Reference) -> Limits:
    weight = at.result.total_weight
    allowed, slopes = _allowable_arm(at)
    arm = weight.least_grain_moment / weight.mass
    lighter = weight.mass / (weight.mass + at.trial_changes[0])
    slopes = slopes - at.of_total(GRAIN) / weight.mass - at.slopes_of([arm, arm * lighter, arm])
    # The allowable moment is taken down to the tonne metre. G off the centreline, to either side, takes from it.
    upright = allowed + abs(weight.tcg) - arm - 1 / weight.mass
    to_starboard = at.of_total(TRANSVERSE) / weight.mass
    margins = upright - weight.tcg, upright + weight.tcg
    return at.limits(STABILITY, margins, [slopes - to_starboard, slopes + to_starboard], _ARM_SPARE)


def _list_within(at: Reference, degrees: float, cost: float | None = None) -> Limits:
    weight = at.result.total_weight
    most = max(at.result.gm, grain.LEAST_GM) * math.tan(math.radians(degrees))
    slopes = at.of_total(TRANSVERSE) / weight.mass
    return at.limits(Cause("list"), (most - weight.tcg, most + weight.tcg), [-slopes, slopes], 0, cost)


def _kg_range(at: Reference) -> tuple[Array, Array]:
    """The least and the greatest KG in m at the `trial_positions`. The greatest has a row for each criterion."""
    waterlines = _waterlines(at)
    curves = _curves(at, waterlines)
    greatest = np.array([intact.kg_limit(rule, curves) for rule in kg_rules(waterlines).values()])
    if not waterlines.ship.has(WINDAGE):
        return np.zeros(3), greatest
    on_deck = deck_cargo(at.ship, at.result.condition)
    ranges = [
        weather.kg_range(
            _curves(at, each.waterlines),
            loaded_windage(each.waterlines, windage_at(each.waterlines), on_deck),
        )
        for each in at.trial_positions
    ]
    least, in_wind = np.concatenate(ranges, axis=1)
    return least, np.vstack([greatest, in_wind])


def stability_limits(at: Reference, *, in_full: bool) -> Iterator[Limits]:
    """GM, the list and the grain criteria. The others are slow to solve, so they are added only `in_full`."""
    result = at.result
    has_grain = bool(at.problem.cargo and at.problem.cargo.grain) or result.has_grain
    least_gm = grain.LEAST_GM if has_grain else criteria_of(at.ship).least_gm
    yield at.limits(STABILITY, result.gm - least_gm, at.slopes_of(_waterlines(at).km, -1), _KG_SPARE)
    yield _list_within(at, _MOST_LIST, None if has_grain else _LIST_COST)
    if has_grain:
        yield _grain(at)
    else:
        yield _list_within(at, 0.9 * intact.MOST_LIST_AT_SEA)
    if not in_full:
        return
    with contextlib.suppress(OutsideTables, MissingValue, MissingInput):
        least, greatest = _kg_range(at)
        if np.isnan(greatest).any():
            yield at.lighter(STABILITY)
        slopes = [at.slopes_of(each, -1) for each in greatest]
        yield at.limits(STABILITY, greatest[:, 0] - result.kg_fluid, slopes, _KG_SPARE)
        if least[0] > 0:
            yield at.limits(STABILITY, result.kg_fluid - least[0], at.slopes_of(-least, 1), _KG_SPARE)


def _couple(mass: float, along: float, up: float, centre: Item) -> list[Item]:
    """Two weights that add no mass, and move a mass in t by so many metres forward and up."""
    here = Item("", Group.WEIGHTS, -mass, centre.lcg, 0.0, centre.vcg)
    return [here, replace(here, mass=mass, lcg=here.lcg + along, vcg=here.vcg + up)]


def flooded_limits(at: Reference, case: Flooded) -> Iterator[Limits]:
    """The criteria of stability with one hold flooded, as linear limits.

    The slopes come from flooding the same hold in three loadings near this one: with another mass, another LCG, and a
    lower KG. If the ship fails and no failed check has a gradient, the limit asks for less displacement.
    """
    result, weight = at.result, at.result.total_weight
    added, shift = at.trial_changes
    lever = at.ship.particulars.length_bp / 4
    changes = (
        [Item("", Group.WEIGHTS, added, weight.lcg, weight.tcg, result.kg_fluid)],
        _couple(weight.mass * shift / lever, lever, 0, weight),
        _couple(weight.mass * _TRIAL_KG / lever, 0, -lever, weight),
    )
    near = flooded(at.ship, [replace(result, items=[*result.items, *each]) for each in changes], case.hold)
    cause = Cause("flooding", case.hold)
    shows_a_way = False
    for check in case.checks:
        if check.criterion not in _FLOODED_CRITERIA:
            continue
        sunk, trimmed, lowered = (
            next((other.margin for other in each.checks if other.criterion == check.criterion), math.nan)
            for each in near
        )
        scale = max(abs(check.required), 1.0 if check.criterion in (flooding.OPENINGS, flooding.GM) else 0.0)
        slopes = at.slopes_of([check.margin, sunk, trimmed], (check.margin - lowered) / _TRIAL_KG) / scale
        if np.isfinite(slopes).all() and slopes.any():
            shows_a_way = shows_a_way or not check.passed
            yield at.limits(cause, check.margin / scale, slopes, 2 * _KG_SPARE)
    fails = any(
        not each.passed and each.criterion in (*_FLOODED_CRITERIA, flooding.AFLOAT) for each in case.checks
    )
    if fails and not shows_a_way:
        yield at.lighter(cause)
