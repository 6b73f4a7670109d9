"""Volumes, centres and volumetric heeling moments of partly filled and of filled holds."""

from collections.abc import Sequence

import numpy as np

from manualgen.base.errors import MissingInput, OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step, rounded
from manualgen.content.table import Mark, Table
from manualgen.content.text import Text
from manualgen.inputs.plausibility.space_slips import refuse_slips
from manualgen.rules.grain_shift import standard_void_depth
from manualgen.ship.condition import Ends
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.approved_hold import ApprovedHold
from manualgen.spaces.compartments import compartment_capacities, compartments
from manualgen.spaces.hold_capacity import HoldCapacity, greatest_moment, least_slack_moment
from manualgen.spaces.voids import ShiftedVoids, void_roof
from manualgen.tables.axes import MOST_WATERLINES, Axes, check_table_size
from manualgen.tables.glossary import axis, numbers, records, words

# Reading between two rows may understate a heeling moment by this share. A moment under the second share of the
# hold's greatest may be out by as much as one of that size.
_READING_ERROR = 0.005
_SMALL_MOMENT = 0.5
_MOST_HALVINGS = 4


@once_per_ship
def greatest_moment_of(ship: Ship, hold: str) -> tuple[float, float]:
    """The level in m at which the named hold's partly filled moment is greatest, and that moment in m4."""
    return greatest_moment(compartment_capacities(ship)[hold])


@once_per_ship
def least_moment_of(ship: Ship, hold: str, ends: Ends) -> tuple[float, float]:
    """The named hold's `least_slack_moment`, rounded to the safe side for printing.

    Returns the level in m from which it applies, and the volumetric heeling moment in m4, with its factor.
    """
    level, moment = least_slack_moment(compartment_capacities(ship)[hold], ends)
    return float(rounded(level, 3, "down")[0]), float(rounded(moment, 1, "up")[0])


def may_be_untrimmed(capacity: HoldCapacity) -> bool:
    """Whether the hold has values for untrimmed ends, which only a specially suitable one may (Grain Code A 2.7)."""
    return Ends.UNTRIMMED in capacity.fillings or capacity.untrimmed_levels is not None


def ullage_datum(ship: Ship, name: str) -> Text:
    """What a compartment's ullages are measured down from. It lies at the compartment's highest level."""
    space = compartments(ship)[name]
    capacity = space.capacity
    if isinstance(capacity, ApprovedHold):
        return Text("datum.table")
    if not space.bounded_by and space.heights[1] < compartments(ship)[space.hold].heights[1]:
        return Text("datum.tween_deck")
    tops = {hatch.coaming_top for hatch in capacity.hold.hatch}
    if max(tops, default=-np.inf) < capacity.levels[1]:
        return Text("datum.deck")
    return Text("datum.coaming" if len(tops) == 1 else "datum.highest_coaming")


def grain_holds(ship: Ship) -> Table:
    """For each hold: whether it is specially suitable, and its ullage datum with the level of that in m."""
    rows = []
    for name, capacity in compartment_capacities(ship).items():
        if may_be_untrimmed(capacity):
            suitable = Text("common.yes")
        elif isinstance(capacity, ApprovedHold):
            suitable = Text("hold_volumes.suitability_unknown")
        else:
            suitable = Text("common.no")
        rows.append((name, suitable, ullage_datum(ship, name), capacity.levels[1]))
    return records("grain-holds", "hold specially_suitable ullage_datum datum_level", rows)


def _levels(ship: Ship, capacity: HoldCapacity, asked: tuple[float, ...] | None) -> Array:
    """The levels of one hold's rows, in m above the baseline: those asked for that lie in it, or round ones."""
    bottom, top = capacity.levels
    if asked:
        levels = np.unique(floats(asked))
        return levels[(levels >= bottom - 1e-9) & (levels <= top + 1e-9)]
    if isinstance(capacity, ApprovedHold):
        return floats(capacity.notable_levels)
    regular = multiples(bottom, top, round_step((top - bottom) / 28))
    in_hatch = multiples(*capacity.untrimmed_levels, 0.2) if capacity.untrimmed_levels else floats([])
    regular = regular[regular < in_hatch.min(initial=np.inf)]
    peak_level, _ = greatest_moment_of(ship, capacity.hold.name)
    levels = np.round([*regular, *in_hatch, *capacity.notable_levels, peak_level], 3)
    return _for_linear_reading(capacity, np.unique(np.clip(levels, bottom, top)))


