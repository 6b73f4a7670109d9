"""The severe wind and rolling criterion: 2008 IS Code, Part A, 2.3.

A steady beam wind heels the ship. Waves roll it to windward from that heel, and then a gust strikes. The energy that
the ship can absorb to leeward, area b, must be at least the energy that it gains, area a.

    Δ     displacement, t
    B     moulded breadth, m
    d     mean moulded draft, m
    Lwl   length of the waterline, m

Angles are in degrees and positive to leeward. KG and GM are corrected for free surfaces. The arrays of a `Windage`
have a value for each waterline; those of a `Roll` and a `Gust` have one for each GZ curve.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import GRAVITY, Array, Mask
from manualgen.geometry.gz_curves import GzCurves
from manualgen.rules.criterion import Criterion, Outcome, Subject

STEADY_HEEL = Criterion("weather_heel", "IS Code A 2.3.1.2", Subject.WEATHER, "°", at_most=True)
AREAS = Criterion("weather", "IS Code A 2.3.1.4", Subject.WEATHER, "m rad")
# The heels at which areas end, at the latest: cross curves that stop sooner lower the limits.
AREA_B_END = 50.0

# Tables 2.3.4-1 to 2.3.4-4, each as its arguments and its factors. They are read linearly, and held at their ends.
_X1_BY_BREADTH_OVER_DRAFT = (
    [2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5],
    [1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.82, 0.80],
)
_X2_BY_BLOCK_COEFFICIENT = (
    [0.45, 0.50, 0.55, 0.60, 0.65, 0.70],
    [0.75, 0.82, 0.89, 0.95, 0.97, 1.00],
)
_K_BY_BILGE_KEEL_PERCENT = (
    [0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0],
    [1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70],
)
_S_BY_PERIOD = (
    [6, 7, 8, 12, 14, 16, 18, 20],
    [0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035],
)
ROLL_FACTORS: dict[str, tuple[Sequence[float], Sequence[float]]] = {
    "x1": _X1_BY_BREADTH_OVER_DRAFT,
    "x2": _X2_BY_BLOCK_COEFFICIENT,
    "k": _K_BY_BILGE_KEEL_PERCENT,
    "s": _S_BY_PERIOD,
}
_KGS_TRIED = 96


@dataclass(frozen=True, eq=False)
class Windage:
    """What the criterion needs beside the GZ curve. Each array has a value for each waterline."""

    displacement: Array
    draft: Array
    # A, the side area above the water, in m2.
    area: Array
    # Z, from the centre of that area down to the centre of the underwater area.
    lever: Array
    lwl: Array
    breadth: float
    # Of the water, in t/m3.
    density: float
    # P, in Pa.
    pressure: float
    sharp_bilge: bool
    # Ak, in m2.
    bilge_keel_area: float
    # The lower end of Z, above the baseline. Only the adding of a further area needs it.
    underwater_centre: Array | float = math.nan
    # As the ship's set of intact criteria says: with timber on deck, it does not.
    deck_edge_limits_heel: bool = True


@dataclass(frozen=True, eq=False)
class Roll:
    """The angle of roll to windward, with the factors that lead to it under the Code's own symbols."""

    block_coefficient: Array
    x1: Array
    x2: Array
    k: Array
    r: Array
    c: Array
    # In seconds.
    period: Array
    s: Array
    angle: Array
    # Whether the ship is outside the range that the Code's tables rest on.
    beyond_basis: Mask


@dataclass(frozen=True, eq=False)
class Gust:
    """The levers, heels and areas of the Code's figure 2.3.1. Areas are in m rad."""

    lw1: Array
    lw2: Array
    steady_heel: Array
    # Negative when she rolls past upright.
    windward_heel: Array
    # Where GZ first meets lw2.
    gust_heel: Array
    area_end: Array
    area_a: Array
    area_b: Array


def steady_wind_lever(windage: Windage) -> Array:
    """The heeling lever of the steady wind in m, for each waterline (IS Code A 2.3.2). It is the same at every heel.

        lw1 = P A Z / (1000 g Δ)

    P is the wind pressure in Pa, A the side area above the water in m2, and g 9.81 m/s2. Z is the height in m of the
    centre of A above the centre of the underwater side area.
    """
    return windage.pressure * windage.area * windage.lever / (1000 * GRAVITY * windage.displacement)


