"""The cargo that each hold may carry flooded (IACS UR S20): the limits, and their working by density."""

import math

import numpy as np

from manualgen.base.numeric import multiples
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.limits.flooded_cargo import CargoWorking, flooded_cargo_limits, holds_without_flooded_limit
from manualgen.rules.flooded_hold import LEAST_DENSITY
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import records


def flooded_cargo_notes(ship: Ship) -> list[Text]:
    """For the hold mass curves: which holds' curves are held to UR S20, and which lack the data for it."""
    notes = []
    limits = flooded_cargo_limits(ship)
    if capped := tuple(name for name, limit in limits.items() if math.isfinite(limit.of_any_bulk)):
        notes.append(Text("note.flooded_hold_mass", names=capped))
    if lacking := tuple(holds_without_flooded_limit(ship)):
        notes.append(Text("note.no_flooded_hold_mass", names=lacking))
    return notes


def flooded_cargo_table(ship: Ship) -> Table:
    """Each hold's Z (kN/m2), flooding heights (m) and limits (t). A column that no hold has is left out."""
    rows = []
    for name, limit in flooded_cargo_limits(ship).items():
        given = [math.nan] * 4
        if limit.worked:
            bottom = limit.worked.bottom
            given = [bottom.capacity, bottom.level, bottom.head, bottom.immersion]
        any_bulk = limit.of_any_bulk if math.isfinite(limit.of_any_bulk) else math.nan
        rows.append((name, *given, limit.hold.flooded_max_mass or math.nan, any_bulk, limit.of_steel))
    names = (
        "hold flooded_capacity flooding_level flooding_head sea_head flooded_max_mass most_bulk most_steel"
    )
    table = records("flooded-cargo", names, rows)
    return table.without(*(each.name for each in table.columns[1:] if np.isnan(each.values).all()))


def _rows(hold: str, cargo: Text, working: CargoWorking) -> list[tuple[Label | float, ...]]:
    steps = working.density, working.pressure, working.height, working.volume, working.mass
    return [(hold, cargo, *row) for row in np.column_stack(steps).tolist()]


def flooded_cargo_working(ship: Ship) -> Table:
    """X, h1, V and W of each hold that gives Z, by density and for steel. The least W for bulk cargo is in bold."""
    rows: list[tuple[Label | float, ...]] = []
    bold = []
    for name, limit in flooded_cargo_limits(ship).items():
        if limit.worked is None:
            continue
        if not math.isnan(limit.worst_density):
            step = 0.5 if limit.densest <= 3.5 else 1.0
            densities = np.union1d(
                multiples(LEAST_DENSITY, limit.densest, step), [limit.worst_density, limit.densest]
            )
            bold.append(len(rows) + int(np.searchsorted(densities, limit.worst_density)))
            rows += _rows(name, Text("flooded_cargo.bulk"), limit.worked.bulk(densities))
        rows += _rows(name, Text("flooded_cargo.steel"), limit.worked.steel)
    names = "hold cargo_kind cargo_density cargo_pressure cargo_height cargo_volume flooded_mass"
    return records("flooded-cargo-working", names, rows, bold)
