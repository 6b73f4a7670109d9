"""The severe wind and rolling criterion: 2008 IS Code, Part A, 2.3."""

from dataclasses import dataclass

import numpy as np

from manualgen.numeric import GRAVITY, Array, Mask, last_passing
from manualgen.rules.criterion import Cases, Criterion

_X1 = (
    [2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5],
    [1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.82, 0.80],
)
_X2 = [0.45, 0.50, 0.55, 0.60, 0.65, 0.70], [0.75, 0.82, 0.89, 0.95, 0.97, 1.00]
_K = [0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0], [1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70]
_S = [6, 7, 8, 12, 14, 16, 18, 20], [0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035]
_SCAN_POINTS = 96


@dataclass(frozen=True, eq=False)
class Exposure:
    """For each waterline, what the criterion needs beside the GZ curve."""

    displacement: Array
    draft: Array
    area: Array
    lever: Array
    lwl: Array
    breadth: float
    density: float
    pressure: float
    sharp_bilge: bool
    bilge_keel_area: float


@dataclass(frozen=True, eq=False)
class Roll:
    block_coefficient: Array
    x1: Array
    x2: Array
    k: Array
    r: Array
    c: Array
    period: Array
    s: Array
    angle: Array
    # Whether the ship is outside the range that the Code's tables rest on (2.3.5).
    beyond_basis: Mask


@dataclass(frozen=True, eq=False)
class Gust:
    lw1: Array
    lw2: Array
    steady_heel: Array
    windward_heel: Array
    gust_heel: Array
    area_end: Array
    area_a: Array
    area_b: Array


def steady_wind_lever(exposure: Exposure) -> Array:
    """lw1 in m (2.3.2)."""
    return exposure.pressure * exposure.area * exposure.lever / (1000 * GRAVITY * exposure.displacement)


def roll(cases: Cases, exposure: Exposure) -> Roll:
    """The angle of roll to windward (2.3.4). NaN without a positive GM."""
    breadth, draft, lwl = exposure.breadth, exposure.draft[cases.row], exposure.lwl[cases.row]
    block = exposure.displacement[cases.row] / (exposure.density * lwl * breadth * draft)
    x1, x2 = np.interp(breadth / draft, *_X1), np.interp(block, *_X2)
    k = np.interp(100 * exposure.bilge_keel_area / (lwl * breadth), *_K)
    if exposure.sharp_bilge:
        k = np.full_like(k, 0.7)
    rise = cases.kg / draft - 1
    r = 0.73 + 0.6 * rise
    c = 0.373 + 0.023 * breadth / draft - 0.043 * lwl / 100
    period = 2 * c * breadth / np.sqrt(np.where(cases.gm > 0, cases.gm, np.nan))
    s = np.interp(period, *_S)
    beyond = (breadth / draft >= 3.5) | (rise < -0.3) | (rise > 0.5) | (period >= 20)
    return Roll(block, x1, x2, k, r, c, period, s, 109 * k * x1 * x2 * np.sqrt(r * s), beyond)


def gust(cases: Cases, lw1: Array, roll_angle: Array) -> Gust:
    """Areas a and b (2.3.1). Area a is NaN if the roll goes beyond the cross curves."""
    steady_heel = cases.levers.less(lw1).rising_zero()
    windward = steady_heel - roll_angle
    gusting = cases.levers.less(1.5 * lw1)
    crossing = gusting.rising_zero()
    known = (np.abs(windward) <= gusting.last_heel) & ~np.isnan(crossing)
    start = np.where(known, crossing, 0.0)
    end = np.minimum(cases.up_to_flooding(50), gusting.falling_zero(start))
    area_a = np.where(known, -gusting.area(np.where(known, windward, 0.0), start), np.nan)
    area_b = np.where(known, gusting.area(np.minimum(start, end), end), 0.0)
    return Gust(lw1, 1.5 * lw1, steady_heel, windward, crossing, end, area_a, area_b)


def criteria(cases: Cases, exposure: Exposure) -> dict[str, Criterion]:
    wind = gust(cases, steady_wind_lever(exposure)[cases.row], roll(cases, exposure).angle)
    most_heel = np.minimum(16, 0.8 * cases.deck_edge_angle)
    return {
        "weather_heel": Criterion("IS Code A 2.3.1.2", "°", most_heel, wind.steady_heel, at_most=True),
        "weather": Criterion("IS Code A 2.3.1.4", "m rad", wind.area_a, wind.area_b),
    }


def passes(cases: Cases, exposure: Exposure) -> Mask:
    heel, area = criteria(cases, exposure).values()
    return heel.passed & area.passed


def kg_range(cases: Cases, exposure: Exposure) -> tuple[Array, Array]:
    """The first stretch of KG that passes, from the keel up. NaN where there is none.

    A stiff ship rolls further, so with a small flooding angle a low KG can fail where a higher one passes.
    """
    scan = np.outer(cases.km, np.linspace(0, 1, _SCAN_POINTS))
    trials = cases.at(scan.ravel(), np.repeat(cases.row, _SCAN_POINTS))
    passed = np.concatenate([passes(batch, exposure) for batch in trials.batches()]).reshape(scan.shape)
    first = passed.argmax(axis=1)
    failed = (~passed & (np.arange(_SCAN_POINTS) > first[:, None])).argmax(axis=1)
    rows = np.arange(len(scan))
    found = passed.any(axis=1)
    top = last_passing(lambda kg: passes(cases.at(kg), exposure), scan[rows, failed - 1], scan[rows, failed])
    bottom = np.where(found, 0.0, np.nan)
    raised = np.flatnonzero(first > 0)
    if len(raised):
        some = cases.take(raised)
        ends = scan[raised, first[raised]], scan[raised, first[raised] - 1]
        bottom[raised] = last_passing(lambda kg: passes(some.at(kg), exposure), *ends)
    return bottom, np.where(found, top, np.nan)
