"""Wave loads and permissible still-water loads: IACS UR S1, S11 and S17. In kN and m; hogging is positive."""

import datetime
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array
from manualgen.rules.criterion import Criterion, Outcome, Subject
from manualgen.ship.girder import StrengthCase

SHEAR = Criterion("shear", "UR S1", Subject.HULL_GIRDER, "%", at_most=True, rounding="up")
BENDING = Criterion("bending", "UR S1", Subject.HULL_GIRDER, "%", at_most=True, rounding="up")
FLOODED_SHEAR = replace(SHEAR, clause="UR S17", subject=Subject.FLOODING)
FLOODED_BENDING = replace(BENDING, clause="UR S17", subject=Subject.FLOODING)

# Shares of the rule length, from its aft end, at which the wave loads and the bending stress have corners.
_MOMENT_CORNERS = (0, 0.4, 0.65, 1)
_SHEAR_CORNERS = (0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1)
_STRESS_CORNERS = (0.1, 0.3, 0.7, 0.9)
CORNERS = tuple(sorted({*_MOMENT_CORNERS, *_SHEAR_CORNERS, *_STRESS_CORNERS}))
# In N/mm2, before the material factor.
MIDSHIP_STRESS = 175.0
LOWEST_END_STRESS = 125.0
# Of ore and cement, and the least that any cargo but steel may be given (UR S17.3).
ORE_PERMEABILITY = 0.3
# The most that is tried for a cargo that gives none: that of dry cargo at the deepest draft in SOLAS II-1/7-3.
HIGH_PERMEABILITY = 0.7
_EMPTY_PERMEABILITY = 0.95
# In t/m3.
STEEL_DENSITY = 7.85
_DENSEST_ORE = 4.0
_WAVE_SHARE = {StrengthCase.SEA: 1.0, StrengthCase.HARBOUR: 0.5, StrengthCase.FLOODED: 0.8}


def covers_length(length: float) -> bool:
    """Whether the wave formulas hold for a rule length in m: from 90 to 500 (UR S11.1 and UR S11.2.2.1)."""
    return 90 <= length <= 500


def is_of_csr_time(keel_laid: datetime.date) -> bool:
    """Whether a bulk carrier is built to the Common Structural Rules, and so not to UR S11: from 1 April 2006."""
    return keel_laid >= datetime.date(2006, 4, 1)


def wave_coefficient(length: float) -> float:
    """C, for a rule length in m (UR S11.2.2.1).

    It is 10.75 - ((300 - L) / 100)^1.5 up to 300 m, 10.75 up to 350 m, and 10.75 - ((L - 350) / 150)^1.5 beyond.
    """
    shorter, longer = max(300 - length, 0), max(length - 350, 0)
    return float(10.75 - (shorter / 100) ** 1.5 - (longer / 150) ** 1.5)


def wave_loads(along: Array, length: float, breadth: float, block_coefficient: float) -> dict[str, Array]:
    """The wave bending moments in kN m and shear forces in kN, at shares of the rule length from its aft end.

    The moments are +0.190 M C L^2 B Cb and -0.110 M C L^2 B (Cb + 0.7), where M is 1 from 0.40 L to 0.65 L and 0 at
    the ends (UR S11.2.2.1). The forces are +0.30 F1 and -0.30 F2, times C L B (Cb + 0.7) (UR S11.2.2.2).
    Cb is taken as at least 0.6.
    """
    cb, c = max(block_coefficient, 0.6), wave_coefficient(length)
    moment = np.interp(along, _MOMENT_CORNERS, [0, 1, 1, 0]) * c * length**2 * breadth
    shear = 0.30 * c * length * breadth * (cb + 0.7)
    a = 190 * cb / (110 * (cb + 0.7))
    f1 = np.interp(along, _SHEAR_CORNERS, [0, 0.92 * a, 0.92 * a, 0.7, 0.7, 1, 1, 0])
    f2 = np.interp(along, _SHEAR_CORNERS, [0, 0.92, 0.92, 0.7, 0.7, a, a, 0])
    return {
        "hogging": 0.190 * moment * cb,
        "sagging": -0.110 * moment * (cb + 0.7),
        "shear_positive": shear * f1,
        "shear_negative": -shear * f2,
    }


def bending_capacity(modulus: float, material_factor: float) -> float:
    """The bending moment in kN m at a stress of 175 / k N/mm2, for a section modulus in m3 (UR S11.3.1)."""
    return 1000 * MIDSHIP_STRESS / material_factor * modulus


