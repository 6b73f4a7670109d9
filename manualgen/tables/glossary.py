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
        harbour_min homogeneous_mass full_mass alternate_mass block_mass double_bottom_fuel correction""",
    ("t m", 0): "moment allowable_moment grain_moment vertical_moment longitudinal_moment",
    ("t m", 1): "fsm",
    ("t", 1): "item_mass",
    ("%", 1): "percent shear_percent bending_percent hold_percent",
    ("t/m³", 3): "density",
    ("t/cm", 2): "tpc",
    ("t m/cm", 2): "mtc",
    ("°", 2): "ordinate_heel",
    ("", 0): """
        number multiplier required attained submitted regenerated difference old new step""",
    ("m", 3): """
        trim draft kg km max_kg min_kg min_gm gm area_30 area_40 area_30_40 gz_30 gz_max_angle weather
        damage_gm height level ullage lcg vcg lcg_untrimmed_ends vcg_untrimmed_ends vcg_with_voids
        length breadth aft fore distance void_centre initial_gm kb lcb lcf kn tcg gz arm residual_lever
        product draft_aft draft_fore gm_solid gm_fluid kg_fluid x y z own_limit centre underwater_centre
        lwl opening_height sounding freeboard""",
    ("mm", 0): "standard_void girder_depth void_depth",
    ("m²", 3): "area_before area_after",
    ("m³", 3): "area_moment modulus first_moment",
    ("m⁴", 1): "heeling_moment heeling_moment_untrimmed_ends least_moment inertia",
    ("m³/t", 3): "stowage_factor",
    ("", 2): "factor material_factor",
    ("°", 0): "shift_angle heel",
    ("°", 1): "angle flooding_angle deck_edge_angle final_heel range",
    ("m³", 2): "volume volume_untrimmed_ends",
    ("t/m", 1): "buoyancy per_metre",
    ("%", 2): "share",
    ("t", 2): "unrounded",
    ("m²", 2): "area",
    ("kN", 0): "shear shear_limit shear_positive shear_negative",
    ("kN m", 0): "bending bending_limit hogging sagging torsion",
    ("", 1): "frame",
    ("h", 1): "hours",
    ("mm", 1): "shell_thickness",
    ("m rad", 4): "residual_area",
    ("m", 0): "hidden",
    ("t/m²", 1): "tank_top_load",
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
