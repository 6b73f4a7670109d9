"""The unit and the printed decimals of each quantity, fixed in one place."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from manualgen.content.table import Column, labels
from manualgen.content.text import Label, Text
from manualgen.numeric import Rounding, decimals_for, floats

_QUANTITIES = {
    ("t", 0): "displacement mass sea_max sea_min harbour_max harbour_min homogeneous_mass full_mass "
    "alternate_mass block_mass double_bottom_fuel",
    ("t m", 0): "moment",
    (
        "m",
        3,
    ): "trim draft kg km max_kg min_kg min_gm gm area_30 area_40 area_30_40 gz_30 gz_max_angle weather "
    "damage_gm height",
    ("°", 1): "angle flooding_angle deck_edge_angle",
    ("m³", 1): "volume",
    ("t/m", 1): "buoyancy",
}
UNITS = {name: form for form, names in _QUANTITIES.items() for name in names.split()}


def numbers(name: str, values: ArrayLike, rounding: Rounding = "nearest") -> Column:
    unit, decimals = UNITS[name]
    return Column(name, floats(values), Text(f"column.{name}"), unit, decimals, rounding)


def axis(name: str, values: ArrayLike) -> Column:
    """A column of values that were asked for, which are printed as they were given."""
    column = numbers(name, values)
    return replace(column, decimals=decimals_for(column.values, column.decimals))


def words(name: str, values: Sequence[Label] | np.ndarray, vocabulary: str = "") -> Column:
    array = values.astype(object) if isinstance(values, np.ndarray) else labels(values)
    return Column(name, array, Text(f"column.{name}"), vocabulary=vocabulary)