def steady_heel_limit(deck_edge_angle: Array) -> Array:
    """The greatest heel under steady wind, in degrees (IS Code A 2.3.1.2).

    It is the lesser of 16 degrees and 80 % of the deck edge angle.
    """
    return np.minimum(16.0, 0.8 * deck_edge_angle)


def _period_coefficient(breadth: float, draft: Array, lwl: Array) -> Array:
    return 0.373 + 0.023 * breadth / draft - 0.043 * lwl / 100


def roll_period(breadth: float, draft: Array, lwl: Array, gm: Array) -> Array:
    """The natural period of roll in seconds (IS Code A 2.3.4). It is NaN without a positive GM.

    T = 2 C B / sqrt(GM),    C = 0.373 + 0.023 B / d - 0.043 Lwl / 100
    """
    return 2 * _period_coefficient(breadth, draft, lwl) * breadth / np.sqrt(np.where(gm > 0, gm, np.nan))


def is_very_stiff(breadth: float, gm: float) -> bool:
    """Whether GM is over a seventh of the breadth. That limit is our own: it calls for a caution, and fails nothing."""
    return gm > breadth / 7


def roll(curves: GzCurves, windage: Windage) -> Roll:
    """The angle of roll to windward, with its factors (IS Code A 2.3.4). It is NaN without a positive GM.

        φ1 = 109 k X1 X2 sqrt(r s) degrees

        X1   from table 2.3.4-1, by B / d
        X2   from table 2.3.4-2, by the block coefficient Δ / (ρ Lwl B d); ρ is the water's density
        k    from table 2.3.4-3, by 100 Ak / (Lwl B); Ak is the area of the bilge keels. 0.7 for a sharp bilge
        s    from table 2.3.4-4, by the `roll_period` T
        r    0.73 + 0.6 (KG - d) / d

    A stiffer ship rolls further, so where GM is in doubt, T is found with the highest GM. The tables rest on ships
    with B / d under 3.5, KG / d - 1 from -0.3 to 0.5, and T under 20 s (IS Code A 2.3.5).
    """
    breadth, draft, lwl = windage.breadth, windage.draft[curves.row], windage.lwl[curves.row]
    block_coefficient = windage.displacement[curves.row] / (windage.density * lwl * breadth * draft)
    x1 = np.interp(breadth / draft, *_X1_BY_BREADTH_OVER_DRAFT)
    x2 = np.interp(block_coefficient, *_X2_BY_BLOCK_COEFFICIENT)
    k = np.interp(100 * windage.bilge_keel_area / (lwl * breadth), *_K_BY_BILGE_KEEL_PERCENT)
    if windage.sharp_bilge:
        k = np.full_like(k, 0.7)
    og_over_draft = curves.kg / draft - 1
    r = 0.73 + 0.6 * og_over_draft
    c = _period_coefficient(breadth, draft, lwl)
    period = roll_period(breadth, draft, lwl, np.where(curves.gm > 0, curves.highest_gm, 0))
    s = np.interp(period, *_S_BY_PERIOD)
    angle = 109 * k * x1 * x2 * np.sqrt(r * s)
    beyond_basis = (breadth / draft >= 3.5) | (og_over_draft < -0.3) | (og_over_draft > 0.5) | (period >= 20)
    return Roll(block_coefficient, x1, x2, k, r, c, period, s, angle, beyond_basis)


