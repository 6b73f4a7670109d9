"""The tables of the partly filled holds, which the workbook's formulas read."""

from collections.abc import Sequence

import numpy as np

from manualgen.base.numeric import multiples
from manualgen.content.text import Text
from manualgen.office.kit.formulas import Working
from manualgen.office.model.spaces import Rows, SpaceTables, space_tables
from manualgen.ship.condition import Ends
from manualgen.spaces.hold_capacity import HoldCapacity, least_slack_moment

SLACK_COLUMNS = ("level", "volume", "lcg", "vcg", "heeling_moment", "least_moment")


def _hold_rows(hold: HoldCapacity, ends: Ends) -> Rows:
    """A partly filled hold's table: its name, then SLACK_COLUMNS. Empty if it has no data for such ends."""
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
    rows = np.column_stack([levels, found.volume, found.lcg, found.vcg, found.heeling_moment, least]).round(6)
    return [[hold.hold.name, *row] for row in rows.tolist()]


def hold_tables(working: Working, holds: Sequence[HoldCapacity]) -> SpaceTables:
    """Writes the sheet with the tables of the partly filled holds, with ends trimmed and untrimmed."""
    parts: dict[object, Rows] = {
        (hold.hold.name, ends): _hold_rows(hold, ends) for hold in holds for ends in Ends
    }
    return space_tables(working, Text("office.holds"), "hold", SLACK_COLUMNS, parts)
