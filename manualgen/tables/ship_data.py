"""The ship's own data as tables: hydrostatics, cross curves and angles."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, floats, multiples, round_step
from manualgen.content.table import Table
from manualgen.content.text import Label
from manualgen.geometry.levers import Levers
from manualgen.limits.stability import cross_curves as kn_curves
from manualgen.limits.stability import tabulated_heels
from manualgen.ship.curves import within
from manualgen.ship.girder import Bonjean
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.input_tables import CROSS_CURVES, DECK_EDGE_ANGLES, FLOODING_ANGLES, HYDROSTATICS, WINDAGE
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes, check_table_size, trims
from manualgen.tables.glossary import axis, numbers, repeated, words
from manualgen.tables.rows import table_rows
from manualgen.tables.stability_notes import angle_notes, waterline_columns

_HYDROSTATICS = ("km", "kb", "lcb", "lcf", "tpc", "mtc")


@once_per_ship
def hydrostatics(ship: Ship, axes: Axes) -> Table:
    """The displacement (t), KM, KB, LCB and LCF (m), TPC and MTC by trim and draft, as far as they are given."""
    names = [name for name in _HYDROSTATICS if name in ship.hydrostatics.names]
    chosen = table_rows(ship, axes, lambda at: at.read(HYDROSTATICS, names), by_draft=True, tables=())
    waterlines = chosen.waterlines
    rows = waterline_columns(waterlines, chosen.chosen_by)
    values = (
        numbers(name, ship.x_as_written(column) if name in ("lcb", "lcf") else column)
        for name, column in zip(names, waterlines.read(HYDROSTATICS, names).T)
    )
    return Table(
        "hydrostatics",
        (rows["trim"], rows["draft"], rows["displacement"], *values),
        axes=("trim", "draft"),
        warnings=chosen.warnings,
    )


@once_per_ship
def cross_curves(ship: Ship, axes: Axes) -> Table:
    """KN in m, by trim, draft and heel in degrees."""
    given = tabulated_heels(ship)
    source = ship.cross_curves
    if axes.heel:
        wanted = list(axes.heel)
    elif len(given) < 30:
        wanted = [0.0, *given]
    else:
        # Too many to print: every fifth degree, and the 12 degrees that the Grain Code asks for.
        wanted = [0.0, *(heel for heel in given if heel % 5 == 0 or heel == 12)]
    heels = np.unique(floats(wanted))
    if heels[0] < 0 or heels[-1] > max(given):
        raise OutsideTables(f"{source.label}: the cross curves cover heels from 0 to {max(given):g} degrees.")
    chosen = table_rows(ship, axes, lambda at: _kn(at, heels), by_draft=True, tables=(CROSS_CURVES,))
    waterlines = chosen.waterlines
    kn = _kn(waterlines, heels)
    row = np.repeat(np.arange(len(waterlines.draft)), len(heels))
    heel = np.tile(heels, len(waterlines.draft))
    rows = waterline_columns(waterlines, chosen.chosen_by)
    columns = (
        *(repeated(rows[name], row) for name in ("trim", "draft", "displacement")),
        axis("heel", heel),
        numbers("kn", kn),
    )
    return Table(
        "cross-curves",
        columns,
        axes=("trim", "draft", "displacement", "heel"),
        warnings=chosen.warnings,
        across="heel",
    )


def _kn(waterlines: Waterlines, heels: Array) -> Array:
    """KN in m at each of these heels in degrees, for one waterline after another."""
    count = len(waterlines.draft)
    check_table_size(len(heels) * count)
    given = tabulated_heels(waterlines.ship)
    inclined = heels[heels > 0].tolist()
    if isinstance(waterlines.ship.cross_curves, FromHull) or all(each in given for each in inclined):
        kn = np.zeros((count, len(heels)))
        if inclined:
            kn[:, heels > 0] = waterlines.read(
                CROSS_CURVES, [given.get(each, str(each)) for each in inclined]
            )
        return kn.ravel()
    # Between the tabulated heels, KN is the righting lever with KG at zero.
    row = np.repeat(np.arange(count), len(heels))
    return Levers(kn_curves(waterlines), row, np.zeros(len(row))).at(np.tile(heels, count))


@once_per_ship
def angles(ship: Ship, axes: Axes) -> Table:
    """The flooding and deck edge angles in degrees, by trim and draft; from a hull, also the opening that floods."""
    chosen = table_rows(
        ship,
        axes,
        lambda at: (at.flooding_angle, at.deck_edge_angle),
        by_draft=True,
        tables=(FLOODING_ANGLES, DECK_EDGE_ANGLES),
    )
    waterlines = chosen.waterlines
    rows = waterline_columns(waterlines, chosen.chosen_by)
    columns = (
        *(rows[name] for name in ("trim", "draft", "displacement")),
        numbers("flooding_angle", waterlines.flooding_angle, "down"),
        numbers("deck_edge_angle", waterlines.deck_edge_angle, "down"),
    )
    if isinstance(ship.flooding_angles, FromHull):
        governing = (
            ship.hull.flooding(trim, waterlines.displacement[waterlines.trim == trim])
            for trim in np.unique(waterlines.trim).tolist()
        )
        columns = (*columns, words("opening", [name for at_trim in governing for _, name in at_trim]))
    return Table(
        "angles", columns, axes=("trim", "draft"), notes=angle_notes(waterlines), warnings=chosen.warnings
    )


@once_per_ship
def windage(ship: Ship, axes: Axes) -> Table:
    """The windage table's columns by draft, such as the area (m2) and its centre (m), at the trim nearest level."""
    source = ship.table(WINDAGE)
    axes = replace(axes, trim=(min(trims(ship, axes, (WINDAGE,)), key=abs),))
    chosen = table_rows(
        ship, axes, lambda at: at.read(WINDAGE, source.names), by_draft=True, tables=(WINDAGE,)
    )
    waterlines = chosen.waterlines
    rows = waterline_columns(waterlines, chosen.chosen_by)
    values = (numbers(name, waterlines.value(WINDAGE, name)) for name in source.names)
    return Table(
        "windage", (rows["trim"], rows["draft"], *values), axes=("trim", "draft"), warnings=chosen.warnings
    )


@once_per_ship
def bonjean(ship: Ship, axes: Axes) -> Table:
    """The immersed area in m2 of up to 21 stations, by draft in m."""
    curves: Bonjean = ship.bonjean
    top = min(curves.drafts[-1], ship.particulars.depth)
    drafts = floats(axes.draft or multiples(max(curves.drafts[0], 1e-6), top, round_step(top / 8)))
    within(curves.label, "draft", drafts, (curves.drafts[0], curves.drafts[-1]))
    stations = np.unique(np.clip(np.linspace(0, ship.particulars.length_bp, 21), curves.x[0], curves.x[-1]))
    check_table_size(len(stations) * len(drafts))
    x, draft = (grid.ravel() for grid in np.meshgrid(stations, drafts, indexing="ij"))
    columns = numbers("x", ship.x_as_written(x)), axis("draft", draft), numbers("area", curves.area(x, draft))
    return Table("bonjean", columns, axes=("x", "draft"), across="draft")


def limits_in_brief(rows: Sequence[tuple[Label, Label, Label]]) -> Table:
    """The operating limits. Each row has what is limited, the limit, and where it is given in full."""
    names = ("item", "operating_limit", "stated_in")
    return Table("operating-limits", tuple(map(words, names, zip(*rows))))
