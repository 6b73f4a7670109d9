"""What the manuals say of a hold's 'tween decks."""

from collections.abc import Iterable

from manualgen.base.numeric import rounded
from manualgen.content.document import Block, Prose
from manualgen.content.text import Text
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.combined_hold import CombinedHold
from manualgen.spaces.voids import ShiftedVoids
from manualgen.tables.cargo_spaces import compartment_table
from manualgen.tables.hold_volumes import void_depths, void_shifts


def deck_space_blocks(ship: Ship) -> list[Block]:
    """The capacity and the centre of each space on or under a 'tween deck; nothing for a ship without one."""
    if not any(hold.decks for hold in ship.holds):
        return []
    return [Prose(Text("hold_volumes.deck_spaces"), "note"), compartment_table(ship, of_decks=True)]


def tween_deck_notes(hold: Hold) -> list[Prose]:
    """For each deck: its height in m and its permissible load in t/m2, and the mass in t of any pontoons."""
    notes = []
    for deck in hold.decks:
        key = "hold_volumes.tween_deck" if deck.load else "hold_volumes.tween_deck_no_load"
        notes.append(
            Prose(Text(key, deck=deck.name, hold=hold.name, height=deck.height, load=deck.load or 0))
        )
        if deck.mass:
            notes.append(Prose(Text("hold_volumes.pontoons", mass=deck.mass)))
    return notes


def _moment(shifts: Iterable[ShiftedVoids]) -> float:
    """Their heeling moment in m4, rounded up as in the tables."""
    return float(rounded(sum(shift.moment for shift in shifts), 1, "up")[0])


def _excesses(ship: Ship, shifts: Iterable[ShiftedVoids]) -> list[Block]:
    """A sentence with the excess in each length of a deck's open hatch; none if no void passes its girder."""
    lengths = tuple(
        Text(
            "hold_volumes.excess_in",
            area=each.excess,
            aft=ship.x_as_written(each.strip.aft),
            fore=ship.x_as_written(each.strip.fore),
        )
        for each in shifts
        if each.excess
    )
    return [Prose(Text("hold_volumes.excess", names=lengths))] if lengths else []


def combination_working(ship: Ship, hold: CombinedHold) -> list[Block]:
    """The rule that moves the voids between the decks, the voids under each deck, and the sum of their moments."""
    divisions = hold.hold.all_divisions
    blocks: list[Block] = [Prose(Text("hold_volumes.in_combination"))]
    if hold.lacks_cover_void:
        return blocks
    blocks.append(Prose(Text("hold_volumes.shared_with_trunk" if hold.has_trunk else "hold_volumes.shared")))
    if not hold.has_trunk and any(not each.y for each in divisions):
        blocks.append(Prose(Text("hold_volumes.shared_with_division")))
    if any(each.y for each in divisions):
        blocks.append(Prose(Text("hold_volumes.side_divisions_idle")))
    blocks.append(Prose(Text("hold_volumes.working_note"), "note"))
    titles = [Text("hold_volumes.under_top_deck")]
    titles += [Text("hold_volumes.under_tween_deck", deck=deck.name) for deck in hold.decks]
    for title, shifts in zip(titles, hold.voids_by_deck):
        blocks += [
            Prose(title),
            void_depths(ship, shifts),
            *_excesses(ship, shifts),
            void_shifts(ship, shifts),
        ]
    every_void = (shift for shifts in hold.voids_by_deck for shift in shifts)
    return [*blocks, Prose(Text("hold_volumes.all_decks", moment=_moment(every_void)))]