def _for_linear_reading(capacity: HoldCapacity, levels: Array) -> Array:
    """The levels, with more between those where a straight line would understate the heeling moment."""
    for _ in range(_MOST_HALVINGS):
        middles = ((levels[:-1] + levels[1:]) / 2).round(3)
        is_low = np.zeros(len(middles), dtype=bool)
        for case in (capacity.partly_filled, capacity.with_untrimmed_ends):
            at_rows, true = case(levels).heeling_moment, case(middles).heeling_moment
            allowed = _READING_ERROR * np.maximum(true, _SMALL_MOMENT * np.nan_to_num(at_rows).max())
            is_low |= true - (at_rows[:-1] + at_rows[1:]) / 2 > allowed
        # The two rows beside a step in the curve stay as they are.
        is_low &= np.diff(levels) > 0.01
        if not is_low.any():
            break
        levels = np.union1d(levels, middles[is_low])
    return levels


def _left_out(ship: Ship, covered: set[str], key: str) -> tuple[Text, ...]:
    """A warning with the text `key` that names the holds not in `covered`; none if all are covered."""
    every = dict.fromkeys([*(hold.name for hold in ship.holds), *compartment_capacities(ship)])
    names = tuple(name for name in every if name not in covered)
    return (Text(key, names=names),) if names else ()


@once_per_ship
def hold_volumes(ship: Ship, axes: Axes) -> Table:
    """Each partly filled hold's volume (m3), centre (m) and volumetric heeling moment (m4), by level of grain.

    The columns whose names end in "_untrimmed_ends" give the same with the ends left untrimmed.
    """
    refuse_slips(ship, ship.holds)
    asked = axes.level or ship.description.ranges.level
    holds = compartment_capacities(ship)
    rows = [(capacity, _levels(ship, capacity, asked)) for capacity in holds.values()]
    level = np.concatenate([levels for _, levels in rows])
    check_table_size(len(level), MOST_WATERLINES * 5, "levels")
    outside = set(asked or ()) - set(level.tolist())
    if outside:
        spans = ", ".join(f"{name} {hold.levels[0]:g} to {hold.levels[1]:g}" for name, hold in holds.items())
        raise OutsideTables(
            f"{ship.file}: level {min(outside):g} m is outside every hold. Above the baseline: {spans} m."
        )
    trimmed = [capacity.partly_filled(levels) for capacity, levels in rows]
    untrimmed = [capacity.with_untrimmed_ends(levels) for capacity, levels in rows]
    at_peak = []
    for capacity, levels in rows:
        if asked:
            at_peak.append(np.zeros(len(levels), dtype=bool))
        else:
            peak_level, _ = greatest_moment_of(ship, capacity.hold.name)
            at_peak.append(levels == peak_level)

    def joined(contents: Sequence[object], name: str) -> Array:
        return np.concatenate([getattr(each, name) for each in contents])

    return Table(
        "hold-volumes",
        (
            words("hold", [capacity.hold.name for capacity, levels in rows for _ in levels]),
            axis("level", level),
            numbers("ullage", np.concatenate([capacity.levels[1] - levels for capacity, levels in rows])),
            numbers("volume", joined(trimmed, "volume")),
            numbers("lcg", ship.x_as_written(joined(trimmed, "lcg"))),
            numbers("vcg", joined(trimmed, "vcg")),
            numbers("heeling_moment", joined(trimmed, "heeling_moment"), "up"),
            numbers("heeling_moment_untrimmed_ends", joined(untrimmed, "heeling_moment"), "up"),
            numbers("volume_untrimmed_ends", joined(untrimmed, "volume")),
            numbers("lcg_untrimmed_ends", ship.x_as_written(joined(untrimmed, "lcg"))),
            numbers("vcg_untrimmed_ends", joined(untrimmed, "vcg")),
        ),
        axes=("hold", "level"),
        marks=(Mark("*", "heeling_moment", np.concatenate(at_peak), Text("mark.greatest_moment")),),
        warnings=_left_out(ship, set(holds), "warning.holds_without_shape"),
    )


