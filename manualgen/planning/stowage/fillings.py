"""The ways in which each space may be filled, with the mass and the moments that each gives.

A space's "moments" are five numbers: its mass; its longitudinal, transverse and vertical moments; and its grain
heeling moment. They are not linear in the amount, so each curve is cut into straight pieces, called stretches.
"""

import contextlib
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, floats
from manualgen.loading.deadweight import cargo_item, liquids
from manualgen.planning.stowage.problem import (
    FULL,
    LEAST_SLACK,
    MOST_SLACK,
    Amount,
    Commodity,
    Problem,
    Space,
    Stowage,
)
from manualgen.ship.bulkheads import Placed
from manualgen.ship.condition import Ends, TankFilling
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.compartments import capacity_left, compartment_capacities
from manualgen.spaces.hold_capacity import nearly_full
from manualgen.spaces.tank_capacity import tank_capacities

# The columns of a space's moments, in t and t m. The vertical moment includes the free surface.
MASS, LONGITUDINAL, TRANSVERSE, VERTICAL, GRAIN = range(5)
# As shares of a hold: where the curves of slack grain are sampled. They fall steeply as the grain nears the hatch.
_SLACK_SHARES = (0.0, 0.03, 0.12, 0.35, 0.6, 0.76, 0.86, 0.92, 0.96, 0.995)
# A sample is left out if the line between its neighbours misses its heeling moment by less than this share of the
# greatest.
_STRAIGHT_ENOUGH = 0.04
_BESIDE = 0.02


@dataclass(frozen=True, eq=False)
class Stretch:
    """A range of amounts in one space, over which its moments are taken as straight. It may be a single amount."""

    space: int
    amounts: tuple[Amount, Amount]
    # At each of the two amounts.
    moments: tuple[Array, Array]

    @property
    def is_range(self) -> bool:
        """Whether its two amounts differ, as they do for a slack hold or tank."""
        return self.amounts[0] != self.amounts[1]


def mass_step(ship: Ship) -> float:
    """In t: a hold's cargo is planned to the tonne, or in a small ship to a tenth."""
    return 1.0 if ship.particulars.length_bp >= 120 else 0.1


def whole_mass(ship: Ship, mass: float) -> float:
    """A mass in t, rounded down to `mass_step`."""
    step = mass_step(ship)
    return round(math.floor(mass / step + 1e-4) * step, 1)


@once_per_ship
def _volumes_untrimmed(ship: Ship, hold: str, placing: Placed) -> tuple[float, float]:
    """In m3: the volume from which a partly filled hold has untrimmed ends, and the most that it takes so.

    A hold that must have its ends trimmed takes only what lies below its hatch end beams.
    """
    capacity = capacity_left(ship, hold, placing)
    if capacity.untrimmed_levels:
        least, most = capacity.with_untrimmed_ends(floats(capacity.untrimmed_levels)).volume
        return float(least), float(most)
    level = min([nearly_full(capacity), *(hatch.end_beam_bottom for hatch in capacity.hold.hatches)])
    return math.inf, float(capacity.partly_filled(floats(level)).volume[0])


def left_untrimmed(ship: Ship, cargo: Commodity) -> Commodity:
    """The same cargo, where no hold's ends will be trimmed."""
    masses = {
        hold: _volumes_untrimmed(ship, hold, cargo.placing)[0] / cargo.stowage_factor
        for hold in compartment_capacities(ship)
    }
    return replace(cargo, ends=Ends.UNTRIMMED, untrimmed_from=masses)


def ways_to_fill(ship: Ship, cargo: Commodity, hold: str) -> list[Ends]:
    """Whether a hold may be filled with its ends trimmed, untrimmed, or both. Only grain is entered as filled."""
    fillings = capacity_left(ship, hold, cargo.placing).fillings if cargo.grain else ()
    return [ends for ends in fillings if ends in (cargo.ends, Ends.UNTRIMMED)]


def slack_room(ship: Ship, cargo: Commodity, hold: str) -> float:
    """The most in t that a hold takes when it is loaded by mass."""
    if cargo.ends == Ends.UNTRIMMED:
        return _volumes_untrimmed(ship, hold, cargo.placing)[1] / cargo.stowage_factor
    return capacity_left(ship, hold, cargo.placing).capacity / cargo.stowage_factor


def hold_room(ship: Ship, cargo: Commodity, hold: str) -> float:
    """The mass in t that fills a hold."""
    capacity = capacity_left(ship, hold, cargo.placing)
    filled = [capacity.fillings[ends].volume for ends in ways_to_fill(ship, cargo, hold)]
    return max(filled) / cargo.stowage_factor if filled else slack_room(ship, cargo, hold)


@once_per_ship
def _ballast_moments(ship: Ship, names: tuple[str, ...], percent: float) -> Array:
    fillings = tuple(TankFilling.model_construct(tank=name, percent=percent) for name in names)
    moments = np.zeros(5)
    for item in liquids(ship, fillings, "ballast"):
        # The free-surface moment is far from linear in the filling, so at 2 % and 97 % the greatest is used.
        is_end = item.fsm and percent in (LEAST_SLACK, MOST_SLACK)
        free_surface = tank_capacities(ship)[item.name].greatest_moment if is_end else item.fsm
        moments += item.mass * floats([1, item.lcg, item.tcg, item.vcg, 0])
        moments[VERTICAL] += free_surface
    return moments


