"""Volumes, centres and volumetric heeling moments of partly filled and of filled holds."""

import numpy as np

from manualgen.base.errors import MissingInput, OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step
from manualgen.content.table import Mark, Table
from manualgen.content.text import Text
from manualgen.rules.grain_shift import standard_void_depth
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.hold_capacity import ApprovedHold, HoldCapacity, greatest_moment, hold_capacities
from manualgen.spaces.voids import ShiftedVoids, void_roof
from manualgen.tables.axes import MOST_WATERLINES, Axes, refuse_beyond
from manualgen.tables.glossary import axis, numbers, records, words


@once_per_ship
def greatest(ship: Ship, hold: str) -> tuple[float, float]:
    return greatest_moment(hold_capacities(ship)[hold])


def _levels(ship: Ship, capacity: HoldCapacity, asked: tuple[float, ...] | None) -> Array:
    bottom, top = capacity.levels
    if asked:
        levels = np.unique(floats(asked))
        return levels[(levels >= bottom - 1e-9) & (levels <= top + 1e-9)]
    if isinstance(capacity, ApprovedHold):
        return floats(capacity.notable_levels)
    regular = multiples(bottom, top, round_step((top - bottom) / 28))
    in_hatch = multiples(*capacity.untrimmed_levels, 0.2) if capacity.untrimmed_levels else floats([])
    regular = regular[regular < in_hatch.min(initial=np.inf)]
    levels = np.round(
        [*regular, *in_hatch, *capacity.notable_levels, greatest(ship, capacity.hold.name)[0]], 3
    )
    return np.unique(np.clip(levels, bottom, top))


def _left_out(ship: Ship, covered: set[str], key: str) -> tuple[Text, ...]:
    names = tuple(hold.name for hold in ship.holds if hold.name not in covered)
    return (Text(key, names=names),) if names else ()


@once_per_ship
def hold_volumes(ship: Ship, axes: Axes) -> Table:
    asked, holds = axes.level or ship.description.ranges.level, hold_capacities(ship)
    rows = [(capacity, _levels(ship, capacity, asked)) for capacity in holds.values()]
    level = np.concatenate([levels for _, levels in rows])
    refuse_beyond(len(level), MOST_WATERLINES * 5, "levels")
    for stray in sorted(set(asked or ()) - set(level.tolist()))[:1]:
        spans = ", ".join(f"{name} {hold.levels[0]:g} to {hold.levels[1]:g}" for name, hold in holds.items())
        raise OutsideTables(
            f"{ship.file}: level {stray:g} m is outside every hold. Above the baseline: {spans} m."
        )
    level_ends = [capacity.partly_filled(levels) for capacity, levels in rows]
    untrimmed = [capacity.with_untrimmed_ends(levels) for capacity, levels in rows]
    columns = {}
    for suffix, contents in (("", level_ends), ("_untrimmed_ends", untrimmed)):
        for name in ("volume", "lcg", "vcg", "heeling_moment"):
            values = np.concatenate([getattr(each, name) for each in contents])
            values = ship.x_as_written(values) if name == "lcg" else values
            columns[name + suffix] = numbers(
                name + suffix, values, "up" if name == "heeling_moment" else "nearest"
            )
    moment_with_untrimmed_ends = columns.pop("heeling_moment_untrimmed_ends")
    ordinary, others = list(columns.values())[:4], list(columns.values())[4:]
    peaks = [
        levels == (np.nan if asked else greatest(ship, capacity.hold.name)[0]) for capacity, levels in rows
    ]
    return Table(
        "hold-volumes",
        (
            words("hold", [capacity.hold.name for capacity, levels in rows for _ in levels]),
            axis("level", level),
            numbers("ullage", np.concatenate([capacity.levels[1] - levels for capacity, levels in rows])),
            *ordinary,
            moment_with_untrimmed_ends,
            *others,
        ),
        axes=("hold", "level"),
        marks=(Mark("*", "heeling_moment", np.concatenate(peaks), Text("mark.greatest_moment")),),
        warnings=_left_out(ship, set(holds), "warning.holds_without_shape"),
    )


@once_per_ship
def filled_holds(ship: Ship, axes: Axes) -> Table:
    rows = [
        (name, ends, filling)
        for name, hold in hold_capacities(ship).items()
        for ends, filling in hold.fillings.items()
    ]
    if not rows:
        raise MissingInput(f'{ship.file}: filled holds need a "hatch", or approved "trimmed" values.')
    return Table(
        "filled-holds",
        (
            words("hold", [name for name, _, _ in rows]),
            words("ends", [ends for _, ends, _ in rows], "ends"),
            numbers("volume", [filling.volume for _, _, filling in rows]),
            numbers("lcg", [ship.x_as_written(filling.lcg) for _, _, filling in rows]),
            numbers("vcg", [filling.vcg for _, _, filling in rows]),
            numbers("heeling_moment", [filling.heeling_moment for _, _, filling in rows], "up"),
            numbers("factor", [filling.factor for _, _, filling in rows]),
            numbers("vcg_with_voids", [filling.vcg_with_voids for _, _, filling in rows], "up"),
        ),
        axes=("hold", "ends"),
        warnings=_left_out(ship, {name for name, _, _ in rows}, "warning.holds_without_hatch"),
    )


def void_depths(ship: Ship, working: list[ShiftedVoids]) -> Table:
    """The first half of the textbook's working: the voids before the shift."""
    rows = []
    for strip in (each.strip for each in working if each.strip.surface is None):
        for zone in strip.zones:
            breadth = void_roof(strip, zone, -np.inf, np.inf).run
            depths = standard_void_depth(zone.distance), zone.girder_depth, zone.depth
            place = Text(f"part.{strip.part.kind}"), *ship.x_as_written(floats([strip.aft, strip.fore]))
            rows.append(
                (
                    *place,
                    Text(f"part.{zone.kind}"),
                    zone.distance,
                    *(1000 * floats(depths)),
                    breadth,
                    breadth * zone.depth,
                )
            )
    names = "part aft fore zone distance standard_void girder_depth void_depth breadth area_before"
    return records("void-depths", names, rows)


def void_shifts(ship: Ship, working: list[ShiftedVoids]) -> Table:
    """The second half: the voids after the shift, and their moments."""
    rows: list[tuple[Text | str | float, ...]] = []
    for each in working:
        strip = each.strip
        for number, void in enumerate(each.voids):
            place = Text(f"part.{strip.part.kind}"), *ship.x_as_written(floats([strip.aft, strip.fore]))
            before = (*place, each.bays.angle, each.area) if number == 0 else ("", *[np.nan] * 4)
            rows.append(
                (
                    *before,
                    void.area,
                    void.moment / void.area,
                    void.moment,
                    strip.length,
                    void.moment * strip.length,
                )
            )
    rows.append(
        (Text("common.total"), *[np.nan] * 8, np.ceil(10 * sum(each.moment for each in working) - 1e-4) / 10)
    )
    names = "part aft fore shift_angle area_before area_after void_centre area_moment length heeling_moment"
    return records("void-shifts", names, rows, bold=[len(rows) - 1])
