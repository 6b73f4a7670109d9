"""Divisions with grain on one side, and the securing of a slack surface: International Grain Code, A 13 and A 16.

    h   the height of the grain above the lower edge of the division, m
    e   the extent of the grain square to the division, m
    P   the load on each metre of the division, kN

The Code's tables A 13-1 to A 13-6 are in `grain_divisions.csv`. They are read linearly, and give NaN beyond their ends.
"""

import csv
import math
from collections import defaultdict
from functools import cache
from importlib.resources import files
from typing import Literal, TypeAlias

import numpy as np

Direction: TypeAlias = Literal["longitudinal", "transverse"]

# In m. Grain in a hatchway that is no further than this from a division presses on it (Grain Code A 13.2).
HATCHWAY_REACH = 1.0
# In m. Up to this height the load is tabulated, and above it the factor f.
_HIGHEST_TABULATED = 6.0
_END_SHARES = {"longitudinal": (0.50, 0.55), "transverse": (0.45, 0.60)}


@cache
def _tables() -> dict[str, dict[float, dict[float, float]]]:
    """By table, by h or e / h, and by e: the value. A table of f has no e, and has 0 in its place."""
    tables: dict[str, dict[float, dict[float, float]]] = defaultdict(lambda: defaultdict(dict))
    text = (files("manualgen.rules") / "grain_divisions.csv").read_text(encoding="utf-8")
    for row in csv.DictReader(text.splitlines()):
        tables[row["table"]][float(row["h_or_ratio"])][float(row["extent"] or 0)] = float(row["value"])
    return tables


def _between(at: float, values: dict[float, float]) -> float:
    # Rounded, so that a difference of two typed lengths does not miss the table's end by its last digit.
    return float(np.interp(round(at, 9), list(values), list(values.values()), left=math.nan, right=math.nan))


def _read(table: str, row: float, extent: float = 0.0) -> float:
    return _between(row, {each: _between(extent, values) for each, values in _tables()[table].items()})


def load(direction: Direction, height: float, extent: float) -> float:
    """P in kN per metre (Grain Code A 13.1 and A 13.2).

    Up to h = 6 m it is tabulated by h and e. Above that, P = f h², with f tabulated by e / h.
    """
    if round(height, 9) <= _HIGHEST_TABULATED:
        return _read(f"{direction}_load", height, extent)
    return _read(f"{direction}_f", extent / height) * height**2


def end_loads(direction: Direction, whole_load: float) -> tuple[float, float]:
    """What the top and the bottom connections shall each bear of P, in its unit (Grain Code A 13.3).

    That is 50 and 55 % for a longitudinal division, and 45 and 60 % for a transverse one.
    """
    top, bottom = _END_SHARES[direction]
    return top * whole_load, bottom * whole_load


def board_thickness(direction: Direction, height: float, extent: float, span: float) -> float:
    """The thickness of horizontal boards in mm, for a `span` a in m between uprights (Grain Code A 13.3).

        t = 10 a sqrt(1000 P k / (2091.8 h))

    k is 1 for a load that is even over the height, and 1 + 0.06 (50 - R) for one that grows downward. R is the
    tabulated share of the load that the top bears, in percent. The Code allows either; the greater is taken.
    """
    top_share = _read(f"{direction}_top_share", height, extent)
    k = np.maximum(1.0, 1 + 0.06 * (50 - top_share))
    return float(10 * span * np.sqrt(1000 * load(direction, height, extent) * k / (2091.8 * height)))


def overstowing_depth(breadth: float) -> float:
    """The depth in m of bagged grain that secures a slack surface of this breadth in m (Grain Code A 16.2).

    It is the greater of a sixteenth of the breadth and 1.2 m.
    """
    return max(breadth / 16, 1.2)
