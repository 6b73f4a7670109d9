"""Our own tables, worked out at the places where another's table has its values."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from manualgen.base.errors import MissingInput, MissingValue, OutsideTables
from manualgen.base.numeric import Array, floats
from manualgen.content.table import Table
from manualgen.limits.stability import GRAIN_TABLES, INTACT_TABLES
from manualgen.review.submitted.comparison import Where, key_of, rows_by
from manualgen.ship.curves import within
from manualgen.ship.input_tables import CROSS_CURVES
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_displacements, at_drafts, covered
from manualgen.spaces.compartments import compartment_capacities
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import table_with_every_row
from manualgen.tables.drafts import deadweights
from manualgen.tables.glossary import numbers
from manualgen.tables.tanks import soundings_at

_ROWS_AT_ONCE = 40
# The input tables that each of ours needs; any other needs those of the grain criteria.
_NEEDS = {
    "kg-limits": INTACT_TABLES,
    "flooding-limits": (),
    "hydrostatics": (),
    "cross-curves": (CROSS_CURVES,),
}


def regenerated_rows(
    ship: Ship, name: str, places: Sequence[Where]
) -> Iterator[tuple[int, Table | str, int]]:
    """For each place: its index, a regenerated table that has it, and its row in that table.

    Where a place is outside the ship's data, the reason stands in for the table. The axes of a place must be
    in this order: the trim or the hold, the key of the row, and any axis across the top.
    """
    # Some pages of a table may go by draft and others by displacement, so a group has the same axes too.
    groups: dict[tuple[float | str, ...], dict[float | str, list[int]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for record, place in enumerate(places):
        group, *rest = place.values()
        groups[(group, *place)][rest[0] if rest else group].append(record)
    for rows in groups.values():
        listed = list(rows.values())
        pending = [listed[i : i + _ROWS_AT_ONCE] for i in range(0, len(listed), _ROWS_AT_ONCE)]
        while pending:
            batch = pending.pop(0)
            records = [record for row in batch for record in row]
            try:
                table, found = _table_for(ship, name, [places[record] for record in records])
                yield from zip(records, [table] * len(records), found)
            except (OutsideTables, MissingValue, MissingInput) as error:
                if len(batch) > 1 and not isinstance(error, MissingInput):
                    # One row outside the data fails its whole batch, so the halves are tried separately.
                    pending[:0] = [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
                else:
                    yield from ((record, str(error), 0) for record in records)


def _table_for(ship: Ship, name: str, places: Sequence[Where]) -> tuple[Table, list[int]]:
    """The table regenerated at these places, which share one trim or space, and the row of each place in it."""
    group = places[0][next(iter(places[0]))]
    if name in ("tanks", "filled-holds"):
        table = table_with_every_row(ship, name, Axes())
        return table, _rows_of(table, {axis: [place[axis] for place in places] for axis in places[0]}, group)
    _, key, *across = places[0]
    at = floats([place[key] for place in places])
    asked = {axis: floats([place[axis] for place in places]) for axis in across}
    each_row = list(range(len(places)))
    if name == "soundings":
        return soundings_at(ship, str(group), at, asked.get("trim", 0 * at)), each_row
    if name == "deadweight-scale":
        return deadweights(ship, at, asked["density"]), each_row
    if name == "bonjean":
        return _bonjean_areas(ship, at, asked["draft"]), each_row
    if name in ("hold-mass", "hold-volumes"):
        if key == "ullage":
            capacities = compartment_capacities(ship)
            key, at = "level", (capacities[str(group)].levels[1] if group in capacities else 0) - at
        table = table_with_every_row(ship, name, Axes(**_grid({key: at.round(5)})))
        return table, _rows_of(table, {table.axes[0]: [group] * len(at), key: at.tolist()}, group)
    return _by_waterline(ship, name, float(group), key, at, asked)


def _grid(asked: dict[str, Array]) -> dict[str, tuple[float, ...]]:
    if min(values.min() for values in asked.values()) < 0:
        raise OutsideTables("a value on its axes is below zero")
    return {axis: tuple(np.unique(values).tolist()) for axis, values in asked.items()}


def _rows_of(table: Table, asked: dict[str, list[float | str]], group: float | str) -> list[int]:
    rows = rows_by(table, asked)
    found = [rows.get(key_of(each)) for each in zip(*asked.values())]
    if None in found:
        raise OutsideTables(f'the ship has no hold or tank "{group}", or no such row for it')
    return [row for row in found if row is not None]


def _bonjean_areas(ship: Ship, x: Array, draft: Array) -> Table:
    curves = ship.bonjean
    within(curves.label, "draft", draft, (curves.drafts[0], curves.drafts[-1]))
    if x.min() < curves.x[0] - 1e-3 or x.max() > curves.x[-1] + 1e-3:
        raise OutsideTables(f"{curves.label}: the station is beyond the Bonjean curves.")
    return Table("bonjean", (numbers("area", curves.area(np.clip(x, curves.x[0], curves.x[-1]), draft)),))


def _by_waterline(
    ship: Ship, name: str, trim: float, key: str, at: Array, across: dict[str, Array]
) -> tuple[Table, list[int]]:
    """A table regenerated at one trim, and its row for each draft or displacement in `at`.

    `key` says which of the two `at` holds. The table gains columns of draft, displacement, deadweight and volume, as
    a submitted table may print any of them.
    """
    if name == "windage":
        table = table_with_every_row(ship, name, Axes(**_grid({key: at})))
        return table, _rows_of(table, {key: at.tolist()}, trim)
    ends = covered(ship, trim, _NEEDS.get(name, GRAIN_TABLES))
    # A row printed to the tonne or the millimetre may fall just outside the data that it was made from.
    inside = np.clip(at, *(ends.draft if key == "draft" else ends.displacement))
    at = np.where(np.abs(inside - at) <= (0.0005 if key == "draft" else 0.5), inside, at).round(5)
    grid = _grid({key: at, **across})
    table = table_with_every_row(ship, name, Axes(trim=(trim,), **grid))
    waterlines = (at_drafts if key == "draft" else at_displacements)(ship, trim, grid[key])
    # Each waterline's rows follow one another.
    count = len(table) // len(grid[key])
    of_waterlines = {
        "draft": waterlines.draft,
        "displacement": waterlines.displacement,
        "deadweight": waterlines.displacement - ship.particulars.lightship.mass,
        "volume": waterlines.displacement / ship.density,
    }
    more = [numbers(each, np.repeat(values, count)) for each, values in of_waterlines.items()]
    table = replace(
        table, columns=(*(each for each in table.columns if each.name not in of_waterlines), *more)
    )
    rows = np.searchsorted(grid[key], at) * count
    for axis, values in across.items():
        rows += np.searchsorted(grid[axis], values)
    return table, rows.tolist()
