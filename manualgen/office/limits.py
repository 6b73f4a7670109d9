"""The stability tables that the formulas read, and reading them at a displacement, a trim and a KG.

They have every row and column of the printed tables, and more where reading between those would stray.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from manualgen.base.numeric import Array, floats, multiples, round_step
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.geometry.levers import Levers
from manualgen.limits.stability import cross_curves
from manualgen.office.formulas import FIRST, NONE, Bracket, Lookup, Working
from manualgen.ship.curves import bracket, covers
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_displacements, covered
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.glossary import column_quantity, holds_numbers

SMALL_HEELS = (3.0, 6.0, 9.0, 12.0, 16.0, 20.0)
# Level-trim tables serve any trim that a ship would sail with.
_MOST_TRIM_PER_LENGTH = 0.04
_HALVINGS = 4


def column_heading(name: str) -> Text:
    return Text("office.with_unit", name=Text(f"column.{name}"), unit=column_quantity(name).unit or "")


def _direct(ship: Ship, printed: Table, column: str, key: str, rows: Array, kgs: Array | None) -> Array:
    """By trim, row and KG. NaN wherever the printed table gives nothing, so that this one permits no more."""
    blocks = []
    for trim in printed.distinct("trim"):
        own = printed.part("trim", trim)
        own_rows = floats(own.distinct(key))
        inside = covers((own_rows[0], own_rows[-1]), rows)
        axes = {key: tuple(rows[inside].tolist())} | ({} if kgs is None else {"kg": tuple(kgs.tolist())})
        block = np.full((len(rows), 1 if kgs is None else len(kgs)), np.nan)
        if inside.any():
            table = named_table(ship, printed.name, Axes(trim=(trim,), **axes))
            block[inside] = (table[column] if column in table.names else 0 * table["max_kg"]).reshape(
                inside.sum(), -1
            )
        empty = np.isnan(own["max_kg" if kgs is None else column]).reshape(len(own_rows), -1)
        below, above, _ = bracket(own_rows, rows)
        empty = empty[below] | empty[above]
        if kgs is not None:
            left, right, _ = bracket(floats(own.distinct("kg")), kgs)
            empty = empty[:, left] | empty[:, right]
        blocks.append(np.where(empty, np.nan, block))
    return np.array(blocks)


def _refined(
    points: Array,
    values: Callable[[Array], Array],
    tolerance: Callable[[Array], Array | float],
    decimals: int,
    halvings: int = _HALVINGS,
) -> Array:
    """Halves each interval whose middle is misread. `values` has the points on its first axis."""
    lows, highs = points[:-1], points[1:]
    for _ in range(halvings):
        middles = ((lows + highs) / 2).round(decimals)
        new = (middles > lows) & (middles < highs)
        lows, middles, highs = lows[new], middles[new], highs[new]
        if not len(lows):
            break
        at = np.unique([*lows, *middles, *highs])
        found = values(at).reshape(len(at), -1)
        low, middle, high = (found[np.searchsorted(at, each)] for each in (lows, middles, highs))
        read = low + (high - low) * ((middles - lows) / (highs - lows))[:, None]
        wrong = (np.abs(read - middle) > tolerance(middle)).any(axis=1)
        points = np.union1d(points, middles[wrong])
        lows, highs = np.append(lows[wrong], middles[wrong]), np.append(middles[wrong], highs[wrong])
    return points


def _stacked(
    working: Working,
    title: str,
    trims: list[float],
    key: str,
    rows: Array,
    names: list[str] | list[float],
    values: Array,
    decimals: int,
) -> Lookup:
    headings: list[Label | float] = [
        column_heading(name) if isinstance(name, str) and holds_numbers(name) else name
        for name in ("trim", key, *names)
    ]
    body = [
        (trim, row, *each)
        for trim, block in zip(trims, values.tolist())
        for row, each in zip(rows.tolist(), block)
    ]
    return working.table(
        Text(f"office.{title}"),
        ("trim", key, *names),
        headings,
        body,
        [3, column_quantity(key).decimals, *[decimals] * len(names)],
        len(trims),
    )


@dataclass(frozen=True)
class Reading:
    """Working cells for one displacement, trim and KG."""

    in_range: str
    kg_in_range: str
    draft: str
    allowable_moment: str
    critical_heel: str
    max_kg: str
    min_kg: str
    trim: Bracket
    row: Bracket


class LimitTables:
    def __init__(self, ship: Ship, working: Working) -> None:
        self.ship, self.working = ship, working
        moments, limits = named_table(ship, "allowable-moments"), named_table(ship, "kg-limits")
        self.trims = [
            trim for trim in moments.distinct("trim") if trim in limits.distinct("trim")
        ] or moments.distinct("trim")
        moments, limits, angles = (
            table.take(np.isin(table["trim"], self.trims))
            for table in (moments, limits, named_table(ship, "critical-heel"))
        )
        self.level_only = self.trims == [0.0] and not ship.cross_curves.trims
        most_trim = _MOST_TRIM_PER_LENGTH * ship.particulars.length_bp
        self.trim_span = (-most_trim, most_trim) if self.level_only else (self.trims[0], self.trims[-1])
        rows, kgs = np.unique(moments["displacement"]), np.unique(moments["kg"])
        self.displacement_span, self.kg_span = (
            (float(rows[0]), float(rows[-1])),
            (float(kgs[0]), float(kgs[-1])),
        )
        self.trim_axis = working.table(
            Text("office.trims"), ["trim"], [column_heading("trim")], [[trim] for trim in self.trims], [3]
        ).axis("trim")
        self.hydrostatics = self._hydrostatics(rows)
        self.moments = self._moments(moments, rows, kgs)
        self.angles = _stacked(
            working,
            "angles",
            self.trims,
            "displacement",
            rows,
            kgs.tolist(),
            _direct(ship, angles, "angle", "displacement", rows, kgs),
            1,
        )
        self.limits = self._kg_limits(limits)

    def _moments(self, printed: Table, rows: Array, kgs: Array) -> Lookup:
        direct = partial(_direct, self.ship, printed, "moment", "displacement")

        def tolerance(moment: Array) -> Array:
            return np.maximum(0.002 * moment, 2 + 2e-4 * rows[-1])

        kgs = np.union1d(kgs, multiples(kgs[0], kgs[-1], 0.1))
        fine_rows = _refined(rows, lambda at: direct(at, kgs).swapaxes(0, 1), tolerance, 0)
        # Where another criterion takes over, the moments bend along a line that runs between the printed rows.
        fine_kgs = np.union1d(
            _refined(kgs, lambda at: direct(rows, at).swapaxes(0, 2), tolerance, 3, 3),
            _refined(kgs, lambda at: direct(fine_rows, at).swapaxes(0, 2), tolerance, 3, 2),
        )
        return _stacked(
            self.working,
            "moments",
            self.trims,
            "displacement",
            fine_rows,
            fine_kgs.tolist(),
            direct(fine_rows, fine_kgs),
            0,
        )

    def _kg_limits(self, printed: Table) -> Lookup:
        def direct(column: str, drafts: Array) -> Array:
            return _direct(self.ship, printed, column, "draft", drafts, None)

        rows = _refined(
            np.unique(printed["draft"]), lambda at: direct("max_kg", at).swapaxes(0, 1), lambda _: 0.003, 3
        )
        values = np.concatenate([direct("max_kg", rows), direct("min_kg", rows)], axis=2)
        return _stacked(self.working, "kg_limits", self.trims, "draft", rows, ["max_kg", "min_kg"], values, 3)

    def _hydrostatics(self, printed_rows: Array) -> Lookup:
        ship = self.ship
        rows = np.union1d(
            printed_rows,
            multiples(printed_rows[0], printed_rows[-1], round_step(max(np.ptp(printed_rows), 100) / 70)),
        )
        names: list[str] = [name for name in ("km", "lcb", "lcf", "mtc") if name in ship.hydrostatics.names]
        values = np.full((len(self.trims), len(rows), 1 + len(names) + len(SMALL_HEELS)), np.nan)
        for block, trim in zip(values, self.trims):
            inside = covers(tuple(covered(ship, trim, [CROSS_CURVES]).displacement), rows)
            waterlines = at_displacements(ship, trim, rows[inside])
            levers = Levers(cross_curves(waterlines), np.arange(inside.sum()), np.zeros(inside.sum()))
            block[inside] = np.column_stack(
                [waterlines.draft, waterlines.read(HYDROSTATICS, names), *map(levers.at, SMALL_HEELS)]
            )
        names = ["draft", *names, *(f"KN {heel:g}°" for heel in SMALL_HEELS)]
        return _stacked(
            self.working, "hydrostatics", self.trims, "displacement", rows, names, values.round(4), 3
        )

    def trim_bracket(self, trim: str) -> Bracket:
        if not self.level_only:
            return self.working.bracket("trim", trim, self.trim_axis, 5e-4)
        served = self.working.let("trim: block", f"IF(ABS({trim})<={self.trim_span[1]},1,{NONE})")
        return Bracket(served, served, FIRST.share)

    def read(self, displacement: str, trim: str, kg: str) -> Reading:
        working = self.working
        block = self.trim_bracket(trim)

        def row_in(table: Lookup) -> Bracket:
            return working.bracket("displacement", displacement, table.axis("displacement"), 0.5)

        row, column = row_in(self.hydrostatics), working.bracket("kg", kg, self.moments.across)
        draft = working.read("draft", self.hydrostatics, block, row)
        moment = working.read("moment", self.moments, block, row_in(self.moments), column)
        angle = working.lowest(
            "angle", self.angles, block, row_in(self.angles), working.bracket("kg", kg, self.angles.across)
        )
        by_draft = working.bracket("draft", draft, self.limits.axis("draft"), 0.001)
        max_kg, min_kg = (working.read(name, self.limits, block, by_draft) for name in ("max_kg", "min_kg"))
        return Reading(
            working.let("in the tables", f"{draft}+{by_draft.lower}"),
            column.lower,
            draft,
            working.let("allowable moment", f"ROUNDDOWN({moment}+1E-6,0)"),
            angle,
            working.let("maximum KG", f"ROUNDDOWN({max_kg}+1E-9,3)"),
            min_kg,
            block,
            row,
        )

    def no_verdict(self, reading: Reading) -> list[tuple[str, str]]:
        """The reasons why the tables give none, in the order to be tried."""
        reasons = {
            "outside": reading.in_range,
            "kg_outside": reading.kg_in_range,
            "no_kg": reading.max_kg,
            "no_moment": reading.allowable_moment,
        }
        return [
            (f"NOT(ISNUMBER({cell}))", self.working.words(Text(f"office.{key}")))
            for key, cell in reasons.items()
        ]
