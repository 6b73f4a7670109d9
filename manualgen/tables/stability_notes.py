"""What the stability tables must say about the data they rest on."""

from itertools import pairwise

from manualgen.content.table import Column
from manualgen.content.text import Text
from manualgen.limits.stability import tabulated_heels
from manualgen.rules import grain
from manualgen.ship.curves import Constant
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.input_tables import DECK_EDGE_ANGLES, FLOODING_ANGLES
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.glossary import axis, numbers


def data_notes(waterlines: Waterlines) -> tuple[Text, ...]:
    ship = waterlines.ship
    heels = [0.0, *tabulated_heels(ship)]
    widest = max(high - low for low, high in pairwise(heels) if low < 50)
    notes = [Text("note.spline", step=widest, last=heels[-1])]
    if isinstance(ship.cross_curves, FromHull):
        notes = [Text("note.from_hull")]
    notes.append(
        Text("note.cut_at_flooding" if ship.description.stability.cut_at_flooding else "note.not_cut")
    )
    return (*notes, *angle_notes(waterlines))


def angle_notes(waterlines: Waterlines) -> tuple[Text, ...]:
    ship, notes = waterlines.ship, []
    flooding = ship.flooding_angles
    if isinstance(flooding, Constant):
        notes.append(Text("note.constant_flooding_angle", angle=flooding.value))
    if not ship.has(DECK_EDGE_ANGLES):
        notes.append(Text("note.deck_edge_from_freeboard"))
    for table in (FLOODING_ANGLES, DECK_EDGE_ANGLES):
        if waterlines.trim.any() and ship.has(table):
            source = ship.table(table)
            if not source.trims and not isinstance(source, Constant):
                notes.append(Text("note.level_trim_table", table=Text(f"input.{table.name}")))
    return tuple(notes)


def missing_angles(ship: Ship) -> tuple[Text, ...]:
    """Cross curves must include 12 and 40 degrees (Grain Code A 6.2)."""
    heels = tabulated_heels(ship)
    warnings = [
        Text("warning.missing_angle", angle=angle) for angle in grain.TABULATED_HEELS if angle not in heels
    ]
    return (*warnings, *short_curves(ship, grain.AREA_END))


def short_curves(ship: Ship, needed: float) -> tuple[Text, ...]:
    last = max(tabulated_heels(ship))
    return (Text("warning.short_curves", last=last),) if last < needed else ()


def waterline_columns(waterlines: Waterlines, chosen_by: str) -> dict[str, Column]:
    values = {"trim": waterlines.trim, "displacement": waterlines.displacement, "draft": waterlines.draft}
    return {
        name: (axis if name in ("trim", chosen_by) else numbers)(name, each) for name, each in values.items()
    }
