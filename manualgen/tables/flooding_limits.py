"""The greatest KG that survives each hold flooded, by draft and trim."""

from dataclasses import replace

import numpy as np

from manualgen.base.errors import MissingInput, OutsideTables
from manualgen.base.numeric import floats, multiples, round_step, rounded
from manualgen.content.table import Mark, Table, labels
from manualgen.content.text import Text
from manualgen.limits.floodable import can_be_flooded, floodable, is_large_bulk_carrier
from manualgen.limits.flooding_limits import KG_MARGIN, FloodingLimits, flooding_limits
from manualgen.limits.stability import INTACT_TABLES
from manualgen.loading.load_line_drafts import load_line_drafts
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines, at_drafts, joined
from manualgen.tables.axes import Axes, has_own_rows
from manualgen.tables.glossary import numbers, words
from manualgen.tables.rows import Rows, table_rows
from manualgen.tables.stability_notes import waterline_columns

# As a share of her depth. A limit above this is out of any loading's reach.
_HIGHEST_KG = 1.1
# Where the limit falls by more than so many metres for a metre of draft, the rows are this far apart, in m.
_CLIFF = 5.0
_CLIFF_STEP = 0.05


def needs_of_flooding(waterlines: Waterlines) -> None:
    """Reads KM and LCB, which the flooding limits need. Raises MissingValue at a gap in the hydrostatics."""
    waterlines.read(HYDROSTATICS, ["km", "lcb"])


@once_per_ship
def _known(ship: Ship) -> dict[tuple[float, float], tuple[float, str, str, bool]]:
    """The limits found so far, by trim and displacement. Several tables and the workbook ask for the same rows."""
    return {}


def limits_at(waterlines: Waterlines) -> FloodingLimits:
    """As `flooding_limits`, with each waterline worked out only once."""
    known = _known(waterlines.ship)
    keys = list(zip(waterlines.trim.tolist(), waterlines.displacement.tolist()))
    if new := [row for row, key in enumerate(keys) if key not in known]:
        found = flooding_limits(waterlines.take(new))
        known.update(zip([keys[row] for row in new], zip(*vars(found).values())))
    max_kg, hold, governed_by, lacks_air_pipe = zip(*(known[key] for key in keys))
    return FloodingLimits(np.array(max_kg), labels(hold), labels(governed_by), np.array(lacks_air_pipe))


def _with_rows_at_cliffs(waterlines: Waterlines) -> Waterlines:
    """With closer rows, and any load line, wherever the limit falls steeply or ends, as when an opening immerses.

    A straight line across such a fall is far too low, and would forbid good loadings.
    """
    ship = waterlines.ship
    try:
        load_lines = rounded(floats(list(load_line_drafts(ship).values())), 3)
    except (MissingInput, OutsideTables):
        load_lines = floats([])
    max_kg = np.nan_to_num(limits_at(waterlines).max_kg)
    parts = []
    for trim in np.unique(waterlines.trim).tolist():
        draft, limit = waterlines.draft[waterlines.trim == trim], max_kg[waterlines.trim == trim]
        is_cliff = (-np.diff(limit) > _CLIFF * np.diff(draft)) & (limit[1:] < ship.particulars.depth)
        added = np.concatenate([multiples(draft[0], draft[-1], _CLIFF_STEP).round(3), load_lines])
        is_wanted = (added[:, None] > draft[:-1] + 0.001) & (added[:, None] < draft[1:] - 0.001) & is_cliff
        parts.append(at_drafts(ship, trim, np.union1d(draft, added[is_wanted.any(axis=1)])))
    return joined(parts)


def with_rows_at_bends(rows: Rows, axes: Axes) -> Rows:
    """Default rows, with more at cliffs, and one halfway where the limit sags so that a straight line is too high."""
    ship = rows.waterlines.ship
    if not has_own_rows(ship, axes) or rows.warnings:
        return rows
    waterlines = _with_rows_at_cliffs(rows.waterlines)
    max_kg = limits_at(waterlines).max_kg
    parts = []
    for trim in np.unique(waterlines.trim).tolist():
        draft, limit = waterlines.draft[waterlines.trim == trim], max_kg[waterlines.trim == trim]
        steps = np.diff(draft)
        bends = np.nan_to_num(np.pad(np.diff(np.diff(limit) / steps), 1))
        # Even if the whole change of slope lies at one point, the line is too high by a quarter of this at most.
        sag = np.maximum(bends[:-1], bends[1:]) * steps
        is_too_high = (
            (sag > 3 * KG_MARGIN) & (limit[1:] < _HIGHEST_KG * ship.particulars.depth) & (steps > 0.02)
        )
        drafts = np.union1d(draft, (draft[:-1] + steps / 2)[is_too_high].round(3))
        parts.append(at_drafts(ship, trim, drafts))
    return replace(rows, waterlines=joined(parts))


