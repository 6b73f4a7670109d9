"""The stability tables that the formulas read, and reading them at a displacement, a trim and a KG.

They have every row and column of the printed tables, and more where interpolating would be too far out.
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
from manualgen.ship.gaps import nan_at_gaps
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import at_displacements, covered
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table, table_with_every_row
from manualgen.tables.glossary import column_quantity, holds_numbers
from manualgen.tables.grain_limits import grain_rows
from manualgen.tables.kg_limits import kg_limit_rows

# In degrees: the heels at which KN is tabulated, for finding the heel after a shift of grain.
SMALL_HEELS = (3.0, 6.0, 9.0, 12.0, 16.0, 20.0)
# Level-trim tables serve any trim that a ship would sail with.
_MOST_TRIM_PER_LENGTH = 0.04
_HALVINGS = 4


def column_heading(name: str) -> Text:
    """The heading of a table's column, with its unit."""
    return Text("office.with_unit", name=Text(f"column.{name}"), unit=column_quantity(name).unit or "")


def _calculated(ship: Ship, printed: Table, column: str, key: str, rows: Array, kgs: Array | None) -> Array:
    """A column of a printed table, worked out afresh at other rows and KGs. The axes are trim, row and KG.

    `key` says what the rows are: "displacement" or "draft". Without `kgs`, the last axis has one value.
    It is NaN wherever the printed table gives nothing, so that the workbook permits no more than the manual.
    """
    width = 1 if kgs is None else len(kgs)

    def calculated(trim: float, at: Array) -> Array:
        axes = {key: tuple(at.tolist())}
        if kgs is not None:
            axes["kg"] = tuple(kgs.tolist())
        table = table_with_every_row(ship, printed.name, Axes(trim=(trim,), **axes))
        # A table without a minimum KG has 0 for it, or NaN where it has no maximum.
        return table[column] if column in table.names else 0 * table["max_kg"]

    blocks = []
    for trim in printed.distinct("trim"):
        at_trim = printed.part("trim", trim)
        printed_rows = floats(at_trim.distinct(key))
        inside = covers((printed_rows[0], printed_rows[-1]), rows)
        block = np.full((len(rows), width), np.nan)
        if inside.any():
            block[inside] = nan_at_gaps(rows[inside], partial(calculated, trim), width)
        # A value is left out if a printed cell on any side of it is empty.
        empty = np.isnan(at_trim["max_kg" if kgs is None else column]).reshape(len(printed_rows), -1)
        below, above, _ = bracket(printed_rows, rows)
        empty = empty[below] | empty[above]
        if kgs is not None:
            left, right, _ = bracket(floats(at_trim.distinct("kg")), kgs)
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
    """The points, with one added midway wherever interpolation there is out by more than the tolerance.

    `values` gives the true values, with the points on its first axis; `tolerance` gives the error allowed on them.
    New points are rounded to `decimals`, and an interval is halved at most `halvings` times.
    """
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
        interpolated = low + (high - low) * ((middles - lows) / (highs - lows))[:, None]
        wrong = (np.abs(interpolated - middle) > tolerance(middle)).any(axis=1)
        points = np.union1d(points, middles[wrong])
        lows, highs = np.append(lows[wrong], middles[wrong]), np.append(middles[wrong], highs[wrong])
    return points


def _table_by_trim(
    working: Working,
    title: str,
    trims: list[float],
    key: str,
    rows: Array,
    names: list[str] | list[float],
    values: Array,
    decimals: int,
) -> Lookup:
    """Writes a reference table with a block for each trim. The axes of `values` are trim, row and column."""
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
    """Working cells with what the tables give for one displacement, trim and KG."""

    # These two hold a number only if the displacement and trim, or the KG, are within the tables.
    in_range: str
    kg_in_range: str
    draft: str  # m
    allowable_moment: str  # t m
    critical_heel: str  # degrees
    max_kg: str  # m
    min_kg: str  # m
    # Where the trim and the displacement lie in the table of hydrostatics.
    trim: Bracket
    row: Bracket


