"""Free surfaces in tanks: 2008 IS Code, Part B, 3.1."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.ship.tank import CONSUMABLES

NOMINALLY_FULL = 98.0


def is_small(moment_at_30: float, least_displacement: float) -> bool:
    """A tank whose free surface need not be counted (B 3.1.12)."""
    return moment_at_30 / least_displacement < 0.01


@dataclass(frozen=True)
class Surface:
    """Of a tank that is not empty. Moments are in t m."""

    contents: str
    pair: str
    percent: float
    actual: float
    greatest: float
    varies: bool
    small: bool


def free_surface_moments(surfaces: Sequence[Surface]) -> list[float]:
    """Tanks under 98 % are slack (B 3.1.2), with their greatest moment if the level varies (B 3.1.4).

    Of each consumable, the worst pair or centreline tank counts as slack even when full (B 3.1.5).
    """
    pairs: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for surface in surfaces:
        if surface.contents in CONSUMABLES and not surface.small:
            pairs[surface.contents][surface.pair] += surface.greatest
    worst = {(contents, max(moments, key=lambda pair: moments[pair])) for contents, moments in pairs.items()}

    def moment(surface: Surface) -> float:
        slack = surface.percent < NOMINALLY_FULL - 1e-9
        if surface.small:
            return 0.0
        if (
            surface.varies
            or (surface.contents, surface.pair) in worst
            or (slack and surface.contents in CONSUMABLES)
        ):
            return surface.greatest
        return surface.actual if slack else 0.0

    return [moment(surface) for surface in surfaces]
