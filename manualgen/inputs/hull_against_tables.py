"""Compares a ship's tables with her hull, under the tolerances of IACS UR L5."""

from collections.abc import Callable, Iterator

import numpy as np

from manualgen.base.tolerance import Tolerance
from manualgen.ship.curves import Source, Tabulated, covers
from manualgen.ship.hull import Hull
from manualgen.ship.hull_tables import (
    FromHull,
    HullCrossCurves,
    HullDeckEdgeAngles,
    HullFloodingAngles,
    HullHydrostatics,
)
from manualgen.ship.input_tables import (
    CROSS_CURVES,
    DECK_EDGE_ANGLES,
    FLOODING_ANGLES,
    HYDROSTATICS,
    WaterlineTable,
)
from manualgen.ship.quantities import quantity
from manualgen.ship.ship import Ship, once_per_ship

_FROM_HULL: dict[WaterlineTable, Callable[[Hull], Source]] = {
    HYDROSTATICS: HullHydrostatics,
    CROSS_CURVES: HullCrossCurves,
    FLOODING_ANGLES: HullFloodingAngles,
    DECK_EDGE_ANGLES: HullDeckEdgeAngles,
}


def _differences(ship: Ship, kind: WaterlineTable, table: Tabulated) -> Iterator[str]:
    hull = ship.hull
    source, level = _FROM_HULL[kind](hull), FromHull(hull)
    kn = kind is CROSS_CURVES
    names = [each for each in table.names if (0 < float(each) <= 90 if kn else quantity(each).tolerance)]
    # Angles need the ship heeled degree by degree, and a large mesh is slow: those are sampled.
    most = 60 if kind in (HYDROSTATICS, CROSS_CURVES) and len(hull.body.faces) < 20_000 else 5
    worst: dict[str, tuple[float, str]] = {}
    counts: dict[str, int] = {}
    for trim, block in table.blocks.items():
        rows = np.flatnonzero(
            covers(level.drafts(trim) if table.key == "draft" else level.displacements(trim), block.at)
        )
        rows = rows[np.unique(np.linspace(0, len(rows) - 1, min(most, len(rows))).round().astype(int))]
        at = (
            block.at[rows]
            if table.key == source.key
            else hull.upright(trim, block.at[rows]).volume * hull.density
        )
        for column, computed in zip(names, source.read(trim, at, names).T) if len(rows) else ():
            name, given = "kn" if kn else column, table.column(trim, column)[rows]
            given = np.minimum(given, 90) if name.endswith("angle") else given
            tolerance = quantity(name).tolerance or Tolerance()
            excess = np.nan_to_num(
                np.abs(given - computed) / np.maximum(tolerance.share * np.abs(computed), tolerance.amount)
            )
            counts[name] = counts.get(name, 0) + int((excess > 1).sum())
            if excess.max() > worst.get(name, (1, ""))[0]:
                i = int(excess.argmax())
                ours, theirs = (
                    ship.x_as_written(each[i]) if column in ("lcb", "lcf") else each[i]
                    for each in (computed, given)
                )
                worst[name] = (
                    excess[i],
                    f"{block.place(rows[i], table.names.index(column))}: {theirs:.3f} against {ours:.3f} from the hull",
                )
    for name, (_, text) in worst.items():
        allowed = (quantity(name).tolerance or Tolerance()).shown("", " or ")
        yield f"{text}. That is the worst of {counts[name]} {name} values beyond the tolerance of {allowed}."


@once_per_ship
def hull_differences(ship: Ship) -> list[str]:
    """A line for each quantity of a given table that is further from the hull's than its tolerance."""
    lines: list[str] = []
    for kind in _FROM_HULL:
        if not ship.has(kind) or (kind is FLOODING_ANGLES and not ship.description.openings):
            continue
        if isinstance(table := ship.table(kind), Tabulated):
            lines += _differences(ship, kind, table)
    return lines
