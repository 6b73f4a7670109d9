"""Free surfaces in tanks: 2008 IS Code, Part B, 3.1.

When the ship heels, the liquid in a slack tank moves to the low side. This acts as a rise of the centre of gravity:

    FSM = ρ i
    corrected KG = KG + Σ FSM / Δ

FSM is the free-surface moment in t m, ρ the liquid's density in t/m3, i the second moment of its surface about its
own fore-and-aft axis in m4, and Δ the displacement in t. This module decides which FSM counts for each tank.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.ship.groups import Group

# In percent. A tank filled so far has no free surface (IS Code B 3.1.2).
NOMINALLY_FULL = 98.0
# The heel, in degrees, at which a tank is judged to be small (IS Code B 3.1.12).
SMALL_TANK_HEEL = 30.0


def is_small(moment_at_30: float, least_displacement: float) -> bool:
    """Whether a tank's free surface need not be counted (IS Code B 3.1.12).

        M_fs / Δ_min < 0.01 m

    M_fs is the moment of the liquid's shift at 30 degrees of heel, in t m. Δ_min is the least displacement, in t.
    """
    return moment_at_30 / least_displacement < 0.01


@dataclass(frozen=True)
class Surface:
    """The liquid in one tank."""

    contents: Group
    # A port and a starboard tank that are used together have the same name here.
    pair: str
    percent: float
    # The free-surface moment at this level, and at the worst level.
    actual: float
    greatest: float
    # Whether the level changes on passage.
    varies: bool
    small: bool


def _worst_pairs(surfaces: Sequence[Surface]) -> set[tuple[Group, str]]:
    """Of each consumable, the pair or centreline tank with the greatest moment (IS Code B 3.1.4)."""
    moments: dict[Group, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for surface in surfaces:
        if surface.contents.is_consumable and not surface.small:
            moments[surface.contents][surface.pair] += surface.greatest
    return {(contents, max(by_pair, key=by_pair.__getitem__)) for contents, by_pair in moments.items()}


def free_surface_moments(surfaces: Sequence[Surface]) -> list[float]:
    """The moment in t m that counts for each tank.

    A tank under 98 % full is slack, and counts with its actual moment (IS Code B 3.1.3.1). One whose level varies,
    as a slack consumable's does, counts with its greatest (IS Code B 3.1.3.2). So does the worst pair of each
    consumable, even when full (IS Code B 3.1.4). A small tank never counts (IS Code B 3.1.12).
    """
    worst_pairs = _worst_pairs(surfaces)

    def moment(surface: Surface) -> float:
        if surface.small:
            return 0.0
        if surface.varies or (surface.contents, surface.pair) in worst_pairs:
            return surface.greatest
        if surface.percent >= NOMINALLY_FULL - 1e-9:
            return 0.0
        return surface.greatest if surface.contents.is_consumable else surface.actual

    return [moment(surface) for surface in surfaces]
