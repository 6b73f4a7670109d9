"""The correction of shear at the bulkheads, as `loading.shear_correction` makes it."""

from collections.abc import Callable, Sequence

import numpy as np

from manualgen.base.numeric import Array
from manualgen.loading.deadweight import Item
from manualgen.loading.shear_correction import Topside, is_topside, share_a_bulkhead
from manualgen.office.kit.formulas import added
from manualgen.office.kit.grid import Grids
from manualgen.office.model.on_board import OnBoard
from manualgen.office.model.spread import BESIDE, Spread
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship


def _is_loaded(ship: Ship, stage: OnBoard, hold: Hold, number: int) -> str:
    """A cell that is true if the hold has cargo or ballast in it, rather than on its hatch."""
    masses = [each.load.mass for each in stage.holds if each.hold.hold.name == hold.name]
    masses += [each.load.mass for each in stage.tanks if each.tank.tank.hold == hold.name]
    inside = [
        f"{each.load.mass}*({each.stowage.hold}={number})*({each.load.vcg}<={ship.particulars.depth})"
        for each in stage.weights
    ]
    return stage.grid.working.let(
        "loaded", f"{added([*masses, stage.of_weights(f'inside {hold.name}', inside)])}>0"
    )


class ShearCorrection:
    """Writes, for one stage, the factor that applies to each hold, and the topside weight along it."""

    def __init__(self, ship: Ship, stage: OnBoard, items: Spread, x: Array) -> None:
        self._x = x
        self._extents: list[tuple[float, float]] = []
        self._factors: list[str] = []
        # For each hold, in t: without and with the weights that are in doubt.
        self._topside: list[list[str]] = []
        if not any(hold.shear_correction and hold.extent for hold in ship.holds):
            return
        grid, working = stage.grid, stage.grid.working
        kinds = [
            is_topside(
                ship, Item(each.tank.name, each.tank.tank.contents, 0, 0, 0, 0, hold=each.tank.tank.hold)
            )
            for each in stage.tanks
        ]
        cargo = ["0"] * len(stage.holds)
        solids = [*(each.load for each in stage.further), *(each.load for each in stage.weights)]
        above_deck = [f"1*({each.vcg}>{ship.particulars.depth})" for each in solids]
        readings = [
            grid.add(
                "topside",
                [*cargo, *(str(int(kind == Topside.YES)) for kind in kinds), *["0"] * len(above_deck)],
            ),
            grid.add(
                "perhaps topside", [*cargo, *(str(int(kind != Topside.NO)) for kind in kinds), *above_deck]
            ),
        ]
        placed = [
            (hold, hold.extent, _is_loaded(ship, stage, hold, number))
            for number, hold in enumerate(ship.holds, 1)
            if hold.extent
        ]
        for hold, (aft, fore), is_loaded in placed:
            if not hold.shear_correction:
                continue
            differs = [
                f"{is_loaded}<>{other_is_loaded}"
                for other, _, other_is_loaded in placed
                if share_a_bulkhead(hold, other)
            ]
            self._extents.append((aft, fore))
            self._factors.append(
                f"IF({working.is_any('alternately loaded', differs)},{hold.shear_correction},0)"
            )
            ends = f"({fore - BESIDE:.6f})", f"({aft + BESIDE:.6f})"
            self._topside.append(
                [
                    working.let("topside", "-".join(items.mass_aft(end, grid.rows, each.all) for end in ends))
                    for each in readings
                ]
            )

    def _row(self, x: float) -> int:
        return int(np.abs(self._x - x).argmin())

    def of(self, grids: Grids, shear: Sequence[str]) -> Callable[[str, str], str]:
        """From the shear in t at each position: what makes the corrected shear of a place and its plain shear."""
        if not self._extents:
            return lambda _, plain: plain
        grid = grids.new("correction of shear", len(self._extents))
        afts, fores = (
            grid.add(name, (f"{each:.6f}" for each in ends)).all
            for name, ends in zip(("aft", "fore"), zip(*self._extents))
        )
        # The ends are read just inside, since a point load on a bulkhead does not bear on the double bottom.
        rises = [
            f"({shear[self._row(fore - BESIDE)]})-({shear[self._row(aft + BESIDE)]})"
            for aft, fore in self._extents
        ]
        changes = [
            grid.add(
                "dF",
                (
                    f"{factor}*({rise}-{topside})"
                    for factor, rise, topside in zip(self._factors, rises, reading)
                ),
            ).all
            for reading in zip(*self._topside)
        ]

        def corrected(x: str, plain: str) -> str:
            """The reading that gives the greater shear is taken."""
            share = f"({x}>{afts})*({x}<{fores})*({afts}+{fores}-2*{x})/({fores}-{afts})"
            first, second = (f"{plain}+SUMPRODUCT({share}*{change})" for change in changes)
            return f"IF(ABS({first})>=ABS({second}),{first},{second})"

        return corrected
