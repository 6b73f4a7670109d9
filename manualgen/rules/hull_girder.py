"""Wave loads and permissible still-water loads: IACS UR S11 and S17. In kN and m; hogging is positive."""

import numpy as np

from manualgen.numeric import Array

# The share of the wave load that is held in reserve: UR S11; CCS guidelines 3.5.1; UR S17.
WAVE_SHARE = {"sea": 1.0, "harbour": 0.5, "flooded": 0.8}
LENGTHS = (90.0, 500.0)
KNUCKLES = (0, 0.2, 0.3, 0.4, 0.6, 0.65, 0.7, 0.85, 1)


def wave_coefficient(length: float) -> float:
    """C (S11.2.2.1)."""
    if length <= 300:
        return float(10.75 - ((300 - length) / 100) ** 1.5)
    return float(10.75 - (max(length - 350, 0) / 150) ** 1.5)


def wave_loads(along: Array, length: float, breadth: float, block: float) -> dict[str, Array]:
    """At shares of the rule length from its aft end (S11.2.2.1 and S11.2.2.2)."""
    block, c = max(block, 0.6), wave_coefficient(length)
    moment = np.interp(along, [0, 0.4, 0.65, 1], [0, 1, 1, 0]) * c * length**2 * breadth
    shear, a = 0.30 * c * length * breadth * (block + 0.7), 190 * block / (110 * (block + 0.7))
    places = [0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1]
    return {
        "hogging": 0.190 * moment * block,
        "sagging": -0.110 * moment * (block + 0.7),
        "shear_positive": shear * np.interp(along, places, [0, 0.92 * a, 0.92 * a, 0.7, 0.7, 1, 1, 0]),
        "shear_negative": -shear * np.interp(along, places, [0, 0.92, 0.92, 0.7, 0.7, a, a, 0]),
    }


def bending_capacity(modulus: float, material_factor: float) -> float:
    """At 175 / k N/mm2 (S11.3.1), with the modulus in m3."""
    return 175_000 / material_factor * modulus


def shear_capacity(inertia: float, first_moment: float, thickness: float, material_factor: float) -> float:
    """Of the side shell at 110 / k N/mm2 (S11.4.2), with I in m4, S in m3 and the thickness in mm."""
    return 110 / material_factor * inertia * thickness / (0.5 * first_moment)
