"""The limits that a loading manual sets on local loads, drafts and sequences: the CCS guidelines for loading manuals.

Their values come from the ship's own files. A criterion here that has no function compares a value with such a limit.
"""

from manualgen.rules.criterion import Criterion, Outcome, Subject
from manualgen.rules.free_surface import NOMINALLY_FULL

_SUBJECT = Subject.OPERATING_LIMITS
TANK_TOP_LOAD = Criterion("tank_top_load", "CCS 4.4", _SUBJECT, "t/m²", at_most=True)
TWEEN_DECK_LOAD = Criterion("tween_deck_load", "CCS 4.3", _SUBJECT, "t/m²", at_most=True)
CARGO_DENSITY = Criterion("cargo_density", "CCS 3.6.1", _SUBJECT, "t/m³", at_most=True)
DECK_LOAD = Criterion("deck_load", "CCS 4.3", _SUBJECT, "t/m²", at_most=True)
HATCH_LOAD = Criterion("hatch_load", "CCS 4.2", _SUBJECT, "t/m²", at_most=True)
MIN_DRAFT_FORE = Criterion("min_draft_fore", "CCS App. 1, 1.7.2", _SUBJECT, "m")
MIN_DRAFT_AFT = Criterion("min_draft_aft", "CCS App. 1, 1.7.2", _SUBJECT, "m")
MAX_DRAFT_FORE = Criterion("max_draft_fore", "CCS App. 1, 1.7.2", _SUBJECT, "m", at_most=True)
PROPELLER = Criterion("propeller", "", _SUBJECT, "%")
SEQUENCE_TRIM = Criterion("trim", "", _SUBJECT, "m", at_most=True)
SEQUENCE_GM = Criterion("sequence_gm", "", Subject.STABILITY, "m")
BERTH_DRAFT = Criterion("berth_draft", "", _SUBJECT, "m", at_most=True)
UNDER_KEEL = Criterion("under_keel_clearance", "", _SUBJECT, "m")
AIR_DRAFT = Criterion("air_draft", "", _SUBJECT, "m", at_most=True)
BALLAST_STERN_TRIM = Criterion("ballast_stern_trim", "UR S25.4.4", _SUBJECT, "m")
BALLAST_TRIM = Criterion("ballast_trim", "UR S25.4.4", _SUBJECT, "m", at_most=True)
BALLAST_PROPELLER = Criterion("ballast_propeller", "UR S25.4.4", _SUBJECT, "%")
BALLAST_DRAFT_FORE = Criterion("ballast_draft_fore", "UR S25.4.4", _SUBJECT, "m")
BALLAST_IN_HOLD = Criterion("ballast_in_hold", "", _SUBJECT, "t", at_most=True)
HOLD_ROOM = Criterion("hold_room", "", _SUBJECT, "m³", at_most=True, rounding="up")
BALLAST_HOLD_FULL = Criterion("ballast_hold_full", "", _SUBJECT, "%", rounding="down")

# In percent: the consumables on board at each stage of a voyage (CCS 2.3.1; IS Code B 3.4.1).
CONSUMABLES_AT = {"departure": 98.0, "midway": 50.0, "arrival": 10.0}
# As a share of her length: the greatest trim of a design ballast condition (UR S25.4.4).
MOST_BALLAST_TRIM = 0.015
# In t/m3: the heavy cargo of the design conditions, where the ship has no limit of her own (CCS 3.6.1).
HEAVY_CARGO_DENSITY = 3.0


def most_cargo_density(notation: str | None, own_limit: float | None) -> float | None:
    """The greatest density of cargo in t/m3, or None if there is no limit (CCS 3.6.1).

    The notation BC-C is for cargoes of under 1.0 t/m3, which we take as 0.99, whatever her own limit.
    """
    if notation != "BC-C":
        return own_limit
    return 0.99 if own_limit is None else min(own_limit, 0.99)