def gust(curves: GzCurves, lw1: Array, roll_angle: Array) -> Gust:
    """Areas a and b in m rad, for the gust lever lw2 = 1.5 lw1 (IS Code A 2.3.1 and A 2.3.2, figure 2.3.1).

        a = ∫ (lw2 - GZ) dφ    from φ0 - φ1 to φg
        b = ∫ (GZ - lw2) dφ    from φg to φ2

        φ0   the steady heel, where GZ first equals lw1
        φ1   the roll to windward, `roll_angle`
        φg   the heel at which GZ first equals lw2
        φ2   the least of 50°, the flooding angle, the second crossing of lw2, and the end of the cross curves

    Where GZ never reaches lw2, or the ship rolls beyond the cross curves, area a is NaN and area b is zero.
    """
    lw2 = 1.5 * lw1
    steady_heel = curves.levers.less(lw1).rising_zero()
    # Where the curve is in doubt, the highest that it may be gives the furthest roll, and the greatest area a.
    highest = curves.highest_levers
    windward_heel = (highest.less(lw1).rising_zero() if curves.highest_kn else steady_heel) - roll_angle
    above_lw2 = curves.levers.less(lw2)
    gust_heel = above_lw2.rising_zero()
    has_areas = (np.abs(windward_heel) <= above_lw2.last_heel) & ~np.isnan(gust_heel)
    # Where there are no areas, any heel will do as long as it is a number.
    start_a, start_b = np.where(has_areas, [windward_heel, gust_heel], 0.0)
    end = np.minimum(curves.up_to_flooding(AREA_B_END), above_lw2.falling_zero(start_b))
    upright = np.maximum(start_a, 0)
    under_lw2 = -highest.less(lw2).area(start_a, upright) - above_lw2.area(upright, start_b)
    area_a = np.where(has_areas, under_lw2, np.nan)
    area_b = np.where(has_areas, above_lw2.area(np.minimum(start_b, end), end), 0.0)
    return Gust(lw1, lw2, steady_heel, windward_heel, gust_heel, end, area_a, area_b)


def outcomes(curves: GzCurves, windage: Windage) -> tuple[Outcome, Outcome]:
    """The heel under steady wind against its limit (IS Code A 2.3.1.2), and area b against a (IS Code A 2.3.1.4)."""
    wind = gust(curves, steady_wind_lever(windage)[curves.row], roll(curves, windage).angle)
    # With timber on deck, 16 degrees alone is the limit (IS Code A 3.3.2.4).
    deck_edge = curves.deck_edge_angle if windage.deck_edge_limits_heel else np.full(len(curves.kg), np.inf)
    return (
        STEADY_HEEL.applied(steady_heel_limit(deck_edge), wind.steady_heel),
        AREAS.applied(wind.area_a, wind.area_b),
    )


def passes(curves: GzCurves, windage: Windage) -> Mask:
    """For each curve, whether it meets both parts of IS Code A 2.3.1."""
    heel, areas = outcomes(curves, windage)
    return heel.passed & areas.passed


def kg_range(curves: GzCurves, windage: Windage) -> tuple[Array, Array]:
    """For each curve's waterline, the least and the greatest KG in m that meet IS Code A 2.3. NaN if none does.

    A stiff ship rolls further, so with a small flooding angle a low KG can fail where a higher one passes.
    KG is therefore tried in steps from the keel to the metacentre. The range starts at the first that passes,
    and ends before the next that fails.
    """
    tried = np.outer(curves.km, np.linspace(0, 1, _KGS_TRIED))
    trials = curves.at(tried.ravel(), np.repeat(curves.row, _KGS_TRIED))
    passed = np.concatenate([passes(batch, windage) for batch in trials.batches()]).reshape(tried.shape)
    first_pass = passed.argmax(axis=1)
    next_fail = (~passed & (np.arange(_KGS_TRIED) > first_pass[:, None])).argmax(axis=1)
    every = np.arange(len(tried))
    greatest = curves.last_passing_kg(
        lambda trial: passes(trial, windage), tried[every, next_fail - 1], tried[every, next_fail]
    )
    any_passes = passed.any(axis=1)
    least = np.where(any_passes, 0.0, np.nan)
    too_stiff = np.flatnonzero(first_pass)
    if len(too_stiff):
        stiff_curves, steps = curves.take(too_stiff), first_pass[too_stiff]
        least[too_stiff] = stiff_curves.last_passing_kg(
            lambda trial: passes(trial, windage),
            tried[too_stiff, steps],
            tried[too_stiff, steps - 1],
        )
    return least, np.where(any_passes, greatest, np.nan)
