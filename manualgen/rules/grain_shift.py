"""How grain is assumed to settle and shift: International Grain Code, Part B, as renumbered by MSC.552(108).

Lengths are in m, and heights above the baseline. The high side is y > 0.
"""

import math
from collections.abc import Iterable

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body

# Of the surface after the shift, in degrees: in a filled hold (B 2.3), and in a partly filled one (B 6.1).
FILLED_ANGLE = 15.0
SLACK_ANGLE = 25.0
# Untrimmed grain slopes away at this angle (B 1.1.4), and no void is left under a boundary so steep (B 1.1.1).
REPOSE = 30.0
# Offsets typed to the centimetre leave a 30 degree slope a shade under 30.
SELF_TRIMMING = REPOSE - 0.02
# On the heeling moment: with the VCG of the whole space, with a VCG that allows for the voids (B 1.3), and in a
# partly filled hold (B 1.5).
FACTOR_FILLED = 1.00
FACTOR_VOIDS_ALLOWED_FOR = 1.06
FACTOR_PARTLY_FILLED = 1.12
# In m3/t. No grain stows closer than the first, or wider than the second.
GRAIN_STOWAGE = (1.0, 3.5)
# Table B 1-1: the standard void depth in mm, at each half metre of distance from 0.5 m to 8 m.
_DISTANCES = np.arange(1, 17) / 2
_STANDARD_VOIDS = np.array([570, 530, 500, 480, 450, 440, 430, 430, 430, 430, 450, 470, 490, 520, 550, 590])


def heeling_moment(volumetric_moment: float, factor: float, stowage_factor: float) -> float:
    """The grain heeling moment in t m (Grain Code A 7 and B 1).

        M = f VHM / SF

    VHM is the volumetric heeling moment in m4, and SF the stowage factor in m3/t. The factor f allows for the
    vertical shift of the grain. It is 1.00 for a filled hold with the VCG of the whole space, 1.06 for one whose VCG
    allows for the voids (B 1.3), and 1.12 for a partly filled hold (B 1.5).
    """
    return volumetric_moment * factor / stowage_factor


def standard_void_depth(distance: float) -> float:
    """Vd1 in m, by the distance from the hatch to the hold's boundary (Grain Code B 1.1.1, table B 1-1).

    The table is read on straight lines. Under 0.5 m its first value holds. Beyond 8 m, Vd1 grows by 80 mm for each
    further metre.
    """
    return float(np.interp(distance, _DISTANCES, _STANDARD_VOIDS / 1000)) + 0.080 * max(distance - 8, 0)


def void_depth(distance: float, girder_depth: float) -> float:
    """The average depth in m of the void under the deck of a filled, trimmed hold (Grain Code B 1.1.1).

        Vd = Vd1 + 0.75 (d - 0.600), and at least 0.100

    Vd1 is the `standard_void_depth` for the distance from the hatch end or side to the hold's boundary. d is the
    depth of the hatch side girder or end beam. The Code writes this in mm; here all are in m.
    """
    return max(0.100, standard_void_depth(distance) + 0.75 * (girder_depth - 0.600))


def corner_void_basis(
    from_hatch_end: float, from_hatch_side: float, beam_depth: float, girder_depth: float
) -> tuple[float, float]:
    """The distance and the depth, in m, for `void_depth` in a corner of the hold (Grain Code B 1.1.1).

    They are the greater of the two distances to the boundary, and the lesser of the two depths.
    """
    return max(from_hatch_end, from_hatch_side), min(beam_depth, girder_depth)


def hatchway_void_depth(cover_void: float) -> float:
    """The depth in m of the void in a filled hatchway: 0.15, plus the open void in the cover (Grain Code B 1.1.2)."""
    return 0.150 + cover_void


def worst_cover_void(hatch_breadth: float) -> float:
    """A depth in m of the void in a hatch cover beyond which the heeling moment grows no more: b tan 15°.

    b is the hatch's breadth in m. The shifted surface then spans the hatchway, and a deeper void only adds a layer
    with its centre on the centreline. This bound is ours, for a hatch whose cover void is not given.
    """
    return hatch_breadth * math.tan(math.radians(FILLED_ANGLE))