@once_per_ship
def filled_holds(ship: Ship, axes: Axes) -> Table:
    """Each filled hold's volume (m3), centre (m) and volumetric heeling moment (m4), by how its ends are trimmed."""
    refuse_slips(ship, ship.holds)
    rows = [
        (name, ends, filling)
        for name, hold in compartment_capacities(ship).items()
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
        warnings=_left_out(ship, {name for name, _, _ in rows}, "warning.holds_without_hatch")
        + _filled_warnings(ship),
    )


def _filled_warnings(ship: Ship) -> tuple[Text, ...]:
    """Where the file leaves out what a hold's moment rests on, or claims what the Code does not allow."""
    warnings = []
    if no_void := tuple(
        name
        for name, hold in compartment_capacities(ship).items()
        if any(filled.lacks_cover_void for filled in hold.fillings.values())
    ):
        warnings.append(Text("unchecked.no_cover_void", names=no_void))
    for hold in ship.holds:
        if hold.approved and hold.approved.untrimmed and hold.approved.untrimmed.vcg_allows_for_voids:
            warnings.append(Text("unlikely.voids_set_aside", hold=hold.name))
    return tuple(warnings)


def void_depths(ship: Ship, working: list[ShiftedVoids]) -> Table:
    """The voids of a filled hold before the grain shifts: depths in mm, breadths in m and areas in m2."""
    rows = []
    for shift in working:
        strip = shift.strip
        if strip.surface is not None:  # an untrimmed end has a sloping surface, and no standard void
            continue
        part = Text(f"part.{strip.part.kind}")
        aft, fore = ship.x_as_written(floats([strip.aft, strip.fore]))
        for zone in strip.zones:
            if zone.kind == "hatchway" and shift.excess is not None:
                continue
            breadth = void_roof(strip, zone, -np.inf, np.inf).run
            depths_mm = 1000 * floats([standard_void_depth(zone.distance), zone.girder_depth, zone.depth])
            area = breadth * zone.depth
            rows.append(
                (part, aft, fore, Text(f"part.{zone.kind}"), zone.distance, *depths_mm, breadth, area)
            )
    names = "part aft fore zone distance standard_void girder_depth void_depth breadth area_before"
    return records("void-depths", names, rows)


def void_shifts(ship: Ship, working: list[ShiftedVoids]) -> Table:
    """The voids of a filled hold after the grain shifts: areas in m2, and heeling moments in m4 with their total."""
    rows: list[tuple[Text | str | float, ...]] = []
    for shift in working:
        strip = shift.strip
        aft, fore = ship.x_as_written(floats([strip.aft, strip.fore]))
        strip_cells = (Text(f"part.{strip.part.kind}"), aft, fore, shift.bays.angle, shift.area)
        for number, void in enumerate(shift.voids):
            centre = void.moment / void.area
            void_cells = (void.area, centre, void.moment, strip.length, void.moment * strip.length)
            # A strip is described only beside its first void.
            if number == 0:
                rows.append((*strip_cells, *void_cells))
            else:
                rows.append(("", *[np.nan] * 4, *void_cells))
    # Rounded up to 0.1 m4; the 1e-4 keeps floating-point noise from adding a digit.
    total = np.ceil(10 * sum(shift.moment for shift in working) - 1e-4) / 10
    rows.append((Text("common.total"), *[np.nan] * 8, total))
    names = "part aft fore shift_angle area_before area_after void_centre area_moment length heeling_moment"
    return records("void-shifts", names, rows, bold=[len(rows) - 1])
