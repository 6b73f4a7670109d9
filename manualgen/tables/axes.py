"""The values at which a table is computed: those asked for, else the ship's `[ranges]`, else round ones."""

import math
from dataclasses import dataclass

import numpy as np

from manualgen.base.errors import InputError, OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step, rounded
from manualgen.limits.allowances import TRIM_SERVED_BY_LEVEL_TABLES, is_level_only
from manualgen.limits.stability import GRAIN_TABLES, INTACT_TABLES
from manualgen.rules.load_line import tropical_draft
from manualgen.ship.curves import Source, Tabulated, covers
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS, MIN_GM, WaterlineTable
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_values, covered, joined, roughly_at

MOST_CELLS = 2_000_000
MOST_WATERLINES = 20_000
# In m: the deepest row is at a multiple of this.
_DEEPEST_STEP = 0.05
# As shares of her length, by the stern. The last is for ballast conditions.
_ESTIMATED_TRIMS = (-TRIM_SERVED_BY_LEVEL_TABLES, 0.0, TRIM_SERVED_BY_LEVEL_TABLES, 0.025)
# The values asked for along one axis; None leaves the choice to the table.
Values = tuple[float, ...] | None


@dataclass(frozen=True)
class Axes:
    """What the command line or the caller asked for.

    Trim, draft, KG and level (of grain, above the baseline) are in m, displacement in t, the grain heeling
    moment in t m, and heel in degrees. Trim has the sign that the ship's files use.
    """

    trim: Values = None
    displacement: Values = None
    draft: Values = None
    kg: Values = None
    moment: Values = None
    level: Values = None
    heel: Values = None

    @property
    def asked(self) -> dict[str, tuple[float, ...]]:
        """The values of each axis that was asked for."""
        return {name: values for name, values in vars(self).items() if values is not None}


class WithoutEstimates(Axes):
    """Axes that ask for no limits at the `estimated_trims`. A ship with level-trim tables then has level trim alone."""


def check_table_size(count: int, most: int = MOST_CELLS, what: str = "cells") -> None:
    """Raise InputError if a table would have more than `most` cells, or whatever `what` names."""
    if count > most:
        raise InputError(f"The table would have {count:,} {what}; the limit is {most:,}. Use larger steps.")


def operating_trims(ship: Ship) -> list[float]:
    """The trims in m at which a ship with a hull is tabulated: 1 m by the bow, and in steps of 0.5 m by the stern.

    They reach 2.5 m, and go on in double steps to 2.5 % of the length. A ship under 50 m has half these values, and
    one of 250 m or more has twice them.
    """
    length = ship.particulars.length_bp
    step = 0.25 if length < 50 else 0.5 if length < 250 else 1.0
    steps = [-2, 0, 1, 2, 3, 4, 5]
    while steps[-1] * step < 0.025 * length:
        steps.append(steps[-1] + 2 - steps[-1] % 2)
    return sorted(ship.description.conventions.stern_sign * step * each + 0.0 for each in steps)


def has_level_tables(ship: Ship) -> bool:
    """Whether the hydrostatics or the cross curves are for level trim alone."""
    return is_level_only(ship, HYDROSTATICS) or is_level_only(ship, CROSS_CURVES)


def estimated_trims(ship: Ship) -> list[float]:
    """The trims in m at which level-trim tables give limits, on the safe side: see `limits.allowances`."""
    if ship.has_hull:
        return operating_trims(ship)
    by_stern = ship.description.conventions.stern_sign * ship.particulars.length_bp
    return sorted(round(share * by_stern, 2) + 0.0 for share in _ESTIMATED_TRIMS)


