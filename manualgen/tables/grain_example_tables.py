"""The two tables of the grain manual's worked example."""

import math
from collections.abc import Sequence

from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.tables.forms import GRAIN_HOLD_COLUMNS
from manualgen.tables.glossary import records
from manualgen.tables.grain_by_hand import HandCalculation, HoldLine


def holds_table(holds: Sequence[HoldLine]) -> Table:
    """Each hold's grain and heeling moment, in the columns of the blank form, and their totals."""
    rows: list[tuple[Label | float, ...]] = [
        (
            line.hold,
            Text(f"filling.{line.filling}"),
            line.ullage,
            line.volume,
            line.stowage_factor,
            line.mass,
            line.volumetric_moment,
            line.factor,
            line.grain_moment,
        )
        for line in holds
    ]
    mass, moment = sum(line.mass for line in holds), sum(line.grain_moment for line in holds)
    rows.append((Text("common.total"), "", *[math.nan] * 3, mass, math.nan, math.nan, moment))
    return records("example-holds", GRAIN_HOLD_COLUMNS, rows, [len(holds)])


def weights_table(working: HandCalculation) -> Table:
    """Each weight with its vertical, free-surface and grain moments, and their totals."""
    rows = [
        (
            line.label,
            line.mass,
            line.vcg,
            line.vertical_moment,
            line.fsm or math.nan,
            line.grain_moment or math.nan,
        )
        for line in (*working.weights, working.total)
    ]
    return records(
        "example-weights", "item item_mass vcg vertical_moment fsm grain_moment", rows, [len(rows) - 1]
    )
