"""Survival with a hold flooded: SOLAS XII/4, with regulation 27 of the Load Line Convention."""

from dataclasses import dataclass

import numpy as np

from manualgen.numeric import Array
from manualgen.rules.criterion import Criterion

PERMEABILITY_EMPTY, PERMEABILITY_LOADED = 0.95, 0.90
_RANGE = 20.0


@dataclass(frozen=True)
class Residual:
    """The heel is NaN if she capsizes."""

    heel: float
    range: float
    greatest_gz: float
    area: float


def first_zero(heel: Array, values: Array) -> float:
    """Where values first fall to zero or below; infinity if they never do."""
    for i in np.flatnonzero(values <= 0)[:1]:
        return float(np.interp(0, -values[i - 1 : i + 1], heel[i - 1 : i + 1])) if i else float(heel[0])
    return np.inf


def residual(heel: Array, gz: Array, gm: float, flooding_angle: float) -> Residual:
    """The range ends where GZ vanishes, an unprotected opening immerses, or the curve does."""
    # With a negative GM she lolls: upright is no equilibrium.
    start = first_zero(heel, -np.append(min(gz[0], -1e-12) if gm < 0 else gz[0] + 1e-9, gz[1:]))
    if not np.isfinite(start):
        return Residual(np.nan, 0.0, 0.0, 0.0)
    beyond = heel > start
    end = max(start, min(first_zero(heel[beyond], gz[beyond]), flooding_angle, heel[-1]))
    last = min(end, start + _RANGE)
    within = np.array([start, *heel[beyond & (heel < last)], last])
    levers = np.interp(within, heel, gz)
    return Residual(start, end - start, float(levers.max()), float(np.trapezoid(levers, np.radians(within))))


def criteria(
    found: Residual, gm: float, deck_dry: bool, least_opening_height: float | None
) -> dict[str, Criterion]:
    def at_least(clause: str, unit: str, required: float, attained: float) -> Criterion:
        return Criterion(f"Load Lines 27({clause})", unit, required, np.array([attained]))

    openings = (
        {}
        if least_opening_height is None
        else {"openings": at_least("13)(a", "m", 0.001, least_opening_height)}
    )
    return openings | {
        "flooded_heel": Criterion(
            "Load Lines 27(13)(c)", "°", 17.0 if deck_dry else 15.0, np.array([found.heel]), at_most=True
        ),
        "flooded_gm": at_least("13)(d", "m", 0.001, gm),
        "range": at_least("13)(e", "°", _RANGE, found.range),
        "residual_gz": at_least("13)(e", "m", 0.1, found.greatest_gz),
        "flooded_area": at_least("13)(e", "m rad", 0.0175, found.area),
    }