def cargo_density(stowage_factor: float, most: float) -> Outcome:
    """The cargo's density, 1 / stowage factor to three decimals, is at most a limit in t/m3 (CCS 3.6.1)."""
    return CARGO_DENSITY.applied(most, round(1 / stowage_factor, 3))


def bulk_cargo_pressure(depth: float, stowage_factor: float) -> float:
    """The load on the tank top in t/m2 under level cargo: its depth in m over its stowage factor in m3/t (CCS 4.4)."""
    return depth / stowage_factor


def deck_cargo_load(on_hatch: bool, mass: float, area: float, approved: float | None) -> Outcome:
    """A mass in t over its area in m2 is at most the load approved for the hatch covers (CCS 4.2) or deck (CCS 4.3).

    Where no load is approved, none is permitted.
    """
    return (HATCH_LOAD if on_hatch else DECK_LOAD).applied(approved or 0.0, mass / area)


def propeller_immersion(draft: float, shaft_height: float, diameter: float, least: float) -> Outcome:
    """The propeller is immersed by at least a percentage of its diameter. That limit is her own, not a clause's.

        immersion = 100 ((d - h) / D + 0.5) %

    d is the draft at the propeller, h the height of the shaft above the baseline and D the diameter, all in m.
    At 50 % the shaft is at the surface, and at 100 % the propeller is just covered.
    """
    return PROPELLER.applied(least, _immersion(draft, shaft_height, diameter))


def _immersion(draft: float, shaft_height: float, diameter: float) -> float:
    return 100 * ((draft - shaft_height) / diameter + 0.5)


def ballast_trim(stern_trim: float, length: float) -> tuple[Outcome, Outcome]:
    """In a design ballast condition she trims by the stern, by at most 0.015 L, all in m (UR S25.4.4)."""
    return BALLAST_STERN_TRIM.applied(0, stern_trim), BALLAST_TRIM.applied(
        MOST_BALLAST_TRIM * length, stern_trim
    )


def ballast_propeller(draft: float, shaft_height: float, diameter: float, *, heavy: bool) -> Outcome:
    """The propeller's immersion in a design ballast condition, in percent as `propeller_immersion` (UR S25.4.4).

    In normal ballast it is covered, which is 100. In heavy ballast the shaft is 0.6 of the diameter under
    water, which is 110.
    """
    return BALLAST_PROPELLER.applied(110 if heavy else 100, _immersion(draft, shaft_height, diameter))


def heavy_ballast_draft_fore(draft_fore: float, length: float) -> Outcome:
    """In heavy ballast the fore draft is at least the lesser of 0.03 L and 8 m (UR S25.4.4)."""
    return BALLAST_DRAFT_FORE.applied(min(0.03 * length, 8.0), draft_fore)


def ballast_hold_full(percent: float) -> Outcome:
    """At sea, a hold that has ballast in it is full, as its structure is not designed for sloshing.

    The filling is taken to a thousandth of a percent, so that a mass rounded to the kilogram does not make it slack.
    """
    return BALLAST_HOLD_FULL.applied(NOMINALLY_FULL, round(percent, 3))


def under_keel_clearance(depth: float, deepest_draft: float, least: float) -> Outcome:
    """The depth of water less her deepest draft to the underside of the keel is at least a margin, all in m.

    The margin is the berth's own, not a clause's.
    """
    return UNDER_KEEL.applied(least, depth - deepest_draft)


def net_bottom_load(mass: float, height: float, volume: float, draft: float) -> float:
    """The net load on a hold's double bottom in t/m2, as the loading sequence form of UR S1A gives it.

        load = M h / V - T

    M is the mass in t in the hold and its double bottom, h the hold's height in m to the top of the coaming, and V
    its volume in m3. So V / h is its mean area. T is the draft in m at its mid-length, which stands for the sea's
    pressure in t/m2: the form applies no density to it.
    """
    return mass * height / volume - draft
