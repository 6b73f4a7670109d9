"""The appendix of hydrostatics, cross curves and angles, with the body plan and the Bonjean curves."""

from dataclasses import replace

from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.data import ship_data
from manualgen.documents.data.ship_data import manual_part
from manualgen.documents.drawings.hull_lines import body_plan
from manualgen.documents.kit.common import imprint, symbols, with_rows_left_out
from manualgen.documents.kit.families import family_chart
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


def body_plan_blocks(ship: Ship) -> tuple[Block, ...]:
    """The body plan, as both manuals give it."""
    return (body_plan(ship),)


def origin_of_tables(ship: Ship) -> list[Block]:
    """The paragraphs that say which of the ship's tables were supplied, and which are computed from the hull."""
    computed = [
        table.name for table in _INPUTS if ship.has(table) and isinstance(ship.table(table), FromHull)
    ]
    supplied = [table.name for table in _INPUTS if ship.has(table) and table.name not in computed]
    blocks: list[Block] = []
    if supplied:
        tables = tuple(Text(f"input.{name}") for name in supplied)
        blocks.append(Prose(Text("hull_data.supplied", tables=tables)))
    if computed and ship.description.hull:
        trim = Text("hull_data.free_trim" if ship.description.hull.free_trim else "hull_data.fixed_trim")
        tables = tuple(Text(f"input.{name}") for name in computed)
        blocks.append(Prose(Text("hull_data.computed", tables=tables, trim=trim)))
    return blocks


@once_per_ship
def hydrostatic_curves(ship: Ship) -> tuple[Block, ...]:
    """A chart of each hydrostatic quantity against draft, with a curve for each trim."""
    table = named_table(ship, "hydrostatics")
    names = [name for name in ("displacement", "km", "lcb", "lcf", "tpc", "mtc") if name in table.names]
    return tuple(
        replace(
            family_chart(table, "draft", name, "trim", Text(f"column.{name}")), half_width=True, height_mm=68
        )
        for name in names
    )


@once_per_ship
def bonjean_blocks(ship: Ship) -> tuple[Block, ...]:
    """The table and the chart of the Bonjean areas."""
    table = named_table(ship, "bonjean")
    return table, family_chart(table, "x", "area", "draft", Text("hull_data.bonjean"))


@once_per_ship
def windage_blocks(ship: Ship) -> tuple[Block, ...]:
    """The windage table, and charts of the area and its centre against draft."""
    table = named_table(ship, "windage")
    charts = (
        replace(
            family_chart(table, "draft", name, "trim", Text("hull_data.windage")),
            half_width=True,
            height_mm=55,
        )
        for name in ("area", "centre")
    )
    return *with_rows_left_out(table.without("trim")), *charts


def hull_data(ship: Ship) -> Document:
    """The appendix of hydrostatics, cross curves and angles."""
    sections = [
        Section(Text("heading.basis"), (*origin_of_tables(ship), *ship_data.main_data(ship))),
        symbols(ship, _SYMBOLS),
    ]
    if ship.has_hull:
        sections.append(Section(Text("hull_data.body_plan"), body_plan_blocks(ship)))
    sections += [
        Section(
            Text("hull_data.hydrostatics"),
            (*hydrostatic_curves(ship), *ship_data.hydrostatics_sections(ship)),
            new_page=True,
        ),
        manual_part(
            Text("ship_data.cross_curves"), lambda: ship_data.cross_curve_sections(ship), new_page=True
        ),
        manual_part(Text("hull_data.angles"), lambda: ship_data.angle_blocks(ship), new_page=True),
        manual_part(Text("hull_data.windage"), lambda: windage_blocks(ship)),
        manual_part(Text("hull_data.bonjean"), lambda: bonjean_blocks(ship), new_page=True),
    ]
    return Document(Text("hull_data.title"), "", imprint(ship, "hydrostatics"), tuple(sections))