class LimitTables:
    """Writes the hydrostatics, allowable moments, critical heels and KG limits as sheets, and reads them.

    `trim_span` and `kg_span`, in m, and `displacement_span`, in t, are the least and greatest values covered.
    """

    def __init__(self, ship: Ship, working: Working) -> None:
        self.ship = ship
        self.working = working
        moments = named_table(ship, "allowable-moments")
        limits = named_table(ship, "kg-limits")
        angles = named_table(ship, "critical-heel")
        shared_trims = [trim for trim in moments.distinct("trim") if trim in limits.distinct("trim")]
        self.trims = shared_trims if shared_trims else moments.distinct("trim")
        moments, limits, angles = (
            table.take(np.isin(table["trim"], self.trims)) for table in (moments, limits, angles)
        )
        self.level_only = self.trims == [0.0] and not ship.cross_curves.trims
        most_trim = _MOST_TRIM_PER_LENGTH * ship.particulars.length_bp
        self.trim_span = (-most_trim, most_trim) if self.level_only else (self.trims[0], self.trims[-1])
        rows, kgs = np.unique(moments["displacement"]), np.unique(moments["kg"])
        # A hole in her data gets a row of dashes, so that no formula reads across it.
        rows = np.union1d(rows, grain_rows(ship, Axes()).holes.displacement.round(1))
        self.displacement_span = (float(rows[0]), float(rows[-1]))
        self.kg_span = (float(kgs[0]), float(kgs[-1]))
        self.trim_axis = working.table(
            Text("office.trims"), ["trim"], [column_heading("trim")], [[trim] for trim in self.trims], [3]
        ).axis("trim")
        self.hydrostatics = self._hydrostatics(rows)
        self.moments = self._moments(moments, rows, kgs)
        self.angles = _table_by_trim(
            working,
            "angles",
            self.trims,
            "displacement",
            rows,
            kgs.tolist(),
            _calculated(ship, angles, "angle", "displacement", rows, kgs),
            1,
        )
        self.limits = self._kg_limits(limits)

    def _moments(self, printed: Table, rows: Array, kgs: Array) -> Lookup:
        calculated = partial(_calculated, self.ship, printed, "moment", "displacement")

        def tolerance(moment: Array) -> Array:
            return np.maximum(0.002 * moment, 2 + 2e-4 * rows[-1])

        kgs = np.union1d(kgs, multiples(kgs[0], kgs[-1], 0.1))
        fine_rows = _refined(rows, lambda at: calculated(at, kgs).swapaxes(0, 1), tolerance, decimals=0)
        # Where another criterion takes over, the moments bend along a line that runs between the printed rows.
        fine_kgs = np.union1d(
            _refined(kgs, lambda at: calculated(rows, at).swapaxes(0, 2), tolerance, decimals=3, halvings=3),
            _refined(
                kgs, lambda at: calculated(fine_rows, at).swapaxes(0, 2), tolerance, decimals=3, halvings=2
            ),
        )
        return _table_by_trim(
            self.working,
            "moments",
            self.trims,
            "displacement",
            fine_rows,
            fine_kgs.tolist(),
            calculated(fine_rows, fine_kgs),
            0,
        )

    def _kg_limits(self, printed: Table) -> Lookup:
        def calculated(column: str, drafts: Array) -> Array:
            return _calculated(self.ship, printed, column, "draft", drafts, None)

        rows = _refined(
            np.union1d(printed["draft"], kg_limit_rows(self.ship, Axes()).holes.draft.round(3)),
            lambda at: calculated("max_kg", at).swapaxes(0, 1),
            lambda _: 0.003,
            decimals=3,
        )
        values = np.concatenate([calculated("max_kg", rows), calculated("min_kg", rows)], axis=2)
        return _table_by_trim(
            self.working, "kg_limits", self.trims, "draft", rows, ["max_kg", "min_kg"], values, 3
        )

    def _hydrostatics(self, printed_rows: Array) -> Lookup:
        ship = self.ship
        rows = np.union1d(
            printed_rows,
            multiples(printed_rows[0], printed_rows[-1], round_step(max(np.ptp(printed_rows), 100) / 70)),
        )
        names: list[str] = [name for name in ("km", "lcb", "lcf", "mtc") if name in ship.hydrostatics.names]
        values = np.full((len(self.trims), len(rows), 1 + len(names) + len(SMALL_HEELS)), np.nan)

        def calculated(trim: float, displacements: Array) -> Array:
            waterlines = at_displacements(ship, trim, displacements)
            # With a KG of zero, the lever is KN.
            levers = Levers(
                cross_curves(waterlines), np.arange(len(displacements)), np.zeros(len(displacements))
            )
            return np.column_stack(
                [waterlines.draft, waterlines.read(HYDROSTATICS, names), *map(levers.at, SMALL_HEELS)]
            )

        for block, trim in zip(values, self.trims):
            inside = covers(tuple(covered(ship, trim, [CROSS_CURVES]).displacement), rows)
            block[inside] = nan_at_gaps(rows[inside], partial(calculated, trim), block.shape[1])
        names = ["draft", *names, *(f"KN {heel:g}°" for heel in SMALL_HEELS)]
        return _table_by_trim(
            self.working, "hydrostatics", self.trims, "displacement", rows, names, values.round(4), 3
        )

    def trim_bracket(self, trim: str) -> Bracket:
        """Where a trim, in m, lies among the tables' blocks; NONE if they do not cover it."""
        if not self.level_only:
            return self.working.bracket("trim", trim, self.trim_axis, 5e-4)
        served = self.working.let("trim: block", f"IF(ABS({trim})<={self.trim_span[1]},1,{NONE})")
        return Bracket(served, served, FIRST.share)

    def read(self, displacement: str, trim: str, kg: str) -> Reading:
        """Writes the working that reads the tables, from cells with a displacement in t, and a trim and KG in m."""
        working = self.working
        block = self.trim_bracket(trim)

        def row_in(table: Lookup) -> Bracket:
            return working.bracket("displacement", displacement, table.axis("displacement"), 0.5)

        row = row_in(self.hydrostatics)
        column = working.bracket("kg", kg, self.moments.across)
        draft = working.read("draft", self.hydrostatics, block, row)
        moment = working.read("moment", self.moments, block, row_in(self.moments), column)
        angle = working.lowest(
            "angle", self.angles, block, row_in(self.angles), working.bracket("kg", kg, self.angles.across)
        )
        by_draft = working.bracket("draft", draft, self.limits.axis("draft"), 0.001)
        max_kg, min_kg = (working.read(name, self.limits, block, by_draft) for name in ("max_kg", "min_kg"))
        return Reading(
            in_range=working.let("in the tables", f"{draft}+{by_draft.lower}"),
            kg_in_range=column.lower,
            draft=draft,
            allowable_moment=working.let("allowable moment", f"ROUNDDOWN({moment}+1E-6,0)"),
            critical_heel=angle,
            max_kg=working.let("maximum KG", f"ROUNDDOWN({max_kg}+1E-9,3)"),
            min_kg=min_kg,
            trim=block,
            row=row,
        )

    def no_verdict(self, reading: Reading) -> list[tuple[str, str]]:
        """The reasons why the tables may give no verdict, as conditions and messages for `first_of`."""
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
