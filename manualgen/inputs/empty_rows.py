"""The first row of a tank's or a hold's table: what is empty has no centre, and programs print zeros for it."""

from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array
from manualgen.ship.curves import Tabulated


def with_centres_when_empty(table: Tabulated, length_bp: float) -> Tabulated:
    """The table with a centre in each leading row that has no volume, where it has zeros or gaps for one.

    Read as a place, the zeros would draw the first tonnes toward the keel and the origin. LCG and TCG are those of
    the first row with a volume, and VCG is extrapolated. A row with no centre at all takes that row's inertia too:
    a flat bottom has its whole free surface from the first drop.
    """
    block = table.blocks[0.0]
    filled = np.flatnonzero(table.column(0.0, "volume") > 0)
    if not len(filled) or filled[0] == 0:
        return table
    first = int(filled[0])
    following = dict(zip(table.names, block.values[first]))
    values = block.values.copy()
    for i in range(first):
        row = dict(zip(table.names, values[i]))
        blank = {name for name, value in row.items() if np.isnan(value) or value == 0} - {"lcg"}
        # A heading may give its column an origin of its own.
        origins = [table.datum[0], 0, length_bp / 2, length_bp] if "vcg" in blank else [table.datum[0]]
        if "lcg" in row and (np.isnan(row["lcg"]) or np.isclose(row["lcg"], origins).any()):
            blank.add("lcg")
        has_centre = bool(({"lcg", "tcg", "vcg"} & set(row)) - blank)
        if np.isnan(row["volume"]) and has_centre:
            continue  # not empty: its volume is missing
        row |= dict.fromkeys(blank & {"volume", "heeling_moment"}, 0.0)
        row |= {name: following[name] for name in blank & {"lcg", "tcg"}}
        if "vcg" in blank:
            row["vcg"] = _lowest_vcg(block.at[first:], table.column(0.0, "vcg")[first:], block.at[first - 1])
        if "inertia" in blank and (np.isnan(row["inertia"]) or not has_centre):
            row["inertia"] = following["inertia"]
        values[i] = list(row.values())
    return replace(table, blocks={0.0: replace(block, values=values)})


def _lowest_vcg(levels: Array, vcgs: Array, bottom: float) -> float:
    """The VCG in m of a film at the level `bottom`, from the rows above it."""
    # Between walls, the centre rises half as fast as the surface.
    rate = 0.5
    if len(levels) > 1 and not np.isnan(vcgs[1]):
        rate = float(np.clip((vcgs[1] - vcgs[0]) / (levels[1] - levels[0]), 0, 1))
    return float(np.maximum(vcgs[0] - rate * (levels[0] - bottom), min(0, vcgs[0])))
