"""The tables and curves of the hull girder's loads."""

from collections.abc import Sequence
from dataclasses import replace

from manualgen.base.numeric import Array
from manualgen.content.chart import Chart, Colour, Curve, Pen, Shape
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.kit.shading import shade
from manualgen.loading.shear_correction import has_shear_correction
from manualgen.loading.strength import HullGirderLoads
from manualgen.ship.girder import GirderLimits, StrengthCase
from manualgen.ship.ship import Ship
from manualgen.tables.girder import correction_factors, loads_table

LIMIT_NAMES = {"shear": ("shear_positive", "shear_negative"), "bending": ("hogging", "sagging")}
_CASE_STYLES: dict[StrengthCase, tuple[Pen, Colour]] = {
    StrengthCase.SEA: ("dashed", "green"),
    StrengthCase.HARBOUR: ("dotted", "blue"),
    StrengthCase.FLOODED: ("dash_dot", "red"),
}


def load_chart(
    ship: Ship, load: str, x: Array, values: Sequence[Array], limits: dict[StrengthCase, GirderLimits]
) -> Chart:
    """The chart of one load, "shear" or "bending", along the ship, with the limits of each strength case.

    `x` is in m forward of the aft perpendicular. Each of `values` is a curve in kN or kN m, and is drawn in
    MN or MN m.
    """
    curves = [Curve(Text("girder.actual"), ship.x_as_written(x), each / 1000, "bold") for each in values]
    shapes: tuple[Shape, ...] = ()
    for case, each in limits.items():
        at = ship.x_as_written(each.x)
        high, low = (each.values[name] / 1000 for name in LIMIT_NAMES[load])
        pen, colour = _CASE_STYLES[case]
        curves += [
            Curve(Text(f"girder.limit_{case}"), at, limit, pen, colour=colour) for limit in (high, low)
        ]
        if len(limits) == 1:
            shapes = shade("", at, low, high)
        elif case == StrengthCase.SEA:
            shapes = shade(Text("shade.sea"), at, low, high)
    return Chart(
        Text(f"column.{load}"),
        Text("axis.x"),
        Text(f"axis.{load}"),
        tuple(curves),
        shapes,
        height_mm=56,
        half_width=True,
    )


def girder_blocks(ship: Ship, loads: HullGirderLoads | None) -> list[Block]:
    """The table and the two charts of the hull girder's loads; nothing if there are no loads."""
    if loads is None:
        return []
    limits = {loads.case: loads.limits} if loads.limits else {}
    shear, bending = (load_chart(ship, load, loads.x, [getattr(loads, load)], limits) for load in LIMIT_NAMES)
    if loads.shear_corrected is None:
        return [loads_table(ship, loads), shear, bending]
    uncorrected, *limit_curves = shear.curves
    corrected = replace(uncorrected, label=Text("column.shear_corrected"), y=loads.shear_corrected / 1000)
    shear = replace(shear, curves=(replace(uncorrected, pen="thin", colour="grey"), corrected, *limit_curves))
    return [loads_table(ship, loads), Prose(Text("girder.corrected_note"), "note"), shear, bending]


def shear_correction_blocks(ship: Ship) -> list[Block]:
    """How shear is corrected at the bulkheads, and the holds' factors; nothing if no hold has one."""
    if not has_shear_correction(ship):
        return []
    return [Prose(Text("girder.correction")), correction_factors(ship)]


def girder_section(ship: Ship, loads: HullGirderLoads, title: Text) -> Section:
    """The `girder_blocks` on a page of their own, with the charts at full width."""
    # The charts give up height to a long table, so that all stays on one page.
    height = min(max(68 - 3 * (len(loads_table(ship, loads)) - 13), 45), 68)
    blocks = (
        replace(each, height_mm=height, half_width=False) if isinstance(each, Chart) else each
        for each in girder_blocks(ship, loads)
    )
    return Section(title, tuple(blocks), new_page=True)
