"""The doubts of `loading.doubts` about the holds and tanks, as reasons for which the workbook gives no pass."""

import math
from collections.abc import Iterator, Sequence

from manualgen.content.text import Text
from manualgen.inputs.plausibility.unlikely_spaces import Volumes, suspect_in_hold, suspect_in_tank
from manualgen.office.kit.formulas import missing
from manualgen.office.model.checks import Gap
from manualgen.office.model.on_board import OnBoard
from manualgen.ship.ship import Ship


def _is_among(volume: str, ranges: Sequence[Volumes]) -> str:
    def within(low: float, high: float) -> str:
        above = f"{volume}+0>{low:.6f}"
        return above if math.isinf(high) else f"AND({above},{volume}<{high:.6f})"

    return f"OR({','.join(['FALSE', *(within(*each) for each in ranges)])})"


def doubts(ship: Ship, stage: OnBoard) -> Iterator[Gap]:
    """A gap for each hold and tank of which the ship's files leave a doubt."""
    for hold in stage.holds:
        name = hold.hold.hold.name
        if any(filled.lacks_cover_void for filled in hold.hold.fillings.values()):
            has_no_moment = f"AND(ISNUMBER({hold.load.mass}),{missing(hold.load.grain_moment)})"
            yield Gap(
                f"AND({stage.where.is_at_sea},{has_no_moment})",
                Text("unchecked.no_cover_void", names=(name,)),
            )
        if with_grain := suspect_in_hold(ship, name, True):
            with_bulk = _is_among(hold.volume, suspect_in_hold(ship, name, False))
            yield Gap(
                f"IF({hold.is_grain},{_is_among(hold.volume, with_grain)},{with_bulk})",
                Text("unchecked.suspect_hold", name=name),
            )
    for tank in stage.tanks:
        if suspect := suspect_in_tank(ship, tank.tank.tank.name):
            yield Gap(_is_among(tank.volume, suspect), Text("unchecked.suspect_tank", name=tank.tank.name))
