"""The limits on her drafts and her trim, for the linear model. Margins are in m."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import floats
from manualgen.limits.stability import INTACT_TABLES
from manualgen.loading.floating import MOST_TRIM_ON_LEVEL_TABLES, FloatingPosition
from manualgen.loading.operating import draft_findings
from manualgen.loading.results import Assessment
from manualgen.loading.scope import has_strength_limits
from manualgen.loading.weight_curve import MILLIMETRE
from manualgen.planning.stowage.fillings import MASS
from manualgen.planning.stowage.linear_model import Limits, Reference
from manualgen.planning.stowage.problem import Cause, Stage
from manualgen.rules import load_line
from manualgen.ship.input_tables import BONJEAN, HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import covered

_DRAFT_SPARE = 0.0004
_TRIM_SPARE = 0.002
# A wanted draft, or a wanted trim given as one figure, is met this nearly.
_NEAR = 0.005
_TRIAL_DRAFT = 0.1
# The cost of each 1 % of the length of trim: by the head, and by the stern beyond 0.5 %. The unit is one slack hold
# of grain. Both costs are too small to make the plan take ballast.
_HEAD_TRIM_COST = 0.3
_STERN_TRIM_COST = 0.05
# Why a subject is unchecked, where another draft or trim would cure it.
_BEYOND_A_TABLE = ("unchecked.beyond_min_gm", "unchecked.beyond_windage", "unchecked.beyond_bonjean")
# In m. The ship is floated anew on the Bonjean curves, at a slightly different waterline.
_BONJEAN_SPARE = 0.02


def _wanted_trim(stage: Stage) -> tuple[float, float]:
    if stage.trim is None:
        return -np.inf, np.inf
    least, most = stage.trim
    widened = max(2 * _NEAR - (most - least), 0) / 2
    return least - widened, most + widened


def meets_stage(stage: Stage, floating: FloatingPosition) -> bool:
    """Whether she floats as a stage asks: within the port's draft, and at the wanted draft and trim."""
    least, most = _wanted_trim(stage)
    return (
        least - 1e-6 <= floating.stern_trim <= most + 1e-6
        and max(floating.draft_aft, floating.draft_fore) <= (stage.max_draft or np.inf)
        and (stage.draft is None or abs(floating.draft - stage.draft) <= _NEAR)
    )


def is_beyond_tables(result: Assessment) -> bool:
    """Whether the ship floats beyond the end of any table that the verdict needs."""
    return result.is_beyond_tables or any(each.key in _BEYOND_A_TABLE for each in result.judgement.reasons)


def _tabulated_trims(ship: Ship) -> tuple[float, float]:
    """The least and the greatest trim by the stern, in m, that all her tables reach."""
    most = MOST_TRIM_ON_LEVEL_TABLES * ship.particulars.length_bp
    least = -most
    for table in (HYDROSTATICS, *INTACT_TABLES):
        if ship.has(table) and len(trims := ship.table(table).trims) > 1:
            by_stern = ship.description.conventions.stern_sign * floats(trims)
            least, most = max(least, by_stern.min()), min(most, by_stern.max())
    return least, most


def _load_line(at: Reference) -> Iterator[Limits]:
    """The load line. Its slope counts the displacement alone, so that no plan uses trim to lift the marks."""
    floating = at.result.floating
    for check in at.result.checks:
        if check.criterion == load_line.DRAFT:
            # The check leaves out any ice of a case.
            is_as_floating = floating.density == at.ship.density and not at.result.condition.case
            draft = floating.draft if is_as_floating else check.attained
            here, sunk, _ = (each.draft for each in at.trial_positions)
            slopes = at.of_total(MASS) * (here - sunk) / at.trial_changes[0]
            yield at.limits(
                Cause("load_line", port=at.stage.port), check.required - draft, slopes, _DRAFT_SPARE
            )


