"""The ship as a beam: her buoyancy, her own weight and her permissible loads along her length."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.geometry.outline import Outline
from manualgen.ship.curves import bracket

# The four permissible values, each with its sign.
LIMITS = {"hogging": 1, "sagging": -1, "shear_positive": 1, "shear_negative": -1}


class StrengthCase(StrEnum):
    """Which permissible values apply."""

    SEA = "sea"
    HARBOUR = "harbour"
    FLOODED = "flooded"


@dataclass(frozen=True, eq=False)
class Bonjean:
    label: str
    x: Array
    drafts: Array
    areas: Array

    def area(self, x: Array, draft: Array) -> Array:
        """Linear both ways. Drafts are held within the curves: the caller sees to it that this is right."""
        aft, fore, along = bracket(self.x, np.clip(x, self.x[0], self.x[-1]))
        below, above, up = bracket(self.drafts, np.clip(draft, self.drafts[0], self.drafts[-1]))
        first, second = (self.areas[i, below] * (1 - up) + self.areas[i, above] * up for i in (aft, fore))
        return first * (1 - along) + second * along


def bonjean_of(label: str, body: Body, stations: Array, drafts: Array) -> Bonjean:
    """The first draft is at or under the body's lowest point."""
    above = np.array([Outline.of_edges(body.section(x)).above(drafts[:, None, None])[0] for x in stations])
    return Bonjean(label, stations, drafts, above[:, :1] - above)


@dataclass(frozen=True, eq=False)
class Distribution:
    label: str
    aft: Array
    fore: Array
    mass: Array

    @property
    def lcg(self) -> float:
        return float(np.average((self.aft + self.fore) / 2, weights=self.mass))


@dataclass(frozen=True, eq=False)
class GirderLimits:
    """Permissible still-water bending in kN m and shear in kN, for one case."""

    x: Array
    values: dict[str, Array]

    def at(self, name: str, x: Array) -> Array:
        """Beyond the first and the last position, no more is permitted than there."""
        return np.interp(x, self.x, self.values[name])
