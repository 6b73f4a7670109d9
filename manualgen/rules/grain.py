"""Stability with grain in bulk: International Grain Code, MSC.23(59), A 7."""

import datetime
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from manualgen.numeric import Array, last_passing
from manualgen.rules.criterion import Cases, Criterion
from manualgen.rules.levers import RADIAN, Levers

MOST_HEEL = 12.0
LEAST_AREA = 0.075
LEAST_GM = 0.30
AREA_END = 40.0
ARM_LOSS_PER_DEGREE = 0.005
DECK_EDGE_FROM = datetime.date(1994, 1, 1)
GOVERNING = np.array(["heel", "deck_edge", "residual_area", "gm"], dtype=object)
_MOST_STEPS = 60


def heeling_arm(upright_arm: Array | float, heel: Array | float) -> Array:
    """Grain heeling arm in m: a straight line down to 0.8 of its upright value at 40 degrees (A 7)."""
    return np.asarray(upright_arm * (1 - ARM_LOSS_PER_DEGREE * heel))


def heel_limit(cases: Cases, keel_laid: datetime.date) -> Array:
    """12 degrees, and for keels laid from 1994 no more than the deck edge angle (A 7.1.1)."""
    if keel_laid < DECK_EDGE_FROM:
        return np.full(len(cases.kg), MOST_HEEL)
    return np.minimum(MOST_HEEL, cases.deck_edge_angle)


def residual_levers(cases: Cases, upright_arm: Array) -> Levers:
    return cases.levers.less(upright_arm, -ARM_LOSS_PER_DEGREE * upright_arm)


@dataclass(frozen=True, eq=False)
class Shift:
    """The ship after the grain has shifted. The heel is NaN if she finds no equilibrium."""

    heel: Array
    greatest_difference_at: Array
    area_end: Array
    residual_area: Array


def shift(cases: Cases, upright_arm: Array) -> Shift:
    """Heel, and the area up to the least of 40 degrees, flooding and the greatest GZ less arm (A 7.1.2)."""
    residual = residual_levers(cases, upright_arm)
    heel = residual.rising_zero()
    greatest_at, _ = residual.peak(0.0, cases.curve_end)
    end = np.minimum(greatest_at, cases.up_to_flooding(AREA_END))
    return Shift(heel, greatest_at, end, residual.area(np.fmin(heel, end), end))


def criteria(cases: Cases, upright_arm: Array, keel_laid: datetime.date) -> dict[str, Criterion]:
    """The three criteria of A 7.1."""
    after = shift(cases, upright_arm)
    return {
        "grain_heel": Criterion(
            "Grain Code A 7.1.1", "°", heel_limit(cases, keel_laid), after.heel, at_most=True
        ),
        "residual_area": Criterion("Grain Code A 7.1.2", "m rad", LEAST_AREA, after.residual_area),
        "grain_gm": Criterion("Grain Code A 7.1.3", "m", LEAST_GM, cases.gm),
    }


@dataclass(frozen=True, eq=False)
class Allowable:
    """The greatest upright arm that meets A 7.1, and the heel it causes. NaN where none does."""

    arm: Array
    heel: Array
    governed_by: NDArray[np.object_]


def allowable(cases: Cases, keel_laid: datetime.date) -> Allowable:
    """The allowable heeling arm (A 6.3.2), which is the allowable moment over the displacement."""
    batches = [_allowable(batch, keel_laid) for batch in cases.batches()]
    arm, heel, governing = (np.concatenate(parts) for parts in zip(*batches))
    return Allowable(arm, heel, GOVERNING[governing])


def _allowable(cases: Cases, keel_laid: datetime.date) -> tuple[Array, Array, NDArray[np.intp]]:
    limit = heel_limit(cases, keel_laid)
    by_heel = cases.levers.at(limit) / heeling_arm(1.0, limit)
    stiff = Criterion("", "", LEAST_GM, cases.gm).passed
    arm, heel = np.where(stiff, 0.0, np.nan), np.full(len(limit), np.nan)
    # Newton's method from a zero arm. The area falls ever more slowly as the arm grows, and its end only
    # moves out, so no step passes a failing arm: it ends at the top of the first passing stretch.
    pending = np.flatnonzero(stiff)
    for step_number in range(_MOST_STEPS):
        if not len(pending):
            break
        after = shift(cases.take(pending), arm[pending])
        start = np.fmin(after.heel, after.area_end)
        loss = (after.area_end - start) * RADIAN * heeling_arm(1.0, (after.area_end + start) / 2)
        spare = after.residual_area - LEAST_AREA
        step = np.maximum(spare, 0) / np.maximum(loss, 1e-9)
        heel[pending] = after.heel
        arm[pending] = np.minimum(arm[pending] + step, by_heel[pending])
        if step_number == 0:
            arm[pending[spare < 0]] = np.nan
        pending = pending[(step > 1e-9) & (arm[pending] < by_heel[pending])]
    at_limit = arm >= by_heel
    arm[arm < 0] = np.nan
    heel = np.where(np.isnan(arm), np.nan, np.where(at_limit, limit, heel))
    return arm, heel, np.select([~stiff, ~at_limit, limit < MOST_HEEL], [3, 2, 1], 0)


def kg_limit(cases: Cases, upright_arm: Array, keel_laid: datetime.date) -> tuple[Array, NDArray[np.object_]]:
    """The highest KG at which a given arm meets A 7.1, and what stops it going higher."""

    def passed(kg: Array) -> NDArray[np.bool_]:
        return np.array([each.passed for each in criteria(cases.at(kg), upright_arm, keel_laid).values()])

    limit = last_passing(lambda kg: np.logical_and.reduce(passed(kg)), np.zeros(len(cases.kg)), cases.km)
    heel, area, gm = passed(np.nan_to_num(limit + 1e-6))
    deck_edge = heel_limit(cases, keel_laid) < MOST_HEEL
    return limit, GOVERNING[np.select([~gm, ~heel & deck_edge, ~heel, ~area], [3, 1, 0, 2])]


def shortcut_is_unsafe(gm: Array, allowed: Allowable) -> NDArray[np.bool_]:
    """Whether comparing atan(arm / GM) with the critical angle (Li and Xu) would pass too large a moment."""
    return gm * np.tan(allowed.heel * RADIAN) > allowed.arm + 1e-12
