"""Wave loads and permissible still-water loads: IACS UR S1, S11 and S17.

The hull girder carries the still-water load and the wave load together. So the permissible still-water load is the
section's capacity less the wave load.

    L    rule length, m
    B    moulded breadth, m
    Cb   block coefficient
    k    material factor: 1 for mild steel, and less for higher-strength steel

Forces are in kN and moments in kN m. Hogging is positive. `along` is x / L, from the aft end of the rule length.
"""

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
EMPTY_PERMEABILITY = 0.95
# In t/m3.
STEEL_DENSITY = 7.85
LIGHTEST_ORE, DENSEST_ORE = 1.3, 4.0
_WAVE_SHARE = {StrengthCase.SEA: 1.0, StrengthCase.HARBOUR: 0.5, StrengthCase.FLOODED: 0.8}


def covers_length(length: float) -> bool:
    """Whether the wave formulas hold for a rule length in m: from 90 to 500 (UR S11.1 and UR S11.2.2.1)."""
    return 90 <= length <= 500


def is_of_csr_time(keel_laid: datetime.date) -> bool:
    """Whether a bulk carrier is built to the Common Structural Rules, and so not to UR S11: from 1 April 2006."""
    return keel_laid >= datetime.date(2006, 4, 1)


def wave_coefficient(length: float) -> float:
    """The wave coefficient C, for a rule length L in m (UR S11.2.2.1).

    L up to 300 m    C = 10.75 - ((300 - L) / 100)^1.5
    300 to 350 m     C = 10.75
    beyond 350 m     C = 10.75 - ((L - 350) / 150)^1.5
    """
    shorter, longer = max(300 - length, 0), max(length - 350, 0)
    return float(10.75 - (shorter / 100) ** 1.5 - (longer / 150) ** 1.5)


def wave_loads(along: Array, length: float, breadth: float, block_coefficient: float) -> dict[str, Array]:
    """The wave bending moments in kN m (UR S11.2.2.1) and shear forces in kN (UR S11.2.2.2), shaped as `along`.

        hogging           +0.190 M C L² B Cb
        sagging           -0.110 M C L² B (Cb + 0.7)
        positive shear    +0.30 F1 C L B (Cb + 0.7)
        negative shear    -0.30 F2 C L B (Cb + 0.7)

    C is the `wave_coefficient`, and Cb is taken as at least 0.6. M is 1 from 0.40 L to 0.65 L, and 0 at both ends.
    With A = 190 Cb / (110 (Cb + 0.7)), the factors for shear are:

        x / L    0    0.2 to 0.3    0.4 to 0.6    0.7 to 0.85    1
        F1       0    0.92 A        0.7           1              0
        F2       0    0.92          0.7           A              0

    M, F1 and F2 run in straight lines between these points.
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
    """The bending moment in kN m that brings the section to its permissible stress (UR S11.3.1).

        M = 1000 σ W,    σ = 175 / k N/mm2

    W is the section modulus in m3. The factor 1000 turns N/mm2 into kN/m2.
    """
    return 1000 * MIDSHIP_STRESS / material_factor * modulus


def share_of_midship_stress(along: Array, end_stress: float = LOWEST_END_STRESS) -> Array:
    """The permissible bending stress over that amidships, at shares of the rule length from its aft end.

    UR S11.3.1 gives 175 / k N/mm2 for the middle 0.4 L, and leaves the rest to each society. Here it falls in a
    straight line to `end_stress` / k at 0.1 L from either end. By default that is 125, the lowest in use.
    """
    at_ends = end_stress / MIDSHIP_STRESS
    return np.interp(along, _STRESS_CORNERS, [at_ends, 1, 1, at_ends])


def shear_capacity(inertia: float, first_moment: float, thickness: float, material_factor: float) -> float:
    """The shear force in kN that brings the side shell to its permissible stress (UR S11.4.2).

        F = τ I t / (0.5 S),    τ = 110 / k N/mm2

    I is the section's moment of inertia in m4, and S the first moment in m3, about the neutral axis, of the part on
    one side of that axis. t is the shell's thickness in mm. Each side shell carries half of the force.
    """
    return 110 / material_factor * inertia * thickness / (0.5 * first_moment)


def permissible(capacity: Array, wave_load: Array, case: StrengthCase) -> Array:
    """The permissible still-water load, in kN or kN m. The capacity and the wave load both have the load's sign.

        permissible = capacity - f x wave load

    f is 1 at sea (UR S11.3.1), 0.5 in harbour (CCS 3.5.1), and 0.8 with a hold flooded (UR S17.4).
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
    return round(1 / stowage_factor, 2) < LIGHTEST_ORE


def permeability_range(stowage_factor: float, given: float | None) -> tuple[float, float]:
    """The lowest and the highest permeability that a cargo may have, by its stowage factor in m3/t (UR S17.3).

    The rule gives 0.3 for ore and cement, and 0 for the steel itself in steel products. The gaps in a stow of steel
    are empty space, so the whole stow has:

        p_steel = 0.95 (1 - 1 / (7.85 SF)), to two decimals and at least 0

    SF is the stowage factor. No cargo that stows so closely can have more. The ranges are ours:

        the entry gives                   lowest               highest
        nothing, at 1.3 to 4 t/m3         0.3                  0.3
        nothing, at any other density     min(0.3, p_steel)    min(0.7, p_steel)
        0, which stands for steel         0                    p_steel
        any other value p                 p                    max(p, min(0.3, p_steel))
    """
    of_steel = max(round(EMPTY_PERMEABILITY * (1 - 1 / (STEEL_DENSITY * stowage_factor)), 2), 0.0)
    if given is None and not needs_own_permeability(stowage_factor) and 1 / stowage_factor <= DENSEST_ORE:
        return ORE_PERMEABILITY, ORE_PERMEABILITY
    if given is None:
        return min(ORE_PERMEABILITY, of_steel), min(HIGH_PERMEABILITY, of_steel)
    return given, max(given, of_steel if given == 0 else min(ORE_PERMEABILITY, of_steel))


def flooded_area(wet_area: Array, wet_cargo_area: Array, cargo_permeability: float) -> Array:
    """The area in m2 that the sea fills in a section of a flooded hold (UR S17.3).

        A = 0.95 (A_wet - A_cargo) + p A_cargo

    A_wet is the hold's section under the waterline and A_cargo the part of it that holds cargo, both in m2. p is the
    cargo's permeability.
    """
    return EMPTY_PERMEABILITY * (wet_area - wet_cargo_area) + cargo_permeability * wet_cargo_area


def bulkhead_correction(factor: Array, shear_aft: Array, shear_fore: Array, topside_weight: Array) -> Array:
    """The correction dF to the shear force at a hold's bulkheads, in kN.

    The double bottom carries part of a hold's net load straight to the bulkheads, so the side shell does not feel it.
    UR S11.4.2 leaves the formula to each society; this is the Korean Register's:

        dF = C (F_fore - F_aft - F_T)

    F_aft and F_fore are the shear forces at the two bulkheads, and F_T the weight of the topside ballast along the
    hold, in kN. The factor C is an input.

    Within the hold, the shear becomes F_aft + dF at the aft end and F_fore - dF at the fore end. The correction is
    linear between.
    """
    return factor * (shear_fore - shear_aft - topside_weight)
