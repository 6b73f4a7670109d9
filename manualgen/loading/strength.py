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
from manualgen.limits.girder_limits import girder_limits, limits_for, s11_refusal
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
from manualgen.rules import hull_girder
from manualgen.rules.criterion import Subject
from manualgen.ship.girder import Bonjean, Distribution, GirderLimits, StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import BONJEAN, LIGHTSHIP_DISTRIBUTION
from manualgen.ship.ship import Ship, once_per_ship

# The loads are found at this many even positions between the perpendiculars, and at others that matter.
_EVEN_POSITIONS = 321
# In m. A load steps at a bulkhead or a point load, so it is also found this far to each side.
_JUST_BESIDE = 1e-5
# The number of weights times the number of positions that are worked at once. It bounds the memory taken.
_CELLS_AT_ONCE = 100_000
# Stands in for a length or a spread of zero, which cannot be divided by.
_ALMOST_ZERO = 1e-9
# The share by which any part of the lightship distribution may be changed to meet the lightship's mass and LCG.
_MOST_ADJUSTMENT = 0.25
# In m. Positions and drafts are printed to this, so a smaller difference is no fault.
_MILLIMETRE = 0.001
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


def spread(mass: Array, lcg: Array, aft: Array, fore: Array, x: Array) -> tuple[Array, Array]:
    """The mass in t aft of each of the rising positions x, and its moment about that position in t m.

    The first four arguments have a value for each weight. A weight lies between `aft` and `fore`, as a trapezoid
    with its true LCG. Where that would go negative, it is a triangle over a shorter length.
    """
    mass_aft, moment_aft = np.zeros(len(x)), np.zeros(len(x))
    # Each weight adds positions of its own, so all weights at all positions would need memory by the square of
    # their number. They are taken in batches, from aft, and worked out only along the length that a batch covers.
    from_aft = np.argsort(aft, kind="stable")
    batch_size = max(1, _CELLS_AT_ONCE // len(x))
    for first in range(0, len(from_aft), batch_size):
        batch = from_aft[first : first + batch_size]
        start = np.searchsorted(x, aft[batch].min())
        end = np.searchsorted(x, fore[batch].max() + _JUST_BESIDE)
        shares, levers = _trapezoids(lcg[batch], aft[batch], fore[batch], x[start:end])
        mass_aft[start:end] += (mass[batch, None] * shares).sum(axis=0)
        moment_aft[start:end] += (mass[batch, None] * levers).sum(axis=0)
        # Further forward, the whole batch lies aft of the position.
        batch_mass = mass[batch].sum()
        mass_aft[end:] += batch_mass
        moment_aft[end:] += batch_mass * x[end:] - (mass[batch] * lcg[batch]).sum()
    return mass_aft, moment_aft


def _trapezoids(lcg: Array, aft: Array, fore: Array, x: Array) -> tuple[Array, Array]:
    """The share of each weight that lies aft of each x, and its moment about x in t m per t. Shape (weights, x).

    At a share s of its length l, with its LCG at e forward of the middle, the tilt is k = 6 e / l, and:

        share = s (1 - k + k s),    moment = l s² ((1 - k) / 2 + k s / 3)
    """
    # A triangle has its centre a third of its length from the heavy end.
    start = np.maximum(aft, fore - 3 * (fore - lcg))[:, None]
    end = np.minimum(fore, aft + 3 * (lcg - aft))[:, None]
    length = np.maximum(end - start, _ALMOST_ZERO)
    # The load per metre is (1 - tilt) times its mean at the start, and (1 + tilt) times its mean at the end.
    tilt = np.clip(6 * (lcg[:, None] - (start + end) / 2) / length, -1, 1)
    along = np.clip((x - start) / length, 0, 1)
    share = along * (1 - tilt + tilt * along)
    moment_within = length * along * along * ((1 - tilt) / 2 + tilt * along / 3)
    return share, moment_within + np.maximum(x - end, 0)


def summed(x: Array, per_metre: Array) -> tuple[Array, Array]:
    """The mass in t aft of each of the rising positions x, and its moment about that position in t m.

    The load is given in t/m at each position, and is straight between them. Several loads may be given as rows.
    """
    step = np.diff(x)
    at_aft_end, at_fore_end = per_metre[..., :-1], per_metre[..., 1:]
    mass = _running_total(step * (at_aft_end + at_fore_end) / 2)
    # Over each step, the mass that is already aft gains that much lever, and the step's own load adds its moment.
    own_moment = step**2 * (2 * at_aft_end + at_fore_end) / 6
    return mass, _running_total(mass[..., :-1] * step + own_moment)


def _running_total(increments: Array) -> Array:
    """Along the last axis, starting with zero."""
    zero = np.zeros((*increments.shape[:-1], 1))
    return np.concatenate([zero, np.cumsum(increments, axis=-1)], axis=-1)


@once_per_ship
def lightship_weights(ship: Ship) -> Distribution:
    """The lightship distribution in t, scaled and tilted to the lightship's own mass and LCG, so that the curves close.

        factor on each part = (lightship / Σ m) (1 + δ a / mean a²)

    a is the part's lever about the table's LCG, the mean is weighted by the masses m, and δ is the shift of LCG that
    is needed. Raises InputError if any part would change by more than a quarter; that limit is ours.
    """
    given: Distribution = ship.table(LIGHTSHIP_DISTRIBUTION)
    light = ship.particulars.lightship
    lcg_shift = light.lcg - given.lcg
    # Changing each mass in proportion to its lever about the LCG keeps the total. The LCG then moves by that
    # proportion times the variance of the levers.
    lever = (given.aft + given.fore) / 2 - given.lcg
    variance = float(np.average(lever**2, weights=given.mass))
    scale = light.mass / given.mass.sum() * (1 + lcg_shift * lever / max(variance, _ALMOST_ZERO))
    cannot_tilt = variance < _ALMOST_ZERO and abs(lcg_shift) > _MILLIMETRE
    if np.abs(scale - 1).max() > _MOST_ADJUSTMENT or cannot_tilt:
        raise InputError(
            f"{given.label}: it adds up to {given.mass.sum():.1f} t at x = "
            f"{ship.x_as_written(given.lcg):.2f} m, too far "
            f"from the lightship's {light.mass:.1f} t at {ship.x_as_written(light.lcg):.2f} m."
        )
    return Distribution(given.label, given.aft, given.fore, given.mass * scale)


@once_per_ship
def stations(ship: Ship) -> Array:
    """The rising positions, in m, at which the loads are found in every condition."""
    bonjean = ship.bonjean
    weights = lightship_weights(ship)
    positions = [*np.linspace(0, ship.particulars.length_bp, _EVEN_POSITIONS), *bonjean.x]
    positions += [weights.aft.min(), weights.fore.max()]
    for limits in girder_limits(ship).values():
        positions.extend(limits.x)
    bulkheads = [end for hold in ship.holds if hold.extent for end in hold.extent]
    for x in (*bulkheads, bonjean.x[0], bonjean.x[-1]):
        positions += [x - _JUST_BESIDE, x, x + _JUST_BESIDE]
    # Rounding merges those that differ only by noise.
    return np.unique(np.round(positions, 7))


@once_per_ship
def _lightship_aft_of(ship: Ship, more_positions: tuple[float, ...]) -> tuple[Array, Array, Array]:
    """As `weight_aft_of`, for the lightship alone."""
    weights = lightship_weights(ship)
    x = np.union1d(stations(ship), more_positions)
    mass, moment = spread(weights.mass, (weights.aft + weights.fore) / 2, weights.aft, weights.fore, x)
    return x, mass, moment


def weight_aft_of(ship: Ship, items: Sequence[Item]) -> tuple[Array, Array, Array]:
    """Rising positions in m, the mass in t aft of each, and its moment about that position in t m.

    The mass is that of the lightship and the items. An item with no extent is a point load.
    """
    items = [item for item in items if item.mass]
    # Unlike cargo, a condition's own weights may end anywhere, and shear has its peaks at their ends.
    weight_ends: set[float] = set()
    for item in items:
        if item.group == Group.WEIGHTS:
            weight_ends.update(item.extent or (item.lcg - _JUST_BESIDE, item.lcg + _JUST_BESIDE))
    x, light_mass, light_moment = _lightship_aft_of(ship, tuple(sorted(weight_ends)))
    mass, moment = items_aft_of(items, x)
    return x, light_mass + mass, light_moment + moment


def items_aft_of(items: Sequence[Item], x: Array) -> tuple[Array, Array]:
    """As `spread`, for items. One with no extent is a point load."""
    masses = np.array([item.mass for item in items])
    lcgs = np.array([item.lcg for item in items])
    afts = np.array([item.extent[0] if item.extent else item.lcg for item in items])
    fores = np.array([item.extent[1] if item.extent else item.lcg for item in items])
    # A table may put a tank's LCG outside the extent given for it, which is then stretched to reach it.
    return spread(masses, lcgs, np.minimum(afts, lcgs), np.maximum(fores, lcgs), x)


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
    margin = _JUST_BESIDE / 2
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
    raise OutsideTables(f"{ship.bonjean.label}: the Bonjean curves give no waterline at which she floats.")


def _refuse_draft_beyond_curves(ship: Ship, x: Array, drafts: Array) -> None:
    """Curves that reach the deck serve any draft, because above it the areas no longer grow."""
    bonjean = ship.bonjean
    last_draft = bonjean.drafts[-1]
    within = (x >= bonjean.x[0]) & (x <= bonjean.x[-1])
    excess = drafts[within].max() - last_draft
    if excess > _MILLIMETRE and last_draft < ship.particulars.depth - _MILLIMETRE:
        raise OutsideTables(
            f"{bonjean.label}: the draft is {excess:.3f} m beyond the Bonjean curves, which end at "
            f"{last_draft:g} m."
        )


def _refuse_disagreement(ship: Ship, bonjean_draft: float, hydrostatic_draft: float) -> None:
    """The two tables may differ by 5 cm plus 3 % of the draft. More than that means that one of them is wrong."""
    if abs(bonjean_draft - hydrostatic_draft) > 0.05 + 0.03 * hydrostatic_draft:
        raise InputError(
            f"{ship.bonjean.label}: the Bonjean curves float her at {bonjean_draft:.3f} m, but the hydrostatics at "
            f"{hydrostatic_draft:.3f} m."
        )
