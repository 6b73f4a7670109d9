"""The appendix of hydrostatics, cross curves and angles, with the body plan and the Bonjean curves."""

from dataclasses import replace

import numpy as np

from manualgen.content.chart import Chart, Curve
from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.text import Text
from manualgen.documents import ship_data
from manualgen.documents.common import imprint, symbols
from manualgen.documents.grain_limits import family
from manualgen.documents.ship_data import part
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.input_tables import CROSS_CURVES, DECK_EDGE_ANGLES, FLOODING_ANGLES, HYDROSTATICS, WINDAGE
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.catalogue import named_table

_INPUTS = (HYDROSTATICS, CROSS_CURVES, FLOODING_ANGLES, DECK_EDGE_ANGLES, WINDAGE)
_SYMBOLS = (
    "displacement",
    "draft",
    "trim",
    "km",
    "kb",
    "lcb",
    "lcf",
    "tpc",
    "mtc",
    "kn",
    "flooding_angle",
    "deck_edge_angle",
)


def body_plan(ship: Ship) -> Chart:
    """Twenty-one stations: the afterbody on the left and the forebody on the right."""
    hull, given, lines = ship.hull, ship.particulars, []
    for x in np.clip(np.linspace(0, given.length_bp, 21), hull.stations[0], hull.stations[-1]):
        edges = hull.body.section(x)
        edges = edges[:, edges[..., 0].max(axis=0) > 1e-9] if len(edges[0]) else edges
        edges = np.stack(
            [np.maximum(edges[..., 0], 0) * (1 if x >= given.length_bp / 2 else -1), edges[..., 1]], axis=-1
        )
        lines.append(
            np.concatenate([edges, np.full_like(edges[:1], np.nan)]).transpose(1, 0, 2).reshape(-1, 2)
        )
    y, z = np.concatenate(lines).T
    side = 0.53 * given.breadth
    curves = (
        Curve("", y, z, "thin"),
        Curve(Text("fact.summer_draft"), [-side, side], [given.summer_draft] * 2, "dash_dot"),
        Curve("", [0, 0], [0, 1.05 * given.depth], "thin"),
    )
    return Chart(
        Text("hull_data.body_plan_title"),
        Text("axis.y"),
        Text("axis.z"),
        curves,
        to_scale=True,
        height_mm=105,
    )


def origin_of_tables(ship: Ship) -> list[Block]:
    computed = [
        table.name for table in _INPUTS if ship.has(table) and isinstance(ship.table(table), FromHull)
    ]
    supplied = [table.name for table in _INPUTS if ship.has(table) and table.name not in computed]
    blocks: list[Block] = [
        Prose(Text("hull_data.supplied", tables=tuple(Text(f"input.{name}") for name in supplied)))
    ] * bool(supplied)
    if computed and ship.description.hull:
        trim = Text("hull_data.free_trim" if ship.description.hull.free_trim else "hull_data.fixed_trim")
        blocks.append(
            Prose(
                Text(
                    "hull_data.computed", tables=tuple(Text(f"input.{name}") for name in computed), trim=trim
                )
            )
        )
    return blocks


@once_per_ship
def hydrostatic_curves(ship: Ship) -> tuple[Block, ...]:
    table = named_table(ship, "hydrostatics")
    names = [name for name in ("displacement", "km", "lcb", "lcf", "tpc", "mtc") if name in table.names]
    return tuple(
        replace(family(table, "draft", name, "trim", Text(f"column.{name}")), half_width=True, height_mm=55)
        for name in names
    )


@once_per_ship
def bonjean_blocks(ship: Ship) -> tuple[Block, ...]:
    table = named_table(ship, "bonjean")
    return table, family(table, "x", "area", "draft", Text("hull_data.bonjean"))


@once_per_ship
def windage_blocks(ship: Ship) -> tuple[Block, ...]:
    table = named_table(ship, "windage")
    charts = (
        replace(
            family(table, "draft", name, "trim", Text("hull_data.windage")), half_width=True, height_mm=55
        )
        for name in ("area", "centre")
    )
    return table.without("trim"), *charts


def hull_data(ship: Ship) -> Document:
    sections = [
        Section(Text("heading.basis"), (*origin_of_tables(ship), *ship_data.main_data(ship))),
        symbols(ship, _SYMBOLS),
        *([Section(Text("hull_data.body_plan"), (body_plan(ship),))] if ship.has_hull else []),
        Section(
            Text("hull_data.hydrostatics"),
            (*hydrostatic_curves(ship), *ship_data.hydrostatics_sections(ship)),
            new_page=True,
        ),
        part(Text("ship_data.cross_curves"), lambda: ship_data.cross_curve_sections(ship), new_page=True),
        part(Text("hull_data.angles"), lambda: ship_data.angle_blocks(ship), new_page=True),
        part(Text("hull_data.windage"), lambda: windage_blocks(ship)),
        part(Text("hull_data.bonjean"), lambda: bonjean_blocks(ship), new_page=True),
    ]
    return Document(Text("hull_data.title"), "", imprint(ship, "hydrostatics"), tuple(sections))
