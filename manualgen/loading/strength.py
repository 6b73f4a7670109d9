"""Still-water shear and bending. Shear is the net downward load summed from aft; hogging is positive."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from manualgen.base.errors import InputError, OutsideTables
from manualgen.base.numeric import GRAVITY, Array
from manualgen.content.text import Text
from manualgen.limits.girder_limits import girder_limits, limits_for
from manualgen.loading.checks import Check, checked
from manualgen.loading.deadweight import Item
from manualgen.loading.floating import FloatingPosition
from manualgen.rules import hull_girder
from manualgen.ship.girder import Bonjean, Distribution, GirderLimits, StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.input_tables import BONJEAN, LIGHTSHIP_DISTRIBUTION
from manualgen.ship.ship import Ship, once_per_ship

# Each side of a bulkhead or a point load.
_STEP = 1e-5
_MOST_STEPS = 50
# Weights times positions that are worked at once.
_CELLS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class HullGirderLoads:
    x: Array
    shear: Array
    bending: Array
    case: StrengthCase
    limits: GirderLimits | None

    def permissible(self, load: str) -> Array:
        """For the sign that the load has at each place; NaN if there are no limits."""
        if self.limits is None:
            return np.full(len(self.x), np.nan)
        positive, negative = (
            ("shear_positive", "shear_negative") if load == "shear" else ("hogging", "sagging")
        )
        return np.where(
            getattr(self, load) >= 0, self.limits.at(positive, self.x), self.limits.at(negative, self.x)
        )

    @cached_property
    def percent(self) -> dict[str, Array]:
        # Limits that taper to nothing at the ends meet loads that are only noise there.
        return {
            load: 100 * np.abs(getattr(self, load)) / np.maximum(np.abs(self.permissible(load)), 1.0)
            for load in ("shear", "bending")
        }

    def greatest(self, load: str) -> float:
        return float(self.percent[load].max())

    @property
    def checks(self) -> list[Check]:
        if self.limits is None:
            return []
        outcomes = hull_girder.outcomes(self.greatest("shear"), self.greatest("bending"), self.case)
        return [checked(outcome) for outcome in outcomes]


def strength_warnings(ship: Ship, loads: HullGirderLoads | None) -> list[Text]:
    """What has gone unchecked."""
    if loads is None:
        return [Text("warning.no_strength_data")]
    if loads.limits is None:
        return [Text("warning.no_strength_limits")]
    ends, length = loads.limits.x[[0, -1]], ship.particulars.length_bp
    aft, fore = ship.x_as_written(ends).tolist()
    # The greatest shear is usually near a quarter of the length from either end.
    return (
        [Text("warning.short_strength_limits", aft=aft, fore=fore)]
        if ends[0] > 0.25 * length or ends[1] < 0.75 * length
        else []
    )


def has_strength_data(ship: Ship) -> bool:
    return ship.has(BONJEAN) and ship.has(LIGHTSHIP_DISTRIBUTION)


def spread(mass: Array, lcg: Array, aft: Array, fore: Array, x: Array) -> tuple[Array, Array]:
    """The mass in t aft of each of the rising positions x, and its moment about that position in t m.

    Each weight adds positions of its own, so all weights at all positions would need memory by the square of
    their number. They are taken a few at a time, from aft, and worked out only along the length that they cover.
    """
    mass_aft, moment_aft = np.zeros(len(x)), np.zeros(len(x))
    order, count = np.argsort(aft, kind="stable"), max(1, _CELLS_AT_ONCE // len(x))
    for first in range(0, len(order), count):
        some = order[first : first + count]
        start = np.searchsorted(x, aft[some].min())
        end = np.searchsorted(x, fore[some].max() + _STEP)
        masses, moments = _trapezoids(mass[some], lcg[some], aft[some], fore[some], x[start:end])
        mass_aft[start:end] += masses.sum(axis=0)
        moment_aft[start:end] += moments.sum(axis=0)
        mass_aft[end:] += mass[some].sum()
        moment_aft[end:] += mass[some].sum() * x[end:] - (mass[some] * lcg[some]).sum()
    return mass_aft, moment_aft


def _trapezoids(mass: Array, lcg: Array, aft: Array, fore: Array, x: Array) -> tuple[Array, Array]:
    """For each weight, a row of the mass aft of each x, and one of that mass's moment about it.

    A weight is a trapezoid with its true LCG. Where that would go negative, it is a triangle over a shorter length.
    """
    aft, fore = np.maximum(aft, fore - 3 * (fore - lcg)), np.minimum(fore, aft + 3 * (lcg - aft))
    length = np.maximum(fore - aft, 1e-9)[:, None]
    tilt = np.clip(6 * (lcg - (aft + fore) / 2)[:, None] / length, -1, 1)
    s = np.clip((x - aft[:, None]) / length, 0, 1)
    share = s * (1 - tilt + tilt * s)
    moment = length * s * s * ((1 - tilt) / 2 + tilt * s / 3) + np.maximum(x - fore[:, None], 0)
    return mass[:, None] * share, mass[:, None] * moment


def summed(x: Array, per_metre: Array) -> tuple[Array, Array]:
    """The same for a load that is straight between the positions; along the last axis."""
    step, a, b = np.diff(x), per_metre[..., :-1], per_metre[..., 1:]
    zero = np.zeros((*per_metre.shape[:-1], 1))
    mass = np.concatenate([zero, np.cumsum(step * (a + b) / 2, axis=-1)], axis=-1)
    moment = np.cumsum(mass[..., :-1] * step + step**2 * (2 * a + b) / 6, axis=-1)
    return mass, np.concatenate([zero, moment], axis=-1)


@once_per_ship
def lightship_weights(ship: Ship) -> Distribution:
    """Scaled and tilted to the lightship's own mass and LCG, so that the curves close."""
    given: Distribution = ship.table(LIGHTSHIP_DISTRIBUTION)
    light, lever = ship.particulars.lightship, (given.aft + given.fore) / 2 - given.lcg
    variance = float(np.average(lever**2, weights=given.mass))
    scale = light.mass / given.mass.sum() * (1 + (light.lcg - given.lcg) * lever / max(variance, 1e-9))
    if np.abs(scale - 1).max() > 0.25 or (variance < 1e-9 and abs(light.lcg - given.lcg) > 1e-3):
        raise InputError(
            f"{given.label}: it adds up to {given.mass.sum():.1f} t at x = "
            f"{ship.x_as_written(given.lcg):.2f} m, too far "
            f"from the lightship's {light.mass:.1f} t at {ship.x_as_written(light.lcg):.2f} m."
        )
    return Distribution(given.label, given.aft, given.fore, given.mass * scale)