def moments_of(ship: Ship, cargo: Commodity | None, space: Space, amount: Amount) -> Array:
    """The mass and the moments of an amount in a space."""
    if not amount:
        return np.zeros(5)
    if not space.hold:
        return _ballast_moments(ship, space.tanks, float(amount))
    assert cargo
    item = cargo_item(ship, cargo.in_hold(space.hold, amount), placing=cargo.placing)
    return floats([item.mass, item.mass * item.lcg, 0, item.mass * item.vcg, item.least_grain_moment])


def all_moments(ship: Ship, problem: Problem, stowage: Stowage) -> Array:
    """A row of moments for each space."""
    rows = [moments_of(ship, problem.cargo, space, amount) for space, amount in zip(problem.spaces, stowage)]
    return np.reshape(rows, (-1, 5))


def cargo_mass(ship: Ship, problem: Problem, stowage: Stowage) -> float:
    """The cargo in all the holds, in t."""
    is_hold = [bool(space.hold) for space in problem.spaces]
    return float(all_moments(ship, problem, stowage)[is_hold, MASS].sum())


def _sampled(ship: Ship, problem: Problem, space: Space, amounts: Iterable[float]) -> dict[float, Array]:
    """The moments at rising amounts. A table may start above the floor, and then lacks the first."""
    found = {}
    for amount in sorted(set(amounts)):
        with contextlib.suppress(InputError):
            found[amount] = moments_of(ship, problem.cargo, space, amount)
    return found


def _thinned(samples: dict[float, Array]) -> list[float]:
    """The sampled masses, without those where the heeling and vertical moments are nearly on a straight line."""
    masses = list(samples)
    greatest = max((each[GRAIN] for each in samples.values()), default=0)
    kept = masses[:1]
    for mass, following in pairwise(masses[1:]):
        share = (mass - kept[-1]) / (following - kept[-1])
        off_line = np.abs((1 - share) * samples[kept[-1]] + share * samples[following] - samples[mass])
        # At a heel of 12 degrees, a vertical moment costs as much stability as a heeling moment of a fifth of it.
        if off_line[GRAIN] + off_line[VERTICAL] / 5 > _STRAIGHT_ENOUGH * greatest:
            kept.append(mass)
    return kept + masses[-1:]


def _corners(ship: Ship, problem: Problem, space: Space, *, in_detail: bool) -> Sequence[float]:
    """The amounts at which the stretches of a slack hold or tank begin and end, before any loading is tried."""
    if not (space.hold and problem.cargo):
        return problem.least_ballast, MOST_SLACK
    hold = compartment_capacities(ship)[space.hold]
    room = slack_room(ship, problem.cargo, space.hold)
    if not problem.cargo.grain:
        return 0.0, whole_mass(ship, room)
    shares = _SLACK_SHARES if in_detail or hold.hold.approved else (_SLACK_SHARES[0], _SLACK_SHARES[-1])
    masses = [max(whole_mass(ship, share * room), mass_step(ship)) for share in shares]
    # With no filled values, a hold can only be filled as a slack one.
    masses += [] if ways_to_fill(ship, problem.cargo, space.hold) else [whole_mass(ship, room)]
    return _thinned(_sampled(ship, problem, space, masses))


def _beside(ship: Ship, problem: Problem, space: Space, mass: float) -> list[float]:
    """The masses 2 % of the hold's room below and above this one, so that the model has the true slopes there."""
    assert problem.cargo
    room = slack_room(ship, problem.cargo, space.hold)
    masses = (whole_mass(ship, mass + side * _BESIDE * room) for side in (-1, 1))
    return [each for each in masses if 0 < each < _SLACK_SHARES[-1] * room]


def stretches(ship: Ship, problem: Problem, tried: Sequence[Stowage], *, in_detail: bool) -> list[Stretch]:
    """Every way to fill each space. The amounts last tried are ends of stretches, so the model is exact there.

    The curves of slack grain make the model slow to solve, so they get many stretches only `in_detail`.
    """
    found = []
    is_grain = bool(problem.cargo and problem.cargo.grain)
    for index, space in enumerate(problem.spaces):
        whole: list[Amount] = [FULL]
        if space.hold:
            whole = list(ways_to_fill(ship, problem.cargo, space.hold)) if problem.cargo else []
        for amount in whole:
            moments = moments_of(ship, problem.cargo, space, amount)
            found.append(Stretch(index, (amount, amount), (moments, moments)))
        # A grain moment is far from linear in the mass, so every amount that was tried stays the end of a stretch.
        recent = tried if space.hold and is_grain and in_detail else tried[-1:]
        slack = [each[index] for each in recent if each[index] and each[index] not in whole]
        if in_detail and space.hold and slack:
            slack += _beside(ship, problem, space, float(slack[-1]))
        samples = _sampled(
            ship, problem, space, [*_corners(ship, problem, space, in_detail=in_detail), *map(float, slack)]
        )
        found += [
            Stretch(index, (low, high), (samples[low], samples[high])) for low, high in pairwise(samples)
        ]
    return found


def is_like(stretch: Stretch, amount: Amount, space: Space) -> bool:
    """Whether a stretch fills its space in the same way as an amount does: whole, or in part."""
    if not stretch.is_range:
        return stretch.amounts[0] == amount
    return not isinstance(amount, Ends) and amount > 0 and (bool(space.hold) or amount < FULL)
