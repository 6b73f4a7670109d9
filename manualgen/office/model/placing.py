"""Where the movable bulkheads stand: their entries, and their weights."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from manualgen.content.text import Text
from manualgen.office.kit.entry_sheet import Choice, EntrySheet, Fault
from manualgen.office.kit.formulas import Working, chosen, missing
from manualgen.office.model.spaces import FurtherWeight, WeightCells
from manualgen.ship.bulkheads import Bulkhead, BulkheadPosition
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship

# A bulkhead's list starts with its not being in use, so the first position is the second in it.
_FIRST_POSITION = 2


@dataclass(frozen=True)
class BulkheadEntry:
    bulkhead: Bulkhead
    # 1 if it is not in use, and otherwise the number of its position.
    place: Choice


def numbered_positions(ship: Ship) -> dict[int, BulkheadPosition]:
    """By their places in a bulkhead's list: hold by hold, and in each from aft to forward."""
    in_order = (each for hold in ship.holds for each in sorted(hold.positions, key=lambda each: each.aft))
    return dict(enumerate(in_order, _FIRST_POSITION))


def bulkhead_entries(ship: Ship, form: EntrySheet, example: Condition) -> list[BulkheadEntry]:
    """Writes a row for each movable bulkhead."""
    names, entries = [each.name for each in numbered_positions(ship).values()], []
    if ship.description.bulkheads:
        form.start_block()
    for number, each in enumerate(ship.description.bulkheads, 1):
        places = form.options([Text("office.stowed" if each.stowed else "office.ashore"), *names])
        form.working.topic = each.name
        form.line(Text("bulkheads.item", name=each.name))
        index = names.index(example.bulkheads[each.name]) + 1 if each.name in example.bulkheads else 0
        entries.append(BulkheadEntry(each, form.picked(2, places, index, f"in_bulkhead_{number}")))
    return entries


def placing_faults(entries: Sequence[BulkheadEntry]) -> list[Fault]:
    """As `loading.bulkheads.placing_faults`."""
    places = [each.place for each in entries]
    return [Fault(each.entry, missing(each.position)) for each in places] + [
        Fault(
            second.entry,
            f"AND({first.position}+0>={_FIRST_POSITION},{first.position}={second.position})",
            Text("fault.position_taken"),
        )
        for first, second in combinations(places, 2)
    ]


def bulkhead_weight(ship: Ship, working: Working, entry: BulkheadEntry) -> FurtherWeight:
    """Writes its weight where it stands. Ashore, it has no mass."""
    bulkhead = entry.bulkhead
    places = [bulkhead.stowed, *numbered_positions(ship).values()]
    by_place = [(bulkhead.mass, each.aft, each.fore) if each else (0, 0, 0) for each in places]
    working.topic = bulkhead.name
    mass, aft, fore = (
        working.let(name, chosen(entry.place.position, [f"{value:.6f}" for value in values]))
        for name, values in zip(("mass", "aft", "fore"), zip(*by_place))
    )
    load = WeightCells(mass, working.let("lcg", f"({aft}+{fore})/2"), f"{bulkhead.vcg:.6f}", aft, fore)
    return FurtherWeight(Text("bulkheads.item", name=bulkhead.name), load)
