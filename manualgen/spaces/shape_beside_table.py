"""A hold that has both an approved table and a shape: how the two agree, and what the shape adds to the table."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from manualgen.base.numeric import Array, floats, multiples
from manualgen.spaces.hold_contents import PartFilling
from manualgen.spaces.shaped_hold import ShapedHold

# The share by which two calculations of a volume may differ (IACS UR L5).
VOLUME_TOLERANCE = 0.02
# In m. The step between the levels at which the case with untrimmed ends is tabulated.
_STEP = 0.1


@dataclass(frozen=True, eq=False)
class ShapeBesideTable:
    """The shape, and the rows of the approved table. Levels are in m above the baseline."""

    shape: ShapedHold
    levels: Array
    approved: PartFilling

    @cached_property
    def levelled(self) -> PartFilling:
        """What the shape gives at each row of the table."""
        return self.shape.partly_filled(np.clip(self.levels, *self.shape.levels))

    @cached_property
    def disagreement(self) -> tuple[float, float, float] | None:
        """The level, the approved volume and the shape's volume in the worst row; None if all rows agree.

        In the lower half of the hold the tolerance is that of half its capacity, as a small volume is mostly frames.
        """
        approved, worked = self.approved.volume, self.levelled.volume
        allowed = VOLUME_TOLERANCE * np.maximum(approved, np.nanmax(approved) / 2)
        excess = np.nan_to_num(np.abs(worked - approved) - allowed)
        row = int(excess.argmax())
        return (
            (float(self.levels[row]), float(approved[row]), float(worked[row])) if excess[row] > 0 else None
        )

    @cached_property
    def span(self) -> tuple[float, float] | None:
        """The lowest and the highest level at which the shape gives the case; None if it gives it at none."""
        if self.shape.untrimmed_levels is None or self.shape.lacks_cover_void or self.disagreement:
            return None
        low, high = self.shape.untrimmed_levels
        low, high = max(low, float(self.levels[0])), min(high, float(self.levels[-1]))
        return (low, high) if low < high else None

    @cached_property
    def tabulated_levels(self) -> Array:
        """Levels within `span` that are close enough for reading on a straight line."""
        if self.span is None:
            return floats([])
        corners = self.shape.notable_levels
        return np.unique(np.clip(np.round([*multiples(*self.span, _STEP), *corners], 3), *self.span))

    @property
    def volume_ratio(self) -> float:
        """The approved volume over that of the shape, in the table's top row."""
        return float(self.approved.volume[-1] / self.levelled.volume[-1])

    @property
    def vcg_excess(self) -> float:
        """How much higher the approved VCG is than that of the shape in the top row, in m; 0 if it is not."""
        return max(float(self.approved.vcg[-1] - self.levelled.vcg[-1]), 0.0)

    @cached_property
    def _by_volume(self) -> PartFilling:
        return self.shape.with_untrimmed_ends(self.tabulated_levels)

    def _at_volume(self, volume: Array) -> tuple[Array, Array]:
        """The shape's VCG in m and its heeling moment in m4, where it contains these volumes with untrimmed ends."""
        rows = self._by_volume
        return np.interp(volume, rows.volume, rows.vcg), np.interp(volume, rows.volume, rows.heeling_moment)

    def with_untrimmed_ends(self, levels: Array) -> PartFilling:
        """The case of MSC.552(108) from the shape, with its volumes scaled to the approved capacity.

        Cargo is entered by ullage or by mass. So the shape is read both at the same level and at the same volume,
        and the higher VCG and the greater moment are taken.
        """
        worked = self.shape.with_untrimmed_ends(levels)
        volume = worked.volume * self.volume_ratio
        # From the same straight lines at both volumes, so that two sources that agree give the shape's own figures.
        (vcg, moment), (own_vcg, own_moment) = map(self._at_volume, (volume, worked.volume))
        moment = worked.heeling_moment + np.maximum(moment - own_moment, 0)
        return PartFilling(
            volume=volume,
            lcg=worked.lcg,
            vcg=worked.vcg + np.maximum(vcg - own_vcg, 0) + self.vcg_excess,
            heeling_moment=moment * max(self.volume_ratio, 1),
        )
