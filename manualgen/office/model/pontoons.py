"""Where the pontoons of each movable 'tween deck are at a stage, as `loading.pontoons` places them."""

from collections.abc import Iterator, Sequence

from manualgen.loading.pontoons import pontoons
from manualgen.office.kit.formulas import Working
from manualgen.office.model.hold_cells import HoldCells, rows_of
from manualgen.office.model.spaces import FurtherWeight, WeightCells
from manualgen.ship.deck import Deck
from manualgen.ship.ship import Ship
from manualgen.spaces.deck_spaces import deck_spaces


def is_in_place(deck: Deck, rows: Sequence[HoldCells]) -> str:
    """The condition that a deck is fixed, or is the floor or the roof of one of these rows that has cargo."""
    beside = [
        f"{each.load.mass}+0>0"
        for each in rows
        if (space := each.row.deck_space) and (deck is space.floor or deck is space.roof)
    ]
    return f"OR({','.join(['FALSE', *beside])})" if deck.movable else "TRUE"


def pontoon_weights(ship: Ship, working: Working, holds: Sequence[HoldCells]) -> Iterator[FurtherWeight]:
    """Writes the weight of each deck's pontoons, in place or on top of their hold."""
    every_space = [space.name for spaces in deck_spaces(ship).values() for space in spaces]
    decks = [(hold.name, deck) for hold in ship.holds for deck in hold.decks if deck.mass and hold.extent]
    for (hold, deck), out, placed in zip(decks, pontoons(ship, ()), pontoons(ship, every_space), strict=True):
        in_place = is_in_place(deck, rows_of(holds, hold))
        vcg = working.let(out.name, f"IF({in_place},{placed.vcg:.6f},{out.vcg:.6f})")
        aft, fore = out.extent
        yield FurtherWeight(
            out.name,
            WeightCells(f"{out.mass:.6f}", f"{(aft + fore) / 2:.6f}", vcg, f"{aft:.6f}", f"{fore:.6f}"),
        )