def sloped_boundaries_suffice(sloped_breadth: float, hold_breadth: float, hatch_breadth: float) -> bool:
    """Whether a section may be that of a specially suitable hold (Grain Code A 2.7).

    We take it so when boundaries sloped at 30 degrees or more roof at least half the breadth that lies outside the
    hatch. All three breadths are in m, and of both sides together.
    """
    return 2 * sloped_breadth >= hold_breadth - hatch_breadth - 1e-6


def upright_sides_suffice(hold_breadth: float, hatch_breadth: float) -> bool:
    """Whether a hold's upright sides are as good as in line with its hatch side girders (Grain Code A 2.7).

    We take it so when each is no further from the hatch side than a twentieth of the hold's breadth, in m.
    """
    return (hold_breadth - hatch_breadth) / 2 <= hold_breadth / 20


def fed_height(holes_bottom: float, spacing: float) -> float:
    """The height in m on a hatch end beam from which grain slopes away, with feeding holes (Grain Code B 1.1.4).

    It is the mean of the peaks at the holes' lower edges and of the valleys halfway between them:

        z = z_holes - s tan 30° / 4
    """
    return holes_bottom - spacing * math.tan(math.radians(REPOSE)) / 4


def untrimmed_surface(y: Array, from_hatch: float, hatch_breadth: float, beam_bottom: float) -> Array:
    """The height in m of the grain in an untrimmed end, at a distance from the hatch end (Grain Code B 1.1.4).

    The grain slopes away at 30 degrees in all directions from the lower edge of the hatch end beam, or from the
    `fed_height` of its holes:

        z = z_beam - tan 30° sqrt(a² + c²),    c = max(|y| - b / 2, 0)

    a is the distance along the ship from the hatch end, b the hatch's breadth, and c the distance outboard of the
    hatch side. All are in m. The result has the shape of `y`.
    """
    outboard = np.maximum(np.abs(y) - hatch_breadth / 2, 0)
    return beam_bottom - math.tan(math.radians(REPOSE)) * np.hypot(from_hatch, outboard)


def filled_division_reach(shifted_surface: float, low_side_girders: Iterable[float]) -> float:
    """The height in m to which a division in a filled hold must reach down (Grain Code B 2.8 and B 2.9).

    It is 0.6 m below the lower of two points: the shifted surface at the division, and the lower edge of the
    girder on the low side (figures B 2-1 and B 2-3). Of several such girders, the deepest is taken.
    """
    return min([shifted_surface, *low_side_girders]) - 0.6


def slack_moment(body: Body, volume: Array, y_moment: Array | float = 0.0) -> Array:
    """The volumetric heeling moment in m4 of each volume of grain in a space (Grain Code B 6.1).

    The level surface tilts to one plane at 25 degrees through the whole space, and the volume stays the same:

        VHM = V (y0 - y1), and at least 0

    V is the volume in m3. y0 and y1 are its centre before and after the shift, in m to starboard; the grain moves to
    port. `y_moment` is V y0, which is zero in a symmetric space. The factor 1.12 is not included.

    To check by hand: in a box of length l and breadth b, VHM = l b³ tan 25° / 12, as long as the tilted surface meets
    neither the deck nor the floor.
    """
    angle = math.radians(SLACK_ANGLE)
    tilted = body.holding([0, math.sin(angle), math.cos(angle)], np.clip(volume, 0, body.volume))
    return np.maximum(y_moment - tilted.moment[:, 1], 0)


def division_levels(bottom: float, top: float, hold_breadth: float) -> tuple[float, float]:
    """The lowest and highest level of grain, in m, at which a division counts (Grain Code B 6.2).

    It must reach an eighth of the hold's breadth below the surface, and as far above it.
    """
    return bottom + hold_breadth / 8, top - hold_breadth / 8


def effective_length(length: float, hold_length: float, greater_distance: float) -> float:
    """The length in m over which a division counts in a partly filled hold (Grain Code B 6.3).

    One that is shorter than the hold loses 2/7 of the greater distance to the next division or to the side.
    """
    if length >= hold_length - 1e-3:
        return length
    return max(0.0, length - 2 / 7 * greater_distance)
