"""What a hold contains at any filling, from its shape or from its approved table."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.base.numeric import Array, floats
from manualgen.geometry.body import STARBOARD, UP
from manualgen.rules import coastal_grain, grain_shift
from manualgen.ship.condition import Ends
from manualgen.ship.curves import Tabulated
from manualgen.ship.hold import Approved, Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces import voids


@dataclass(frozen=True, eq=False)
class PartFilling:
    """Grain at several levels. The heeling moment is in m4, without 1.12; NaN where the case does not apply."""

    volume: Array
    lcg: Array
    vcg: Array
    heeling_moment: Array


@dataclass(frozen=True)
class FilledHold:
    """A filled hold. The volume gives the mass; the centre is that of the whole space unless `factor` is 1.06."""

    volume: float
    lcg: float
    vcg: float
    heeling_moment: float
    factor: float = grain_shift.FACTOR_FILLED
    vcg_with_voids: float = math.nan


def _nothing(count: int) -> PartFilling:
    return PartFilling(*(np.full(count, np.nan) for _ in range(4)))


def _void_totals(shifts: list[voids.ShiftedVoids]) -> Array:
    """Volume, longitudinal and vertical moment, and heeling moment."""
    rows = [
        (
            *(
                each.strip.length
                * np.array([each.area, each.area * (each.strip.aft + each.strip.fore) / 2, each.z_moment])
            ),
            each.moment,
        )
        for each in shifts
    ]
    return np.reshape(rows, (-1, 4)).sum(axis=0)


@dataclass(frozen=True, eq=False)
class ShapedHold:
    hold: Hold
    coastal: bool = False

    @property
    def coastal_moment(self) -> float | None:
        """For a ship under the coastal rule: the moment at any partial filling."""
        return (
            coastal_grain.slack_moment(float(np.ptp(self.hold.shape.x)), self.breadth)
            if self.coastal
            else None
        )

    @cached_property
    def levels(self) -> tuple[float, float]:
        bottom, deck = self.hold.shape.body.bounds[:, 2]
        return float(bottom), float(max([deck, *(hatch.coaming_top for hatch in self.hold.hatch)]))

    @property
    def capacity(self) -> float:
        return self.hold.body.volume * self.hold.volume_factor

    @property
    def breadth(self) -> float:
        return 2 * float(self.hold.shape.body.bounds[1, 1])

    @cached_property
    def specially_suitable(self) -> bool:
        return bool(self.hold.hatch) and voids.is_specially_suitable(self.hold)

    @property
    def untrimmed_levels(self) -> tuple[float, float] | None:
        if not self.specially_suitable:
            return None
        return max(hatch.end_beam_bottom for hatch in self.hold.hatch), self.levels[1]

    @property
    def notable_levels(self) -> list[float]:
        """Where a curve has a corner or a step."""
        levels = [*self.levels, float(self.hold.shape.body.bounds[1, 2]), *(self.untrimmed_levels or ())]
        if division := self.hold.division:
            low, high = np.round(grain_shift.division_levels(division.bottom, division.top, self.breadth), 3)
            levels += [low - 0.001, low + 0.001, high - 0.001, high + 0.001] if low < high else []
        return [level for level in levels if self.levels[0] <= level <= self.levels[1]]

    def level_of(self, volume: float) -> float:
        return float(
            self.hold.body.holding(UP, min(volume / self.hold.volume_factor, self.hold.body.volume)).offset[0]
        )

    def partly_filled(self, levels: Array) -> PartFilling:
        body, factor = self.hold.body, self.hold.volume_factor
        level = body.under(UP, levels)
        moment = grain_shift.slack_moment(body, level.volume)
        if division := self.hold.division:
            low, high = grain_shift.division_levels(division.bottom, division.top, self.breadth)
            counts = (levels >= low - 1e-9) & (levels <= high + 1e-9)
            half = body.cut(STARBOARD, 0.0)
            upright = half.under(UP, levels[counts])
            # The port half shifts outboard and the starboard half inboard, which is the port half mirrored.
            outboard = grain_shift.slack_moment(half, upright.volume, upright.moment[:, 1])
            inboard = grain_shift.slack_moment(half.mirrored(), upright.volume, -upright.moment[:, 1])
            moment[counts] += self._divided_share * (outboard + inboard - moment[counts])
        lcg, _, vcg = level.centre.T
        empty = np.isnan(vcg)
        lcg = np.where(empty, body.under(UP, self.levels[0] + 1e-3).centre[0, 0], lcg)
        return PartFilling(
            np.maximum(level.volume, 0) * factor, lcg, np.where(empty, levels, vcg), moment * factor
        )

    @property
    def _divided_share(self) -> float:
        division, (aft, fore) = self.hold.division, self.hold.shape.x[[0, -1]]
        assert division
        length = (fore if division.fore is None else division.fore) - (
            aft if division.aft is None else division.aft
        )
        return float(grain_shift.effective_length(length, fore - aft, self.breadth / 2) / (fore - aft))

    @cached_property
    def workings(self) -> dict[Ends, list[voids.ShiftedVoids]]:
        """The voids for each way in which it may be filled. Without a hatch there is none."""
        if not self.hold.hatch:
            return {}
        kinds = list(Ends) if self.specially_suitable else [Ends.TRIMMED]
        return {ends: voids.filled_hold(self.hold, ends) for ends in kinds}

    @cached_property
    def _untrimmed_ends(self) -> Array:
        return _void_totals(
            [each for each in self.workings[Ends.UNTRIMMED] if each.strip.part.kind != "hatch"]
        )

    @cached_property
    def fillings(self) -> dict[Ends, FilledHold]:
        body, factor = self.hold.body, self.hold.volume_factor
        # The void inside the cover is above the coaming, so it takes nothing from the grain.
        covers = [
            (h.breadth * (h.fore - h.aft) * h.cover_void, h.coaming_top + h.cover_void / 2)
            for h in self.hold.hatch
        ]
        found = {}
        for ends, working in self.workings.items():
            void, _, z_moment, moment = _void_totals(working)
            void -= sum(volume for volume, _ in covers)
            z_moment -= sum(volume * height for volume, height in covers)
            volume = body.volume - (self._untrimmed_ends[0] if ends == Ends.UNTRIMMED else 0)
            lowered = (body.volume * body.centre[2] - z_moment) / (body.volume - void)
            found[ends] = FilledHold(
                volume * factor,
                body.centre[0],
                body.centre[2],
                moment,
                vcg_with_voids=lowered,
            )
        return found

    def with_untrimmed_ends(self, levels: Array) -> PartFilling:
        """Partly filled in way of the hatch, with the ends untrimmed (MSC.552(108))."""
        result, span = _nothing(len(levels)), self.untrimmed_levels
        applies = (
            (levels >= span[0] - 1e-9) & (levels <= span[1] + 1e-9) if span else np.zeros(len(levels), bool)
        )
        if applies.any():
            hatches = (part for part in voids.parts(self.hold) if part.kind == "hatch")
            slack = [
                voids.shifted(strip, levels[applies])
                for part in hatches
                for strip in voids.strips(self.hold, part, slack=True)
            ]
            void, x_moment, z_moment, moment = (
                np.array([_void_totals(list(at)) for at in zip(*slack)]) + self._untrimmed_ends
            ).T
            body = self.hold.body
            result.volume[applies] = (body.volume - void) * self.hold.volume_factor
            result.lcg[applies] = (body.volume * body.centre[0] - x_moment) / (body.volume - void)
            result.vcg[applies] = (body.volume * body.centre[2] - z_moment) / (body.volume - void)
            result.heeling_moment[applies] = np.maximum(
                moment, self.partly_filled(levels[applies]).heeling_moment
            )
        return result


@dataclass(frozen=True, eq=False)
class ApprovedHold:
    hold: Hold
    approved: Approved
    table: Tabulated
    coastal_moment: None = None

    @property
    def levels(self) -> tuple[float, float]:
        return self.table.span(0)

    @property
    def notable_levels(self) -> list[float]:
        return list(self.table.rows(0).tolist())

    @property
    def capacity(self) -> float:
        return float(self.partly_filled(floats(self.levels[1])).volume[0])

    @property
    def untrimmed_levels(self) -> tuple[float, float] | None:
        rows = self.table.rows(0)
        given = rows[~np.isnan(self.table.column(0, "heeling_moment_untrimmed_ends"))]
        return (float(given[0]), float(given[-1])) if len(given) else None

    def level_of(self, volume: float) -> float:
        rows = self.table.rows(0)
        volumes = self.partly_filled(rows).volume
        if volume < volumes[0]:
            raise InputError(
                f"{self.table.label}: {volume:.1f} m3 is {volumes[0] - volume:.1f} m3 below its first row."
            )
        return float(np.interp(volume, volumes, rows))

    def _contents(self, levels: Array, suffix: str) -> PartFilling:
        volume, vcg, moment = self.table.read(
            0, levels, [name + suffix for name in ("volume", "vcg", "heeling_moment")]
        ).T
        lcg = np.full(len(levels), self._middle)
        if "lcg" in self.table.names:
            lcg = self.table.read(0, levels, ["lcg"])[:, 0]
        return PartFilling(
            volume,
            lcg,
            vcg,
            moment / (grain_shift.FACTOR_PARTLY_FILLED if self.approved.includes_1_12 else 1),
        )

    @property
    def _middle(self) -> float:
        if self.approved.trimmed and self.approved.trimmed.lcg is not None:
            return self.approved.trimmed.lcg
        return sum(self.hold.extent or [math.nan]) / 2

    def partly_filled(self, levels: Array) -> PartFilling:
        return self._contents(levels, "")

    def with_untrimmed_ends(self, levels: Array) -> PartFilling:
        result, span = _nothing(len(levels)), self.untrimmed_levels
        if span:
            applies = (levels >= span[0]) & (levels <= span[1])
            for name, values in vars(self._contents(levels[applies], "_untrimmed_ends")).items():
                getattr(result, name)[applies] = values
        return result

    @property
    def fillings(self) -> dict[Ends, FilledHold]:
        full_lcg = float(self.partly_filled(floats(self.levels[1])).lcg[0])
        return {
            ends: FilledHold(
                given.volume,
                full_lcg if given.lcg is None else given.lcg,
                given.vcg,
                given.heeling_moment,
                grain_shift.FACTOR_VOIDS_ALLOWED_FOR
                if given.vcg_allows_for_voids
                else grain_shift.FACTOR_FILLED,
            )
            for ends, given in (
                (Ends.TRIMMED, self.approved.trimmed),
                (Ends.UNTRIMMED, self.approved.untrimmed),
            )
            if given
        }


HoldCapacity: TypeAlias = ShapedHold | ApprovedHold


@once_per_ship
def hold_capacities(ship: Ship) -> dict[str, HoldCapacity]:
    """The holds that have a shape or an approved table, by name."""
    found: dict[str, HoldCapacity] = {}
    for hold in ship.holds:
        if hold.approved:
            found[hold.name] = ApprovedHold(hold, hold.approved, ship.inputs.approved_holds[hold.name].value)
        elif hold.given_sections:
            found[hold.name] = shaped = ShapedHold(hold, ship.description.grain.rule == "coastal")
            if hold.specially_suitable and not shaped.specially_suitable:
                raise InputError(
                    f'{ship.file}, holds["{hold.name}"].specially_suitable: the hold has no divisions, upright or '
                    "sloped at 30 degrees or more, near the hatch sides (Grain Code A 2.7)."
                )
    if not found:
        raise MissingInput(f'{ship.file}: no hold has "sections", "dimensions" or an "approved" table.')
    return found


def greatest_moment(capacity: HoldCapacity) -> tuple[float, float]:
    """The level, to the millimetre, at which the partly filled moment is greatest, and that moment."""
    levels = np.unique([*np.linspace(*capacity.levels, 41), *capacity.notable_levels])
    for _ in range(4):
        moments = capacity.partly_filled(levels).heeling_moment
        best = int(moments.round(4).argmax())
        level, moment = float(levels[best]), float(moments[best])
        near = np.linspace(levels[max(best - 1, 0)], levels[min(best + 1, len(levels) - 1)], 13)
        levels = np.unique(np.clip([*near.round(3), round(level, 3)], *capacity.levels))
    return level, moment
