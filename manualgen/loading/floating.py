"""The upright floating position for a displacement and an LCG."""

from dataclasses import dataclass

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_displacements

_MOST_STEPS = 40


@dataclass(frozen=True, eq=False)
class FloatingPosition:
    # Where the ship's tables are read: at the displacement that takes the same volume of their water.
    waterlines: Waterlines
    density: float
    draft_aft: float
    draft_fore: float

    @property
    def trim(self) -> float:
        """Signed as in the ship's files."""
        return float(self.waterlines.trim[0])

    @property
    def stern_trim(self) -> float:
        return self.draft_aft - self.draft_fore

    @property
    def draft(self) -> float:
        return (self.draft_aft + self.draft_fore) / 2

    def draft_at(self, x: Array | float) -> Array:
        return np.asarray(self.draft_aft - self.stern_trim * x / self.waterlines.ship.particulars.length_bp)


def floating_position(
    ship: Ship, displacement: float, lcg: float, density: float | None = None
) -> FloatingPosition:
    density = density or ship.density
    equivalent, sign = displacement * ship.density / density, ship.description.conventions.stern_sign
    if ship.hydrostatics.trims:
        waterlines = _trimmed(ship, equivalent, lcg)
        draft, half = float(waterlines.draft[0]), sign * float(waterlines.trim[0]) / 2
        return FloatingPosition(waterlines, density, draft + half, draft - half)
    level = at_displacements(ship, 0.0, equivalent)
    lcb, lcf, mtc = level.read(HYDROSTATICS, ["lcb", "lcf", "mtc"])[0].tolist()
    trim = equivalent * (lcb - lcg) / (100 * max(mtc, 1e-9))
    aft = float(level.draft[0]) + trim * lcf / ship.particulars.length_bp
    return FloatingPosition(
        Waterlines(ship, np.array([sign * trim]), level.draft, level.displacement), density, aft, aft - trim
    )


def _trimmed(ship: Ship, displacement: float, lcg: float) -> Waterlines:
    """The trim at which LCB is LCG, by false position between the tabulated trims that bracket it."""

    def lever(trim: float) -> float:
        return float(at_displacements(ship, trim, displacement).value(HYDROSTATICS, "lcb")[0]) - lcg

    known: dict[float, float] = {}
    error = None
    for trim in ship.hydrostatics.trims:
        try:
            known[trim] = lever(trim)
        except OutsideTables as outside:
            error = outside
    if error and len(known) < 2:
        raise error
    trims, levers = np.array(list(known)), np.array(list(known.values()))
    if np.abs(levers).min() < 1e-4:
        return at_displacements(ship, float(trims[np.abs(levers).argmin()]), displacement)
    brackets = np.flatnonzero(levers[:-1] * levers[1:] < 0)
    if not len(brackets):
        raise error or _beyond(ship, trims, levers)
    (a, b), (fa, fb) = trims[brackets[0] :][:2].tolist(), levers[brackets[0] :][:2].tolist()
    for _ in range(_MOST_STEPS):
        trim = a - fa * (b - a) / (fb - fa)
        # A trim within half a millimetre of a tabulated one is read as that one, so the lever may step over zero.
        if abs(found := lever(trim)) < 1e-7 or b - a < 1e-4:
            break
        a, fa, b, fb = (trim, found, b, fb) if found * fa > 0 else (a, fa, trim, found)
    return at_displacements(ship, trim, displacement)


def _beyond(ship: Ship, trims: Array, levers: Array) -> OutsideTables:
    end = int(np.abs(levers).argmin())
    slope = (levers[-1] - levers[0]) / (trims[-1] - trims[0]) if len(trims) > 1 else 0.0
    amount = (
        f"about {abs(levers[end] / slope):.2f} m"
        if slope
        else f"with LCG {abs(levers[end]):.2f} m from LCB, it is"
    )
    return OutsideTables(
        f"{ship.hydrostatics.label}: the trim is {amount} outside the table, which covers {trims[0]:g} to "
        f"{trims[-1]:g} m."
    )
