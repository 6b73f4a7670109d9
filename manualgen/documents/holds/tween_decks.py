"""What the manuals say of a hold's 'tween decks."""

from manualgen.content.document import Block, Prose
from manualgen.content.text import Text
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship
from manualgen.tables.cargo_spaces import compartment_table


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
