"""The cargo that may still be loaded at one stage: to the load line, and to a port's maximum draft."""

from dataclasses import dataclass

import numpy as np

from manualgen.content.text import Text
from manualgen.office.kit.entry_sheet import Entry, Fault
from manualgen.office.kit.formulas import missing
from manualgen.office.model.checks import Gap
from manualgen.office.model.floating import Floating, FloatingTable
from manualgen.office.model.on_board import OnBoard


@dataclass(frozen=True)
class RoomToLoad:
    """Cells with masses in t, for a ship that keeps its trim. They are negative if it is too deep."""

    to_load_line: str
    to_port_draft: str
    too_deep: Gap
    faults: tuple[Fault, ...]


def _mass_to_sink(table: FloatingTable, start: str, end: str) -> str:
    """An expression for the tonnes between two drafts amidships, at even keel and in the water of the tables."""
    working, lookup = table.working, table.table
    even_keel = int(np.argmin(np.abs(table.trims)))
    drafts = lookup.column("draft", even_keel * lookup.rows, lookup.rows)
    first, last = (
        working.along(
            "displacement", lookup.axis("displacement"), working.nearest_bracket("draft", each, drafts)
        )
        for each in (start, end)
    )
    return f"({last}-{first})"


def room_to_load(table: FloatingTable, port_draft: Entry, stage: OnBoard, water: Floating) -> RoomToLoad:
    """Writes the working. The port's draft is to the underside of the keel, at the deeper end, in the stage's water."""
    ship, working = table.ship, table.working
    allowed = working.number("port's draft", port_draft.cell, 0, 2 * ship.particulars.depth)
    deepest = f"MAX({water.draft_aft}+0,{water.draft_fore})+{ship.description.draft_marks.keel_thickness}"
    sinkage = working.let("room under the port's draft", f"{allowed}-({deepest})")
    in_port = _mass_to_sink(table, water.draft, working.let("draft then", f"{water.draft}+{sinkage}"))
    at_sea = _mass_to_sink(table, water.draft_at_sea, stage.where.mark)
    return RoomToLoad(
        working.let("to the load line", f"INT({at_sea})"),
        working.let("to the port's draft", f"INT({in_port}*{water.density}/{ship.density})"),
        Gap(f"{sinkage}+0.0005<0", Text("office.deeper_than_port")),
        (Fault(port_draft, f"AND(LEN({port_draft.cell})>0,{missing(allowed)})"),),
    )
