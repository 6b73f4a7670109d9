"""The limits on shear and bending, for the linear model. A margin is the unused share of a permissible value."""

import numpy as np

from manualgen.base.numeric import GRAVITY, Array, Indices, floats
from manualgen.loading.shear_correction import corrected_shear, mass_inside
from manualgen.loading.strength import HullGirderLoads, section_areas
from manualgen.loading.weight_curve import spread, summed
from manualgen.planning.stowage.fillings import LONGITUDINAL, MASS
from manualgen.planning.stowage.linear_model import Limits, Reference
from manualgen.planning.stowage.problem import Cause, Space
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartment_capacities
from manualgen.spaces.tank_capacity import tank_capacities

STRENGTH = Cause("strength")
_SPARE = 0.001
# A limit is left out where its margin is this much or more: the load is then half way to the opposite limit.
_OUT_OF_REACH = 1.5
_TRIAL_SINKAGE = 0.05
_LIMIT_NAMES = {"shear": ("shear_positive", "shear_negative"), "bending": ("hogging", "sagging")}


def _extent(ship: Ship, space: Space, moments: Array) -> tuple[float, float]:
    if space.hold:
        centre = moments[LONGITUDINAL] / moments[MASS] if moments[MASS] else ship.particulars.length_bp / 2
        return compartment_capacities(ship)[space.hold].hold.extent or (centre - 0.5, centre + 0.5)
    ends = [end for name in space.tanks for end in tank_capacities(ship)[name].extent]
    return min(ends), max(max(ends), min(ends) + 0.1)


def _weight_slopes(at: Reference, x: Array) -> Array:
    """How the weight aft of each position x changes with the contents of each space.

    Shape (2, spaces, 2, positions).

    - The first axis is the result: the mass aft of x in t, and its moment about x in t m.
    - The third is what is added to the space: one tonne of mass, and one tonne-metre of longitudinal moment.
    """
    slopes = np.zeros((2, len(at.moments), 2, len(x)))
    for index, space in enumerate(at.problem.spaces):
        aft, fore = _extent(at.ship, space, at.moments[index])
        middle, shift = (aft + fore) / 2, (fore - aft) / 10
        even, tilted = (
            np.array(spread(floats(1), floats(lcg), floats(aft), floats(fore), x))
            for lcg in (middle, middle + shift)
        )
        per_moment = (tilted - even) / shift
        slopes[:, index, MASS], slopes[:, index, LONGITUDINAL] = even - middle * per_moment, per_moment
    return slopes


def _load_slopes(at: Reference, loads: HullGirderLoads) -> dict[str, Array]:
    """How "shear" in kN and "bending" in kN m change with the contents of each space, as the ship sinks and trims.

    Each has shape (spaces, 2, positions): per tonne of mass, and per tonne-metre of longitudinal moment.
    """
    ship, x = at.ship, loads.x
    weight = _weight_slopes(at, x)
    drafts = at.result.floating.draft_at(x)
    breadth = section_areas(ship.bonjean, x, drafts) - section_areas(ship.bonjean, x, drafts - _TRIAL_SINKAGE)
    # She sinks and trims until the added buoyancy balances the added weight, and both curves close at the bow.
    buoyancy = np.array(summed(x, np.array([breadth, breadth * x])))
    shares = np.tensordot(np.linalg.pinv(buoyancy[..., -1]), weight[..., -1], 1)
    shear, bending = GRAVITY * (weight - np.einsum("msc,rmx->rscx", shares, buoyancy))
    if loads.shear_corrected is not None:
        is_loaded = {
            hold.name: np.array(any(mass_inside(ship, item, hold.name) for item in at.result.items))
            for hold in ship.holds
        }
        shear = corrected_shear(ship, x, shear, is_loaded, [np.zeros(shear.shape)])
    return {"shear": shear, "bending": bending}


def _places(ship: Ship, loads: HullGirderLoads, load: str) -> Indices:
    """The indices of the positions at which a load is limited.

    They are the bulkheads, the middle of each hold for bending, and the load's present peaks. A ship with fewer than
    four holds also gets every tenth of the length.
    """
    x, percent = loads.x, loads.percent[load]
    extents = floats([end for hold in ship.holds for end in hold.extent or ()]).reshape(-1, 2)
    length = ship.particulars.length_bp
    wanted = [*extents.ravel(), *(extents.mean(axis=1) if load == "bending" else ())]
    if len(extents) < 4:
        wanted += list(length * np.linspace(0.1, 0.9, 9))
    places = np.abs(x - floats(wanted)[:, None]).argmin(axis=1)
    if load == "shear" and loads.shear_corrected is not None:
        places = np.concatenate([places - 1, places + 1]).clip(0, len(x) - 1)
    # The peak in each twelfth of the length counts, if it is over 90 % of the highest.
    twelfths = np.clip(12 * x // length, 0, 11)
    peaks = [int(np.where(twelfths == part, percent, -1).argmax()) for part in np.unique(twelfths)]
    return np.union1d(places, [peak for peak in peaks if percent[peak] > 0.9 * percent.max()]).astype(np.intp)


def girder_limits_at(at: Reference, loads: HullGirderLoads, cause: Cause = STRENGTH) -> Limits:
    """The limits on loads that were worked out for this stage, intact or with a hold flooded."""
    assert loads.limits
    margins, slopes = [], []
    for load, per_unit in _load_slopes(at, loads).items():
        places = _places(at.ship, loads, load)
        values = loads.as_checked(load)[places]
        for sign, name in zip((1, -1), _LIMIT_NAMES[load]):
            permissible = np.maximum(np.abs(loads.limits.at(name, loads.x[places])), 1.0)
            margins.append(1 - sign * values / permissible)
            slopes.append(np.moveaxis(-sign * per_unit[..., places] / permissible, -1, 0))
    of_all_moments = np.pad(np.concatenate(slopes), ((0, 0), (0, 0), (0, 3)))
    all_margins = np.concatenate(margins) - (at.problem.strength_margin if cause == STRENGTH else 0)
    near = all_margins < _OUT_OF_REACH
    return at.limits(cause, all_margins[near], of_all_moments[near], _SPARE)
