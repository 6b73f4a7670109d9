"""The tables by which the addendum for untrimmed ends is checked: dimensions, voids and comparisons."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.ship.hold import Dimensions, Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.shape_beside_table import ShapeBesideTable
from manualgen.spaces.voids import ShiftedVoids

_HATCH_HEIGHTS = ("coaming_top", "end_beam_bottom", "side_girder_bottom", "cover_void")


def _figures(name: str, columns: dict[str, tuple[str, int]], rows: Sequence[Sequence[Any]]) -> Table:
    """A table of numbers. `columns` gives the unit and the decimals of each, by its key in `addendum_column`."""
    made = tuple(
        Column(key, floats([row[index] for row in rows]), Text(f"addendum_column.{key}"), unit, decimals)
        for index, (key, (unit, decimals)) in enumerate(columns.items())
    )
    return Table(name, made, axes=(made[0].name,))


def _in_metres(*keys: str) -> dict[str, tuple[str, int]]:
    """Columns of lengths, to the millimetre."""
    return dict.fromkeys(keys, ("m", 3))


def section_dimensions(ship: Ship, hold: Hold) -> Table:
    """The sections as they were given; for a mesh, the section at the middle of each hatch."""
    name = f"sections {hold.name}"
    if hold.dimensions:
        keys = [key for key in Dimensions.model_fields if key != "x"]
        keys = [key for key in keys if any(getattr(each, key) for each in hold.dimensions)]
        rows = [
            (ship.x_as_written(each.x), *(getattr(each, key) for key in keys)) for each in hold.dimensions
        ]
        return _figures(name, _in_metres("x", *keys), rows)
    middles = [(each.aft + each.fore) / 2 for each in hold.hatches]
    outlines = [(each.x, floats(each.points)) for each in hold.sections]
    outlines = outlines or [(x, hold.shape.outline_at(x)) for x in middles]
    points = [(ship.x_as_written(x), y, z) for x, outline in outlines for y, z in outline]
    return _figures(name, _in_metres("x", "y", "z"), points)


def hatch_dimensions(ship: Ship, hold: Hold) -> Table:
    """A row for each hatch."""
    hatches = [
        (
            *ship.x_as_written(floats([each.aft, each.fore])),
            each.breadth,
            each.breadth_at(each.fore),
            *(getattr(each, key) for key in _HATCH_HEIGHTS),
        )
        for each in hold.hatches
    ]
    columns = _in_metres("hatch_aft", "hatch_fore", "breadth_aft", "breadth_fore", *_HATCH_HEIGHTS)
    return _figures(f"hatches {hold.name}", columns, hatches)


def _with_totals(table: Table, *names: str) -> Table:
    """The table with a last row, in bold, that has the sums of the named columns."""
    columns = tuple(
        replace(each, values=np.append(each.values, each.values.sum() if each.name in names else math.nan))
        for each in table.columns
    )
    return replace(table, columns=columns, bold_rows=frozenset({len(table)}))


def voids_before(ship: Ship, name: str, shifts: list[ShiftedVoids], level: float) -> Table:
    """The void of each strip before the shift, with the grain in the hatch at a level in m."""
    rows = [
        (
            *ship.x_as_written(floats([each.strip.aft, each.strip.fore])),
            each.strip.length,
            each.strip.surface(floats(0))[0] if each.strip.surface else level,
            each.area,
            each.z_moment / each.area if each.area > 0 else math.nan,
            each.area * each.strip.length,
            each.z_moment * each.strip.length,
        )
        for each in shifts
    ]
    columns = _in_metres("aft", "fore", "length", "surface")
    columns |= {"area": ("m²", 3), "height": ("m", 3), "void": ("m³", 2), "vertical": ("m⁴", 1)}
    return _with_totals(_figures(f"voids {name}", columns, rows), "void", "vertical")


def voids_after(ship: Ship, name: str, shifts: list[ShiftedVoids]) -> Table:
    """Each void after the shift: where it lies, and its heeling moment."""
    rows = [
        (
            ship.x_as_written(each.strip.aft),
            each.strip.length,
            void.low,
            void.high,
            void.level,
            void.area,
            void.moment / void.area,
            void.moment * each.strip.length,
        )
        for each in shifts
        for void in each.voids
    ]
    columns = _in_metres("aft", "length", "low", "high", "shifted")
    columns |= {"area": ("m²", 3), "centre": ("m", 3), "heeling": ("m⁴", 1)}
    return _with_totals(_figures(f"shift {name}", columns, rows), "heeling")


def against_levelled(name: str, rows: Table) -> Table:
    """The rows of one hold for untrimmed ends, beside those for a level surface."""
    keys = ("level", "volume", "volume_untrimmed_ends", "vcg", "vcg_untrimmed_ends", "heeling_moment")
    moments = rows["heeling_moment_untrimmed_ends"]
    columns = _in_metres("level") | dict.fromkeys(("volume_levelled", "volume_untrimmed"), ("m³", 2))
    columns |= _in_metres("vcg_levelled", "vcg_untrimmed")
    columns |= dict.fromkeys(("moment_levelled", "moment_untrimmed", "increase"), ("m⁴", 1))
    values = np.column_stack([*(rows[key] for key in keys), moments, moments - rows["heeling_moment"]])
    return _figures(f"comparison {name}", columns, values.tolist())


def against_shape(name: str, beside: ShapeBesideTable) -> Table:
    """Each row of the approved table, beside what the shape gives."""
    approved, worked = beside.approved, beside.levelled
    percent = 100 * (worked.volume / np.where(approved.volume > 0, approved.volume, np.nan) - 1)
    columns = _in_metres("level") | dict.fromkeys(("volume_approved", "volume_shape"), ("m³", 2))
    columns |= {"difference": ("%", 2)} | _in_metres("vcg_approved", "vcg_shape")
    columns |= dict.fromkeys(("moment_approved", "moment_shape"), ("m⁴", 1))
    volumes = beside.levels, approved.volume, worked.volume, percent
    values = np.column_stack(
        [*volumes, approved.vcg, worked.vcg, approved.heeling_moment, worked.heeling_moment]
    )
    return _figures(f"approved {name}", columns, values.tolist())
