"""The grain in a hold, whether it was found from the hold's shape or read from an approved table."""

import math
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Mask
from manualgen.rules import grain_shift

# Lengths of a hold that do not overlap, each by its aft and its fore end in m.
Lengths = tuple[tuple[float, float], ...]


def within(lengths: Lengths, aft: float, fore: float) -> Lengths:
    """The parts of these lengths that lie between two places in m."""
    cut = ((max(start, aft), min(end, fore)) for start, end in lengths)
    return tuple((start, end) for start, end in cut if end - start > 1e-3)


def what_is_left(aft: float, fore: float, taken: Lengths) -> tuple[float, float]:
    """The length in m that these leave between two places, and its centre."""
    length, moment = fore - aft, (fore - aft) * (aft + fore) / 2
    for start, end in within(taken, aft, fore):
        length -= end - start
        moment -= (end - start) * (start + end) / 2
    return length, moment / length if length > 1e-9 else (aft + fore) / 2


@dataclass(frozen=True, eq=False)
class PartFilling:
    """A partly filled hold at several levels. Every value is NaN at a level where the case does not apply."""

    # In m3.
    volume: Array
    # In m.
    lcg: Array
    vcg: Array
    # Volumetric, in m4, without the factor 1.12.
    heeling_moment: Array

    @staticmethod
    def nowhere(count: int) -> "PartFilling":
        """For a case that applies at none of so many levels."""
        volume, lcg, vcg, heeling_moment = np.full((4, count), np.nan)
        return PartFilling(volume, lcg, vcg, heeling_moment)

    def placed_at(self, applies: Mask) -> "PartFilling":
        """These values at the levels where `applies` is true, with NaN at the others."""
        placed = PartFilling.nowhere(len(applies))
        placed.volume[applies] = self.volume
        placed.lcg[applies] = self.lcg
        placed.vcg[applies] = self.vcg
        placed.heeling_moment[applies] = self.heeling_moment
        return placed


@dataclass(frozen=True)
class FilledHold:
    """A filled hold, with its ends either trimmed or untrimmed."""

    # In m3. Over the stowage factor, it gives the mass.
    volume: float
    # In m. The centre is that of the whole space, unless `factor` is 1.06.
    lcg: float
    vcg: float
    # The heeling moment, with no void in a hatch cover for which the file gives none.
    least_moment: float
    factor: float = grain_shift.FACTOR_FILLED
    # The VCG of the grain itself, under its voids; NaN if that is not known.
    vcg_with_voids: float = math.nan
    lacks_cover_void: bool = False

    @property
    def heeling_moment(self) -> float:
        """Volumetric, in m4, without the factor. NaN until the void in each hatch cover is given."""
        return math.nan if self.lacks_cover_void else self.least_moment
