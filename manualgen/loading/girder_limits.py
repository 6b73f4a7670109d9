"""The permissible still-water shear and bending: as given, or from the hull girder's sections."""

import datetime

import numpy as np

from manualgen.errors import InputError
from manualgen.rules import hull_girder
from manualgen.ship.girder import LIMITS, Limits
from manualgen.ship.operation import Strength
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_drafts

_CSR_FROM = datetime.date(2006, 4, 1)


@once_per_ship
def girder_limits(ship: Ship) -> dict[str, Limits]:
    """By case; empty if the ship has none."""
    if ship.has("strength_limits"):
        return dict(ship.load("strength_limits"))
    return _from_sections(ship, ship.description.strength) if ship.description.strength else {}


def limits_for(ship: Ship, case: str) -> Limits | None:
    """In harbour the seagoing limits serve, if there are no wider ones."""
    limits = girder_limits(ship)
    return limits.get(case) or (limits.get("sea") if case == "harbour" else None)


def _from_sections(ship: Ship, strength: Strength) -> dict[str, Limits]:
    given, holds, place = ship.particulars, ship.description.hold_mass, f"{ship.file}, [strength]"
    of_their_time = bool(holds or "bulk" in given.type.lower()) and given.keel_laid >= _CSR_FROM
    if strength.csr or (strength.csr is None and (of_their_time or (holds and holds.rule == "csr"))):
        raise InputError(
            f"{place}: UR S11 is not for a ship built to the Common Structural Rules. Give her strength_limits; "
            "or, if she is not, csr = false."
        )
    length = strength.rule_length or given.length_bp
    if not hull_girder.LENGTHS[0] <= length <= hull_girder.LENGTHS[1]:
        raise InputError(
            f"{place}: UR S11 is for lengths from 90 to 500 m, not {length:g} m. Give her strength_limits."
        )
    block = strength.block_coefficient or float(
        at_drafts(ship, 0.0, given.summer_draft).displacement[0]
        / (ship.density * length * given.breadth * given.summer_draft)
    )
    sections, aft_end = sorted(strength.sections, key=lambda section: section.x), given.length_bp - length
    at = np.array([section.x for section in sections])
    x = np.unique(np.clip([*at, *(aft_end + length * np.array(hull_girder.KNUCKLES))], at[0], at[-1]))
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
        case: Limits(
            x,
            {
                name: sign * (shear if "shear" in name else bending) - share * waves[name]
                for name, sign in LIMITS.items()
            },
        )
        for case, share in hull_girder.WAVE_SHARE.items()
    }
    for name, sign in LIMITS.items():
        for weak in x[sign * limits["sea"].values[name] <= 0][:1]:
            raise InputError(
                f"{place}: at x = {ship.x_as_written(weak):.2f} m the waves alone take all her strength in {name}."
            )
    return limits
