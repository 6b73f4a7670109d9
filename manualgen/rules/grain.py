"""Stability with grain in bulk: International Grain Code, MSC.23(59), A 6 and A 7.

The shifted grain heels the ship with an arm that is a straight line. The criteria compare that line with GZ.

    θ      heel, degrees
    Δ      displacement, t
    λ0     upright heeling arm, m: the heeling moment in t m, divided by Δ
    λ(θ)   heeling arm at the heel θ, m

`curves` holds many GZ curves, each for one waterline and one KG. Every other array has one value for each curve.
"""

import datetime
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from manualgen.base.numeric import Array, Mask, rounded
from manualgen.geometry.gz_curves import GzCurves
from manualgen.geometry.levers import RADIAN
from manualgen.rules.criterion import Criterion, Outcome, Subject

HEEL = Criterion("grain_heel", "Grain Code A 7.1.1", Subject.GRAIN, "°", at_most=True)
RESIDUAL_AREA = Criterion("residual_area", "Grain Code A 7.1.2", Subject.GRAIN, "m rad")
GM = Criterion("grain_gm", "Grain Code A 7.1.3", Subject.GRAIN, "m")
MOMENT = Criterion("grain_moment", "Grain Code A 6.3.2", Subject.GRAIN, "t m", at_most=True, rounding="up")
UPRIGHT = Criterion("grain_upright", "Grain Code A 7.3", Subject.GRAIN, "°", at_most=True)

MOST_HEEL = 12.0
LEAST_AREA = 0.075
LEAST_GM = 0.30
AREA_END = 40.0
ARM_LOSS_PER_DEGREE = 0.005
DECK_EDGE_FROM = datetime.date(1994, 1, 1)
# The cross curves must include these heels (Grain Code A 6.2.7).
TABULATED_HEELS = (12, 40)
# She must be upright on sailing (Grain Code A 7.3); so much list is taken as upright.
MOST_LIST = 0.5
_MOST_STEPS = 60


def heeling_arm(upright_arm: Array | float, heel: Array | float) -> Array:
    """The grain heeling arm in m at a heel in degrees (Grain Code A 7, figure A 7).

        λ(θ) = λ0 (1 - 0.005 θ)

    This is the Code's straight line through λ0 at 0 degrees and 0.8 λ0 at 40 degrees.
    """
    return np.asarray(upright_arm * (1 - ARM_LOSS_PER_DEGREE * heel))


def heel_limit(curves: GzCurves, keel_laid: datetime.date) -> Array:
    """The greatest heel after the shift, in degrees (Grain Code A 7.1.1).

    It is 12 degrees; for a keel laid from 1 January 1994, the deck edge angle if that is less.
    """
    if keel_laid < DECK_EDGE_FROM:
        return np.full(len(curves.kg), MOST_HEEL)
    return np.minimum(MOST_HEEL, curves.deck_edge_angle)


def is_upright(list_angle: float) -> bool:
    """Whether a list in degrees, to either side, is at most 0.5, and so counts as none (Grain Code A 7.3)."""
    return abs(list_angle) <= MOST_LIST


def upright(list_angle: float) -> Outcome:
    """She is upright before she sails, which we take as a list of at most 0.5 degrees (Grain Code A 7.3)."""
    return UPRIGHT.applied(MOST_LIST, abs(list_angle))


def moment_allowed(moment: float, allowable_moment: float) -> Outcome:
    """The heeling moment is at most the allowable one, as her tables print that: rounded down to 1 t m.

    So a moment that passes never prints above its limit (Grain Code A 6.3.2).
    """
    return MOMENT.applied(rounded(allowable_moment, 0, "down"), moment)


@dataclass(frozen=True, eq=False)
class Shift:
    """The ship after the grain has shifted."""

    # NaN if she finds no equilibrium.
    heel: Array
    # The heel at which GZ less the arm is greatest.
    greatest_difference_at: Array
    area_end: Array
    # In m rad.
    residual_area: Array


def shift(curves: GzCurves, upright_arm: Array) -> Shift:
    """The heel after the grain has shifted, and the residual area between GZ and the arm (Grain Code A 7.1.2).

        θ1 = the first heel at which GZ(θ) = λ(θ)
        θ2 = the least of 40°, the flooding angle, and the heel at which GZ - λ is greatest
        residual area = ∫ (GZ - λ) dθ from θ1 to θ2, in m rad

    Note that θ2 uses the peak of GZ - λ, and not the peak of GZ. Where the tables leave the curve in doubt, that peak
    is found on the flattest curve, which puts it earliest. θ2 is never beyond the cross curves. The area is zero if
    there is no θ1 before θ2.
    """
    arm = upright_arm, -ARM_LOSS_PER_DEGREE * upright_arm
    residual = curves.levers.less(*arm)
    heel = residual.rising_zero()
    flattest = curves.flattest_levers.less(*arm) if curves.flattest_kn else residual
    greatest_at, _ = flattest.peak(0.0, curves.curve_end)
    end = np.minimum(greatest_at, curves.up_to_flooding(AREA_END))
    return Shift(heel, greatest_at, end, residual.area(np.fmin(heel, end), end))


def outcomes(
    curves: GzCurves, upright_arm: Array, keel_laid: datetime.date
) -> tuple[Outcome, Outcome, Outcome]:
    """The three criteria for an upright arm in m (Grain Code A 7.1.1, A 7.1.2 and A 7.1.3).

    The heel is within `heel_limit`, the residual area is at least 0.075 m rad, and GM is at least 0.30 m.
    """
    after = shift(curves, upright_arm)
    return (
        HEEL.applied(heel_limit(curves, keel_laid), after.heel),
        RESIDUAL_AREA.applied(LEAST_AREA, after.residual_area),
        GM.applied(LEAST_GM, curves.gm),
    )


