"""Compares a ship's tables with her hull, under the tolerances of IACS UR L5."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array, Indices, consecutive
from manualgen.base.splines import cubics, evaluated, shape_preserving_slopes
from manualgen.base.tolerance import Tolerance
from manualgen.inputs.plausibility.suspects import Suspect, in_rows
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


def _sampled_rows(hull: Hull, kind: WaterlineTable, table: Tabulated, trim: float) -> Indices:
    """The rows of one trim to compare: evenly spread over those that the hull reaches."""
    # Angles need the ship heeled degree by degree, and a large mesh is slow: those get few rows.
    is_quick = kind in (HYDROSTATICS, CROSS_CURVES) and len(hull.body.faces) < 20_000
    most = 60 if is_quick else 5
    reach = FromHull(hull)
    span = reach.drafts(trim) if table.key == "draft" else reach.displacements(trim)
    rows = np.flatnonzero(covers(span, table.blocks[trim].at))
    spread = np.linspace(0, len(rows) - 1, min(most, len(rows)))
    return rows[np.unique(spread.round().astype(int))]


def _kn_of_hull(source: Source, trim: float, at: Array, heels: list[str], given: Array) -> Array:
    """The hull's KN, to compare with `given`. Heeling is slow, so it is first done at every fifth row.

    Between two of those, a curve through them serves if the table is within half the tolerance of it throughout.
    """
    tried = np.unique([*range(0, len(at), 5), len(at) - 1])
    if len(tried) < 6 or (np.diff(at) <= 0).any():
        return source.read(trim, at, heels)
    x, exact = at[tried], source.read(trim, at[tried], heels)
    kn = evaluated(x, cubics(x, exact, shape_preserving_slopes(x, exact)), at)
    is_near = np.abs(given - kn) <= (quantity("kn").tolerance or Tolerance()).amount / 2
    in_doubt = np.zeros(len(at), bool)
    for first, last in pairwise(tried):
        in_doubt[first : last + 1] |= not is_near[first : last + 1].all()
    kn[in_doubt] = source.read(trim, at[in_doubt], heels)
    return kn


@once_per_ship
def hull_suspects(ship: Ship, kind: WaterlineTable) -> list[Suspect]:
    """The rows of a given table that are further from her hull's than their tolerance, by trim and column.

    All those of one quantity have one message, which quotes its worst value.
    """
    table = ship.table(kind)
    assert isinstance(table, Tabulated)
    hull = ship.hull
    source = _FROM_HULL[kind](hull)
    if kind is CROSS_CURVES:
        columns = [heel for heel in table.names if 0 < float(heel) <= 90]
    else:
        columns = [name for name in table.names if quantity(name).tolerance]
    # By quantity: the number of values beyond the tolerance, and the worst one's ratio to it and description.
    counts: dict[str, int] = {}
    worst_ratio: dict[str, float] = {}
    worst_text: dict[str, str] = {}
    found: list[tuple[str, Suspect]] = []
    for trim, block in table.blocks.items():
        rows = _sampled_rows(hull, kind, table, trim)
        at = block.at[rows]
        if table.key != source.key:
            # The table runs by draft, and the hull is entered with a displacement.
            at = hull.upright(trim, at).volume * hull.density
        if not len(rows):
            continue
        if kind is CROSS_CURVES:
            typed = block.values[rows][:, [table.names.index(heel) for heel in columns]]
            of_hull = _kn_of_hull(source, trim, at, columns, typed)
        else:
            of_hull = source.read(trim, at, columns)
        for column, computed in zip(columns, of_hull.T):
            name = "kn" if kind is CROSS_CURVES else column
            given = table.column(trim, column)[rows]
            if name.endswith("angle"):
                # The hull is heeled no further than this.
                given = np.minimum(given, 90)
            tolerance = quantity(name).tolerance or Tolerance()
            allowed = np.maximum(tolerance.share * np.abs(computed), tolerance.amount)
            ratio = np.nan_to_num(np.abs(given - computed) / allowed)
            j = table.names.index(column)
            ratio[[block.file_row(row, j)[1] for row in rows]] = 0
            counts[name] = counts.get(name, 0) + int((ratio > 1).sum())
            for first, last in consecutive(ratio > 1):
                # The rows up to the next that were compared may differ too.
                span = (
                    rows[first - 1] + 1 if first else 0,
                    rows[last + 1] - 1 if last + 1 < len(rows) else len(block.at) - 1,
                )
                found += [(name, each) for each in in_rows(table, trim, span, [j], "", rows[first])]
            if ratio.max() > worst_ratio.get(name, 1):
                i = int(ratio.argmax())
                in_table, from_hull = given[i], computed[i]
                if column in ("lcb", "lcf"):
                    in_table, from_hull = ship.x_as_written(in_table), ship.x_as_written(from_hull)
                place = block.place(rows[i], j)
                worst_ratio[name] = ratio[i]
                worst_text[name] = f"{place}: {in_table:.3f} against {from_hull:.3f} from the hull"

    def message(name: str) -> str:
        limit = (quantity(name).tolerance or Tolerance()).shown("", " or ")
        return f"{worst_text[name]}. That is the worst of {counts[name]} {name} values beyond the tolerance of {limit}."

    return [replace(suspect, message=message(name), row=None) for name, suspect in found]


@once_per_ship
def hull_differences(ship: Ship, *, upright_only: bool) -> list[str]:
    """A line for each quantity of a given table that is further from the hull's than its tolerance.

    `upright_only` compares the hydrostatics alone. That shows a wrong hull, without the seconds that heeling takes.
    """
    lines: list[str] = []
    for kind in [HYDROSTATICS] if upright_only else _FROM_HULL:
        if not ship.has(kind) or (kind is FLOODING_ANGLES and not ship.description.openings):
            continue
        if isinstance(ship.table(kind), Tabulated):
            lines += dict.fromkeys(each.message for each in hull_suspects(ship, kind))
    return lines
