"""The addendum to an approved grain manual, for holds partly filled with their ends untrimmed (MSC.552(108))."""

from dataclasses import replace

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.grain.addendum_condition import condition_sections, condition_warnings
from manualgen.documents.grain.addendum_working import dimensions_section, working_section
from manualgen.documents.holds.hold_volumes import hold_charts, reading_example, untrimmed_table
from manualgen.documents.kit.common import imprint, symbols
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartment_capacities
from manualgen.spaces.hold_capacity import (
    ApprovedHold,
    HoldCapacity,
    ShapedHold,
    contradictions,
    untrimmed_fault,
)
from manualgen.spaces.shape_beside_table import VOLUME_TOLERANCE
from manualgen.tables.addendum import against_levelled, against_shape
from manualgen.tables.catalogue import named_table
from manualgen.tables.parts import of_hold, with_untrimmed_ends

_SYMBOLS = ("level", "ullage", "heeling_moment", "stowage_factor", "moment")


def _reason(hold: Hold, capacity: HoldCapacity | None) -> str:
    """Why a hold has no table for the case, as the end of a key of the wording."""
    if hold.specially_suitable is False:
        return "denied"
    if not hold.has_shape:
        return "no_shape"
    if not hold.hatch:
        return "no_hatch"
    if isinstance(capacity, ApprovedHold) and capacity.beside and capacity.beside.shape.specially_suitable:
        return "no_cover_void" if capacity.beside.shape.lacks_cover_void else "short_table"
    return "fixed_deck" if any(not deck.movable for deck in hold.decks) else "not_suitable"


def _left_out(ship: Ship) -> list[Text]:
    """Each hold and compartment that has no table for the case, with the reason."""
    capacities = compartment_capacities(ship)
    holds = {hold.name: hold for hold in ship.holds}
    holds |= {name: each.hold for name, each in capacities.items() if name not in holds}
    return [
        Text(
            "addendum.left_out", name=name, reason=Text(f"addendum.why_{_reason(hold, capacities.get(name))}")
        )
        for name, hold in holds.items()
        if not (name in capacities and capacities[name].untrimmed_levels)
    ]


def addendum_warnings(ship: Ship) -> list[Text]:
    """What the addendum leaves out or lacks. Each of these shows in print as well."""
    unnamed = [] if ship.description.document.amends else [Text("addendum.give_amends")]
    return [*_left_out(ship), *unnamed, *condition_warnings(ship)]


def _hold(ship: Ship, name: str, capacity: HoldCapacity) -> Section:
    """One hold: its table and curves, and then what is needed to check them."""
    rows = with_untrimmed_ends(of_hold(named_table(ship, "hold-volumes"), "hold", name))
    if not len(rows):
        raise InputError(
            f'{ship.file}, ranges.level: no level lies in the hatch of hold "{name}". Add one, or take the key out.'
        )
    is_approved = isinstance(capacity, ApprovedHold)
    beside = capacity.shape_in_use if isinstance(capacity, ApprovedHold) else None
    shape = capacity if isinstance(capacity, ShapedHold) else beside and beside.shape
    blocks: list[Block] = [*untrimmed_table(ship, name), *hold_charts(name, rows)]
    if shape:
        low, high = beside.span if beside and beside.span else (-np.inf, np.inf)
        worked = np.flatnonzero((rows["level"] >= low) & (rows["level"] <= high))
        # Low in the range, where the voids abreast of the hatch take part as well.
        row = rows.take(worked[len(worked) // 4 :][:1])
        blocks.append(dimensions_section(ship, shape))
        blocks += [working_section(ship, shape, beside, row)] if len(row) else []
    else:
        blocks.append(Prose(Text("addendum.from_approved_columns"), "note"))
    comparison: tuple[Block, ...] = (
        Prose(Text("addendum.against_approved" if is_approved else "addendum.against_levelled")),
        against_levelled(name, rows),
    )
    if beside:
        note = Text("addendum.against_shape", percent=100 * VOLUME_TOLERANCE)
        comparison += (Prose(note), against_shape(name, beside))
    blocks.append(Section(Text("addendum.comparison"), comparison))
    return Section(Text("hold_mass.single", name=name), tuple(blocks), new_page=True)


def untrimmed_ends_addendum(ship: Ship) -> Document:
    """The addendum. Raises InputError if a shape contradicts its table, and MissingInput if no hold has the case."""
    capacities = compartment_capacities(ship)
    if faults := contradictions(ship):
        raise InputError(*faults)
    holds = {name: each for name, each in capacities.items() if each.untrimmed_levels}
    if not holds:
        raise MissingInput(*(untrimmed_fault(ship, each) for each in capacities.values()))
    amends = ship.description.document.amends
    basis = (
        Prose(Text("addendum.amends", manual=amends))
        if amends
        else Prose(Text("addendum.amends_gap"), "warning"),
        Prose(Text("addendum.basis", case=Text("hold_volumes.case_2026"))),
        Prose(Text("addendum.applies", names=tuple(holds))),
        *(Prose(each, "warning") for each in _left_out(ship)),
    )
    use = Prose(Text("addendum.steps"), "steps"), reading_example(ship, "_untrimmed_ends")
    return Document(
        Text("addendum.title"),
        Text("grain.code"),
        imprint(ship, "untrimmed-ends"),
        (
            Section(Text("heading.basis"), basis),
            replace(symbols(ship, _SYMBOLS), new_page=False),
            Section(Text("heading.use"), use),
            *(_hold(ship, name, each) for name, each in holds.items()),
            *condition_sections(ship),
        ),
    )
