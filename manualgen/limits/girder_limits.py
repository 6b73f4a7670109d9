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
    """Her permissible shear in kN and bending in kN m, for each case that she has. Empty if she has none."""
    if ship.has(STRENGTH_LIMITS):
        return dict(ship.table(STRENGTH_LIMITS))
    if ship.description.strength:
        return _from_sections(ship, ship.description.strength)
    return {}


def limits_for(ship: Ship, case: StrengthCase) -> GirderLimits | None:
    """The limits that serve one case, or None. Without harbour limits, the seagoing ones serve in harbour too."""
    limits = girder_limits(ship)
    if case == StrengthCase.HARBOUR and case not in limits:
        return limits.get(StrengthCase.SEA)
    return limits.get(case)


def _is_built_to_csr(ship: Ship, strength: Strength) -> bool:
    """As her file says; where it does not, by her hold mass rule, or by her type and age."""
    if strength.csr is not None:
        return strength.csr
    hold_mass = ship.description.hold_mass
    if hold_mass and hold_mass.rule == "csr":
        return True
    is_bulk_carrier = hold_mass is not None or "bulk" in ship.particulars.type.lower()
    return is_bulk_carrier and hull_girder.is_of_csr_time(ship.particulars.keel_laid)


def _block_coefficient(ship: Ship, strength: Strength, rule_length: float) -> float:
    if strength.block_coefficient:
        return strength.block_coefficient
    draft = ship.particulars.summer_draft
    displacement = at_drafts(ship, 0.0, draft).displacement[0]
    return float(displacement / (ship.density * rule_length * ship.particulars.breadth * draft))


def _from_sections(ship: Ship, strength: Strength) -> dict[StrengthCase, GirderLimits]:
    """The limits by IACS UR S11: what each section can carry, less the share that the waves take."""
    place = f"{ship.file}, [strength]"
    if _is_built_to_csr(ship, strength):
        raise InputError(
            f"{place}: UR S11 is not for a ship built to the Common Structural Rules. Give her strength_limits; "
            "or, if she is not, csr = false."
        )
    length = strength.rule_length or ship.particulars.length_bp
    if not hull_girder.covers_length(length):
        raise InputError(
            f"{place}: UR S11 is for lengths from 90 to 500 m, not {length:g} m. Give her strength_limits."
        )
    sections = sorted(strength.sections, key=lambda section: section.x)
    section_x = [section.x for section in sections]
    # The rule length is measured from the stem.
    aft_end = ship.particulars.length_bp - length
    wave_corners = aft_end + length * np.array(hull_girder.CORNERS)
    x = np.unique(np.clip([*section_x, *wave_corners], section_x[0], section_x[-1]))

    bending = [hull_girder.bending_capacity(each.modulus, each.material_factor) for each in sections]
    shear = [
        hull_girder.shear_capacity(
            each.inertia, each.first_moment, each.shell_thickness, each.material_factor
        )
        for each in sections
    ]
    capacities = {
        name: sign * np.interp(x, section_x, shear if name.startswith("shear") else bending)
        for name, sign in LIMITS.items()
    }
    block = _block_coefficient(ship, strength, length)
    waves = hull_girder.wave_loads((x - aft_end) / length, length, ship.particulars.breadth, block)
    limits = {
        case: GirderLimits(
            x, {name: hull_girder.permissible(capacities[name], waves[name], case) for name in LIMITS}
        )
        for case in StrengthCase
    }
    for name, sign in LIMITS.items():
        too_weak = x[sign * limits[StrengthCase.SEA].values[name] <= 0]
        if len(too_weak):
            raise InputError(
                f"{place}: at x = {ship.x_as_written(too_weak[0]):.2f} m the waves alone take all her strength "
                f"in {name}."
            )
    return limits
