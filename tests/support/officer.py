"""Reads the printed tables as the manual says to read them. Each function gives NaN where they permit nothing."""

import numpy as np

from manualgen.tables.catalogue import named_table


def _around(printed, value):
    """The one or two printed values on either side; none beyond the table."""
    printed = np.unique(printed)
    if not printed[0] <= value <= printed[-1]:
        return []
    return sorted({printed[printed <= value][-1], printed[printed >= value][0]})


def _marked(table, name):
    return np.any(
        [np.zeros(len(table), bool), *(mark.where for mark in table.marks if mark.name == name)], axis=0
    )


def _read(table, column, trim, **at):
    """At each of the two trims, linearly along each axis, or the lowest cell where a mark says so; then the lower."""
    found = []
    for each in _around(table["trim"], trim):
        cells, weights = table["trim"] == each, np.ones(len(table))
        for axis, value in at.items():
            ends = _around(table[axis][table["trim"] == each], value)
            cells = cells & np.isin(table[axis], ends)
            if len(ends) == 2:
                weights *= 1 - np.abs(table[axis] - value) / (ends[1] - ends[0])
        if not cells.any() or _marked(table, "suspect")[cells].any():
            return np.nan
        is_lowest = _marked(table, "no_interpolation")[cells].any()
        found.append(table[column][cells].min() if is_lowest else table[column][cells] @ weights[cells])
    return np.min(found) if found else np.nan


def max_kg(ship, trim, draft):
    return _read(named_table(ship, "kg-limits"), "max_kg", trim, draft=draft)


def in_compartment(ship, name, volume):
    """The VCG and the volumetric heeling moment of a slack compartment, linearly between two rows."""
    table = named_table(ship, "hold-volumes")
    rows = table["hold"] == name
    return [np.interp(volume, table["volume"][rows], table[each][rows]) for each in ("vcg", "heeling_moment")]


def allowable_moment(ship, trim, displacement, kg):
    return _read(named_table(ship, "allowable-moments"), "moment", trim, displacement=displacement, kg=kg)


def grain_max_kg(ship, trim, displacement, moment):
    table = named_table(ship, "grain-kg-limits")
    higher = table["moment"][table["moment"] >= moment]
    return (
        _read(table, "max_kg", trim, displacement=displacement, moment=higher.min())
        if len(higher)
        else np.nan
    )


def passes_by_critical_heel(ship, trim, displacement, kg, gm, moment):
    table = named_table(ship, "critical-heel")
    cells = np.zeros(len(table), bool)
    for each in _around(table["trim"], trim):
        block = table["trim"] == each
        rows, columns = _around(table["displacement"][block], displacement), _around(table["kg"], kg)
        if not (rows and columns):
            return False
        cells |= block & np.isin(table["displacement"], rows) & np.isin(table["kg"], columns)
    is_barred = (
        not cells.any() or (_marked(table, "shortcut_unsafe") | _marked(table, "suspect"))[cells].any()
    )
    return (
        not is_barred and np.degrees(np.arctan(moment / (displacement * gm))) <= table["angle"][cells].min()
    )
