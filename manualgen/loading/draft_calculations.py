"""The calculations of trim and drafts that an officer makes with the hydrostatic table for level trim.

L is the length between perpendiculars. Every x, and LCF, is in m forward of the aft perpendicular. A trim t is in m,
and is positive by the stern, whatever sign the ship's files use.
"""

from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, nearest
from manualgen.geometry.trimming import Values, sinkage_by_trim, trim_by_moment
from manualgen.loading.level_hydrostatics import mtc_per_metre, tpc
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines


def end_drafts(draft: Values, stern_trim: Values) -> tuple[Values, Values]:
    """The drafts in m at the aft and the fore perpendicular, for a draft T amidships: T + t / 2 and T - t / 2."""
    return draft + stern_trim / 2, draft - stern_trim / 2


def draft_changes(
    ship: Ship, mass: float, x: Array, tpc: float, lcf: Array, mtc: Array
) -> tuple[Array, Array]:
    """The change of draft in cm at the aft and the fore perpendicular, when a small mass w in t is loaded at each x.

    The ship sinks by w / TPC, and turns about the centre of flotation under the moment w (LCF - x).
    TPC is in t/cm, and MTC in t m/cm.
    """
    length = ship.particulars.length_bp
    stern_trim = trim_by_moment(mass * (lcf - x), mtc)
    aft, fore = (mass / tpc + 100 * sinkage_by_trim(stern_trim, end, lcf, length) for end in (0.0, length))
    return aft, fore


def draft_mark_corrections(ship: Ship, stern_trim: Array) -> list[Array]:
    """What to add to the readings of the aft, midship and fore marks, in m, at each trim between the end marks.

    A mark at x is read for the moulded draft at X, which is its perpendicular or amidships. The correction is
    t (x - X) / l, less the thickness of the keel, where l is the distance between the aft and the fore marks.
    """
    length = ship.particulars.length_bp
    marks = ship.description.draft_marks
    mark_x = marks.positions(length)
    slope = -stern_trim / (mark_x[2] - mark_x[0])
    return [slope * (wanted - x) - marks.keel_thickness for x, wanted in zip(mark_x, (0, length / 2, length))]


def displacement_corrections(level: Waterlines, stern_trim: Array) -> Array:
    """What to add to the level displacement at the draft amidships, in t. Shape (waterlines, trims).

    It is the sum of the two trim corrections of a draft survey:

        first  = 100 TPC t (L / 2 - LCF) / L
        second = 50 t² (dMTC/dT) / L
    """
    length = level.ship.particulars.length_bp
    first = np.outer(100 * tpc(level) * (0.5 - level.value(HYDROSTATICS, "lcf") / length), stern_trim)
    second = np.outer(50 * mtc_per_metre(level) / length, stern_trim**2)
    return first + second


@dataclass(frozen=True)
class DraftsByHand:
    """The steps from a loading's weight to its drafts, in m."""

    # LCB - LCG: positive where G is abaft B.
    lever: float
    stern_trim: float
    aft: float
    fore: float
    amidships: float


def drafts_by_hand(
    ship: Ship, *, displacement: float, lcg: float, draft: float, lcb: float, lcf: float, mtc: float
) -> DraftsByHand:
    """The trim and the drafts, each rounded to 1 mm before it is used again, so that a reader gets the same figures.

        t = displacement (LCB - LCG) / (100 MTC)
        draft aft = T + t LCF / L

    The draft T (m), LCB, LCF and MTC (t m/cm) are read from the level table at the displacement (t).
    """
    lever = lcb - lcg
    stern_trim = nearest(trim_by_moment(displacement * lever, mtc), 3)
    aft = nearest(draft + sinkage_by_trim(stern_trim, 0.0, lcf, ship.particulars.length_bp), 3)
    return DraftsByHand(lever, stern_trim, aft, aft - stern_trim, nearest(aft - stern_trim / 2, 3))
