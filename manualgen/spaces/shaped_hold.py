"""What a hold contains at any filling, worked out from its shape. Levels are in m above the baseline."""

import math
from dataclasses import astuple, dataclass, field
from functools import cached_property

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import FORWARD, UP, Body, Immersion
from manualgen.rules import grain_shift
from manualgen.ship.condition import Ends
from manualgen.ship.hold import Hold
from manualgen.spaces import voids
from manualgen.spaces.divided_slack import counting_levels, divided_moment
from manualgen.spaces.hold_contents import FilledHold, Lengths, PartFilling, what_is_left
from manualgen.spaces.strips import counted_holes, is_specially_suitable, parts, strips

# In m. A level that misses the end of a range by no more than this is on it.
_NOISE = 1e-9
# In m. Levels are printed to this.
_MILLIMETRE = 0.001
# The upper half of a hold is searched at this many even levels.
_UPPER_LEVELS = 61


@dataclass(frozen=True)
class _VoidTotals:
    """The voids of several strips together."""

    # Before the shift: in m3, and its moments about the aft perpendicular and the baseline in m4.
    volume: float
    x_moment: float
    z_moment: float
    # After the shift, in m4.
    heeling_moment: float

    def __add__(self, other: "_VoidTotals") -> "_VoidTotals":
        return _VoidTotals(
            volume=self.volume + other.volume,
            x_moment=self.x_moment + other.x_moment,
            z_moment=self.z_moment + other.z_moment,
            heeling_moment=self.heeling_moment + other.heeling_moment,
        )


def _void_totals(shifts: list[voids.ShiftedVoids], taken: Lengths) -> _VoidTotals:
    totals = _VoidTotals(0.0, 0.0, 0.0, 0.0)
    for shift in shifts:
        strip = shift.strip
        length, middle = what_is_left(strip.aft, strip.fore, taken)
        totals += _VoidTotals(
            volume=length * shift.area,
            x_moment=length * (shift.area * middle),
            z_moment=length * shift.z_moment,
            heeling_moment=shift.moment,
        )
    return totals


def _end_shifts(hold: Hold) -> list[voids.ShiftedVoids]:
    """The voids in a hold's untrimmed ends, heeled to the side that is worse for the ends alone."""
    sides = [
        [
            shift
            for part in parts(heeled)
            if part.kind != "hatch"
            for strip in strips(heeled, part, untrimmed=True)
            for shift in voids.shifted(strip)
        ]
        for heeled in hold.heeled_both_ways
    ]
    return voids.worse_side(sides)


