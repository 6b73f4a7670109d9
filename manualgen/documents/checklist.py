"""The manual's last pages: what the CCS guidelines ask for, and where each item is."""

from collections.abc import Mapping

from manualgen.content.document import Index, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.ship_data import NOT_APPLICABLE, TO_BE_SUPPLIED
from manualgen.limits.girder_limits import limits_for
from manualgen.loading.strength import has_strength_data
from manualgen.ship.girder import StrengthCase
from manualgen.ship.ship import Ship

# For each item of the guidelines' 1.2.2 and appendix 1, in order: the part or the attachment that answers it.
_CHECKLIST = {
    "1.2.2": "identification conditions permissible flooding empty_holds hold_mass tank_top deck_loads "
    "ballast_rate sequences kg_limits",
    "1": "full_identification introduction symbols use",
    "1.6.1": "cargo service_area arrangement capacities load_lines soundings hydrostatic_tables deadweight_scale "
    "deflection "
    "draft_marks trim_correction hundred_tonnes cross_curves angles windage kg_limits tank_summary large_angles "
    "stability_summary lightship sections attached_inclining attached_ballast_piping conditions "
    "strength_summary flooding "
    "attached_local_strength hold_mass sequences",
    "1.7.2": "load_lines sequences sight_line least_drafts bow_height kg_limits stability_summary "
    "strength_summary tank_top hold_mass",
}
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


def _is_complete(ship: Ship, key: str) -> bool:
    """Whether the ship has all the data for an item. Some parts are printed with only some of it."""
    operation = ship.description.operation
    if key == "full_identification":
        return all(getattr(ship.particulars, name) for name in _IDENTIFICATION)
    if key == "flooding":
        return has_strength_data(ship) and limits_for(ship, StrengthCase.FLOODED) is not None
    if key == "deck_loads":
        return operation.deck_load is not None and operation.hatch_load is not None
    return True


def _answer(ship: Ship, key: str, parts: Mapping[str, Section]) -> Section | Text:
    """The section that answers an item, or the words that say it is not required or is yet to be supplied."""
    # "full_identification" is the part "identification", held to a longer list of particulars.
    section = parts.get(key.removeprefix("full_"))
    if section and section.blocks == (NOT_APPLICABLE,):
        return Text("common.not_required")
    if section and section.blocks != (TO_BE_SUPPLIED,) and _is_complete(ship, key):
        return section
    return Text("common.supply")


def _reference(clause: str, number: int) -> str:
    """How the guidelines number an item, from its key in _CHECKLIST and its place there, counted from 1."""
    if clause == "1.2.2":
        return f"1.2.2({number})"
    if clause == "1":
        # These items are clauses of their own, from 1.2 on.
        return f"App. 1, 1.{number + 1}"
    return f"App. 1, {clause}({number})"


def checklist(ship: Ship, parts: Mapping[str, Section]) -> Section:
    """The checklist, which points to `parts`: the manual's sections and attachments, by key."""
    entries = tuple(
        (_reference(clause, number), Text(f"manual_part.{key}"), _answer(ship, key, parts))
        for clause, keys in _CHECKLIST.items()
        for number, key in enumerate(keys.split(), 1)
    )
    return Section(
        Text("manual_part.checklist"),
        (Prose(Text("loading_manual.checklist_note")), Index(entries)),
        new_page=True,
    )
