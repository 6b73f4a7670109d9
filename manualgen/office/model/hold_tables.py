"""The tables of the partly filled holds, which the workbook's formulas read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import multiples
from manualgen.content.text import Text
from manualgen.office.kit.formulas import Bracket, Working
from manualgen.office.model.cargo_rows import CargoRow
from manualgen.office.model.spaces import Rows, SpaceTables, space_tables
from manualgen.ship.condition import Ends
from manualgen.spaces.combined_hold import CombinedHold
from manualgen.spaces.hold_capacity import HoldCapacity, least_slack_moment

SLACK_COLUMNS = ("level", "volume", "lcg", "vcg", "heeling_moment", "least_moment")
# Only a ship with a fixed 'tween deck has this column. Grain stands higher there, as it leaves voids under the deck.
BULK_VCG = "VCG of bulk cargo"


def _hold_rows(hold: HoldCapacity, ends: Ends, *, with_bulk: bool) -> Rows:
    """A partly filled hold's table: its name, then the columns. Empty if it has no data for such ends."""
    span = hold.levels if ends == Ends.TRIMMED else hold.untrimmed_levels
    if span is None:
        return []
    low, high = span
    from_level, least_moment = least_slack_moment(hold, ends)
    # The moment climbs steeply from empty, and falls steeply toward full.
    near_ends = np.array([0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.14, 0.18, 0.23, 0.28, 0.35, 0.45, 0.55])
    wanted = [
        *hold.notable_levels,
        from_level - 0.001,
        from_level,
        *(low + near_ends),
        *(high - near_ends),
        *multiples(low, high, 0.1),
    ]
    levels = np.unique(np.clip(np.round(wanted, 6), low, high))
    found = hold.partly_filled(levels) if ends == Ends.TRIMMED else hold.with_untrimmed_ends(levels)
    least = np.where(levels >= from_level - 1e-6, least_moment, 0.0)
    columns = [levels, found.volume, found.lcg, found.vcg, found.heeling_moment, least]
    if with_bulk:
        columns.append(
            hold.partly_filled_with_bulk(levels).vcg if isinstance(hold, CombinedHold) else found.vcg
        )
    rows = np.column_stack(columns).round(6)
    return [[hold.hold.name, *row] for row in rows.tolist()]


def hold_tables(working: Working, rows: Sequence[CargoRow]) -> SpaceTables:
    """Writes the sheet with the tables of the partly filled holds, with ends trimmed and untrimmed."""
    # A compartment has another table, under the same name, while a bulkhead is stowed in it.
    spaces = {id(each.capacity): each.capacity for row in rows for each in row.spaces}
    with_bulk = any(isinstance(each, CombinedHold) for each in spaces.values())
    parts: dict[object, Rows] = {
        (key, ends): _hold_rows(space, ends, with_bulk=with_bulk)
        for key, space in spaces.items()
        for ends in Ends
    }
    return space_tables(
        working, Text("office.holds"), "hold", (*SLACK_COLUMNS, *[BULK_VCG] * with_bulk), parts
    )


@dataclass(frozen=True)
class SlackTable:
    """The table of the compartment that a row is now."""

    # The range of each column, by its name.
    columns: dict[str, str]
    # If those have other tables too: expressions for its first and its last row in them, from 1.
    rows: tuple[str, str] | None = None

    def greatest(self, name: str) -> str:
        """An expression for the last value of a rising column."""
        return f"INDEX({self.columns[name]},{self.rows[1]}+0)" if self.rows else f"MAX({self.columns[name]})"

    def bracket(self, working: Working, name: str, value: str, slack: float = 1e-6) -> Bracket:
        """Where a value lies in a rising column."""
        if self.rows:
            return working.bracket_within(name, value, self.columns[name], self.rows, slack)
        return working.bracket(name, value, self.columns[name], slack)


def slack_table(tables: SpaceTables, row: CargoRow, ends: Ends) -> SlackTable | None:
    """None if no compartment that the row can be has a table for such ends."""
    spans = {id(each.capacity): tables.spans.get((id(each.capacity), ends)) for each in row.spaces}
    if not any(spans.values()):
        return None
    names = [name for name in (*SLACK_COLUMNS, BULK_VCG) if name in tables.table.names]
    if len(spans) == 1:
        return SlackTable({name: tables.column((id(row.spaces[0].capacity), ends), name) for name in names})
    first = row.value(lambda each: span[0] + 1 if (span := spans[id(each)]) else math.nan, 0)
    last = row.value(lambda each: sum(span) if (span := spans[id(each)]) else math.nan, 0)
    return SlackTable({name: tables.table.column(name) for name in names}, (first, last))
