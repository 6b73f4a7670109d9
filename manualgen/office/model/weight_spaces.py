"""The space of its hold that a weight lies in, as `loading.weight_spaces` finds it."""

from collections.abc import Sequence

from manualgen.loading.weight_faults import POSITION_TOLERANCE
from manualgen.loading.weight_spaces import MOST_OVERHANG
from manualgen.office.kit.formulas import first_of
from manualgen.office.model.hold_cells import HoldCells
from manualgen.office.model.on_board import OnBoard
from manualgen.spaces.deck_spaces import DeckSpace

# Expressions for an aft and a fore end, in m.
Ends = tuple[str, str]


def along(rows: Sequence[HoldCells]) -> list[HoldCells]:
    """Those of a hold's rows that reach from its tank top to its covers."""
    return [each for each in rows if not each.row.deck_space]


def stow_ends(stage: OnBoard, rows: Sequence[HoldCells]) -> list[Ends]:
    """For each of the other weights, the ends of its stow if it is in the hold with these rows."""
    extent, parts = rows[0].hold.hold.extent, [each.row for each in along(rows)]
    if not extent or len(parts) == 1:
        return [(each.load.aft, each.load.fore) for each in stage.weights]
    found = []
    for each in stage.weights:
        load = each.load
        is_open = (
            f"{each.stowage.on}=0,{load.aft}<={extent[0] + POSITION_TOLERANCE:.4f},"
            f"{load.fore}>={extent[1] - POSITION_TOLERANCE:.4f}"
        )
        within = [
            (
                f"AND({is_open},{row.is_made},{load.lcg}>={ends[0]}+{MOST_OVERHANG},"
                f"{load.lcg}<={ends[1]}-{MOST_OVERHANG})",
                ends,
            )
            for row in parts
            if (ends := row.ends)
        ]
        aft, fore = (
            stage.grid.working.let("end of stow", first_of([(case, at[side]) for case, at in within], own))
            for side, own in enumerate((load.aft, load.fore))
        )
        found.append((aft, fore))
    return found


def has_height(space: DeckSpace, vcg: str) -> str:
    """The condition of `DeckSpace.has_height`."""
    above = f"{vcg}>{space.floor.height:.6f}" if space.floor else "TRUE"
    return f"AND({above},{vcg}<={space.roof.height:.6f})" if space.roof else above
