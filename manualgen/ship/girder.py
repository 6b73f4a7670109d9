"""The ship as a beam: her buoyancy, her own weight and her permissible loads along her length."""

from dataclasses import dataclass, field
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
    """Bonjean curves: the immersed area of each cross-section at each draft."""

    label: str
    # The stations, in m forward of the aft perpendicular.
    x: Array
    # In m.
    drafts: Array
    # In m2: a row for each station, and a column for each draft.
    areas: Array
    # The positions that `along` was last asked for, and the curves drawn at them.
    _drawn: list[Array] = field(default_factory=list, init=False, repr=False)

    def area(self, x: Array, draft: Array) -> Array:
        """The immersed area in m2 at each position and its draft, in m; linear between stations and drafts.

        Beyond the curves it is the area at their nearest end. The caller must check that this is acceptable.
        """
        aft, fore, along = bracket(self.x, np.clip(x, self.x[0], self.x[-1]))
        below, above, up = bracket(self.drafts, np.clip(draft, self.drafts[0], self.drafts[-1]))
        area_aft = self.areas[aft, below] * (1 - up) + self.areas[aft, above] * up
        area_fore = self.areas[fore, below] * (1 - up) + self.areas[fore, above] * up
        return area_aft * (1 - along) + area_fore * along

    def along(self, x: Array, draft: Array) -> Array:
        """As `area`, for whole waterlines: the last axis of the drafts runs over the positions.

        One condition after another is read at the same positions, so the curves drawn at them are kept.
        """
        if not (self._drawn and np.array_equal(self._drawn[0], x)):
            aft, fore, share = bracket(self.x, x.clip(self.x[0], self.x[-1]))
            self._drawn[:] = (
                x.copy(),
                self.areas[aft] * (1 - share[:, None]) + self.areas[fore] * share[:, None],
            )
        curves, count = self._drawn[1], len(self.drafts)
        column = np.interp(draft, self.drafts, np.arange(count))
        below = column.astype(np.intp)
        index = below + count * np.arange(len(x))
        low = curves.take(index, mode="clip")
        return np.asarray(low + (column - below) * (curves.take(index + 1, mode="clip") - low))


def bonjean_of(label: str, body: Body, stations: Array, drafts: Array) -> Bonjean:
    """The Bonjean curves of a body, at stations and drafts in m.

    The first draft must be at or under the body's lowest point, so that the area above it is the whole section.
    """
    above = np.array([Outline.of_edges(body.section(x)).areas_above(drafts) for x in stations])
    return Bonjean(label, stations, drafts, above[:, :1] - above)


@dataclass(frozen=True, eq=False)
class Distribution:
    """The lightship mass along the ship, as items that are each spread evenly over a length."""

    label: str
    # The ends of each item, in m forward of the aft perpendicular.
    aft: Array
    fore: Array
    # In t.
    mass: Array

    @property
    def lcg(self) -> float:
        """The centre of all the items, in m forward of the aft perpendicular."""
        return float(np.average((self.aft + self.fore) / 2, weights=self.mass))


@dataclass(frozen=True, eq=False)
class GirderLimits:
    """Permissible still-water bending in kN m and shear in kN, for one case."""

    # In m forward of the aft perpendicular.
    x: Array
    # By the names in LIMITS, and with their signs.
    values: dict[str, Array]

    def at(self, name: str, x: Array) -> Array:
        """One of the LIMITS at each position, in kN m or kN. Beyond the ends, the value at the end applies."""
        return np.interp(x, self.x, self.values[name])
