"""A criterion's outcome, and the cases that criteria are applied to."""

from dataclasses import dataclass, replace

import numpy as np

from manualgen.numeric import Array, Index, Mask
from manualgen.rules.levers import KnCurves, Levers

_NOISE = 1e-11
# Cases solved together: enough to pay for numpy's overhead, few enough to stay in the processor's cache.
_BATCH = 4096


@dataclass(frozen=True, eq=False)
class Criterion:
    """What a clause requires and what each case attains. NaN, on either side, fails."""

    clause: str
    unit: str
    required: Array | float
    attained: Array
    at_most: bool = False

    @property
    def passed(self) -> Mask:
        margin = self.attained - self.required
        return (-margin if self.at_most else margin) >= -_NOISE


@dataclass(frozen=True, eq=False)
class Cases:
    """Waterlines with their cross curves and angles, and pairs of a waterline (`row`) and a KG."""

    kn: KnCurves
    row: Index
    kg: Array
    row_km: Array
    row_flooding_angle: Array
    row_deck_edge_angle: Array
    cut_at_flooding: bool = False
    tcg: float = 0.0

    def at(self, kg: Array, row: Index | None = None) -> "Cases":
        return replace(self, kg=kg, row=self.row if row is None else row)

    def take(self, cases: Index | slice) -> "Cases":
        return self.at(self.kg[cases], self.row[cases])

    def batches(self) -> list["Cases"]:
        return [self.take(slice(i, i + _BATCH)) for i in range(0, len(self.kg), _BATCH)]

    @property
    def levers(self) -> Levers:
        return Levers(self.kn, self.row, self.kg, self.tcg)

    @property
    def km(self) -> Array:
        return self.row_km[self.row]

    @property
    def gm(self) -> Array:
        return self.km - self.kg

    @property
    def flooding_angle(self) -> Array:
        return self.row_flooding_angle[self.row]

    @property
    def deck_edge_angle(self) -> Array:
        return self.row_deck_edge_angle[self.row]

    @property
    def curve_end(self) -> Array:
        """How far the GZ curve counts."""
        return self.up_to_flooding(180) if self.cut_at_flooding else np.full(len(self.kg), self.kn.knots[-1])

    def up_to_flooding(self, heel: float) -> Array:
        """The least of a heel, the flooding angle and the last tabulated angle."""
        return np.minimum(self.flooding_angle, min(heel, self.kn.knots[-1]))

    @property
    def capsizing_kg(self) -> Array:
        """A KG at which GZ is negative at every heel, so that every criterion fails."""
        highest = (self.kn.sampled[:, 1:] / np.sin(np.radians(self.kn.grid[1:]))).max(axis=1)
        return np.maximum(highest, self.row_km)[self.row] * 1.01 + 0.1
