"""The permissible still-water shear and bending: as given, or from the hull girder's sections."""

import numpy as np

from manualgen.base.errors import InputError
from manualgen.rules import hull_girder
from manualgen.ship.girder import LIMITS, GirderLimits, StrengthCase
from manualgen.ship.input_tables import STRENGTH_LIMITS
from manualgen.ship.operation import Strength
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_drafts


@once_per_ship
def girder_limits(ship: Ship) -> dict[StrengthCase, GirderLimits]:
    """By case; empty if the ship has none."""
    if ship.has(STRENGTH_LIMITS):
        return dict(ship.table(STRENGTH_LIMITS))
    return _from_sections(ship, ship.description.strength) if ship.description.strength else {}


def limits_for(ship: Ship, case: StrengthCase) -> GirderLimits | None:
    """In harbour the seagoing limits serve, if there are no wider ones."""
    limits = girder_limits(ship)
    return limits.get(case) or (limits.get(StrengthCase.SEA) if case == StrengthCase.HARBOUR else None)


def _from_sections(ship: Ship, strength: Strength) -> dict[StrengthCase, GirderLimits]:
    given, holds, place = ship.particulars, ship.description.hold_mass, f"{ship.file}, [strength]"
    of_their_time = bool(holds or "bulk" in given.type.lower()) and hull_girder.is_of_csr_time(
        given.keel_laid
    )
    if strength.csr or (strength.csr is None and (of_their_time or (holds and holds.rule == "csr"))):
        raise InputError(
            f"{place}: UR S11 is not for a ship built to the Common Structural Rules. Give her strength_limits; "
            "or, if she is not, csr = false."
        )
    length = strength.rule_length or given.length_bp
    if not hull_girder.covers_length(length):
        raise InputError(
            f"{place}: UR S11 is for lengths from 90 to 500 m, not {length:g} m. Give her strength_limits."
        )
    block = strength.block_coefficient or float(
        at_drafts(ship, 0.0, given.summer_draft).displacement[0]
        / (ship.density * length * given.breadth * given.summer_draft)
    )
    sections, aft_end = sorted(strength.sections, key=lambda section: section.x), given.length_bp - length
    at = np.array([section.x for section in sections])
    x = np.unique(np.clip([*at, *(aft_end + length * np.array(hull_girder.CORNERS))], at[0], at[-1]))
    bending = np.interp(
        x, at, [hull_girder.bending_capacity(each.modulus, each.material_factor) for each in sections]
    )
    shear = np.interp(
        x,
        at,
        [
            hull_girder.shear_capacity(
                each.inertia, each.first_moment, each.shell_thickness, each.material_factor
            )
            for each in sections
        ],
    )
    waves = hull_girder.wave_loads((x - aft_end) / length, length, given.breadth, block)
    limits = {
        case: GirderLimits(
            x,
            {
                name: hull_girder.permissible(
                    sign * (shear if "shear" in name else bending), waves[name], case
                )
                for name, sign in LIMITS.items()
            },
        )
        for case in StrengthCase
    }
    for name, sign in LIMITS.items():
        for weak in x[sign * limits[StrengthCase.SEA].values[name] <= 0][:1]:
            raise InputError(
                f"{place}: at x = {ship.x_as_written(weak):.2f} m the waves alone take all her strength in {name}."
            )
    return limits
