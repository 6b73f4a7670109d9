"""The loads on the tank tops and the 'tween decks, as `loading.operating` finds them."""

from collections.abc import Iterator, Sequence

import numpy as np

from manualgen.base.numeric import floats
from manualgen.office.kit.formulas import NONE, added
from manualgen.office.model.checks import CheckCells, check
from manualgen.office.model.hold_cells import HoldCells, rows_of
from manualgen.office.model.hold_masses import InHold
from manualgen.office.model.on_board import OnBoard
from manualgen.office.model.pontoons import is_in_place
from manualgen.office.model.weight_cells import OtherWeight
from manualgen.rules import operating
from manualgen.ship.ship import Ship
from manualgen.spaces.deck_spaces import DeckSpace, deck_spaces
from manualgen.spaces.hold_capacity import HoldCapacity

# In t/m²: how far the workbook's loads may be out.
_DOUBT = 0.002


def _of_weights(stage: OnBoard, hold: HoldCapacity, number: int) -> list[str]:
    """For each of the other weights, its load in t/m² on the floor of a space in the hold with this number."""
    layer = 0.1
    floor_area = np.ptp(hold.partly_filled(hold.levels[0] + floats([0, layer])).volume) / layer
    terms = []
    for each in stage.weights:
        share = "1"
        if hold.hold.extent:
            aft, fore = hold.hold.extent
            lcg = each.load.lcg
            reach = f"MIN({lcg}-MAX({each.load.aft},{aft:.4f}),MIN({each.load.fore},{fore:.4f})-{lcg})"
            share = f"IF(AND({each.stowage.on}>0,{each.stowage.length}=0),1,2*{reach}/{fore - aft:.4f})"
        terms.append(f"({each.stowage.hold}={number})*{each.load.mass}/MAX({share}*{floor_area:.4f},1)")
    return terms


def _of_bulk(cells: HoldCells, floor: str) -> str:
    """The load in t/m² of the cargo above a level."""
    return f"IF({cells.load.mass}+0=0,0,MAX({cells.level}-({floor}),0)/{cells.stowage})"


def _reaches(weight: OtherWeight, cells: HoldCells) -> str:
    """1 if the weight reaches into the row's compartment, as one without ends does; otherwise 0."""
    own, load = cells.load, weight.load
    overlaps = f"AND({load.aft}<{own.fore},{load.fore}>{own.aft})"
    return f"IF(OR(NOT({cells.row.is_part}),{weight.stowage.length}=0,{overlaps}),1,0)"


def _on_tank_top(stage: OnBoard, rows: Sequence[HoldCells], number: int) -> str:
    """The greatest load in t/m²: under the cargo of any compartment, or under the other weights alone."""
    hold = rows[0].hold
    name, terms = f"on the tank top of {hold.hold.name}", _of_weights(stage, hold, number)
    of_all = stage.of_weights(name, terms)
    if len(rows) == 1:
        return f"{_of_bulk(rows[0], rows[0].row.floor)}+{of_all}"
    loads = [f"{of_all}+0"]
    for cells in rows:
        reaching = [f"{_reaches(each, cells)}*{term}" for each, term in zip(stage.weights, terms)]
        loads.append(f"{_of_bulk(cells, cells.row.floor)}+{stage.of_weights(name, reaching)}")
    return f"MAX({','.join(loads)})"


def _tank_top_checks(ship: Ship, stage: OnBoard, contents: dict[str, InHold]) -> Iterator[CheckCells]:
    """If any hold has a permissible load, each loaded hold needs one."""
    for number, hold in enumerate(ship.holds if any(each.tank_top_load for each in ship.holds) else (), 1):
        rows = [
            each
            for each in rows_of(stage.holds, hold.name)
            if not (each.row.deck_space and each.row.deck_space.floor)
        ]
        yield check(
            stage.grid.working,
            operating.TANK_TOP_LOAD,
            2,
            _on_tank_top(stage, rows, number) if rows else NONE,
            str(hold.tank_top_load or NONE),
            label=operating.TANK_TOP_LOAD.label_for(hold.name),
            applies=f"{added([*(each.load.mass for each in rows), contents[hold.name].packed])}>0",
            doubt=_DOUBT,
        )


def _on_deck(stage: OnBoard, rows: Sequence[HoldCells], number: int, space: DeckSpace) -> str:
    """In t/m². Cargo in combination counts to its full depth, and a weight stands in the space that has its VCG."""
    floor = f"{space.capacity.levels[0]:.6f}"
    terms = []
    for each, term in zip(stage.weights, _of_weights(stage, space.capacity, number)):
        under_roof = f"*({each.load.vcg}<={space.roof.height:.6f})" if space.roof else ""
        terms.append(f"({each.load.vcg}>{floor}){under_roof}*{term}")
    # Bulk cargoes on one deck lie side by side, between bulkheads.
    of_bulk = [_of_bulk(each, floor) for each in rows if each.row.deck_space in (None, space)]
    of_weights = stage.of_weights(f"on the deck of {space.name}", terms)
    return f"MAX({','.join(of_bulk)})+{of_weights}"


def _deck_checks(ship: Ship, stage: OnBoard) -> Iterator[CheckCells]:
    """A weight above pontoons may stand on them, unless bulk cargo rises past them or lies against a bulkhead."""
    working = stage.grid.working
    for number, hold in enumerate(ship.holds, 1):
        rows = rows_of(stage.holds, hold.name)
        for space in deck_spaces(ship).get(hold.name, ()):
            if deck := space.floor:
                in_the_way = (
                    f"AND({each.load.mass}+0>0,OR({each.row.is_part},{each.level}+0>{deck.underside + 0.002:.6f}))"
                    for each in rows
                )
                are_out = f"AND(OR({','.join(['FALSE', *in_the_way])}),NOT({is_in_place(deck, rows)}))"
                load = working.let(
                    f"load on {space.name}", f"IF({are_out},0,{_on_deck(stage, rows, number, space)})"
                )
                yield check(
                    working,
                    operating.TWEEN_DECK_LOAD,
                    2,
                    load,
                    str(deck.load or NONE),
                    label=operating.TWEEN_DECK_LOAD.label_for(space.name),
                    applies=f"{load}<>0",
                    doubt=_DOUBT,
                )


def floor_checks(ship: Ship, stage: OnBoard, contents: dict[str, InHold]) -> list[CheckCells]:
    """The checks of each tank top and each 'tween deck."""
    return [*_tank_top_checks(ship, stage, contents), *_deck_checks(ship, stage)]
