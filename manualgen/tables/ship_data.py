"""The ship's own data as tables: hydrostatics, cross curves and angles."""

import numpy as np

from manualgen.content.table import Table
from manualgen.errors import OutsideTables
from manualgen.loading.stability import cross_curves as kn_curves
from manualgen.loading.stability import tabulated_heels
from manualgen.numeric import floats
from manualgen.rules.levers import Levers
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes, refuse_beyond, waterlines
from manualgen.tables.glossary import axis, numbers, repeated
from manualgen.tables.stability_notes import angle_notes, waterline_columns

_HYDROSTATICS = ("km", "kb", "lcb", "lcf", "tpc", "mtc")


@once_per_ship
def hydrostatics(ship: Ship, axes: Axes) -> Table:
    water, chosen_by = waterlines(ship, axes, by_draft=True, tables=())
    names = [name for name in _HYDROSTATICS if name in ship.hydrostatics.names]
    rows = waterline_columns(water, chosen_by)
    values = (
        numbers(name, ship.x_as_written(column) if name in ("lcb", "lcf") else column)
        for name, column in zip(names, water.read("hydrostatics", names).T)
    )
    return Table(
        "hydrostatics", (rows["trim"], rows["draft"], rows["displacement"], *values), axes=("trim", "draft")
    )


@once_per_ship
def cross_curves(ship: Ship, axes: Axes) -> Table:
    water, chosen_by = waterlines(ship, axes, by_draft=True, tables=("cross_curves",))
    given, source = tabulated_heels(ship), ship.source("cross_curves")
    heels = np.unique(
        floats(
            axes.heel or [0.0, *(heel for heel in given if len(given) < 30 or heel % 5 == 0 or heel == 12)]
        )
    )
    if heels[0] < 0 or heels[-1] > max(given):
        raise OutsideTables(f"{source.label}: the cross curves cover heels from 0 to {max(given):g} degrees.")
    refuse_beyond(len(heels) * len(water.draft))
    row, heel = np.repeat(np.arange(len(water.draft)), len(heels)), np.tile(heels, len(water.draft))
    if all(each in given for each in heels[heels > 0].tolist()):
        kn = np.zeros((len(water.draft), len(heels)))
        kn[:, heels > 0] = water.read("cross_curves", [given[each] for each in heels[heels > 0].tolist()])
    else:
        kn = Levers(kn_curves(water), row, np.zeros(len(row))).at(heel)
    rows = waterline_columns(water, chosen_by)
    columns = (
        *(repeated(rows[name], row) for name in ("trim", "draft", "displacement")),
        axis("heel", heel),
        numbers("kn", kn.ravel()),
    )
    return Table("cross-curves", columns, axes=("trim", "draft", "displacement", "heel"), across="heel")


@once_per_ship
def angles(ship: Ship, axes: Axes) -> Table:
    water, chosen_by = waterlines(ship, axes, by_draft=True, tables=("flooding_angles", "deck_edge_angles"))
    rows = waterline_columns(water, chosen_by)
    columns = (
        *(rows[name] for name in ("trim", "draft", "displacement")),
        numbers("flooding_angle", water.flooding_angle, "down"),
        numbers("deck_edge_angle", water.deck_edge_angle, "down"),
    )
    return Table("angles", columns, axes=("trim", "draft"), notes=angle_notes(water))
