"""What a verdict in the workbook leaves out. It starts from `loading.scope`, as that of a condition does."""

from collections.abc import Iterator, Sequence

from manualgen.content.text import Text
from manualgen.limits.flooded_cargo import holds_without_flooded_limit
from manualgen.loading.scope import criteria_in_scope, seagoing_limits_not_given, widest_scope
from manualgen.loading.verdict import subject_label
from manualgen.office.model.checks import CheckCells, Gap
from manualgen.office.model.register import checks_for
from manualgen.rules.criterion import Subject
from manualgen.rules.intact import DAMAGE_GM
from manualgen.ship.ship import Ship

# The subjects that the quick check reads from the limit tables, where the ship's files cover them.
_IN_QUICK_CHECK = (Subject.STABILITY, Subject.WEATHER, Subject.GRAIN)


def forgotten(ship: Ship, is_at_sea: str, checks: Sequence[CheckCells], gaps: Sequence[Gap]) -> Iterator[Gap]:
    """A gap for each subject with a criterion that applies to the ship, and that no check or gap stands for.

    `is_at_sea` is the cell that says so: a subject that applies only at sea leaves a pass in harbour alone.
    """
    written = {each.key for each in checks} | {criterion for gap in gaps for criterion in gap.criteria}
    subjects = dict.fromkeys(
        each.subject for each in criteria_in_scope(ship) if not written.issuperset(checks_for(each))
    )
    in_harbour = widest_scope(ship, at_sea=False)
    for subject in subjects:
        yield Gap(
            "TRUE" if subject in in_harbour.needed else is_at_sea,
            Text("unchecked.not_worked", subject=subject_label(subject)),
        )


def quick_check_note(ship: Ship) -> Text:
    """For the quick check, which reads only the stability tables: every other subject that applies to the ship."""
    scope = widest_scope(ship, at_sea=True)
    left_out = {*scope.not_covered, *(each for each in scope.needed if each not in _IN_QUICK_CHECK)}
    return Text(
        "office.not_covered", subjects=tuple(subject_label(each) for each in Subject if each in left_out)
    )


def loading_note(ship: Ship) -> Text:
    """For the loading's verdict: what the ship's files hold nothing on, and the securing of cargo."""
    subjects = [subject_label(each) for each in widest_scope(ship, at_sea=True).not_covered]
    if holds_without_flooded_limit(ship):
        subjects.append(Text("not_given.flooded_hold_mass"))
    if not any(hold.tank_top_load for hold in ship.description.holds):
        subjects.append(Text("not_given.tank_top_load"))
    not_given = seagoing_limits_not_given(ship)
    subjects += [Text(f"not_given.{each.name}") for each in not_given if each != DAMAGE_GM]
    note = Text("office.loading_not_covered", subjects=(*subjects, Text("office.securing")))
    if DAMAGE_GM in not_given:
        return Text("common.lines", first=note, second=Text("warning.no_damage_limit"))
    return note
