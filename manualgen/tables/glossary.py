"""The unit and the printed decimals of each quantity, fixed in one place."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from manualgen.content.table import Column, Table, labels
from manualgen.content.text import Label, Text
from manualgen.numeric import Index, Rounding, decimals_for, floats

_QUANTITIES = {
    ("t", 0): """
        least_mass most_mass displacement deadweight cargo ballast mass sea_max sea_min harbour_max
        harbour_min homogeneous_mass full_mass alternate_mass block_mass double_bottom_fuel""",
    ("t m", 0): "moment allowable_moment grain_moment vertical_moment longitudinal_moment",
    ("t m", 1): "fsm",
    ("t", 1): "item_mass",
    ("%", 1): "percent",
    ("t/m³", 3): "density",
    ("t/cm", 2): "tpc",
    ("t m/cm", 2): "mtc",
    ("°", 2): "ordinate_heel",
    ("", 0): "number multiplier required attained submitted regenerated difference old new",
    ("m", 3): """
        trim draft kg km max_kg min_kg min_gm gm area_30 area_40 area_30_40 gz_30 gz_max_angle weather
        damage_gm height level ullage lcg vcg lcg_untrimmed_ends vcg_untrimmed_ends vcg_with_voids
        length breadth aft fore distance void_centre initial_gm kb lcb lcf kn tcg gz arm residual_lever
        product draft_aft draft_fore gm_solid gm_fluid kg_fluid x y z own_limit centre underwater_centre
        lwl""",
    ("mm", 0): "standard_void girder_depth void_depth",
    ("m²", 3): "area_before area_after",
    ("m³", 3): "area_moment",
    ("m⁴", 1): "heeling_moment heeling_moment_untrimmed_ends least_moment",
    ("m³/t", 3): "stowage_factor",
    ("", 2): "factor",
    ("°", 0): "shift_angle heel",
    ("°", 1): "angle flooding_angle deck_edge_angle",
    ("m³", 2): "volume volume_untrimmed_ends",
    ("t/m", 1): "buoyancy",
    ("%", 2): "share",
    ("t", 2): "unrounded",
    ("m²", 2): "area",
}
UNITS = {name: form for form, names in _QUANTITIES.items() for name in names.split()}


def numbers(name: str, values: ArrayLike, rounding: Rounding = "nearest", name_in_csv: str = "") -> Column:
    unit, decimals = UNITS[name]
    return Column(name_in_csv or name, floats(values), Text(f"column.{name}"), unit, decimals, rounding)


def axis(name: str, values: ArrayLike) -> Column:
    """A column of values that were asked for, which are printed as they were given."""
    column = numbers(name, values)
    return replace(column, decimals=decimals_for(column.values, column.decimals))


def repeated(column: Column, rows: Index) -> Column:
    return replace(column, values=column.values[rows])


def words(name: str, values: Sequence[Label] | np.ndarray, vocabulary: str = "") -> Column:
    array = values.astype(object) if isinstance(values, np.ndarray) else labels(values)
    return Column(name, array, Text(f"column.{name}"), vocabulary=vocabulary)


def records(name: str, names: str, rows: Sequence[Sequence[Any]], bold: Iterable[int] = ()) -> Table:
    """A table written row by row. A column holds numbers if the glossary has a unit for its name."""
    columns = [
        (numbers if each in UNITS else words)(each, labels([row[i] for row in rows]))
        for i, each in enumerate(names.split())
    ]
    return Table(name, tuple(columns), axes=(columns[0].name,), bold_rows=frozenset(bold))
