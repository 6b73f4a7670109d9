"""The manual's last pages: what the CCS guidelines ask of this ship, and where each thing is."""

from collections.abc import Mapping

from manualgen.content.document import Index, Prose, Section
from manualgen.content.text import Label, Text
from manualgen.documents.data.ship_data import NOT_APPLICABLE, TO_BE_SUPPLIED
from manualgen.documents.manual.requirements import Requirement, requirements
from manualgen.ship.ship import Ship


def _answer(ship: Ship, requirement: Requirement, parts: Mapping[str, Section]) -> Section | Text:
    """The section that answers a requirement; or the words that say it does not apply, or what is wanting."""
    if not requirement.applies:
        return Text("common.not_required")
    for key in requirement.parts:
        if key not in parts or parts[key].blocks in ((TO_BE_SUPPLIED,), (NOT_APPLICABLE,)):
            is_only_part = len(requirement.parts) == 1
            return (
                Text("common.supply")
                if is_only_part
                else Text("checklist.supply", what=Text(f"manual_part.{key}"))
            )
    return requirement.wanting(ship) or parts[requirement.parts[0]]


def _reference(clause: str) -> Label:
    return Text("checklist.appendix", clause=clause[1:]) if clause.startswith("A") else clause


def checklist(ship: Ship, parts: Mapping[str, Section]) -> Section:
    """The checklist, which points to `parts`: the manual's sections and attachments, by key."""
    entries = tuple(
        (_reference(each.clause), Text(f"requirement.{each.name}"), _answer(ship, each, parts))
        for each in requirements(ship)
    )
    return Section(
        Text("manual_part.checklist"),
        (Prose(Text("loading_manual.checklist_note")), Index(entries)),
        new_page=True,
    )
