"""Compares a ship's tables with her hull, under the tolerances of IACS UR L5."""

from collections.abc import Iterator

import numpy as np

from manualgen.ship.curves import Tabulated, covers
from manualgen.ship.hull_tables import (
    FromHull,
    HullCrossCurves,
    HullDeckEdgeAngles,
    HullFloodingAngles,
    HullHydrostatics,
)
from manualgen.ship.ship import Ship, once_per_ship

# A share and an amount; the greater applies.
_TOLERANCES = {
    "displacement": (0.02, 0.0),
    "km": (0.01, 0.05),
    "kb": (0.01, 0.05),
    "lcb": (0.01, 0.5),
    "lcf": (0.01, 0.5),
    "kn": (0.0, 0.05),
    "flooding_angle": (0.0, 2.0),
    "deck_edge_angle": (0.0, 2.0),
}
_SOURCES: dict[str, type[HullHydrostatics | HullCrossCurves | HullFloodingAngles | HullDeckEdgeAngles]] = {
    "hydrostatics": HullHydrostatics,
    "cross_curves": HullCrossCurves,
    "flooding_angles": HullFloodingAngles,
    "deck_edge_angles": HullDeckEdgeAngles,
}


def _differences(ship: Ship, name: str, table: Tabulated) -> Iterator[str]:
    hull = ship.hull
    source, level = _SOURCES[name](hull), FromHull(hull)
    kn = name == "cross_curves"
    names = [each for each in table.names if (0 < float(each) <= 90 if kn else each in _TOLERANCES)]
    # Angles need the ship heeled degree by degree, and a large mesh is slow: those are sampled.
    most = 60 if name in ("hydrostatics", "cross_curves") and len(hull.body.faces) < 20_000 else 5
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
            quantity, given = "kn" if kn else column, table.column(trim, column)[rows]
            given = np.minimum(given, 90) if quantity.endswith("angle") else given
            share, amount = _TOLERANCES[quantity]
            excess = np.nan_to_num(np.abs(given - computed) / np.maximum(share * np.abs(computed), amount))
            counts[quantity] = counts.get(quantity, 0) + int((excess > 1).sum())
            if excess.max() > worst.get(quantity, (1, ""))[0]:
                i = int(excess.argmax())
                ours, theirs = (
                    ship.x_as_written(each[i]) if column in ("lcb", "lcf") else each[i]
                    for each in (computed, given)
                )
                worst[quantity] = (
                    excess[i],
                    f"{block.place(rows[i], table.names.index(column))}: {theirs:.3f} against {ours:.3f} from the hull",
                )
    for quantity, (_, text) in worst.items():
        share, amount = _TOLERANCES[quantity]
        tolerance = " or ".join(
            filter(None, [f"{100 * share:g} %" * bool(share), f"{amount:g}" * bool(amount)])
        )
        yield f"{text}. That is the worst of {counts[quantity]} {quantity} values beyond the tolerance of {tolerance}."


@once_per_ship
def hull_differences(ship: Ship) -> list[str]:
    names = [
        name
        for name in _SOURCES
        if ship.has(name) and (name != "flooding_angles" or ship.description.openings)
    ]
    tables = {name: ship.source(name) for name in names}
    return [
        line
        for name, table in tables.items()
        if isinstance(table, Tabulated)
        for line in _differences(ship, name, table)
    ]