def trims(ship: Ship, axes: Axes, tables: tuple[WaterlineTable, ...] = GRAIN_TABLES) -> list[float]:
    """The trims of a table in m, rising.

    By default they are the tabulated trims, and with a hull the `operating_trims`, as far as all the ship's tables
    reach.
    """
    main: list[Source] = [ship.hydrostatics]
    if CROSS_CURVES in tables:
        main.append(ship.table(CROSS_CURVES))
    level_only = [source for source in main if not source.trims]
    is_of_limits = set(GRAIN_TABLES) <= set(tables)
    estimated = (
        estimated_trims(ship)
        if level_only and is_of_limits and not isinstance(axes, WithoutEstimates)
        else [0.0]
    )
    asked = axes.trim or ship.description.ranges.trim
    if asked and level_only and (beyond := set(asked) - set(estimated)):
        raise OutsideTables(
            f"{level_only[0].label}: the table is for even keel only, so it gives nothing at trim "
            f"{max(beyond, key=abs):g} m. Add a trim column."
        )
    if asked and (axes.trim or not level_only):
        return sorted({trim + 0.0 for trim in asked})  # adding zero turns -0 into 0
    spans = [source.trims or tuple(estimated) for source in main]
    spans += [ship.table(table).trims for table in tables if ship.has(table) and ship.table(table).trims]
    low = max(span[0] for span in spans)
    high = min(span[-1] for span in spans)
    if low > high:
        raise OutsideTables(f"{ship.file}, [tables]: the tables have no trim in common.")
    if level_only:
        return [trim for trim in estimated if low <= trim <= high] or [low]
    tabulated = {trim for source in main if not isinstance(source, FromHull) for trim in source.trims}
    # One who asks for her hydrostatics at a draft does not want them at seven trims.
    is_lookup = not is_of_limits and (axes.draft or axes.displacement)
    wanted = {*tabulated, *(operating_trims(ship) if ship.has_hull and not is_lookup else ())} or {0.0}
    return sorted({min(max(trim, low), high) for trim in wanted})


def deepest_row(ship: Ship) -> float:
    """A round draft in m that is no less than that of the tropical fresh water line.

    In fresh water the displaced volume is 1/40 greater. That sinks a box by 1/40 of its draft, and a hull that widens
    upward by less.
    """
    as_a_box = tropical_draft(ship.particulars.summer_draft) * (1 + 1 / 40)
    return round(math.ceil(as_a_box / _DEEPEST_STEP - 1e-9) * _DEEPEST_STEP, 2)


def service_range(ship: Ship, trim: float, tables: tuple[WaterlineTable, ...]) -> Waterlines:
    """Lightship, the summer and the tropical waterline and the `deepest_row`, each within what the tables cover."""
    ends = covered(ship, trim, tables)
    light = roughly_at(
        ship, trim, "displacement", np.clip(ship.particulars.lightship.mass, *ends.displacement)
    )
    summer = ship.particulars.summer_draft
    drafts = np.clip([light.draft[0], summer, tropical_draft(summer), deepest_row(ship)], *ends.draft)
    if drafts[0] >= drafts[1] and ends.draft[1] > ends.draft[0]:
        raise OutsideTables(
            f"{ship.file}: the tables cover drafts {ends.draft[0]:.3f} to {ends.draft[1]:.3f} m, none of them "
            "between lightship and the summer draft. Check lightship.mass and summer_draft."
        )
    return roughly_at(ship, trim, "draft", drafts)


def _row_values(key_values: Array, span: Array, step: float, decimals: int) -> Array:
    """The key values, rounded for printing, and the multiples of `step` between them.

    A key value is rounded inward where rounding to the nearest would take it outside `span`.
    """
    nearest = rounded(key_values, decimals)
    inward = np.where(
        nearest < span[0], rounded(key_values, decimals, "up"), rounded(key_values, decimals, "down")
    )
    fixed = np.where(covers((span[0], span[1]), nearest), nearest, inward)
    between = multiples(fixed.min(), fixed.max(), step)
    return np.unique([*fixed, *between])


def round_displacements(ship: Ship, trim: float, tables: tuple[WaterlineTable, ...] = GRAIN_TABLES) -> Array:
    """The default displacements in t, lightship to tropical, in steps of about 1/20 of the deadweight or less.

    The fresh water lines need no rows: the draft is deeper there, but the displacement is the same.
    """
    key_values = service_range(ship, trim, tables).displacement[:3]
    step = max(1, int(round_step(max(key_values[1] - key_values[0], 1) / 20)))
    return _row_values(key_values, covered(ship, trim, tables).displacement, step, 0)