@once_per_ship
def stations(ship: Ship) -> Array:
    bonjean, weights = ship.bonjean, lightship_weights(ship)
    ends = [end for hold in ship.holds for end in hold.extent or ()]
    steps = [end + side for end in (*ends, bonjean.x[0], bonjean.x[-1]) for side in (-_STEP, 0, _STEP)]
    marked = [
        *steps,
        *(x for limits in girder_limits(ship).values() for x in limits.x),
        weights.aft.min(),
        weights.fore.max(),
    ]
    return np.unique(np.round([*np.linspace(0, ship.particulars.length_bp, 321), *bonjean.x, *marked], 7))


@once_per_ship
def _lightship_aft_of(ship: Ship, extra: tuple[float, ...]) -> tuple[Array, Array, Array]:
    weights, x = lightship_weights(ship), np.union1d(stations(ship), extra)
    mass, moment = spread(weights.mass, (weights.aft + weights.fore) / 2, weights.aft, weights.fore, x)
    return x, mass, moment


def weight_aft_of(ship: Ship, items: Sequence[Item]) -> tuple[Array, Array, Array]:
    """The positions, the mass aft of each, and its moment. An item with no extent is a point load."""
    items = [item for item in items if item.mass]
    loose = (item for item in items if item.group == Group.WEIGHTS)
    extra = {x for item in loose for x in item.extent or (item.lcg - _STEP, item.lcg + _STEP)}
    x, mass, moment = _lightship_aft_of(ship, tuple(sorted(extra)))
    rows = [(item.mass, item.lcg, *(item.extent or (item.lcg, item.lcg))) for item in items]
    masses, lcgs, afts, fores = np.reshape(rows, (-1, 4)).T
    more_mass, more_moment = spread(masses, lcgs, np.minimum(afts, lcgs), np.maximum(fores, lcgs), x)
    return x, mass + more_mass, moment + more_moment


def section_areas(bonjean: Bonjean, x: Array, draft: Array) -> Array:
    return bonjean.area(x, draft) * ((x >= bonjean.x[0] - _STEP / 2) & (x <= bonjean.x[-1] + _STEP / 2))


def girder(
    ship: Ship,
    items: Sequence[Item],
    floating: FloatingPosition,
    case: StrengthCase,
    lost: Callable[[Array, Array], Array] | None = None,
) -> HullGirderLoads:
    """She is floated anew on her Bonjean curves, so that both loads close to zero at the fore end.

    `lost` gives the area that has no buoyancy, by position and draft.
    """
    bonjean, length = ship.bonjean, ship.particulars.length_bp
    x, mass, moment = weight_aft_of(ship, items)
    ends = np.array([floating.draft_aft, floating.draft_fore])
    shares = np.array([1 - x / length, x / length])
    for _ in range(_MOST_STEPS):
        # With each end a little deeper as well, for the slopes.
        drafts = (ends + np.array([[0, 0], [1e-3, 0], [0, 1e-3]])) @ shares
        buoyancy = floating.density * (section_areas(bonjean, x, drafts) - (lost(x, drafts) if lost else 0))
        lift, lift_moment = summed(x, buoyancy)
        left = np.array([mass[-1] - lift[:, -1], (moment[-1] - lift_moment[:, -1]) / length])
        if np.abs(left[:, 0]).max() < 1e-8 * mass[-1]:
            break
        ends -= np.clip(np.linalg.lstsq((left[:, 1:] - left[:, :1]) / 1e-3, left[:, 0], rcond=None)[0], -2, 2)
    else:
        raise OutsideTables(f"{bonjean.label}: the Bonjean curves give no waterline at which she floats.")
    over = drafts[0][(x >= bonjean.x[0]) & (x <= bonjean.x[-1])].max() - bonjean.drafts[-1]
    # Above the deck the areas no longer grow.
    if over > 0.001 and bonjean.drafts[-1] < ship.particulars.depth - 0.001:
        raise OutsideTables(
            f"{bonjean.label}: the draft is {over:.3f} m beyond the Bonjean curves, which end at "
            f"{bonjean.drafts[-1]:g} m."
        )
    if not lost and abs(ends.mean() - floating.draft) > 0.05 + 0.03 * floating.draft:
        raise InputError(
            f"{bonjean.label}: the Bonjean curves float her at {ends.mean():.3f} m, but the hydrostatics at "
            f"{floating.draft:.3f} m."
        )
    return HullGirderLoads(
        x, GRAVITY * (mass - lift[0]), GRAVITY * (moment - lift_moment[0]), case, limits_for(ship, case)
    )