def passes(curves: GzCurves, upright_arm: Array, keel_laid: datetime.date) -> Mask:
    """For each curve, whether an upright arm in m meets all of Grain Code A 7.1."""
    heel, area, gm = outcomes(curves, upright_arm, keel_laid)
    return heel.passed & area.passed & gm.passed


def _governing(by_gm: Mask, by_heel: Mask, limit: Array) -> NDArray[np.object_]:
    """The names by which the tables say what governs. `limit` is the heel limit."""
    by_deck_edge = by_heel & (limit < MOST_HEEL)
    return np.select([by_gm, by_deck_edge, by_heel], ["gm", "deck_edge", "heel"], "residual_area").astype(
        object
    )


@dataclass(frozen=True, eq=False)
class Allowable:
    """The greatest upright arm in m that meets the criteria, and the heel that it causes. NaN where none does."""

    arm: Array
    heel: Array
    # "heel", "deck_edge", "residual_area" or "gm".
    governed_by: NDArray[np.object_]


def allowable(curves: GzCurves, keel_laid: datetime.date) -> Allowable:
    """For each curve, the greatest upright arm λ0 that meets all three criteria (Grain Code A 6.3.2 and A 7.1).

    The allowable heeling moment is Δ λ0, in t m. λ0 is the lesser of two arms:

    - GZ(θ) / (1 - 0.005 θ), where θ is the `heel_limit`. At 12 degrees that is GZ / 0.94.
    - The arm that leaves a residual area of 0.075 m rad.

    The result is NaN where GM is under 0.30 m, or where the area is too small even with no arm.
    """
    parts = [_allowable(batch, keel_laid) for batch in curves.batches()]
    return Allowable(
        np.concatenate([part.arm for part in parts]),
        np.concatenate([part.heel for part in parts]),
        np.concatenate([part.governed_by for part in parts]),
    )


def _allowable(curves: GzCurves, keel_laid: datetime.date) -> Allowable:
    """`allowable` for one batch of curves. The arm that leaves just enough area is found by Newton's method.

    With the residual area A between the heels θ1 and θ2 of `shift`, each step is:

        -dA/dλ0 = (θ2 - θ1) (π / 180) (1 - 0.005 (θ1 + θ2) / 2)
        next λ0 = λ0 + (A - 0.075) / (-dA/dλ0)

    The search starts from λ0 = 0, and stops at the arm that the heel limit gives. The area falls ever more slowly as
    the arm grows, and θ2 only moves outward, so no step can jump over an arm that fails.
    """
    limit = heel_limit(curves, keel_laid)
    arm_by_heel = curves.levers.at(limit) / heeling_arm(1.0, limit)
    enough_gm = GM.applied(LEAST_GM, curves.gm).passed
    arm = np.where(enough_gm, 0.0, np.nan)
    heel = np.full(len(limit), np.nan)
    pending = np.flatnonzero(enough_gm)
    for step_number in range(_MOST_STEPS):
        if not len(pending):
            break
        after = shift(curves.take(pending), arm[pending])
        start, end = np.fmin(after.heel, after.area_end), after.area_end
        area_lost_per_metre = (end - start) * RADIAN * heeling_arm(1.0, (end + start) / 2)
        spare_area = after.residual_area - LEAST_AREA
        step = np.maximum(spare_area, 0) / np.maximum(area_lost_per_metre, 1e-9)
        heel[pending] = after.heel
        arm[pending] = np.minimum(arm[pending] + step, arm_by_heel[pending])
        if step_number == 0:
            arm[pending[spare_area < 0]] = np.nan
        pending = pending[(step > 1e-9) & (arm[pending] < arm_by_heel[pending])]
    at_limit = arm >= arm_by_heel
    arm[arm < 0] = np.nan
    heel = np.where(np.isnan(arm), np.nan, np.where(at_limit, limit, heel))
    return Allowable(arm, heel, _governing(~enough_gm, at_limit, limit))


def kg_limit(
    curves: GzCurves, upright_arm: Array, keel_laid: datetime.date
) -> tuple[Array, NDArray[np.object_]]:
    """The highest KG in m at which an upright arm meets Grain Code A 7.1, and the name of what governs it.

    KG is found by bisection between the keel and KM. What governs is the criterion that fails just above it. The KG
    is NaN where even G at the keel fails.
    """
    keel = np.zeros(len(curves.kg))
    limit = curves.last_passing_kg(
        lambda trial: passes(trial, np.resize(upright_arm, len(trial.kg)), keel_laid), keel, curves.km
    )
    just_above = curves.at(np.nan_to_num(limit + 1e-6))
    heel, _, gm = outcomes(just_above, upright_arm, keel_laid)
    return limit, _governing(~gm.passed, ~heel.passed, heel.required)


def shortcut_is_unsafe(gm: Array, allowed: Allowable) -> Mask:
    """Whether the check by the critical heel angle would pass a moment that the full criteria fail.

    The critical heel angle θc is the heel under the allowable moment. In the method of Li and Xu, the officer checks
    that atan(λ0 / GM) is at most θc. That passes every arm up to GM tan θc, so it is unsafe where:

        GM tan θc > the allowable λ0
    """
    return gm * np.tan(allowed.heel * RADIAN) > allowed.arm + 1e-12
