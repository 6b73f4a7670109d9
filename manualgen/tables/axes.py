"""The values at which a table is computed: those asked for, else the ship's `[ranges]`, else round ones."""

from dataclasses import dataclass

import numpy as np

from manualgen.base.errors import InputError, OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step, rounded
from manualgen.limits.stability import GRAIN_TABLES, INTACT_TABLES
from manualgen.rules.load_line import tropical_draft
from manualgen.ship.curves import Tabulated, covers
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.input_tables import CROSS_CURVES, MIN_GM, WaterlineTable
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_displacements, at_drafts, covered, joined

MOST_CELLS = 2_000_000
MOST_WATERLINES = 20_000
Values = tuple[float, ...] | None


@dataclass(frozen=True)
class Axes:
    """What the command line or the caller asked for."""

    trim: Values = None
    displacement: Values = None
    draft: Values = None
    kg: Values = None
    moment: Values = None
    level: Values = None
    heel: Values = None


def refuse_beyond(count: int, most: int = MOST_CELLS, what: str = "cells") -> None:
    if count > most:
        raise InputError(f"The table would have {count:,} {what}; the limit is {most:,}. Use larger steps.")


def trims(ship: Ship, axes: Axes, tables: tuple[WaterlineTable, ...] = GRAIN_TABLES) -> list[float]:
    """By default, every tabulated trim that all the tables reach."""
    main = [ship.hydrostatics, *(ship.table(table) for table in tables if table is CROSS_CURVES)]
    asked = axes.trim or ship.description.ranges.trim
    if asked:
        for source in main:
            if not source.trims and any(asked):
                raise OutsideTables(
                    f"{source.label}: the table is for level trim only, so it gives nothing at trim "
                    f"{max(asked, key=abs):g} m. Add a trim column."
                )
        return sorted({trim + 0.0 for trim in asked})
    spans = [source.trims or (0.0,) for source in main]
    spans += [given for table in tables if ship.has(table) and (given := ship.table(table).trims)]
    low, high = max(span[0] for span in spans), min(span[-1] for span in spans)
    if low > high:
        raise OutsideTables(f"{ship.file}, [tables]: the tables have no trim in common.")
    tabulated = {trim for source in main if not isinstance(source, FromHull) for trim in source.trims}
    # A hull serves any trim, so it suggests none but level.
    return sorted(
        {low, high, *(trim for trim in tabulated if low < trim < high)}
        if tabulated
        else {min(max(0.0, low), high)}
    )


def service_range(ship: Ship, trim: float, tables: tuple[WaterlineTable, ...]) -> Waterlines:
    """Lightship, the summer and the tropical waterline, each held within what the tables cover."""
    ends = covered(ship, trim, tables)
    light = at_displacements(ship, trim, np.clip(ship.particulars.lightship.mass, *ends.displacement))
    summer = ship.particulars.summer_draft
    drafts = np.clip([light.draft[0], summer, tropical_draft(summer)], *ends.draft)
    if drafts[0] >= drafts[1] and ends.draft[1] > ends.draft[0]:
        raise OutsideTables(
            f"{ship.file}: the tables cover drafts {ends.draft[0]:.3f} to {ends.draft[1]:.3f} m, none of them "
            "between lightship and the summer draft. Check lightship.mass and summer_draft."
        )
    return at_drafts(ship, trim, drafts)


def _rows(marked: Array, span: Array, step: float, decimals: int) -> Array:
    """The marked values as printed, but never beyond the span, and round values between them."""
    nearest = rounded(marked, decimals)
    inward = np.where(nearest < span[0], rounded(marked, decimals, "up"), rounded(marked, decimals, "down"))
    fixed = np.where(covers((span[0], span[1]), nearest), nearest, inward)
    between = multiples(fixed.min(), fixed.max(), step)
    return np.unique([*fixed, *between])


def round_displacements(ship: Ship, trim: float, tables: tuple[WaterlineTable, ...] = GRAIN_TABLES) -> Array:
    """In steps of at most a twentieth of the deadweight."""
    marked = service_range(ship, trim, tables).displacement
    step = max(1, int(round_step(max(marked[1] - marked[0], 1) / 20)))
    return _rows(marked, covered(ship, trim, tables).displacement, step, 0)


def round_drafts(ship: Ship, trim: float, tables: tuple[WaterlineTable, ...] = INTACT_TABLES) -> Array:
    marked = service_range(ship, trim, tables).draft
    step = round_step(max(marked[1] - marked[0], 0.25) / 19)
    damage = ship.min_gm if MIN_GM in tables else None
    if isinstance(damage, Tabulated) and damage.key == "draft":
        # The curve's corners are rows too: reading between rows would cut across them.
        corners = damage.rows(trim)
        marked = np.append(marked, corners[(corners > marked[0]) & (corners < marked[2])])
    return _rows(marked, covered(ship, trim, tables).draft, step, 3)


def table_waterlines(
    ship: Ship, axes: Axes, *, by_draft: bool, tables: tuple[WaterlineTable, ...]
) -> tuple[Waterlines, str]:
    """The rows of a stability table, and which of draft and displacement they were chosen by."""
    if axes.draft and axes.displacement:
        raise InputError("Give drafts or displacements, not both.")
    given = axes if axes.draft or axes.displacement else ship.description.ranges
    if given.draft and given.displacement:
        use_drafts = by_draft
    else:
        use_drafts = bool(given.draft) or (by_draft and not given.displacement)
    asked = given.draft if use_drafts else given.displacement
    all_trims = trims(ship, axes, tables)
    refuse_beyond(len(all_trims) * len(asked or range(50)), MOST_WATERLINES, "waterlines")
    if use_drafts:
        parts = [
            at_drafts(ship, trim, np.unique(asked or round_drafts(ship, trim, tables))) for trim in all_trims
        ]
    else:
        parts = [
            at_displacements(ship, trim, np.unique(asked or round_displacements(ship, trim, tables)))
            for trim in all_trims
        ]
    return joined(parts), "draft" if use_drafts else "displacement"


def kgs(axes: Axes, waterlines: Waterlines) -> Array:
    """By default in steps of 0.1 m, from below any real loading to the top of what a loaded ship may have."""
    ship = waterlines.ship
    asked = axes.kg or ship.description.ranges.kg
    if asked:
        return not_negative("KG", asked)
    depth = ship.particulars.depth
    loaded = waterlines.km[waterlines.displacement >= np.quantile(waterlines.displacement, 2 / 3)]
    high = min(
        max(min(loaded.max() - 0.3, 0.85 * depth), ship.particulars.lightship.vcg), waterlines.km.max() - 0.3
    )
    low = max(0.5, np.floor(2 * min(0.35 * depth, high - 1)) / 2)
    return multiples(low, max(low, high + 0.099), 0.1)


def not_negative(name: str, values: tuple[float, ...]) -> Array:
    if min(values) < 0:
        raise InputError(f"{name} {min(values):g} is below zero.")
    return np.unique(floats(values))
