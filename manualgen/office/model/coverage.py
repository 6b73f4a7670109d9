"""What a verdict in the workbook leaves out, to be printed beside it."""

from manualgen.content.text import Text
from manualgen.limits.floodable import is_large_bulk_carrier
from manualgen.limits.flooded_cargo import holds_without_flooded_limit
from manualgen.loading.scope import has_strength_limits, limits_not_given
from manualgen.loading.verdict import subject_label
from manualgen.rules.criterion import Subject
from manualgen.rules.intact import DAMAGE_GM
from manualgen.ship.condition import Condition, Weight
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.tables.kg_limits import includes_flooding


def quick_check_note(ship: Ship) -> Text:
    """For the quick check, which reads only the stability tables: every other subject that applies to her."""
    is_left_out = {
        Subject.WEATHER: not ship.has(WINDAGE),
        Subject.LOAD_LINE: True,
        Subject.HULL_GIRDER: True,
        Subject.HOLD_MASS: is_large_bulk_carrier(ship) or ship.description.hold_mass is not None,
        Subject.FLOODING: is_large_bulk_carrier(ship),
        Subject.OPERATING_LIMITS: True,
    }
    return Text(
        "office.not_covered", subjects=tuple(subject_label(each) for each in is_left_out if is_left_out[each])
    )


def loading_note(ship: Ship) -> Text:
    """For the loading's verdict: what the workbook cannot work out, and what her files hold nothing on."""
    is_large, has_holds = is_large_bulk_carrier(ship), bool(ship.description.holds)
    needs_curves = is_large or any(hold.homogeneous_mass for hold in ship.description.holds)
    is_left_out = {
        subject_label(Subject.WEATHER): not ship.has(WINDAGE),
        subject_label(Subject.HULL_GIRDER): not has_strength_limits(ship),
        subject_label(Subject.HOLD_MASS): needs_curves and not (ship.description.hold_mass and has_holds),
        subject_label(Subject.FLOODING): is_large and not includes_flooding(ship),
        Text("office.flooded_strength"): is_large and includes_flooding(ship),
        Text("not_given.flooded_hold_mass"): bool(holds_without_flooded_limit(ship)),
        Text("not_given.tank_top_load"): not any(hold.tank_top_load for hold in ship.description.holds),
    }
    at_sea = Condition.model_construct(weights=(Weight.model_construct(),))
    subjects = [label for label, left_out in is_left_out.items() if left_out]
    not_given = limits_not_given(ship, at_sea, [])
    subjects += [Text(f"not_given.{each.name}") for each in not_given if each != DAMAGE_GM]
    note = Text("office.loading_not_covered", subjects=(*subjects, Text("office.securing")))
    if DAMAGE_GM in not_given:
        return Text("common.lines", first=note, second=Text("warning.no_damage_limit"))
    return note
