"""The permissible still-water shear and bending: as given, or from the hull girder's sections."""

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.limits.floodable import is_large_bulk_carrier
from manualgen.rules import hull_girder
from manualgen.ship.girder import LIMITS, GirderLimits, StrengthCase
from manualgen.ship.input_tables import STRENGTH_LIMITS
from manualgen.ship.kind import ShipKind
from manualgen.ship.operation import GirderSection, Strength
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_drafts


@once_per_ship
def girder_limits(ship: Ship) -> dict[StrengthCase, GirderLimits]:
    """Her permissible shear in kN and bending in kN m, for each case that she has. Empty if she has none."""
    if ship.has(STRENGTH_LIMITS):
        return dict(ship.table(STRENGTH_LIMITS))
    if ship.description.strength and not s11_refusal(ship):
        return _from_sections(ship, ship.description.strength)
    return {}


def limits_for(ship: Ship, case: StrengthCase) -> GirderLimits | None:
    """The limits that serve one case, or None. Without harbour limits, the seagoing ones serve in harbour too."""
    limits = girder_limits(ship)
    if case == StrengthCase.HARBOUR and case not in limits:
        return limits.get(StrengthCase.SEA)
    return limits.get(case)


def s11_refusal(ship: Ship) -> str:
    """Why UR S11 gives no limits from her `[strength]`, as a message. Empty if it does, or if she needs none."""
    strength = ship.description.strength
    if strength is None or ship.has(STRENGTH_LIMITS):
        return ""
    place = f"{ship.file}, [strength]"
    if _is_built_to_csr(ship, strength):
        return (
            f"{place}: UR S11 is not for a ship built to the Common Structural Rules. Give strength_limits; "
            "or, if the ship is not, csr = false."
        )
    length = strength.rule_length or ship.particulars.length_bp
    if not hull_girder.covers_length(length):
        return f"{place}: UR S11 is for lengths from 90 to 500 m, not {length:g} m. Give strength_limits."
    return ""


def _is_built_to_csr(ship: Ship, strength: Strength) -> bool:
    """Whether the ship is built to the Common Structural Rules.

    That is as its file says; where it does not say, by its hold mass rule, or by its kind and its date of keel
    laying.
    """
    if strength.csr is not None:
        return strength.csr
    hold_mass = ship.description.hold_mass
    if hold_mass and hold_mass.rule == "csr":
        return True
    kind = ship.description.kind
    may_be_large_one = kind is None and bool(ship.holds) and is_large_bulk_carrier(ship)
    is_bulk_carrier = kind == ShipKind.BULK_CARRIER or may_be_large_one
    return is_bulk_carrier and hull_girder.is_of_csr_time(ship.particulars.keel_laid)


def _block_coefficient(ship: Ship, strength: Strength, rule_length: float) -> float:
    if strength.block_coefficient:
        return strength.block_coefficient
    draft = ship.particulars.summer_draft
    displacement = at_drafts(ship, 0.0, draft).displacement[0]
    return float(displacement / (ship.density * rule_length * ship.particulars.breadth * draft))


def _from_sections(ship: Ship, strength: Strength) -> dict[StrengthCase, GirderLimits]:
    """The limits by IACS UR S11: what each section can carry, less the share that the waves take."""
    length = strength.rule_length or ship.particulars.length_bp
    sections = sorted(strength.sections, key=lambda section: section.x)
    section_x = [section.x for section in sections]
    # The rule length is measured from the stem.
    aft_end = ship.particulars.length_bp - length
    # Where modulus and stress both taper, their product is curved, so it is worked at more places there.
    in_tapers = [0.15, 0.25, 0.75, 0.8]
    places = aft_end + length * np.array([*hull_girder.CORNERS, *in_tapers])
    x = np.unique(np.clip([*section_x, *places], section_x[0], section_x[-1]).round(9))
    along = (x - aft_end) / length

    bending = np.interp(
        x, section_x, [hull_girder.bending_capacity(each.modulus, each.material_factor) for each in sections]
    )
    shear = np.interp(x, section_x, [_shear_capacity(each) for each in sections])
    block = _block_coefficient(ship, strength, length)
    waves = hull_girder.wave_loads(along, length, ship.particulars.breadth, block)
    stress_share = hull_girder.share_of_midship_stress(
        along, strength.end_stress or hull_girder.LOWEST_END_STRESS
    )
    values: dict[StrengthCase, dict[str, Array]] = {case: {} for case in StrengthCase}
    for name, sign in LIMITS.items():
        capacity = shear if name.startswith("shear") else bending
        too_weak = x[capacity <= np.abs(waves[name])]
        if len(too_weak):
            raise InputError(
                f"{ship.file}, [strength]: at x = {ship.x_as_written(too_weak[0]):.2f} m the waves alone take all "
                f"the strength in {name}."
            )
        if not name.startswith("shear"):
            capacity = capacity * stress_share
        for case in StrengthCase:
            left = sign * hull_girder.permissible(sign * capacity, waves[name], case)
            # The lower stress toward the ends may leave nothing, which then permits no load there.
            values[case][name] = sign * np.maximum(left, 0)
    return {case: GirderLimits(x, values[case]) for case in StrengthCase}


def _shear_capacity(section: GirderSection) -> float:
    return hull_girder.shear_capacity(
        section.inertia, section.first_moment, section.shell_thickness, section.material_factor
    )
