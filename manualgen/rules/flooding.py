"""Survival with a hold flooded: SOLAS XII/4, with regulation 27 of the Load Line Convention.

Angles are in degrees and lengths in m.
"""

from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, first_zero
from manualgen.rules.criterion import Criterion, Outcome, Subject

AFLOAT = Criterion("afloat", "SOLAS XII/4", Subject.FLOODING, "")
OPENINGS = Criterion("openings", "Load Lines 27(13)(a)", Subject.FLOODING, "m", rounding="down")
HEEL = Criterion("flooded_heel", "Load Lines 27(13)(c)", Subject.FLOODING, "°", at_most=True, rounding="up")
GM = Criterion("flooded_gm", "Load Lines 27(13)(d)", Subject.FLOODING, "m", rounding="down")
RANGE = Criterion("range", "Load Lines 27(13)(e)", Subject.FLOODING, "°", rounding="down")
RESIDUAL_GZ = Criterion("residual_gz", "Load Lines 27(13)(e)", Subject.FLOODING, "m", rounding="down")
RESIDUAL_AREA = Criterion("flooded_area", "Load Lines 27(13)(e)", Subject.FLOODING, "m rad", rounding="down")

# All of them together, as one column of the KG limits.
SURVIVAL = Criterion("flooding", "SOLAS XII/4", Subject.FLOODING, "m", at_most=True, rounding="down")

LEAST_RANGE = 20.0
_LEAST_GZ = 0.1
_LEAST_AREA = 0.0175  # m rad
# "Above the water" and "positive" are taken as one printed digit, a millimetre.
POSITIVE = 0.001


def applies(is_bulk_carrier: bool, length: float) -> bool:
    """Whether she must survive a flooded hold: a bulk carrier of 150 m or more (SOLAS XII/4.1; IACS UR S17.1)."""
    return is_bulk_carrier and length >= 150


def permeability(is_loaded: bool) -> float:
    """The share of a flooded hold that the sea fills: 0.9 if it is loaded, 0.95 if empty (SOLAS XII/4.4)."""
    return 0.90 if is_loaded else 0.95


@dataclass(frozen=True)
class Residual:
    """What is left of her stability after flooding."""

    # Her final heel; NaN if she capsizes.
    heel: float
    range: float
    # Both within 20 degrees of the final heel; the area is in m rad.
    greatest_gz: float
    area: float


CAPSIZED = Residual(np.nan, 0.0, 0.0, 0.0)


def _final_heel(heel: Array, gz: Array, gm: float) -> float:
    """The first heel at which GZ is no longer negative; infinity if there is none."""
    # With a negative GM, upright is no equilibrium although GZ is zero there: she lolls.
    upright = min(gz[0], -1e-12) if gm < 0 else gz[0] + 1e-9
    return first_zero(heel, -np.append(upright, gz[1:]))


def residual(heel: Array, gz: Array, gm: float, flooding_angle: float) -> Residual:
    """The final heel after flooding, and the range, lever and area beyond it (Load Lines 27(13)(e)).

    `heel` rises from 0 degrees, and `gz` has the lever in m at each heel. GZ is read on straight lines between them.
    `gm` is the upright GM in m.

        θe     the final heel: the first at which GZ is not negative
        θv     the least of: the heel at which GZ vanishes, the flooding angle, and the last heel
        range  θv - θe, and at least 0
        area   ∫ GZ dθ in m rad, from θe to the lesser of θv and θe + 20°

    The greatest GZ is taken between the same two heels as the area. The flooding angle is that of the first
    unprotected opening. With no final heel, the result is CAPSIZED.
    """
    start = _final_heel(heel, gz, gm)
    if not np.isfinite(start):
        return CAPSIZED
    beyond = heel > start
    end = max(start, min(first_zero(heel[beyond], gz[beyond]), flooding_angle, heel[-1]))
    if beyond.any() and gz[beyond][0] < 0:
        # GZ is negative again by the next tabulated heel, so no range can be shown.
        end = start
    last = min(end, start + LEAST_RANGE)
    within = np.array([start, *heel[beyond & (heel < last)], last])
    levers = np.interp(within, heel, gz)
    return Residual(start, end - start, float(levers.max()), float(np.trapezoid(levers, np.radians(within))))


def heel_limit(deck_dry: bool) -> float:
    """The greatest final heel: 15 degrees, or 17 if no part of the deck is immersed (Load Lines 27(13)(c))."""
    return 17.0 if deck_dry else 15.0


def afloat(floats_at_all: bool) -> Outcome:
    """She finds a waterline at which she floats (SOLAS XII/4.1). The outcome attains 1 if so, and 0 if not."""
    return AFLOAT.applied(1, float(floats_at_all))


def outcomes(found: Residual, gm: float, deck_dry: bool, least_opening_height: float | None) -> list[Outcome]:
    """The criteria of Load Lines 27(13), as far as they can be applied.

    Every opening is above the final waterline (Load Lines 27(13)(a)); that is left out if she lists none.
    The heel is within `heel_limit`, and GM is positive (Load Lines 27(13)(d)). The range is at least 20 degrees,
    and within those GZ reaches 0.1 m and the area 0.0175 m rad (Load Lines 27(13)(e)).
    """
    criteria = [
        HEEL.applied(heel_limit(deck_dry), found.heel),
        GM.applied(POSITIVE, gm),
        RANGE.applied(LEAST_RANGE, found.range),
        RESIDUAL_GZ.applied(_LEAST_GZ, found.greatest_gz),
        RESIDUAL_AREA.applied(_LEAST_AREA, found.area),
    ]
    if least_opening_height is None:
        return criteria
    return [OPENINGS.applied(POSITIVE, least_opening_height), *criteria]


def kg_limits(heel: Array, kn: Array, km: Array) -> dict[Criterion, Array]:
    """The greatest KG under each criterion of Load Lines 27(13)(d) and (e), for a ship that floods upright.

    As GZ = KN - KG sin θ, each criterion can be solved for KG:

        GM positive          KG = KM - 0.001
        range of 20°         KG = the least, over θ, of KN / sin θ
        GZ of 0.1 m          KG = the greatest, over θ, of (KN - 0.1) / sin θ
        area 0.0175 m rad    KG = (∫ KN dθ - 0.0175) / ∫ sin θ dθ

    `heel` has the values of θ, from 0 to 20 degrees. `kn` has shape (waterlines, heels); `km` and each result have
    shape (waterlines,). All are in m, for the flooded hull. An opening may end the range sooner: the caller must
    check that.
    """
    angle = np.radians(heel)
    sine = np.sin(angle)
    return {
        GM: km - POSITIVE,
        RANGE: (kn[:, 1:] / sine[1:]).min(axis=1),
        RESIDUAL_GZ: ((kn[:, 1:] - _LEAST_GZ) / sine[1:]).max(axis=1),
        RESIDUAL_AREA: (np.trapezoid(kn, angle) - _LEAST_AREA) / np.trapezoid(sine, angle),
    }
