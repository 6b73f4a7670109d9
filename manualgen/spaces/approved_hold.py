"""What a hold contains at any filling, read from the table of an approved manual. Levels are the table's own, in m."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, floats
from manualgen.rules import grain_shift
from manualgen.ship.approved import Approved, ApprovedFilling
from manualgen.ship.condition import Ends
from manualgen.ship.curves import Tabulated
from manualgen.ship.hold import Hold
from manualgen.spaces.hold_contents import FilledHold, Lengths, PartFilling, what_is_left
from manualgen.spaces.shape_beside_table import ShapeBesideTable
from manualgen.spaces.shaped_hold import ShapedHold

# In m. A level that misses the end of a range by no more than this is on it.
_NOISE = 1e-9
_LEVELLED_COLUMNS = ("volume", "vcg", "heeling_moment")
_UNTRIMMED_COLUMNS = ("volume_untrimmed_ends", "vcg_untrimmed_ends", "heeling_moment_untrimmed_ends")


@dataclass(frozen=True, eq=False)
class ApprovedHold:
    """A hold that is given by approved figures. If it has a shape too, that gives the case of MSC.552(108)."""

    hold: Hold
    approved: Approved
    table: Tabulated
    # As for a `ShapedHold`. The tables show no shape, so each of these lengths has the hold's mean section.
    taken: Lengths = ()

    @property
    def _left(self) -> tuple[float, float]:
        """The share of its volume that is not `taken`, and how far forward that moves its centre, in m."""
        if not (self.taken and self.hold.extent):
            return 1.0, 0.0
        aft, fore = self.hold.extent
        length, centre = what_is_left(aft, fore, self.taken)
        return length / (fore - aft), centre - (aft + fore) / 2

    @property
    def levels(self) -> tuple[float, float]:
        """The lowest and the highest level of its table, in m."""
        return self.table.span(trim=0)

    @property
    def notable_levels(self) -> list[float]:
        """The levels in m at which a curve has a corner: the rows of its table, and those that its shape adds."""
        added = self.shape_in_use.tabulated_levels if self.shape_in_use else floats([])
        return list(np.union1d(self.table.rows(trim=0), added).tolist())

    @cached_property
    def beside(self) -> ShapeBesideTable | None:
        """Its shape beside its table; None if it has no shape."""
        if not self.hold.has_shape:
            return None
        levels = self.table.rows(trim=0)
        return ShapeBesideTable(ShapedHold(self.hold), levels, replace(self, taken=()).partly_filled(levels))

    @property
    def shape_in_use(self) -> ShapeBesideTable | None:
        """As `beside`, but only if the shape gives the case with untrimmed ends."""
        return self.beside if self.beside and self.beside.span else None

    @property
    def contradicts_shape(self) -> bool:
        """Whether its shape would give the case with untrimmed ends, but has other volumes than its table."""
        return bool(self.beside and self.beside.shape.specially_suitable and self.beside.disagreement)

    @property
    def feeding_levels(self) -> tuple[float, ...]:
        """As for a `ShapedHold`."""
        return self.shape_in_use.shape.feeding_levels if self.shape_in_use else ()

    @property
    def capacity(self) -> float:
        """Its volume in m3, at the highest level of its table."""
        return float(self._at_top.volume[0])

    @property
    def _at_top(self) -> PartFilling:
        return self.partly_filled(floats(self.levels[1]))

    @property
    def untrimmed_levels(self) -> tuple[float, float] | None:
        """The lowest and the highest level in m for `with_untrimmed_ends`; None if nothing gives that case."""
        return self._tabulated_untrimmed or (self.beside.span if self.beside else None)

    @property
    def _tabulated_untrimmed(self) -> tuple[float, float] | None:
        moments = self.table.column(trim=0, name="heeling_moment_untrimmed_ends")
        levels = self.table.rows(trim=0)[~np.isnan(moments)]
        if len(levels) == 0:
            return None
        return float(levels[0]), float(levels[-1])

    def level_of(self, volume: float) -> float:
        """The level in m of a volume in m3. Raises InputError for one under the first row of its table."""
        levels = self.table.rows(trim=0)
        volumes = self.partly_filled(levels).volume
        if volume < volumes[0]:
            raise InputError(
                f"{self.table.label}: {volume:.1f} m3 is {volumes[0] - volume:.1f} m3 below its first row."
            )
        return float(np.interp(volume, volumes, levels))

    def partly_filled(self, levels: Array) -> PartFilling:
        """The grain at each level in m, with its surface level throughout. The LCG is NaN if nothing gives it."""
        return self._read(levels, _LEVELLED_COLUMNS)

    def with_untrimmed_ends(self, levels: Array) -> PartFilling:
        """The grain at each level in m, partly filled in way of the hatch with the ends untrimmed (MSC.552(108)).

        From the shape, the moment is never less than the approved one for a level surface. Where the table has the
        case too, the higher VCG and the greater moment are taken. It is NaN outside `untrimmed_levels`.
        """
        if self.untrimmed_levels is None:
            return PartFilling.nowhere(len(levels))
        low, high = self.untrimmed_levels
        applies = (levels >= low - _NOISE) & (levels <= high + _NOISE)
        inside = np.clip(levels[applies], low, high)
        read = self._read(inside, _UNTRIMMED_COLUMNS if self._tabulated_untrimmed else _LEVELLED_COLUMNS)
        if self.shape_in_use is None:
            return read.placed_at(applies)
        worked = self.shape_in_use.with_untrimmed_ends(inside)
        if self._tabulated_untrimmed:
            found = replace(read, vcg=np.fmax(read.vcg, worked.vcg))
        else:
            share, moved = self._left
            found = replace(worked, volume=share * worked.volume, lcg=worked.lcg + moved)
        moment = np.fmax(read.heeling_moment, worked.heeling_moment)
        return replace(found, heeling_moment=moment).placed_at(applies)

    def _read(self, levels: Array, columns: tuple[str, str, str]) -> PartFilling:
        volume, vcg, moment = self.table.read(trim=0, at=levels, names=columns).T
        if self.approved.includes_1_12:
            moment = moment / grain_shift.FACTOR_PARTLY_FILLED
        share, moved = self._left
        return PartFilling(
            volume=share * volume, lcg=self._lcg(levels) + moved, vcg=vcg, heeling_moment=moment
        )

    def _lcg(self, levels: Array) -> Array:
        """From the table; failing that, the filled hold's; failing that, the middle of the hold's length."""
        if "lcg" in self.table.names:
            return self.table.read(trim=0, at=levels, names=["lcg"])[:, 0]
        if self.approved.trimmed and self.approved.trimmed.lcg is not None:
            return np.full(len(levels), self.approved.trimmed.lcg)
        if self.hold.extent:
            aft, fore = self.hold.extent
            return np.full(len(levels), (aft + fore) / 2)
        return np.full(len(levels), math.nan)

    @property
    def fillings(self) -> dict[Ends, FilledHold]:
        """The filled hold, for each way of filling it that the approved figures cover."""
        top_lcg = float(self._lcg(floats(self.levels[1]))[0])
        approved = {Ends.TRIMMED: self.approved.trimmed, Ends.UNTRIMMED: self.approved.untrimmed}
        fillings = {ends: _filled(given, top_lcg) for ends, given in approved.items() if given}
        if self.approved.untrimmed and self.approved.untrimmed.vcg_allows_for_voids:
            # An untrimmed hold has the VCG of the whole space, always (Grain Code B 1.4). Its factor is left as given.
            untrimmed = fillings[Ends.UNTRIMMED]
            fillings[Ends.UNTRIMMED] = replace(untrimmed, vcg=max(untrimmed.vcg, float(self._at_top.vcg[0])))
        share, moved = self._left
        return {
            ends: replace(each, volume=share * each.volume, lcg=each.lcg + moved)
            for ends, each in fillings.items()
        }


def _filled(given: ApprovedFilling, default_lcg: float) -> FilledHold:
    factor = grain_shift.FACTOR_VOIDS_ALLOWED_FOR if given.vcg_allows_for_voids else grain_shift.FACTOR_FILLED
    return FilledHold(
        volume=given.volume,
        lcg=default_lcg if given.lcg is None else given.lcg,
        vcg=given.vcg,
        least_moment=given.heeling_moment,
        factor=factor,
    )
