"""The parts that both manuals give: main data, arrangement, tanks, hydrostatics, cross curves and angles."""

import contextlib
from collections.abc import Callable, Sequence

from manualgen.base.errors import MissingInput, MissingValue, OutsideTables
from manualgen.content.document import Block, Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.drawings.sketches import arrangement
from manualgen.documents.kit.common import by_trim, fact, identification, lightship_facts, remarks
from manualgen.documents.kit.families import family_chart
from manualgen.limits.floodable import is_large_bulk_carrier
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_drafts
from manualgen.tables.catalogue import named_table
from manualgen.tables.openings import openings_table
from manualgen.tables.places import with_end_frames
from manualgen.tables.tanks import tanks_by_contents

TO_BE_SUPPLIED = Prose(Text("common.to_be_supplied"), "warning")
NOT_APPLICABLE = Prose(Text("common.not_applicable"))


def manual_part(
    title: Text, make_blocks: Callable[[], Sequence[Block]], *, new_page: bool = False
) -> Section:
    """A section with the blocks from `make_blocks`.

    If that returns nothing or raises MissingInput, the section says that its data is to be supplied.
    """
    try:
        blocks = tuple(make_blocks())
    except MissingInput:
        blocks = ()
    if not blocks:
        return Section(title, (TO_BE_SUPPLIED,))
    first = blocks[0]
    if isinstance(first, Section) and first.new_page:
        # A page break here would leave the title alone on its page.
        blocks = (Section(first.title, first.blocks), *blocks[1:])
    return Section(title, blocks, new_page)


def main_data(ship: Ship) -> list[Block]:
    """The ship's particulars and lightship, with the summer displacement and deadweight in t if tabulated."""
    particulars = ship.particulars
    facts = [fact("ship_name", ship.name), *identification(ship)]
    with contextlib.suppress(OutsideTables, MissingValue):
        trim = min(ship.hydrostatics.trims or [0.0], key=abs)
        summer = float(at_drafts(ship, trim, particulars.summer_draft).displacement[0])
        facts += [
            fact("summer_displacement", summer, "t", 1),
            fact("deadweight", summer - particulars.lightship.mass, "t", 1),
        ]
    return [
        Facts((*facts, *lightship_facts(ship)), two_columns=True),
        _data_basis(ship),
        Prose(_kind_taken(ship), "note"),
    ]


def _data_basis(ship: Ship) -> Prose:
    """Whether the data are as built, which CCS 1.3.1(1) makes a condition of approval."""
    basis = ship.particulars.data_basis
    if basis == "as_built" and not any(each.kind == "inclining" for each in ship.description.attachments):
        return Prose(Text("data_basis.no_inclining_report"), "warning")
    return Prose(
        Text(f"data_basis.{basis or 'not_stated'}"), "paragraph" if basis == "as_built" else "warning"
    )


def _kind_taken(ship: Ship) -> Text:
    """The kind of ship that is assumed, on what ground, and whether it must then survive a flooded hold."""
    kind = ship.description.kind
    flooding = Text("kind.flooding_applies" if is_large_bulk_carrier(ship) else "kind.no_flooding")
    if kind is None:
        return Text("kind.unknown", flooding=flooding)
    ground = "kind.given" if ship.particulars.kind else "kind.taken"
    return Text(ground, kind=Text(f"kind.{kind}"), flooding=flooding)


def arrangement_blocks(ship: Ship) -> list[Block]:
    """The sketches of the holds and tanks; nothing if the ship has neither."""
    return [Prose(Text("sketch.note"), "note"), *arrangement(ship)] if ship.holds or ship.tanks else []


def tank_blocks(ship: Ship) -> list[Block]:
    """The table of tank capacities, with the frames at each tank's ends and its notes."""
    table = named_table(ship, "tanks")
    return [with_end_frames(ship, table, [tank.extent for tank in tanks_by_contents(ship)]), *remarks(table)]


@once_per_ship
def hydrostatics_sections(ship: Ship) -> tuple[Section, ...]:
    """A section with the hydrostatic table for each trim."""
    return by_trim(
        ship,
        named_table(ship, "hydrostatics"),
        lambda _trim, rows: (rows,),
        "ship_data.hydrostatics_at",
        new_pages=False,
    )


@once_per_ship
def cross_curve_sections(ship: Ship) -> tuple[Section, ...]:
    """A section with the table and the chart of KN for each trim."""

    def blocks(_trim: float, rows: Table) -> tuple[Block, ...]:
        rows = rows.take(rows["heel"] > 0)
        return rows, family_chart(rows, "displacement", "kn", "heel", Text("ship_data.cross_curves"), most=13)

    return by_trim(ship, named_table(ship, "cross-curves"), blocks, "ship_data.cross_curves_at")


@once_per_ship
def angle_blocks(ship: Ship) -> tuple[Block, ...]:
    """The flooding and deck edge angles: notes, the list of openings, charts, and a table for each trim."""
    table = named_table(ship, "angles")
    charts = (
        family_chart(table, "draft", name, "trim", Text(f"fact.{name}"))
        for name in ("flooding_angle", "deck_edge_angle")
    )
    openings = [openings_table(ship)] if ship.description.openings else []
    tables = by_trim(ship, table, lambda _trim, rows: (rows,), "ship_data.angles_at", new_pages=False)
    return *remarks(table), *openings, *charts, *tables
