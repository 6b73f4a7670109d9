"""What a ship's files lack for one requirement of the guidelines. Each function gives words, or None if nothing."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from manualgen.base.errors import InputError
from manualgen.content.text import Text
from manualgen.documents.manual import design_conditions
from manualgen.limits.girder_limits import limits_for
from manualgen.loading.deadweight import carries_grain
from manualgen.loading.results import Assessment
from manualgen.loading.strength import has_strength_data
from manualgen.loading.verdict import Verdict, subject_label
from manualgen.planning.sequences.catalogue import sequence_names, worked_sequence
from manualgen.planning.standard.conditions import all_assessed
from manualgen.rules.criterion import Subject
from manualgen.ship.girder import StrengthCase
from manualgen.ship.ship import Ship

Shortfall = Callable[[Ship], Text | None]
_IDENTIFICATION = (
    "type",
    "builder",
    "class_society",
    "official_number",
    "flag",
    "port_of_registry",
    "imo_number",
    "gross_tonnage",
)


def supply(what: str) -> Text:
    """The words "To be supplied", with the text `wanting.WHAT`."""
    return Text("checklist.supply", what=Text(f"wanting.{what}"))


def unless(is_there: Callable[[Ship], object], what: str) -> Shortfall:
    """A shortfall that asks for `what` to be supplied, unless `is_there` finds it in the ship."""
    return lambda ship: None if is_there(ship) else supply(what)


def first_of(*shortfalls: Shortfall) -> Shortfall:
    return lambda ship: next(filter(None, (each(ship) for each in shortfalls)), None)


def identification(ship: Ship) -> Text | None:
    lacking = tuple(Text(f"fact.{name}") for name in _IDENTIFICATION if not getattr(ship.particulars, name))
    return Text("checklist.supply", what=lacking) if lacking else None


def limits(case: StrengthCase) -> Shortfall:
    return unless(lambda ship: limits_for(ship, case), f"limits_{case}")


loads = unless(has_strength_data, "loads")
deck_load = unless(lambda ship: ship.description.operation.deck_load is not None, "deck_load")
hatch_load = unless(lambda ship: ship.description.operation.hatch_load is not None, "hatch_load")


def _numbered(ship: Ship) -> list[tuple[int, Assessment]]:
    try:
        return list(enumerate(all_assessed(ship), 1))
    except InputError:
        return []


def _seagoing(ship: Ship) -> list[tuple[int, Assessment]]:
    """The conditions in which the ship may sail, with their numbers.

    Only these can meet a requirement: a condition for harbour or for strength is not held to all the limits.
    """
    return [(number, each) for number, each in _numbered(ship) if each.is_for_sailing]


def shows_grain(ship: Ship) -> bool:
    """Whether any condition has grain on board, at sea or not."""
    return any(carries_grain(each.items) for _, each in _numbered(ship))


def _not_met(numbers: Iterable[int]) -> Text | None:
    listed = tuple(map(str, numbers))
    return Text("checklist.not_met", numbers=listed) if listed else None


@dataclass(frozen=True)
class Conditions:
    """A shortfall unless, for each of these kinds, there is a seagoing condition that passes."""

    kinds: tuple[design_conditions.Kind, ...]

    def __call__(self, ship: Ship) -> Text | None:
        for kind in self.kinds:
            such = [(number, each) for number, each in _seagoing(ship) if kind(ship, each)]
            if not such:
                return supply("condition")
            if not any(each.verdict == Verdict.PASS for _, each in such):
                return _not_met(number for number, _ in such)
        return None

    def condition_numbers(self, ship: Ship) -> list[int]:
        """The numbers of the seagoing conditions that pass and are of one of the kinds."""
        return [
            number
            for number, each in _seagoing(ship)
            if each.verdict == Verdict.PASS and any(kind(ship, each) for kind in self.kinds)
        ]


def conditions(*kinds: design_conditions.Kind) -> Conditions:
    return Conditions(kinds)


def met(*subjects: Subject, in_every_kind: bool = False) -> Shortfall:
    """A shortfall unless each subject is checked in some seagoing condition, and none fails it or leaves it unchecked.

    With `in_every_kind`, the conditions for harbour and for strength must not fail it or leave it unchecked either.
    """

    def shortfall(ship: Ship) -> Text | None:
        for subject in subjects:
            if any(subject in each.scope.not_covered for _, each in _seagoing(ship)):
                return Text("checklist.supply", what=subject_label(subject))
            if not any(subject in each.scope.needed for _, each in _seagoing(ship)):
                return supply("condition")
        return _not_met(
            number
            for number, each in (_numbered(ship) if in_every_kind else _seagoing(ship))
            if any(check.criterion.subject in subjects for check in each.judgement.failed)
            or any(gap.subject in subjects for gap in each.judgement.unchecked)
        )

    return shortfall


def sequences(*kinds: str) -> Shortfall:
    """A shortfall unless there is a sequence of each of these `sequence_kinds`, and it passes."""

    def shortfall(ship: Ship) -> Text | None:
        worked = (worked_sequence(ship, name) for name in sequence_names(ship))
        passing = [each for each in worked if each.judgement.verdict == Verdict.PASS]
        if any(Subject.HULL_GIRDER in each.judgement.not_covered for each in passing):
            # Shear and bending are what a sequence is for (UR S1A).
            return supply("limits_sea")
        shown = {kind for each in passing for kind in design_conditions.sequence_kinds(ship, each)}
        lacking = tuple(Text(f"wanting.{kind.replace(' ', '_')}") for kind in kinds if kind not in shown)
        return Text("checklist.supply", what=lacking) if lacking else None

    return shortfall