def round_drafts(ship: Ship, trim: float, tables: tuple[WaterlineTable, ...] = INTACT_TABLES) -> Array:
    """The default drafts in m, over the `service_range`, with about twenty steps or more up to the summer draft."""
    key_values = service_range(ship, trim, tables).draft
    step = round_step(max(key_values[1] - key_values[0], 0.25) / 19)
    damage = ship.min_gm if MIN_GM in tables else None
    if isinstance(damage, Tabulated) and damage.key == "draft":
        # The curve's corners are rows too: reading between rows would cut across them.
        corners = damage.rows(trim)
        key_values = np.append(key_values, corners[(corners > key_values[0]) & (corners < key_values[-1])])
    return _row_values(key_values, covered(ship, trim, tables).draft, step, 3)


def has_own_rows(ship: Ship, axes: Axes) -> bool:
    """Whether the drafts or displacements of a table are left to the program."""
    ranges = ship.description.ranges
    return not (axes.draft or axes.displacement or ranges.draft or ranges.displacement)


def table_keys(
    ship: Ship, axes: Axes, *, by_draft: bool, tables: tuple[WaterlineTable, ...]
) -> tuple[dict[float, Array], str]:
    """The drafts or displacements of a stability table's rows, by trim; and "draft" or "displacement", to say which.

    `by_draft` decides between the two where both or neither are given. `tables` are the input tables that the default
    rows must stay within.
    """
    if axes.draft and axes.displacement:
        raise InputError("Give drafts or displacements, not both.")
    given = axes if axes.draft or axes.displacement else ship.description.ranges
    if given.draft and not given.displacement:
        use_drafts = True
    elif given.displacement and not given.draft:
        use_drafts = False
    else:
        use_drafts = by_draft
    asked = given.draft if use_drafts else given.displacement
    all_trims = trims(ship, axes, tables)
    rows_per_trim = len(asked) if asked else 50  # an estimate, for the default rows
    check_table_size(len(all_trims) * rows_per_trim, MOST_WATERLINES, "waterlines")
    default = round_drafts if use_drafts else round_displacements
    keys = {trim: np.unique(asked or default(ship, trim, tables)) for trim in all_trims}
    return keys, "draft" if use_drafts else "displacement"


def table_waterlines(
    ship: Ship, axes: Axes, *, by_draft: bool, tables: tuple[WaterlineTable, ...]
) -> tuple[Waterlines, str]:
    """The waterlines at all the `table_keys`, and what they were chosen by."""
    keys, chosen_by = table_keys(ship, axes, by_draft=by_draft, tables=tables)
    return joined([at_values(ship, trim, chosen_by, at) for trim, at in keys.items()]), chosen_by


def kgs(axes: Axes, waterlines: Waterlines) -> Array:
    """The KGs of a table in m, rising.

    By default they run in steps of 0.1 m, from below any real loading to the highest KG that a loaded ship
    may have.
    """
    ship = waterlines.ship
    asked = axes.kg or ship.description.ranges.kg
    if asked:
        return not_negative("KG", asked)
    depth = ship.particulars.depth
    loaded_km = waterlines.km[waterlines.displacement >= np.quantile(waterlines.displacement, 2 / 3)]
    # With grain, GM must be at least 0.3 m, so no KG above KM - 0.3 m is of use.
    highest_loaded = min(loaded_km.max() - 0.3, 0.85 * depth)
    high = min(max(highest_loaded, ship.particulars.lightship.vcg), waterlines.km.max() - 0.3)
    low = max(0.5, np.floor(2 * min(0.35 * depth, high - 1)) / 2)
    return multiples(low, max(low, high + 0.099), 0.1)


def not_negative(name: str, values: tuple[float, ...]) -> Array:
    """The values, rising and each once. Raises InputError, which calls them `name`, if one is below zero."""
    if min(values) < 0:
        raise InputError(f"{name} {min(values):g} is below zero.")
    return np.unique(floats(values))
