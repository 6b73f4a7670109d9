"""What a verdict in the workbook leaves out, to be printed beside it."""

from manualgen.content.text import Text
from manualgen.limits.floodable import is_large_bulk_carrier
from manualgen.loading.verdict import subject_label
from manualgen.rules.criterion import Subject
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship


def not_covered_note(ship: Ship, *, checks_load_line: bool) -> Text:
    """The note for a sheet that checks stability by the limit tables: every other subject that applies to her."""
    is_left_out = {
        Subject.WEATHER: not ship.has(WINDAGE),
        Subject.LOAD_LINE: not checks_load_line,
        Subject.HULL_GIRDER: True,
        Subject.HOLD_MASS: is_large_bulk_carrier(ship) or ship.description.hold_mass is not None,
        Subject.FLOODING: is_large_bulk_carrier(ship),
        Subject.OPERATING_LIMITS: True,
    }
    return Text(
        "office.not_covered", subjects=tuple(subject_label(each) for each in is_left_out if is_left_out[each])
    )
