"""The cross curves and the flooding angle by trim and displacement, and a stage's GZ curve read from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.levers import Levers
from manualgen.limits.stability import cross_curves, tabulated_heels
from manualgen.office.kit.formulas import NONE, Working
from manualgen.office.model.assessment import StageCells
from manualgen.office.model.limit_values import tabulated
from manualgen.office.model.limits import ByDisplacement, table_by_trim
from manualgen.ship.curves import covers
from manualgen.ship.input_tables import CROSS_CURVES, FLOODING_ANGLES
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, covered
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.grain_limits import grain_rows
from manualgen.tables.kg_limits import kg_limit_rows

# In degrees. The grain criteria turn on 12 and 40.
_HEELS = (5, 10, 12, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60)
_ROWS = 48
# A flooding angle this great, in degrees, stands for no opening at all.
_NEVER_FLOODS = 89.9


@dataclass(frozen=True)
class GzCells:
    """Working cells for one stage's curve. Each is NONE beyond the tables."""

    # In m, by heel in degrees, from upright.
    levers: dict[int, str]
    # In m, when upright. It is also NONE if no grain can shift.
    grain_arm: str
    # In degrees. It is also NONE if no opening immerses.
    flooding_angle: str


def _rows(ship: Ship, tables: ByDisplacement) -> Array:
    """The displacements in t. They are a little closer at light drafts, where KN bends most."""
    low, high = np.sqrt(tables.rows[[0, -1]])
    wanted = np.linspace(low, high, _ROWS) ** 2
    # A hull has been heeled at the rows of the printed tables already, so those that are near enough cost nothing.
    printed = (
        np.unique(named_table(ship, "allowable-moments")["displacement"]) if tables.grain else tables.rows
    )
    nearest = printed[np.abs(wanted[:, None] - printed).argmin(axis=1)]
    rows = np.where(np.abs(nearest - wanted) <= np.gradient(wanted), nearest, wanted.round(1))
    # A hole in the data gets a row of dashes, so that no formula reads across it.
    return np.union1d(
        rows, (grain_rows if tables.grain else kg_limit_rows)(ship, Axes()).holes.displacement.round(1)
    )


class GzTable:
    """KN as the ship's tables give it, without allowances: the curve that `condition` shows, not the one it judges."""

    def __init__(self, ship: Ship, working: Working, limits: ByDisplacement, last_heel: float) -> None:
        self.working, self._trim_axis = working, limits.trim_axis
        self.heels = [heel for heel in _HEELS if heel <= last_heel]
        rows = _rows(ship, limits)
        reaches = [covered(ship, trim, [CROSS_CURVES, FLOODING_ANGLES]).displacement for trim in limits.trims]
        wanted = np.array([covers(tuple(reach), rows) for reach in reaches])
        names = ["flooding_angle", *(f"KN {heel}°" for heel in self.heels)]
        values = tabulated(ship, limits.trims, "displacement", rows, wanted, self._values, len(names))
        self._table = table_by_trim(working, "kn_table", limits.trims, "displacement", rows, names, values, 3)

    def _values(self, waterlines: Waterlines) -> Array:
        count = len(waterlines.draft)
        # With a KG of zero, the lever is KN.
        levers = Levers(cross_curves(waterlines), np.arange(count), np.zeros(count))
        return np.column_stack([waterlines.flooding_angle, *map(levers.at, self.heels)]).round(3)

    def read(self, stage: StageCells) -> GzCells:
        """Writes the working for GZ = KN - KG sin θ - |TCG| cos θ, in the water that the ship lies in."""
        working, table, water, total = self.working, self._table, stage.floating, stage.on_board.total
        displacement = working.let(
            "displacement", f"IF({water.is_in_tables},{water.table_displacement},{NONE})"
        )
        block = working.bracket("trim", water.trim, self._trim_axis, 5e-4)
        row = working.bracket("displacement", displacement, table.axis("displacement"), 0.5)
        levers = {}
        for heel in self.heels:
            kn, angle = working.read(f"KN {heel}°", table, block, row), np.radians(heel)
            lost = f"{stage.on_board.kg_fluid}*{np.sin(angle):.6f}+ABS({total.tcg})*{np.cos(angle):.6f}"
            levers[heel] = working.let(f"GZ {heel}°", f"{kn}-({lost})")

        def with_curve(name: str, expression: str, condition: str = "TRUE") -> str:
            has_curve = f"ISNUMBER({levers[self.heels[0]]})"
            return working.let(name, f"IF(AND({has_curve},{condition}),{expression},{NONE})")

        flooding = working.read("flooding_angle", table, block, row)
        return GzCells(
            {0: with_curve("GZ 0°", f"0-ABS({total.tcg})"), **levers},
            with_curve("grain arm", f"{total.grain_moment}/{total.mass}", f"{total.grain_moment}+0>0"),
            with_curve("flooding angle", flooding, f"{flooding}+0<{_NEVER_FLOODS}"),
        )


def gz_curves(working: Working, stages: Sequence[StageCells]) -> list[GzCells]:
    """Writes a table for each set of cross curves, and reads each stage's curve from that of its case."""
    variants = stages[0].case.variants
    ships = {each.tables.by_displacement: each.ship for each in reversed(variants) if each.tables}
    last_heel = min(max(tabulated_heels(ship)) for ship in ships.values())
    tables = {limits: GzTable(ship, working, limits, last_heel) for limits, ship in ships.items()}

    def curve(stage: StageCells) -> GzCells:
        read = {limits: table.read(stage) for limits, table in tables.items()}
        by_variant = [read[each.tables.by_displacement] if each.tables else None for each in variants]

        def chosen(cell: Callable[[GzCells], str]) -> str:
            cells = [cell(each) if each else NONE for each in by_variant]
            return cells[0] if len(set(cells)) == 1 else working.let("in the case", stage.case.chosen(cells))

        def lever(heel: int) -> str:
            return chosen(lambda each: each.levers[heel])

        return GzCells(
            {heel: lever(heel) for heel in next(iter(read.values())).levers},
            chosen(lambda each: each.grain_arm),
            chosen(lambda each: each.flooding_angle),
        )

    return list(map(curve, stages))
