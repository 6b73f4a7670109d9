"""What the KG limits of a case must say of it. Each function takes the ship in that case."""

from manualgen.content.text import Text
from manualgen.limits.cases import ice_heeling_moment, ice_on_stow, stow_of
from manualgen.rules import ice
from manualgen.rules.load_line import timber_drafts
from manualgen.rules.timber import greatest_winter_height
from manualgen.ship.case import Timber
from manualgen.ship.ship import Ship


def is_case_note(warning: Text) -> bool:
    """Whether one of a table's warnings only says how to read the limits of a case, and leaves nothing to mend."""
    return warning.key in ("cases.ice", "cases.ice_on_timber", "cases.no_buoyancy")


def case_warnings(ship: Ship) -> tuple[Text, ...]:
    """What a reader of the table alone must know: that the KG includes ice, and that timber earns no credit."""
    case, warnings = ship.case, []
    if case and any(isinstance(each, Timber) for each in case.stacks):
        warnings.append(Text("cases.not_full"))
    if case and case.timber and not (case.cross_curves or ship.has_hull):
        warnings.append(Text("cases.no_buoyancy"))
    if case and case.ice:
        warnings.append(
            Text("cases.ice", deck=1000 * case.ice * ice.ON_DECK, side=1000 * case.ice * ice.ON_SIDE)
        )
    if (mass := ice_on_stow(ship)) and (stow := stow_of(ship)):
        length, x = stow.fore - stow.aft, ship.x_as_written
        warnings.append(
            Text(
                "cases.ice_on_timber",
                top=stow.top,
                whole=mass,
                half=mass / 2,
                third=mass / 3,
                middle=x(stow.aft + length / 2),
                forward=x(stow.fore - length / 6),
                moment=ice_heeling_moment(ship),
            )
        )
    return tuple(warnings)


def case_notes(ship: Ship) -> list[Text]:
    """The deck cargo that the limits are for, and the data that they rest on."""
    case, given, x = ship.case, ship.particulars, ship.x_as_written
    assert case
    notes = [Text("cases.stack", aft=x(each.aft), fore=x(each.fore), top=each.top) for each in case.stacks]
    if timber := case.timber:
        notes.append(
            Text(
                "cases.timber",
                aft=x(timber.aft),
                fore=x(timber.fore),
                top=timber.top,
                breadth=timber.breadth or given.breadth,
                winter=given.depth + greatest_winter_height(given.breadth),
            )
        )
        if ship.has_hull and not case.cross_curves:
            notes.append(Text("cases.buoyancy", permeability=timber.permeability))
        if draft := timber.summer_draft:
            marks = timber_drafts(draft, draft, given.length_bp)
            notes.append(
                Text("cases.load_lines", summer=draft, winter=marks["winter"], tropical=marks["tropical"])
            )
    if case.cross_curves:
        notes.append(Text("cases.own_curves"))
        if case.stacks:
            notes.append(Text("cases.whole_stacks"))
    if case.windage:
        notes.append(Text("cases.own_windage"))
    return notes
