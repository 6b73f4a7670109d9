"""A condition that reads a value which `check` suspects gets no pass, until that value is corrected or confirmed."""

from collections.abc import Iterable

from manualgen.content.text import Text
from manualgen.inputs.plausibility.consistency import suspects_at, suspects_of
from manualgen.inputs.plausibility.suspects import Suspect
from manualgen.inputs.plausibility.unlikely_settings import flattering_settings
from manualgen.loading.floating import FloatingPosition
from manualgen.loading.verdict import Findings, Scope, could_not_check
from manualgen.rules.criterion import Subject
from manualgen.ship import input_tables
from manualgen.ship.ship import Ship

_READ_AT_SEA = {
    input_tables.CROSS_CURVES: Subject.STABILITY,
    input_tables.FLOODING_ANGLES: Subject.STABILITY,
    input_tables.DECK_EDGE_ANGLES: Subject.STABILITY,
    input_tables.MIN_GM: Subject.STABILITY,
    input_tables.WINDAGE: Subject.WEATHER,
}
_OF_HULL_GIRDER = (input_tables.STRENGTH_LIMITS, input_tables.LIGHTSHIP_DISTRIBUTION)
# By the last part of a key of ship.toml: the subject that an unlikely value would flatter.
_SETTINGS = {
    "vcg": Subject.STABILITY,
    "z": Subject.STABILITY,
    "pressure": Subject.WEATHER,
    "bilge_keel_area": Subject.WEATHER,
    "modulus": Subject.HULL_GIRDER,
    "shell_thickness": Subject.HULL_GIRDER,
    "alternate_mass": Subject.HOLD_MASS,
    "block_mass": Subject.HOLD_MASS,
    "flooded_capacity": Subject.HOLD_MASS,
    "flooded_max_mass": Subject.HOLD_MASS,
    "deck_load": Subject.OPERATING_LIMITS,
    "hatch_load": Subject.OPERATING_LIMITS,
    "tank_top_load": Subject.OPERATING_LIMITS,
    "least_immersion": Subject.OPERATING_LIMITS,
}


def suspect_inputs(ship: Ship, scope: Scope, floating: FloatingPosition, *, at_sea: bool) -> Findings:
    """Leaves unchecked each subject for which this condition reads a suspect value."""
    found: list[tuple[Subject, Suspect]] = []
    read = {input_tables.HYDROSTATICS: Subject.STABILITY} | (_READ_AT_SEA if at_sea else {})
    for table, subject in read.items():
        found += [(subject, each) for each, _ in suspects_at(floating.waterlines, table)]
    if Subject.HULL_GIRDER in scope.needed:
        found += [
            (Subject.HULL_GIRDER, each) for table in _OF_HULL_GIRDER for each in suspects_of(ship, table)
        ]
    reasons: Iterable[tuple[Subject, Text]] = [
        (subject, Text("unchecked.suspect", finding=_within_folder(ship, each.message), cure=each.cure))
        for subject, each in found
    ] + [
        (_SETTINGS[key], Text("unchecked.suspect_setting", finding=_within_folder(ship, message), key=key))
        for key, message in flattering_settings(ship)
    ]
    return sum(
        (could_not_check(reason, subject) for subject, reason in reasons if subject in scope.needed),
        Findings(),
    )


def _within_folder(ship: Ship, message: str) -> str:
    """A document must not depend on where her folder lies."""
    return message.removeprefix(str(ship.file).removesuffix(ship.file.name))
