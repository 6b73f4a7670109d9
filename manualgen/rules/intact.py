"""The general intact stability criteria: 2008 IS Code, Part A, 2.2."""

from collections.abc import Callable

import numpy as np

from manualgen.numeric import Array, last_passing
from manualgen.rules.criterion import Cases, Criterion

LEAST_GM = 0.15


def _area(cases: Cases, low: float, high: Array) -> Array:
    """With a list, the area counts from the angle of equilibrium."""
    start = np.fmax(low, cases.levers.rising_zero()) if cases.tcg else low
    return cases.levers.area(np.minimum(start, high), high)


def gm(cases: Cases) -> Criterion:
    return Criterion("IS Code A 2.2.4", "m", LEAST_GM, cases.gm)


def area_30(cases: Cases) -> Criterion:
    return Criterion("IS Code A 2.2.1", "m rad", 0.055, _area(cases, 0, np.minimum(30, cases.curve_end)))


def area_40(cases: Cases) -> Criterion:
    return Criterion("IS Code A 2.2.1", "m rad", 0.09, _area(cases, 0, cases.up_to_flooding(40)))


def area_30_40(cases: Cases) -> Criterion:
    """With a flooding angle under 30 degrees there is no such area, and no KG passes."""
    return Criterion("IS Code A 2.2.1", "m rad", 0.03, _area(cases, 30, cases.up_to_flooding(40)))


def gz_30(cases: Cases) -> Criterion:
    end = cases.curve_end
    _, greatest = cases.levers.peak(np.minimum(30, end), end)
    return Criterion("IS Code A 2.2.2", "m", 0.20, np.where(end >= 30, greatest, 0.0))


def gz_max_angle(cases: Cases) -> Criterion:
    # Each side of 25 degrees is searched alone, so that two peaks of nearly equal height are told apart.
    levers, end = cases.levers, cases.curve_end
    early_heel, early = levers.peak(0.0, np.minimum(25, end))
    late_heel, late = levers.peak(np.minimum(25, end), end)
    return Criterion("IS Code A 2.2.3", "°", 25.0, np.where(late >= early, late_heel, early_heel))


CRITERIA: dict[str, Callable[[Cases], Criterion]] = {
    rule.__name__: rule for rule in (gm, area_30, area_40, area_30_40, gz_30, gz_max_angle)
}


def damage_gm(cases: Cases, least_gm: Array) -> Criterion:
    """The least GM that the ship's damage stability calculation found (SOLAS II-1/5-1)."""
    return Criterion("SOLAS II-1/5-1", "m", least_gm[cases.row], cases.gm)


def kg_limit(rule: Callable[[Cases], Criterion], cases: Cases) -> Array:
    """The highest KG that meets a criterion which only gets harder as KG rises. NaN where none does."""
    return last_passing(lambda kg: rule(cases.at(kg)).passed, np.zeros(len(cases.kg)), cases.capsizing_kg)
