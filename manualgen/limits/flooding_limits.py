"""The greatest KG at which an upright ship survives each hold flooded (SOLAS XII/4).

The ship is flooded as a loading condition is, by constant displacement and free to trim. An upright ship with a
positive GM stays upright, so the first 20 degrees of heel settle every criterion. Each criterion is almost linear in
KG, which gives its limit directly.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from manualgen.base import splines
from manualgen.base.numeric import Array, Mask
from manualgen.geometry.body import Body, NoWaterline
from manualgen.geometry.floating_body import Pose, heeled, pose, vertical
from manualgen.geometry.slices import SlicedBody, Slices
from manualgen.geometry.trimming import moment_for_trim
from manualgen.inputs.plausibility.space_slips import refuse_opening_slips, refuse_slips
from manualgen.limits.floodable import floodable
from manualgen.limits.flooded_openings import openings_with, wet_deck_without_air_pipe
from manualgen.rules import flooding
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines

# In degrees. The first look at every hold takes few heels; a hold that may govern is worked again at more.
_FIRST_HEELS = np.array([0.0, 10, 20])
_FINAL_HEELS = np.array([0.0, 2, 5, 8, 11, 14, 17, 20])
# As a share of her length: the longest stretch that two slices stand for.
_LONGEST_STRETCH = 0.05
# In m: a hold whose first limit is within this of the lowest is worked again.
_MAY_GOVERN = 0.5
# In m: taken off each limit for reading between rows and trims, and off the height of each opening for the slices.
KG_MARGIN = 0.02
_HEIGHT_MARGIN = 0.002
# Where no KG will do, the openings are named first, as the plainest cause.
_CRITERIA = (flooding.OPENINGS, flooding.GM, flooding.RANGE, flooding.RESIDUAL_GZ, flooding.RESIDUAL_AREA)


@dataclass(frozen=True, eq=False)
class FloodingLimits:
    """Each array has a value for each waterline."""

    # In m above the baseline, corrected for free surfaces; NaN where she survives at no KG.
    max_kg: Array
    # The names of the hold and of the criterion that govern.
    hold: np.ndarray
    governed_by: np.ndarray
    # Where some of her deck is under water, and her files list no air pipe there, or no hatch for some hold.
    lacks_air_pipe: Mask


def flooding_limits(waterlines: Waterlines, has_cargo: Mapping[str, Mask] | None = None) -> FloodingLimits:
    """The limits at these intact waterlines, with each hold either loaded or empty, whichever is worse.

    `has_cargo` gives for each hold the waterlines at which it is known to be loaded.
    """
    ship = waterlines.ship
    holds = floodable(ship)
    volume = waterlines.displacement / ship.density
    lcg = _lcg(waterlines)
    start = _first_kg(waterlines)
    loaded, empty = flooding.permeability(is_loaded=True), flooding.permeability(is_loaded=False)
    may_be_empty = {hold: ~has_cargo[hold] if has_cargo else np.ones(len(volume), bool) for hold in holds}
    first = [
        _limits(ship, hold, loaded if has_cargo else empty, volume, lcg, start, _FIRST_HEELS)
        for hold in holds
    ]
    lowest = np.min([each.least for each in first], axis=0)
    least = np.full(len(volume), np.inf)
    governing_hold, criterion = np.full((2, len(volume)), "", dtype=object)
    for hold, guess in zip(holds, first):
        may_govern = (guess.least <= np.maximum(lowest, 0) + _MAY_GOVERN) | bool(has_cargo)
        for permeability, rows in ((empty, may_govern & may_be_empty[hold]), (loaded, may_govern)):
            if not rows.any():
                continue
            found = _limits(
                ship, hold, permeability, volume[rows], lcg[rows], guess.least[rows].clip(0), _FINAL_HEELS
            )
            is_lower = found.least < least[rows]
            lowered = np.flatnonzero(rows)[is_lower]
            least[lowered], criterion[lowered] = found.least[is_lower], found.criterion[is_lower]
            governing_hold[lowered] = hold
    max_kg = np.where(least > KG_MARGIN, least - KG_MARGIN, np.nan)
    lacks_air_pipe = np.any([each.lacks_air_pipe for each in first], axis=0) & ~np.isnan(max_kg)
    return FloodingLimits(max_kg, governing_hold, criterion, lacks_air_pipe)


@dataclass(frozen=True, eq=False)
class HoldFlooded:
    """The KG limits in m of one waterline with one hold flooded, before KG_MARGIN. Negative where no KG passes."""

    hold: str
    permeability: float
    # The hull less the flooded space, and the LCG in m of the intact ship.
    body: Body
    lcg: float
    least: float
    # The name of the criterion that gives the least; and by its name, the limit under each.
    criterion: str
    by_criterion: dict[str, float]


def each_hold_flooded_at(waterlines: Waterlines) -> list[HoldFlooded]:
    """The working of `flooding_limits` at one waterline: each hold, empty and loaded."""
    ship = waterlines.ship
    volume, lcg = waterlines.displacement / ship.density, _lcg(waterlines)
    empty, loaded = flooding.permeability(is_loaded=False), flooding.permeability(is_loaded=True)
    cases = []
    for hold in floodable(ship):
        guess = _limits(ship, hold, empty, volume, lcg, _first_kg(waterlines), _FIRST_HEELS).least.clip(0)
        for permeability in (empty, loaded):
            found = _limits(ship, hold, permeability, volume, lcg, guess, _FINAL_HEELS)
            own = {each.name: limit for each, limit in zip(_CRITERIA, found.by_criterion[0].tolist())}
            body = _flooded_body(ship, hold, permeability)
            cases.append(
                HoldFlooded(hold, permeability, body, lcg[0], found.least[0], found.criterion[0], own)
            )
    return cases


def _first_kg(waterlines: Waterlines) -> Array:
    return np.minimum(0.8 * waterlines.km, waterlines.ship.particulars.depth)


def _lcg(waterlines: Waterlines) -> Array:
    """The LCG in m that gives each waterline its trim, as `loading.floating` would find that trim."""
    ship = waterlines.ship
    lcb = waterlines.value(HYDROSTATICS, "lcb")
    if ship.hydrostatics.trims or not waterlines.trim.any():
        return lcb
    stern_trim = ship.description.conventions.stern_sign * waterlines.trim
    return lcb - moment_for_trim(stern_trim, waterlines.value(HYDROSTATICS, "mtc")) / waterlines.displacement


@dataclass(frozen=True, eq=False)
class _Limits:
    """The limits with one hold flooded. Each array has a value for each waterline.

    `least` is the lowest of the criteria's KG limits in m, and is negative if no KG passes. `criterion` names the
    criterion that gives it.
    """

    least: Array
    criterion: np.ndarray
    lacks_air_pipe: Mask
    # A column for each of _CRITERIA.
    by_criterion: Array


@once_per_ship
def _hull_slices(ship: Ship) -> Slices:
    return Slices.of(ship.hull.body, _LONGEST_STRETCH * ship.particulars.length_bp)


@once_per_ship
def _hold_slices(ship: Ship, name: str) -> tuple[Body, Slices]:
    refuse_slips(ship, (hold for hold in ship.holds if hold.name == name))
    refuse_opening_slips(ship)
    space = next(hold for hold in ship.holds if hold.name == name).under_deck
    return space, Slices.of(space, _LONGEST_STRETCH * ship.particulars.length_bp)


@once_per_ship
def _flooded_body(ship: Ship, hold: str, permeability: float) -> Body:
    space, slices = _hold_slices(ship, hold)
    body = ship.hull.body.less(space, permeability)
    return SlicedBody(
        body.vertices, body.faces, body.share, ((_hull_slices(ship), 1), (slices, -permeability))
    )


def _limits(
    ship: Ship, hold: str, permeability: float, volume: Array, lcg: Array, kg: Array, heels: Array
) -> _Limits:
    """The KG limits with one hold flooded. `kg` is a first estimate of them, in m, at which the trim is found.

    `volume` is the displaced volume in m3 at each waterline, and `heels` are in degrees. A waterline at which the
    ship sinks gets the limit -2.
    """
    body = _flooded_body(ship, hold, permeability)
    gravity = np.column_stack([lcg, np.zeros(len(lcg)), kg])
    try:
        upright = pose(body, volume, 0.0, np.zeros(len(volume)), gravity)
        poses = [upright, *heeled(body, volume, np.radians(heels[1:]), upright, gravity)]
    except NoWaterline as error:
        count = len(volume)
        found = _Limits(
            np.full(count, -2.0),
            np.full(count, flooding.AFLOAT.name, dtype=object),
            np.zeros(count, bool),
            np.full((count, len(_CRITERIA)), -2.0),
        )
        if len(rest := np.delete(np.arange(count), error.rows)):
            for name, values in vars(
                _limits(ship, hold, permeability, volume[rest], lcg[rest], kg[rest], heels)
            ).items():
                getattr(found, name)[rest] = values
        return found
    waterplane = body.under(vertical(0.0, upright.trim), upright.offset)
    km = upright.buoyancy[:, 2] + waterplane.inertia_y / volume * np.cos(upright.trim)
    longitudinal_gm = np.maximum(waterplane.inertia_x / volume + upright.buoyancy[:, 2] - kg, 1e-3)
    every_degree = np.arange(flooding.LEAST_RANGE + 1)
    by_criterion = flooding.kg_limits(every_degree, _kn(heels, poses, km, every_degree), km)
    openings = openings_with(ship, hold)
    points = np.reshape([(each.x, each.y, each.z) for each in openings], (-1, 3))
    unprotected = points[[not each.weathertight for each in openings]]
    by_criterion[flooding.OPENINGS] = _kg_keeping_dry(upright, points, kg, longitudinal_gm)
    dry_when_heeled = [_kg_keeping_dry(each, unprotected, kg, longitudinal_gm) for each in poses[1:]]
    by_criterion[flooding.RANGE] = np.min([by_criterion[flooding.RANGE], *dry_when_heeled], axis=0)
    limits = np.array([by_criterion[each] for each in _CRITERIA]).clip(-1)
    names = np.array([each.name for each in _CRITERIA], dtype=object)
    deck = upright.heights(ship.hull.deck_edge)
    lacks_air_pipe = deck.min(axis=1, initial=np.inf) <= 0
    lacks_coaming = any(each.has_shape and not each.hatch for each in ship.holds if each.name != hold)
    lacks_air_pipe[lacks_air_pipe] = [
        lacks_coaming or wet_deck_without_air_pipe(ship, each) is not None for each in deck[lacks_air_pipe]
    ]
    return _Limits(limits.min(axis=0), names[limits.argmin(axis=0)], lacks_air_pipe, limits.T)


def _kn(heels: Array, poses: list[Pose], km: Array, wanted: Array) -> Array:
    """KN in m at the wanted heels, from the poses at a few heels. Shape (waterlines, wanted).

    It is KN / sin θ that is interpolated, because that is smooth, and equals KM at θ = 0.
    """
    metacentres = np.array([km, *(each.kn / np.sin(each.heel) for each in poses[1:])])
    cubics = splines.cubics(heels, metacentres, splines.shape_preserving_slopes(heels, metacentres))
    return splines.evaluated(heels, cubics, wanted).T * np.sin(np.radians(wanted))


def _kg_keeping_dry(floating: Pose, points: Array, kg: Array, longitudinal_gm: Array) -> Array:
    """The greatest KG in m that keeps these points above the water; -1 if one is under water even with G at the keel.

    A higher G trims the ship further toward the end that is already down. For each metre of KG, a point rises by:

        (x - x_F) sin τ cos θ / GM_L

    x_F is the x of the centre of flotation, τ the angle of trim, θ the heel, and GM_L the longitudinal GM.
    """
    height = floating.heights(points) - flooding.POSITIVE - _HEIGHT_MARGIN
    trim_per_metre = np.sin(floating.trim) * np.cos(floating.heel) / longitudinal_gm
    rise_per_metre = (points[:, 0] - floating.flotation[:, :1]) * trim_per_metre[:, None]
    is_dry_at_keel = height - rise_per_metre * kg[:, None] >= 0
    reaches_water = kg[:, None] + height / np.maximum(-rise_per_metre, 1e-9)
    limits = np.where(rise_per_metre < 0, reaches_water, np.inf)
    return np.where(is_dry_at_keel, limits, -1.0).min(axis=1, initial=np.inf)
