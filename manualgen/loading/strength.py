"""Still-water shear F in kN and bending M in kN m, which IACS UR S1 holds to their permissible values.

    F(x) = g ∫ (w - b) dx,    M(x) = ∫ F dx,    both from the aft end to x

w is the weight and b the buoyancy, in t/m, and g is 9.81 m/s2. b is the water's density times the immersed area of
the section. Hogging is positive. Positions x are in m forward of the aft perpendicular.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from manualgen.base.errors import InputError, OutsideTables
from manualgen.base.numeric import GRAVITY, Array
from manualgen.content.text import Text
from manualgen.limits.girder_limits import limits_for, s11_refusal
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item
from manualgen.loading.floating import FloatingPosition
from manualgen.loading.shear_correction import (
    Topside,
    corrected_shear,
    has_shear_correction,
    is_topside,
    mass_inside,
)
from manualgen.loading.verdict import Findings, could_not_check
from manualgen.loading.weight_curve import JUST_BESIDE, MILLIMETRE, items_aft_of, summed, weight_aft_of
from manualgen.rules import hull_girder
from manualgen.rules.criterion import Subject
from manualgen.ship.girder import Bonjean, GirderLimits, StrengthCase
from manualgen.ship.input_tables import BONJEAN, LIGHTSHIP_DISTRIBUTION
from manualgen.ship.ship import Ship

# The search for her waterline: the change of draft in m that measures how the buoyancy responds, the greatest
# change in m at one step, and the share of her mass that may be left unsupported.
_TRIAL_SINKAGE = 1e-3
_MOST_SINKAGE = 2
_BALANCE_TOLERANCE = 1e-8
_MOST_STEPS = 50
# As a share of her length. So near her ends the loads have hardly begun, and need no permissible values.
_UNLOADED_ENDS = 0.05

# The area in m2 that gives no buoyancy, from the positions and the draft at each.
LostArea = Callable[[Array, Array], Array]


@dataclass(frozen=True, eq=False)
class HullGirderLoads:
    """Shear in kN and bending in kN m, at rising positions. A `load` is "shear" or "bending"."""

    x: Array
    shear: Array
    bending: Array
    case: StrengthCase
    limits: GirderLimits | None
    # With the correction at the bulkheads; None where the ship gives no factors, and with a hold flooded.
    shear_corrected: Array | None = None

    def as_checked(self, load: str) -> Array:
        """The values that are held to the limits: for shear, the corrected ones if there are any."""
        if load == "bending":
            return self.bending
        return self.shear if self.shear_corrected is None else self.shear_corrected

    def permissible(self, load: str) -> Array:
        """The limit in kN or kN m at each position, for the sign that the load has there; NaN without limits."""
        if self.limits is None:
            return np.full(len(self.x), np.nan)
        positive, negative = (
            ("shear_positive", "shear_negative") if load == "shear" else ("hogging", "sagging")
        )
        return np.where(
            self.as_checked(load) >= 0, self.limits.at(positive, self.x), self.limits.at(negative, self.x)
        )

    @cached_property
    def percent(self) -> dict[str, Array]:
        """Each load at each position, in percent of its permissible value; NaN without limits."""
        percent = {}
        for load in ("shear", "bending"):
            # Limits may taper to nothing at the ends, where the loads are only noise. They count as 1 kN or kN m.
            limit = np.maximum(np.abs(self.permissible(load)), 1.0)
            percent[load] = 100 * np.abs(self.as_checked(load)) / limit
        return percent

    def greatest(self, load: str) -> float:
        """The greatest `percent` of a load along the ship."""
        return float(self.percent[load].max())

    @property
    def checks(self) -> list[Check]:
        """The checks of shear and of bending; none without limits."""
        if self.limits is None:
            return []
        outcomes = hull_girder.outcomes(self.greatest("shear"), self.greatest("bending"), self.case)
        return [checked(outcome) for outcome in outcomes]


def has_strength_data(ship: Ship) -> bool:
    """Whether her shear and bending can be found, which takes Bonjean curves and a lightship distribution."""
    return ship.has(BONJEAN) and ship.has(LIGHTSHIP_DISTRIBUTION)


def why_girder_unchecked(ship: Ship, loads: HullGirderLoads | None) -> Text | None:
    """Why the loads of a ship that has permissible values are not checked in full; None if they are."""
    if not has_strength_data(ship):
        return Text("warning.no_strength_data")
    if loads is None:
        return Text("unchecked.beyond_bonjean")
    if loads.limits is None:
        return Text("unchecked.s11_not_for_her" if s11_refusal(ship) else "warning.no_strength_limits")
    first, last = float(loads.limits.x[0]), float(loads.limits.x[-1])
    length = ship.particulars.length_bp
    if first > _UNLOADED_ENDS * length or last < (1 - _UNLOADED_ENDS) * length:
        aft, fore = ship.x_as_written(first), ship.x_as_written(last)
        return Text("warning.short_strength_limits", aft=aft, fore=fore)
    return None


def girder_findings(ship: Ship, loads: HullGirderLoads | None, subject: Subject) -> Findings:
    """The checks of shear and bending of a ship that has permissible values, and what they leave unchecked."""
    findings = Findings(tuple(loads.checks) if loads else ())
    reason = why_girder_unchecked(ship, loads)
    return findings + could_not_check(reason, subject) if reason else findings


def topside_weights(ship: Ship, items: Sequence[Item], x: Array) -> Array:
    """The topside weight in kN aft of each position, as two rows: without and with what is in doubt."""
    kinds = [is_topside(ship, item) for item in items]
    certain, in_doubt = (
        items_aft_of([item for item, each in zip(items, kinds) if each == kind], x)[0]
        for kind in (Topside.YES, Topside.PERHAPS)
    )
    return GRAVITY * np.array([certain, certain + in_doubt])


def section_areas(bonjean: Bonjean, x: Array, draft: Array) -> Array:
    """The immersed area in m2 at each position and its draft in m; zero beyond the first and the last station."""
    margin = JUST_BESIDE / 2
    within = (x >= bonjean.x[0] - margin) & (x <= bonjean.x[-1] + margin)
    return np.where(within, bonjean.along(x, draft), 0.0)


def girder(
    ship: Ship,
    items: Sequence[Item],
    floating: FloatingPosition,
    case: StrengthCase,
    lost: LostArea | None = None,
) -> HullGirderLoads:
    """The shear in kN and the bending in kN m under the lightship and the items, with the limits of a case.

    She is floated anew on her Bonjean curves, starting from `floating`, so that both loads close to zero at the
    fore end. With a hold flooded, `lost` gives the area that has no buoyancy. Raises OutsideTables if the curves
    do not reach her waterline, and InputError if they disagree with her hydrostatics.
    """
    x, mass, moment = weight_aft_of(ship, items)
    buoyancy = _balancing_buoyancy(ship, floating, lost, x=x, weight=mass[-1], weight_moment=moment[-1])
    _refuse_draft_beyond_curves(ship, x, buoyancy.drafts)
    # The hydrostatics are those of the intact ship at a trim that they serve, so no other can be compared with them.
    if lost is None and not floating.is_estimate:
        _refuse_disagreement(ship, buoyancy.draft_amidships, floating.draft)
    shear = GRAVITY * (mass - buoyancy.mass_aft)
    return HullGirderLoads(
        x=x,
        shear=shear,
        bending=GRAVITY * (moment - buoyancy.moment_aft),
        case=case,
        limits=limits_for(ship, case),
        shear_corrected=_corrected(ship, items, x, shear, case),
    )


def _corrected(ship: Ship, items: Sequence[Item], x: Array, shear: Array, case: StrengthCase) -> Array | None:
    """The corrected shear, or None. A flooded ship gets none: its limits may not be approved with the factors."""
    if case == StrengthCase.FLOODED or not has_shear_correction(ship):
        return None
    is_loaded = {
        hold.name: np.array(any(mass_inside(ship, item, hold.name) for item in items)) for hold in ship.holds
    }
    return corrected_shear(ship, x, shear, is_loaded, list(topside_weights(ship, items, x)))


@dataclass(frozen=True, eq=False)
class _Buoyancy:
    """What supports her at one waterline."""

    draft_amidships: float
    # At each position: the draft in m, the water displaced aft of it in t, and that water's moment in t m.
    drafts: Array
    mass_aft: Array
    moment_aft: Array


def _balancing_buoyancy(
    ship: Ship,
    floating: FloatingPosition,
    lost: LostArea | None,
    *,
    x: Array,
    weight: float,
    weight_moment: float,
) -> _Buoyancy:
    """The buoyancy that equals a weight in t and its moment about the last position in t m, by Newton's method."""
    length = ship.particulars.length_bp
    end_drafts = np.array([floating.draft_aft, floating.draft_fore])
    # How much the draft at each end counts toward that at each position.
    end_shares = np.array([1 - x / length, x / length])
    # Three waterlines are worked together: the present one, one a little deeper aft, and one a little deeper forward.
    sinkages = np.array([[0, 0], [_TRIAL_SINKAGE, 0], [0, _TRIAL_SINKAGE]])
    for _ in range(_MOST_STEPS):
        drafts = (end_drafts + sinkages) @ end_shares
        areas = section_areas(ship.bonjean, x, drafts)
        if lost is not None:
            areas = areas - lost(x, drafts)
        mass_aft, moment_aft = summed(x, floating.density * areas)
        # A column for each waterline. The moment is divided by the length, so that both rows are in t.
        unsupported = np.array([weight - mass_aft[:, -1], (weight_moment - moment_aft[:, -1]) / length])
        at_present = unsupported[:, 0]
        if np.abs(at_present).max() < _BALANCE_TOLERANCE * weight:
            return _Buoyancy(end_drafts.mean(), drafts[0], mass_aft[0], moment_aft[0])
        change_per_metre = (unsupported[:, 1:] - at_present[:, None]) / _TRIAL_SINKAGE
        # By least squares, since the buoyancy no longer responds once the deck is under water.
        correction = np.linalg.lstsq(change_per_metre, at_present, rcond=None)[0]
        end_drafts -= np.clip(correction, -_MOST_SINKAGE, _MOST_SINKAGE)
    raise OutsideTables(
        f"{ship.bonjean.label}: the Bonjean curves give no waterline at which the ship floats."
    )


def _refuse_draft_beyond_curves(ship: Ship, x: Array, drafts: Array) -> None:
    """Curves that reach the deck serve any draft, because above it the areas no longer grow."""
    bonjean = ship.bonjean
    last_draft = bonjean.drafts[-1]
    within = (x >= bonjean.x[0]) & (x <= bonjean.x[-1])
    excess = drafts[within].max() - last_draft
    if excess > MILLIMETRE and last_draft < ship.particulars.depth - MILLIMETRE:
        raise OutsideTables(
            f"{bonjean.label}: the draft is {excess:.3f} m beyond the Bonjean curves, which end at "
            f"{last_draft:g} m."
        )


def _refuse_disagreement(ship: Ship, bonjean_draft: float, hydrostatic_draft: float) -> None:
    """The two tables may differ by 5 cm plus 3 % of the draft. More than that means that one of them is wrong."""
    if abs(bonjean_draft - hydrostatic_draft) > 0.05 + 0.03 * hydrostatic_draft:
        raise InputError(
            f"{ship.bonjean.label}: the Bonjean curves float the ship at {bonjean_draft:.3f} m, but the "
            f"hydrostatics at {hydrostatic_draft:.3f} m."
        )
