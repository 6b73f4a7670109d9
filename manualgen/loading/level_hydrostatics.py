"""The hydrostatics at level trim, as the draft tables and a draft survey read them."""

from functools import partial

import numpy as np

from manualgen.base.errors import MissingInput, OutsideTables
from manualgen.base.numeric import Array
from manualgen.ship.gaps import nan_at_gaps
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_drafts


def level_waterlines(ship: Ship, drafts: Array) -> Waterlines:
    """The waterlines at these drafts in m, at level trim. Raises MissingInput outside the hydrostatics."""
    try:
        return at_drafts(ship, 0.0, drafts)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def level_draft_range(ship: Ship) -> tuple[float, float]:
    """The least and the greatest draft in m of the hydrostatics at level trim. Raises MissingInput if none."""
    try:
        return ship.hydrostatics.span(0.0)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def tpc(waterlines: Waterlines) -> Array:
    """The tonnes per cm of immersion at each waterline.

    If the hydrostatics have no TPC, it is the slope of the level displacement over 0.1 m either side.
    """
    ship = waterlines.ship
    if "tpc" in ship.hydrostatics.names:
        return waterlines.value(HYDROSTATICS, "tpc")
    low = np.clip(waterlines.draft - 0.1, *level_draft_range(ship))
    high = np.clip(waterlines.draft + 0.1, *level_draft_range(ship))
    added_mass = at_drafts(ship, 0.0, high).displacement - at_drafts(ship, 0.0, low).displacement
    return added_mass / (100 * (high - low))


def level_values(ship: Ship, drafts: Array, names: tuple[str, ...]) -> Array:
    """The named hydrostatics at level trim, with a row for each draft in m. NaN where a value is missing."""

    def read(name: str, at: Array) -> Array:
        if name == "tpc":
            return tpc(level_waterlines(ship, at))
        return level_waterlines(ship, at).value(HYDROSTATICS, name)

    return np.hstack([nan_at_gaps(drafts, partial(read, name), 1) for name in names])


def mtc_per_metre(waterlines: Waterlines) -> Array:
    """dMTC/dT in t m/cm per m of draft: the slope of MTC over 0.5 m on either side, within the table."""
    ship = waterlines.ship
    low = level_waterlines(ship, np.clip(waterlines.draft - 0.5, *level_draft_range(ship)))
    high = level_waterlines(ship, np.clip(waterlines.draft + 0.5, *level_draft_range(ship)))
    return (high.value(HYDROSTATICS, "mtc") - low.value(HYDROSTATICS, "mtc")) / (high.draft - low.draft)