def _operating(at: Reference) -> Iterator[Limits]:
    """The ship's own limits on drafts, propeller immersion and sight line.

    Each is checked again with the stern, and then the bow, 0.1 m deeper. That gives its slopes, and turns its margin
    into metres of draft.
    """
    result, floating = at.result, at.result.floating
    positions = (
        floating,
        replace(floating, draft_aft=floating.draft_aft + _TRIAL_DRAFT),
        replace(floating, draft_fore=floating.draft_fore + _TRIAL_DRAFT),
    )
    ends = [at.draft_slopes(x) for x in (0, at.ship.particulars.length_bp)]
    for checks in zip(
        *(draft_findings(at.ship, result.name, result.condition, each).checks for each in positions)
    ):
        here, *deeper = (check.margin for check in checks)
        if np.isfinite([here, *deeper]).all() and any(per_metre := (floats(deeper) - here) / _TRIAL_DRAFT):
            scale = np.abs(per_metre).max()
            slopes = np.tensordot(per_metre / scale, ends, 1)
            yield at.limits(Cause(checks[0].criterion), here / scale, slopes, _TRIM_SPARE)


def _within_tables(at: Reference) -> Iterator[Limits]:
    floating = at.result.floating
    with contextlib.suppress(OutsideTables):
        ends = covered(
            floating.waterlines.ship, float(floating.waterlines.trim[0]), INTACT_TABLES
        ).displacement
        lightest, deepest = ends * floating.density / at.ship.density
        mass = at.result.total_weight.mass
        per_tonne = floating.draft / mass
        slopes = at.of_total(MASS) * per_tonne
        margins = per_tonne * floats([mass - lightest, deepest - mass])
        yield at.limits(Cause("tables"), margins, [slopes, -slopes], _DRAFT_SPARE)
    if at.ship.has(BONJEAN) and has_strength_limits(at.ship):
        bonjean = at.ship.bonjean
        if bonjean.drafts[-1] < at.ship.particulars.depth - MILLIMETRE:
            stations = bonjean.x[[0, -1]]
            margins = bonjean.drafts[-1] - floating.draft_at(stations)
            yield at.limits(Cause("tables"), margins, [-at.draft_slopes(x) for x in stations], _BONJEAN_SPARE)


def draft_limits(at: Reference) -> Iterator[Limits]:
    """The limits and the preferences on the drafts and the trim at one stage."""
    ship, stage, floating = at.ship, at.stage, at.result.floating
    length = ship.particulars.length_bp
    drafts = floats([floating.draft_aft, floating.draft_fore])
    ends = np.array([at.draft_slopes(0), at.draft_slopes(length)])
    trim, by_stern = floating.stern_trim, ends[0] - ends[1]

    def trim_within(cause: Cause, least: float, most: float) -> Limits:
        return at.limits(cause, [trim - least, most - trim], [by_stern, -by_stern], _TRIM_SPARE / 2)

    if stage.max_draft:
        yield at.limits(Cause("draft", port=stage.port), stage.max_draft - drafts, -ends, _DRAFT_SPARE)
    if stage.draft:
        excess, slopes = floating.draft - stage.draft, ends.mean(axis=0)
        yield at.limits(Cause("design_draft"), [0.001 - excess, 0.001 + excess], [-slopes, slopes], 0)
    if stage.trim:
        yield trim_within(Cause("trim", port=stage.port), *_wanted_trim(stage))
    # In fresher water these are left to the same stage in sea water.
    if floating.density >= ship.density:
        yield from _load_line(at)
        yield from _operating(at)
    yield trim_within(Cause("tables"), *_tabulated_trims(floating.waterlines.ship))
    yield from _within_tables(at)
    yield at.limits(Cause("afloat"), [*drafts, *(ship.particulars.depth - drafts)], [*ends, *-ends], 0.01)
    hundredth = length / 100
    yield at.limits(Cause("trim"), trim, by_stern, _TRIM_SPARE, _HEAD_TRIM_COST / hundredth)
    yield at.limits(Cause("trim"), hundredth / 2 - trim, -by_stern, 0, _STERN_TRIM_COST / hundredth)
