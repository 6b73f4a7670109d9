"""Tables whose values are unlikely for a ship of her size, in the direction that would flatter her."""

from collections.abc import Iterator

import numpy as np

from manualgen.base.numeric import GRAVITY
from manualgen.ship.curves import Tabulated
from manualgen.ship.girder import LIMITS, StrengthCase
from manualgen.ship.input_tables import STRENGTH_LIMITS, WINDAGE
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_drafts


def windage_against_hull_side(ship: Ship, table: object) -> Iterator[str]:
    """Warns of a windage that is less than her bare side, or whose centre is too low."""
    if not isinstance(table, Tabulated):
        return
    given = ship.particulars
    waterline = at_drafts(ship, min(table.trims or [0.0], key=abs), given.summer_draft)
    area = waterline.value(WINDAGE, "area")[0]
    freeboard = given.depth - given.summer_draft
    if area < 0.8 * given.length_bp * freeboard:
        yield (
            f"{table.label}: at the summer draft the area is {area:.0f} m2, but the hull's side alone is about "
            f"{given.length_bp * freeboard:.0f} m2. Check its unit."
        )
    centre = waterline.value(WINDAGE, "centre")[0]
    if centre < given.summer_draft + 0.4 * freeboard:
        yield f"{table.label}: at the summer draft the centre, {centre:.2f} m, is below that of the hull's side alone."


def deck_edge_against_freeboard(ship: Ship, table: object) -> Iterator[str]:
    """Warns of a deck edge angle that is much greater than her freeboard and breadth allow."""
    given = ship.particulars
    trim = min(table.trims or [0.0], key=abs) if isinstance(table, Tabulated) else 0.0
    angle = at_drafts(ship, trim, given.summer_draft).deck_edge_angle[0]
    wall_sided = np.degrees(np.arctan(2 * (given.depth - given.summer_draft) / given.breadth))
    if angle > 1.5 * wall_sided + 5:
        yield (
            f"{ship.file}, tables.deck_edge_angles: at the summer draft it gives {angle:.1f} degrees, but the "
            f"freeboard and breadth give {wall_sided:.1f}. Check that these are not the flooding angles."
        )


def strength_limits_against_size(ship: Ship, table: object) -> Iterator[str]:
    """Warns of permissible loads that no loading could reach, and of seagoing ones above those for harbour."""
    given = ship.particulars
    limits = ship.table(STRENGTH_LIMITS)
    box_weight = GRAVITY * ship.density * given.length_bp * given.breadth * given.summer_draft
    for name in LIMITS:
        # All her weight amidships would give half of it in shear, and an eighth of it times her length in bending.
        most = box_weight / 2 if name.startswith("shear") else box_weight * given.length_bp / 8
        greatest = max(np.abs(each.values[name]).max() for each in limits.values())
        if greatest > most:
            yield (
                f"{ship.file}, tables.strength_limits: {name} reaches {greatest:.0f}, which no loading of this ship "
                "could. Check the units: they are kN and kN m unless the table says otherwise."
            )
    sea, harbour = limits.get(StrengthCase.SEA), limits.get(StrengthCase.HARBOUR)
    if sea and harbour:
        x = sea.x[(sea.x >= harbour.x[0]) & (sea.x <= harbour.x[-1])]
        wider = [
            name
            for name in LIMITS
            if (np.abs(sea.at(name, x)) > 1.01 * np.abs(harbour.at(name, x)) + 1).any()
        ]
        if wider:
            yield (
                f"{ship.file}, tables.strength_limits: the seagoing {', '.join(wider)} is greater than that in "
                "harbour. Check that the two cases are not exchanged."
            )
