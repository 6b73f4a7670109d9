"""The hull in the place of each table that the ship does not supply. Values are computed, not interpolated."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, floats
from manualgen.geometry.outline import Outline
from manualgen.ship.curves import Key, within
from manualgen.ship.hull import HEELS, Hull, immersion_angle

_MOST_TRIM_PER_LENGTH = 0.1


@dataclass(frozen=True, eq=False)
class FromHull:
    hull: Hull

    @property
    def label(self) -> str:
        return self.hull.label

    @property
    def key(self) -> Key:
        return "displacement"

    @property
    def trims(self) -> tuple[float, ...]:
        """Any between these will do."""
        return tuple(share * _MOST_TRIM_PER_LENGTH * self.hull.length for share in (-1, -0.2, 0, 0.2, 1))

    def drafts(self, trim: float) -> tuple[float, float]:
        if abs(trim) > self.trims[-1] + 1e-9:
            raise OutsideTables(
                f"{self.label}: trim {trim:g} m is {abs(trim) - self.trims[-1]:.3f} m beyond the limit, a "
                "tenth of the length."
            )
        bottom, top = self.hull.body.bounds[:, 2]
        depth = self.hull.description.ship.depth
        return max(bottom, 0) + 0.01 * depth, min(top, depth) - 0.001 * depth

    def displacements(self, trim: float) -> tuple[float, float]:
        low, high = self.hull.upright(trim, floats(self.drafts(trim))).volume * self.hull.density
        return float(low), float(high)

    def span(self, trim: float) -> tuple[float, float]:
        return self.drafts(trim) if self.key == "draft" else self.displacements(trim)

    def inside(self, trim: float, at: Array) -> Array:
        return within(self.label, self.key, at, self.span(trim))


class HullHydrostatics(FromHull):
    names = ("displacement", "km", "kb", "lcb", "lcf", "tpc", "mtc")

    @property
    def key(self) -> Key:
        return "draft"

    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        values = self.hull.hydrostatics(trim, self.inside(trim, at))
        return np.column_stack([values[name] for name in names])

    def draft_at(self, trim: float, displacement: Array) -> Array:
        return self.hull.draft_at(
            trim, within(self.label, "displacement", displacement, self.displacements(trim))
        )


class HullCrossCurves(FromHull):
    names = tuple(map(str, HEELS))

    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        """Any angle may be named."""
        found = self.hull.heeling(trim, self.inside(trim, at), tuple(map(float, names)))
        return np.array([each.kn[1:] for each in found]).reshape(len(at), len(names))


class HullFloodingAngles(FromHull):
    names = ("flooding_angle",)

    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        return np.array([angle for angle, _ in self.hull.flooding(trim, self.inside(trim, at))]).reshape(
            -1, 1
        )


class HullDeckEdgeAngles(FromHull):
    names = ("deck_edge_angle",)

    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        return np.array(
            [immersion_angle(each.deck_edge) for each in self.hull.heeling(trim, self.inside(trim, at))]
        ).reshape(-1, 1)


@dataclass(frozen=True, eq=False)
class HullWindage(FromHull):
    profile: Outline
    names = ("area", "centre", "underwater_centre", "lwl")

    @property
    def key(self) -> Key:
        return "draft"

    def read(self, trim: float, at: Array, names: Sequence[str]) -> Array:
        drafts, hull = self.inside(trim, at), self.hull
        waterlines = drafts[:, None, None] - np.tan(hull.trim_angle(trim)) * (
            self.profile.y - hull.length / 2
        )
        area, _, moment = self.profile.above(waterlines)
        whole, _, whole_moment = self.profile.above(float(self.profile.z.min()))
        # A profile of the upper works alone says nothing of the underwater area.
        has_keel = self.profile.z.min() < 0.05 * hull.description.ship.depth
        values = {
            "area": area,
            "centre": moment / np.maximum(area, 1e-9),
            "underwater_centre": (whole_moment - moment) / np.maximum(whole - area, 1e-9)
            if has_keel
            else drafts / 2,
        }
        if "lwl" in names:
            values["lwl"] = floats([hull.waterline_length(draft) for draft in drafts.tolist()])
        return np.column_stack([values[name] for name in names])
