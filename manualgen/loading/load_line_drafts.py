"""The draft and the displacement at each load line."""

import math
from collections.abc import Mapping

from manualgen.base.numeric import floats
from manualgen.loading.level_hydrostatics import level_draft_range, level_values
from manualgen.rules.hold_mass import SEA_WATER
from manualgen.rules.load_line import fresh_water_allowance, seasonal_drafts
from manualgen.ship.curves import covers
from manualgen.ship.ship import Ship

# Each fresh water load line, and the line at which the ship has the same displacement at sea.
_SAME_DISPLACEMENT = {"tropical_fresh": "tropical", "fresh": "summer"}


def load_line_drafts(ship: Ship) -> dict[str, float]:
    """The moulded draft in m at each load line, from the deepest.

    Those for fresh water are NaN if the hydrostatics lack a value at the summer draft. Raises MissingInput if they
    do not reach it.
    """
    particulars = ship.particulars
    at_sea = seasonal_drafts(particulars.summer_draft, particulars.length_bp)
    if at_sea["winter_north_atlantic"] == at_sea["winter"]:
        del at_sea["winter_north_atlantic"]
    mass, immersion = level_values(ship, floats(particulars.summer_draft), ("displacement", "tpc"))[0]
    allowance = fresh_water_allowance(mass * SEA_WATER / ship.density, immersion * SEA_WATER / ship.density)
    return {fresh: at_sea[season] + allowance for fresh, season in _SAME_DISPLACEMENT.items()} | at_sea


def load_line_displacement(ship: Ship, drafts: Mapping[str, float], name: str) -> float:
    """The displacement in t at the named load line; NaN beyond the hydrostatics. `drafts` are `load_line_drafts`."""
    sea_draft = floats(drafts[_SAME_DISPLACEMENT.get(name, name)])
    if not covers(level_draft_range(ship), sea_draft).all():
        return math.nan
    return float(level_values(ship, sea_draft, ("displacement",))[0, 0] * SEA_WATER / ship.density)