@dataclass(frozen=True, eq=False)
class ShapedHold:
    """A hold that is given by its sections, its dimensions or a mesh."""

    hold: Hold
    # What stowed bulkheads take from its volumes. The heeling moment at a level stays that of the whole space.
    taken: Lengths = field(default=(), kw_only=True)

    @cached_property
    def _room(self) -> Body:
        """The space that cargo can fill."""
        if not self.taken:
            return self.hold.body
        first, *others = (self.hold.body.between(FORWARD, *ends) for ends in self.taken)
        return self.hold.body.less(sum(others, start=first), permeability=1)

    @cached_property
    def levels(self) -> tuple[float, float]:
        """The lowest and the highest level, in m: the tank top, and the top of the coaming or else the deck."""
        bottom, deck = self.hold.shape.body.bounds[:, 2]
        coaming_tops = [hatch.coaming_top for hatch in self.hold.hatch]
        return float(bottom), float(max([deck, *coaming_tops]))

    @property
    def capacity(self) -> float:
        """Its volume in m3, with the hatchways."""
        return self._room.volume * self.hold.volume_factor

    @property
    def breadth(self) -> float:
        """Its greatest breadth, in m."""
        return 2 * float(self.hold.shape.body.bounds[1, 1])

    @cached_property
    def specially_suitable(self) -> bool:
        """Whether its ends may be left untrimmed (Grain Code A 2.7). Never so without a hatch."""
        return bool(self.hold.hatch) and is_specially_suitable(self.hold)

    @property
    def untrimmed_levels(self) -> tuple[float, float] | None:
        """The lowest and the highest level in m for `with_untrimmed_ends`; None if the ends must be trimmed."""
        if not self.specially_suitable:
            return None
        return max(hatch.end_beam_bottom for hatch in self.hold.hatch), self.levels[1]

    @property
    def notable_levels(self) -> list[float]:
        """The levels in m at which a curve has a corner or a step, in no order."""
        bottom, top = self.levels
        deck = float(self.hold.shape.body.bounds[1, 2])
        levels = [bottom, top, deck]
        if self.untrimmed_levels:
            levels += [*self.untrimmed_levels, *self.feeding_levels]
        for low, high in np.round(counting_levels(self.hold), 3):
            if low < high:
                levels += [low - _MILLIMETRE, low + _MILLIMETRE, high - _MILLIMETRE, high + _MILLIMETRE]
        return [level for level in levels if bottom <= level <= top]

    def level_of(self, volume: float) -> float:
        """The level in m of a volume in m3. More than its capacity counts as full."""
        moulded_volume = min(volume / self.hold.volume_factor, self._room.volume)
        return float(self._room.filled_with(moulded_volume).offset[0])

    def partly_filled(self, levels: Array) -> PartFilling:
        """The grain at each level in m, with its surface level throughout (Grain Code B 6).

        The volumetric heeling moment is that of `grain_shift.slack_moment`, for a shift to 25 degrees. Divisions
        reduce it as `divided_moment` says.
        Volumes and moments are multiplied by the hold's `volume_factor`; the factor 1.12 is not applied.
        """
        body = self.hold.body
        grain = body.under(UP, levels)
        moment = divided_moment(self.hold, levels, grain_shift.slack_moment(body, grain.volume))
        return self._part_filling(levels, self._room.under(UP, levels) if self.taken else grain, moment)

    def partly_filled_with_bulk(self, levels: Array) -> PartFilling:
        """As `partly_filled`, for a cargo that does not shift."""
        return self._part_filling(levels, self._room.under(UP, levels), np.zeros(len(levels)))

    @cached_property
    def _floor_lcg(self) -> float:
        """An empty hold has no centre, so it is given that of the first millimetre of cargo."""
        return float(self._room.under(UP, self.levels[0] + _MILLIMETRE).centre[0, 0])

    def _part_filling(self, levels: Array, cargo: Immersion, moment: Array) -> PartFilling:
        lcg, _, vcg = cargo.centre.T
        is_empty = np.isnan(vcg)
        return PartFilling(
            volume=np.maximum(cargo.volume, 0) * self.hold.volume_factor,
            lcg=np.where(is_empty, self._floor_lcg, lcg),
            vcg=np.where(is_empty, levels, vcg),
            heeling_moment=moment * self.hold.volume_factor,
        )

    @property
    def lacks_cover_void(self) -> bool:
        """Whether the file leaves out the void in one of its hatch covers, on which its filled moments rest."""
        return not all(hatch.cover_void_is_given for hatch in self.hold.hatch)

    @cached_property
    def _shifts(self) -> dict[Ends, list[voids.ShiftedVoids]]:
        """With no void in a cover for which none is given."""
        if not self.hold.hatch:
            return {}
        allowed = list(Ends) if self.specially_suitable else [Ends.TRIMMED]
        return {ends: voids.filled_hold(self.hold, ends) for ends in allowed}

    @property
    def workings(self) -> dict[Ends, list[voids.ShiftedVoids]]:
        """The voids of each strip, for each way in which it may be filled and has a moment."""
        return {} if self.lacks_cover_void else self._shifts

    @cached_property
    def _untrimmed_end_voids(self) -> _VoidTotals:
        if len(self.hold.heeled_both_ways) > 1:
            return _void_totals(_end_shifts(self.hold), self.taken)
        return _void_totals(
            [shift for shift in self._shifts[Ends.UNTRIMMED] if shift.strip.surface], self.taken
        )

    @cached_property
    def feeding_levels(self) -> tuple[float, ...]:
        """The two levels in m between which the ends fill through the feeding holes; empty if no holes count.

        They are a millimetre apart, at the top of the highest holes.
        """
        tops = [holes.bottom + holes.diameter for holes in map(counted_holes, self.hold.hatch) if holes]
        return (round(max(tops) - _MILLIMETRE, 3), round(max(tops), 3)) if tops else ()

    @property
    def _without_holes(self) -> Hold:
        hatches = tuple(hatch.model_copy(update={"feeding_holes": None}) for hatch in self.hold.hatch)
        return self.hold.model_copy(update={"hatch": hatches})

    @cached_property
    def _unfed_end_voids(self) -> _VoidTotals:
        return _void_totals(_end_shifts(self._without_holes), self.taken)

    def _end_voids_at(self, level: float) -> _VoidTotals:
        """The voids in the untrimmed ends, with the grain in the hatch at a level. Holes above it feed nothing."""
        if not self.feeding_levels:
            return self._untrimmed_end_voids
        fed = float(np.interp(level, self.feeding_levels, [0, 1]))
        pairs = zip(astuple(self._unfed_end_voids), astuple(self._untrimmed_end_voids))
        return _VoidTotals(*(before + fed * (after - before) for before, after in pairs))

    @cached_property
    def fillings(self) -> dict[Ends, FilledHold]:
        """The filled hold, for each way in which it may be filled. Without a hatch there is no such way."""
        return {ends: self._filled(ends) for ends in self._shifts}

    @cached_property
    def cover_void_matters_from(self) -> dict[Ends, float]:
        """For each state of its ends, the level in m from which a missing cover void may decide a slack moment.

        Lower down, the slack moment is greater than the filled one can be, whatever the void.
        """
        hatches = tuple(
            hatch
            if hatch.cover_void_is_given
            else hatch.model_copy(update={"cover_void": grain_shift.worst_cover_void(hatch.greatest_breadth)})
            for hatch in self.hold.hatch
        )
        at_worst = self.hold.model_copy(update={"hatch": hatches})
        half, top = sum(self.levels) / 2, self.levels[1]
        levels = np.unique(np.clip([*np.linspace(half, top, _UPPER_LEVELS), *self.notable_levels], half, top))
        found = {}
        for ends in self._shifts:
            most = sum(shift.moment for shift in voids.filled_hold(at_worst, ends))
            slack = self.partly_filled(levels) if ends == Ends.TRIMMED else self.with_untrimmed_ends(levels)
            may_be_less = np.flatnonzero(slack.heeling_moment * grain_shift.FACTOR_PARTLY_FILLED < most)
            found[ends] = float(levels[max(may_be_less[0] - 1, 0)]) if len(may_be_less) else top
        return found

    def _filled(self, ends: Ends) -> FilledHold:
        """The filled hold, with its ends trimmed or untrimmed (Grain Code B 1 and B 2).

        The volumetric heeling moment is the sum over the strips. The volume is that of the whole space, less the
        voids in untrimmed ends, times `volume_factor`. The centre is that of the whole space. A trimmed hold also
        gets the VCG of the grain itself, for use with the factor 1.06 (B 1.3):

            VCG = (V z - Σ v z_v) / (V - Σ v)

        V and z are the volume and VCG of the whole space, and v and z_v those of each void below the hatch cover.
        """
        body = self._room
        totals = _void_totals(self._shifts[ends], self.taken)
        # The mass counts the whole space, less only what untrimmed ends leave empty.
        volume = body.volume
        if ends == Ends.UNTRIMMED:
            volume -= self._untrimmed_end_voids.volume
        # The void inside a cover is above the coaming, so it takes nothing from the grain.
        void_volume, void_z_moment = totals.volume, totals.z_moment
        for hatch in self.hold.hatch:
            length, middle = what_is_left(hatch.aft, hatch.fore, self.taken)
            in_cover = length * hatch.breadth_at(middle) * hatch.cover_void
            void_volume -= in_cover
            void_z_moment -= in_cover * (hatch.coaming_top + hatch.cover_void / 2)
        lcg, _, vcg = body.centre
        # The lower VCG, with its factor 1.06, is for a trimmed hold alone (Grain Code B 1.3 and B 1.4).
        vcg_with_voids = math.nan
        if ends == Ends.TRIMMED:
            vcg_with_voids = (body.volume * vcg - void_z_moment) / (body.volume - void_volume)
        return FilledHold(
            volume=volume * self.hold.volume_factor,
            lcg=lcg,
            vcg=vcg,
            least_moment=totals.heeling_moment,
            vcg_with_voids=vcg_with_voids,
            lacks_cover_void=self.lacks_cover_void,
        )

    def with_untrimmed_ends(self, levels: Array) -> PartFilling:
        """The grain at each level in m, partly filled in way of the hatch with the ends untrimmed (MSC.552(108)).

        The grain is the whole space less two sets of voids: those in the untrimmed ends, as in a filled hold, and
        those above the level in the length of the hatch. Both shift to 25 degrees, and their moments are added. The
        result is never less than the moment of `partly_filled`. It is NaN outside `untrimmed_levels`.
        """
        if self.untrimmed_levels is None:
            return PartFilling.nowhere(len(levels))
        low, high = self.untrimmed_levels
        applies = (levels >= low - _NOISE) & (levels <= high + _NOISE)
        if not applies.any():
            return PartFilling.nowhere(len(levels))
        in_hatch = self._hatch_voids(levels[applies])
        totals = [each + self._end_voids_at(level) for each, level in zip(in_hatch, levels[applies])]
        body = self._room
        lcg, _, vcg = body.centre
        volume = body.volume - np.array([each.volume for each in totals])
        x_moment = body.volume * lcg - np.array([each.x_moment for each in totals])
        z_moment = body.volume * vcg - np.array([each.z_moment for each in totals])
        # Leaving the ends untrimmed never earns a smaller moment than levelling them.
        if_levelled = self.partly_filled(levels[applies]).heeling_moment
        return PartFilling(
            volume=volume * self.hold.volume_factor,
            lcg=x_moment / volume,
            vcg=z_moment / volume,
            heeling_moment=np.maximum([each.heeling_moment for each in totals], if_levelled),
        ).placed_at(applies)

    def untrimmed_moments(self, level: float) -> tuple[float, float]:
        """The two moments in m4 that `with_untrimmed_ends` adds: in the length of the hatches, and in the ends."""
        (in_hatch,) = self._hatch_voids(np.array([level]))
        return in_hatch.heeling_moment, self._end_voids_at(level).heeling_moment

    def untrimmed_shifts(self, level: float) -> list[voids.ShiftedVoids]:
        """The voids of every strip that `with_untrimmed_ends` adds up at a level, from aft to fore."""
        is_fed = not self.feeding_levels or level > sum(self.feeding_levels) / 2
        in_ends = _end_shifts(self.hold if is_fed else self._without_holes)
        (in_hatch,) = self._hatch_shifts(np.array([level]))
        return sorted([*in_ends, *in_hatch], key=lambda shift: shift.strip.aft)

    def _hatch_voids(self, levels: Array) -> list[_VoidTotals]:
        return [_void_totals(shifts, self.taken) for shifts in self._hatch_shifts(levels)]

    def _hatch_shifts(self, levels: Array) -> list[list[voids.ShiftedVoids]]:
        """For each level of the grain, the voids in the length of the hatches."""
        by_strip = [
            voids.shifted(strip, levels)
            for part in parts(self.hold)
            if part.kind == "hatch"
            for strip in strips(self.hold, part, slack=True)
        ]
        return [list(at_one_level) for at_one_level in zip(*by_strip)]