def flooding_rows(ship: Ship, axes: Axes) -> Rows:
    """The waterlines of the flooding limits, which are those of the KG limits.

    Flooding depends on trim, so where those are at one trim only, further trims are added.
    """
    tables = INTACT_TABLES if ship.has(CROSS_CURVES) else ()

    def rows_at(trims: tuple[float, ...] | None) -> Rows:
        return table_rows(ship, replace(axes, trim=trims), needs_of_flooding, by_draft=True, tables=tables)

    trims = axes.trim or ship.description.ranges.trim
    if ship.hydrostatics.trims:
        rows = rows_at(trims)
        if trims or len(np.unique(rows.waterlines.trim)) > 1:
            return rows
    step = round_step(ship.particulars.length_bp / 150) * ship.description.conventions.stern_sign
    trims = trims or tuple(each * step + 0.0 for each in (-1, 0, 1, 2, 3))
    if ship.hydrostatics.trims:
        first, last = ship.hydrostatics.trims[0], ship.hydrostatics.trims[-1]
        return table_rows(
            ship,
            replace(axes, trim=tuple(np.clip(trims, first, last).tolist())),
            needs_of_flooding,
            by_draft=True,
            tables=(),
        )
    level = rows_at((0.0,))
    at_trims = [replace(level.waterlines, trim=level.waterlines.trim + trim) for trim in sorted(set(trims))]
    return replace(level, waterlines=joined(at_trims))


def air_pipe_mark(column: str, limits: FloodingLimits) -> Mark:
    """The mark on a limit that must not be used: the deck is immersed, and its air pipes or hatches are not given."""
    return Mark("!", column, limits.lacks_air_pipe, Text("flooding_limits.no_air_pipe_mark"), "no_air_pipe")


def can_show_survival(ship: Ship) -> bool:
    """Whether the ship's files give what every flooding limit needs: each hold's shape, and an unprotected opening."""
    has_opening = any(not opening.weathertight for opening in ship.description.openings)
    return has_opening and len(floodable(ship)) == len(ship.holds)


def flooding_warnings(ship: Ship, limits: FloodingLimits) -> tuple[Text, ...]:
    """What the ship's files leave open about the flooding limits, which must then not be used."""
    warnings = []
    if all(opening.weathertight for opening in ship.description.openings):
        warnings.append(Text("flooding_limits.no_openings"))
    if limits.lacks_air_pipe.any():
        warnings.append(Text("flooding_limits.no_air_pipe"))
    if shapeless := tuple(hold.name for hold in ship.holds if hold.name not in floodable(ship)):
        warnings.append(Text("flooding_limits.holds_left_out", names=shapeless))
    return tuple(warnings)


def flooding_assumptions(ship: Ship) -> tuple[Text, ...]:
    """What the flooding limits assume of the cargo, the ballast and the list."""
    notes = [Text("flooding_limits.assumes", margin=KG_MARGIN)]
    if ballast_holds := tuple(tank.hold for tank in ship.description.tanks if tank.hold):
        notes.append(Text("flooding_limits.ballast_hold", names=ballast_holds))
    return tuple(notes)


@once_per_ship
def flooding_limits_table(ship: Ship, axes: Axes) -> Table:
    """The greatest KG in m that survives each hold flooded, with the hold and the criterion that govern."""
    if not can_be_flooded(ship):
        raise MissingInput(f"{ship.file}: flooding limits need [hull], and holds with a shape.")
    rows = with_rows_at_bends(flooding_rows(ship, axes), axes)
    limits = limits_at(rows.waterlines)
    notes = flooding_assumptions(ship)
    if not is_large_bulk_carrier(ship):
        notes = (Text("girder.flooding_not_required"), *notes)
    return Table(
        "flooding-limits",
        (
            *waterline_columns(rows.waterlines, rows.chosen_by).values(),
            numbers("max_kg", limits.max_kg, "down"),
            replace(words("hold", limits.hold), heading=Text("column.flooded_hold")),
            words("governed_by", limits.governed_by, "governs"),
        ),
        axes=("trim", "displacement", "draft"),
        marks=(air_pipe_mark("max_kg", limits),) if limits.lacks_air_pipe.any() else (),
        notes=notes,
        warnings=(*rows.warnings, *flooding_warnings(ship, limits)),
    )