def share_of_midship_stress(along: Array, end_stress: float = LOWEST_END_STRESS) -> Array:
    """The permissible bending stress over that amidships, at shares of the rule length from its aft end.

    UR S11.3.1 gives 175 / k N/mm2 for the middle 0.4 L, and leaves the rest to each society. Here it falls in a
    straight line to `end_stress` / k at 0.1 L from either end. By default that is 125, the lowest in use.
    """
    at_ends = end_stress / MIDSHIP_STRESS
    return np.interp(along, _STRESS_CORNERS, [at_ends, 1, 1, at_ends])


def shear_capacity(inertia: float, first_moment: float, thickness: float, material_factor: float) -> float:
    """The shear force in kN at 110 / k N/mm2 in the side shell: stress x I x t / (0.5 S) (UR S11.4.2).

    I is in m4, S in m3, and the shell's thickness t in mm.
    """
    return 110 / material_factor * inertia * thickness / (0.5 * first_moment)


def permissible(capacity: Array, wave_load: Array, case: StrengthCase) -> Array:
    """The still-water load that is left of a capacity. Both have the sign of the load, in kN or kN m.

    The whole wave load is taken off at sea (UR S11.3.1), half of it in harbour (CCS 3.5.1), and 0.8 of it with a
    hold flooded (UR S17.4).
    """
    return capacity - _WAVE_SHARE[case] * wave_load


def outcomes(shear_percent: float, bending_percent: float, case: StrengthCase) -> tuple[Outcome, Outcome]:
    """The greatest shear and bending are each at most 100 % of their permissible values (UR S1.2; UR S17.2)."""
    shear, bending = (FLOODED_SHEAR, FLOODED_BENDING) if case is StrengthCase.FLOODED else (SHEAR, BENDING)
    return shear.applied(100, shear_percent), bending.applied(100, bending_percent)


def needs_own_permeability(stowage_factor: float) -> bool:
    """Whether a cargo, by its stowage factor in m3/t, is too light to be taken as ore or cement (UR S17.3).

    The rule gives the permeability 0.3 only for those: 3.0 t/m3 for ore, and 1.3 t/m3 for cement.
    """
    return round(1 / stowage_factor, 2) < 1.3


def permeability_range(stowage_factor: float, given: float | None) -> tuple[float, float]:
    """The lowest and the highest permeability that a cargo may have, by its stowage factor in m3/t (UR S17.3).

    Steel admits no water into its own volume, and the gaps in its stow are empty space. So a stow of steel has
    0.95 (1 - 1 / (7.85 x stowage factor)), and no cargo that stows so closely can have more.
    The rule itself gives 0.3 for ore and cement, so a cargo of their density needs no other.
    A given value under 0.3 is not taken on trust: 0 stands for steel, and any other cargo has at least 0.3.
    """
    of_steel = max(round(_EMPTY_PERMEABILITY * (1 - 1 / (STEEL_DENSITY * stowage_factor)), 2), 0.0)
    if given is None and not needs_own_permeability(stowage_factor) and 1 / stowage_factor <= _DENSEST_ORE:
        return ORE_PERMEABILITY, ORE_PERMEABILITY
    if given is None:
        return min(ORE_PERMEABILITY, of_steel), min(HIGH_PERMEABILITY, of_steel)
    return given, max(given, of_steel if given == 0 else min(ORE_PERMEABILITY, of_steel))


def flooded_area(wet_area: Array, wet_cargo_area: Array, cargo_permeability: float) -> Array:
    """The area in m2 that the sea fills in a section of a flooded hold (UR S17.3).

    Of the hold's area under the waterline, the part that holds cargo has that cargo's permeability, and the rest 0.95.
    """
    return _EMPTY_PERMEABILITY * (wet_area - wet_cargo_area) + cargo_permeability * wet_cargo_area


def bulkhead_correction(factor: Array, shear_aft: Array, shear_fore: Array, topside_weight: Array) -> Array:
    """dF = C (F_fore - F_aft - F_T) in kN, which UR S11.4.2 leaves to each society; this is the Korean Register's.

    F is the shear at a hold's two bulkheads, and F_T the weight of the topside ballast along it. Within the hold,
    dF is added at the aft end and taken off at the fore end, and is linear between.
    """
    return factor * (shear_fore - shear_aft - topside_weight)
