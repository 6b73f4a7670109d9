"""The stability tables that the formulas read, and reading them at a displacement, a trim and a KG.

They have every row and column of the printed tables, and more where interpolating would be too far out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.office.kit.formulas import NONE, Bracket, Lookup, Working, first_of
from manualgen.office.model import limit_values
from manualgen.office.model.limit_values import SMALL_HEELS, WIND_FACTORS, is_printed, tabulated
from manualgen.ship.curves import bracket, covers
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.flooding_limits import can_show_survival
from manualgen.tables.glossary import column_quantity, holds_numbers
from manualgen.tables.grain_limits import grain_rows
from manualgen.tables.kg_limits import includes_flooding, kg_limit_rows


def column_heading(name: str) -> Label:
    """The heading of a table's column, with its unit. One that no document prints keeps its name in the working."""
    if not holds_numbers(name):
        return name
    return Text("office.with_unit", name=Text(f"column.{name}"), unit=column_quantity(name).unit or "")


def table_by_trim(
    working: Working,
    title: str,
    trims: list[float],
    key: str,
    rows: Array,
    names: Sequence[str | float],
    values: Array,
    decimals: int,
) -> Lookup:
    """Writes a reference table with a block for each trim. The axes of `values` are trim, row and column."""
    headings: list[Label | float] = [
        column_heading(name) if isinstance(name, str) else name for name in ("trim", key, *names)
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
class LimitCells:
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

    def __init__(self, ship: Ship, working: Working, *, for_deck_cargo: bool = False) -> None:
        self.ship = ship
        self.working = working
        moments = named_table(ship, "allowable-moments")
        limits = named_table(ship, "kg-limits")
        shared_trims = [trim for trim in moments.distinct("trim") if trim in limits.distinct("trim")]
        self.trims = shared_trims if shared_trims else moments.distinct("trim")
        self.notes = limits.warnings
        moments, limits = (table.take(np.isin(table["trim"], self.trims)) for table in (moments, limits))
        self.trim_span = (self.trims[0], self.trims[-1])
        rows, kgs = np.unique(moments["displacement"]), np.unique(moments["kg"])
        # A hole in the data gets a row of dashes, so that no formula reads across it.
        rows = np.union1d(rows, grain_rows(ship, Axes()).holes.displacement.round(1))
        self.displacement_span = (float(rows[0]), float(rows[-1]))
        self.kg_span = (float(kgs[0]), float(kgs[-1]))
        self.trim_axis = self._trim_axis("trims", self.trims)
        self.angles = self._angles(rows, kgs)
        self.hydrostatics, self.moments = self._moments(moments, rows, kgs)
        holes = kg_limit_rows(ship, Axes()).holes.draft.round(3)
        drafts = np.union1d(limits["draft"], holes)
        fine_drafts, values = limit_values.fine_kg_limits(ship, limits, self.trims, drafts)
        self.limits = table_by_trim(
            working, "kg_limits", self.trims, "draft", fine_drafts, ["max_kg", "min_kg"], values, 3
        )
        self.deck_cargo = self._deck_cargo(limits, drafts) if for_deck_cargo and ship.has(WINDAGE) else None
        self.flooding = self._flooding() if includes_flooding(ship) else None

    def _trim_axis(self, title: str, trims: list[float]) -> str:
        rows = [[trim] for trim in trims]
        return self.working.table(
            Text(f"office.{title}"), ["trim"], [column_heading("trim")], rows, [3]
        ).axis("trim")

    def _angles(self, rows: Array, kgs: Array) -> Lookup:
        """As printed. A row that is printed only for another trim has the lesser of its neighbours."""
        printed = named_table(self.ship, "critical-heel")
        blocks = []
        for trim in self.trims:
            block = printed.part("trim", trim)
            own_rows = floats(block.distinct("displacement"))
            angles = block["angle"].reshape(len(own_rows), -1)
            below, above, _ = bracket(own_rows, rows)
            blocks.append(
                np.where(
                    covers((own_rows[0], own_rows[-1]), rows)[:, None],
                    np.minimum(angles[below], angles[above]),
                    np.nan,
                )
            )
        return table_by_trim(
            self.working, "angles", self.trims, "displacement", rows, kgs.tolist(), np.array(blocks), 1
        )

    def _moments(self, printed: Table, rows: Array, kgs: Array) -> tuple[Lookup, Lookup]:
        """The hydrostatics and the allowable moments, on the same rows."""
        ship, trims = self.ship, self.trims
        rows, kgs, moments = limit_values.fine_moments(ship, printed, trims, rows, kgs)
        spans = [printed.part("trim", trim)["displacement"] for trim in trims]
        wanted = np.array([covers((span.min(), span.max()), rows) for span in spans])
        names = ["draft", "km", *(f"KN {heel:g}°" for heel in SMALL_HEELS)]
        levers = tabulated(ship, trims, "displacement", rows, wanted, limit_values.small_levers, len(names))
        return (
            table_by_trim(self.working, "hydrostatics", trims, "displacement", rows, names, levers, 3),
            table_by_trim(self.working, "moments", trims, "displacement", rows, kgs.tolist(), moments, 0),
        )

    def _deck_cargo(self, printed: Table, drafts: Array) -> Lookup:
        """The weather criterion's KG limits with more windage than the bare ship's."""
        names = [
            "area × lever",
            "underwater_centre",
            *(f"{end} KG, wind × {factor}" for factor in WIND_FACTORS for end in ("max.", "min.")),
        ]
        wanted = is_printed(printed, "max_kg", "draft", self.trims, drafts)[:, :, 0]
        work = limit_values.deck_cargo_limits
        values = tabulated(self.ship, self.trims, "draft", drafts, wanted, work, len(names))
        return table_by_trim(self.working, "deck_cargo_limits", self.trims, "draft", drafts, names, values, 3)

    def _flooding(self) -> tuple[Lookup, str]:
        """The flooding limits as printed, with their own trims: they depend on trim even if the tables do not."""
        printed = named_table(self.ship, "flooding-limits")
        trims, drafts = printed.distinct("trim"), np.unique(printed["draft"])
        is_barred = np.any([mark.where for mark in printed.marks], axis=0) | (
            not can_show_survival(self.ship)
        )
        usable = replace(printed.column("max_kg"), values=np.where(is_barred, np.nan, printed["max_kg"]))
        printed = replace(printed, columns=(*printed.only("trim", "draft").columns, usable), marks=())
        values = limit_values.between_printed(printed, "max_kg", trims, drafts)
        table = table_by_trim(self.working, "flooding_limits", trims, "draft", drafts, ["max_kg"], values, 3)
        return table, self._trim_axis("flooding_trims", trims)

    def read(self, displacement: str, trim: str, kg: str) -> LimitCells:
        """Writes the working that reads the tables, from cells with a displacement in t, and a trim and KG in m."""
        working = self.working
        block = working.bracket("trim", trim, self.trim_axis, 5e-4)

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
        in_range = f"{draft}+{by_draft.lower}"
        if self.flooding:
            table, trim_axis = self.flooding
            trims = working.bracket("trim", trim, trim_axis, 5e-4)
            at = working.bracket("draft", draft, table.axis("draft"), 0.001)
            # As in the manual, the lower of the two trims is taken.
            flooded = [
                working.read("max_kg", table, Bracket(each, each, "0"), at)
                for each in (trims.lower, trims.upper)
            ]
            max_kg = working.let("with flooding", f"MIN({max_kg}+0,{flooded[0]}+0,{flooded[1]}+0)")
            in_range += f"+{trims.lower}"
        return LimitCells(
            in_range=working.let("in the tables", in_range),
            kg_in_range=column.lower,
            draft=draft,
            allowable_moment=working.let("allowable moment", f"ROUNDDOWN({moment}+1E-6,0)"),
            critical_heel=angle,
            max_kg=working.let("maximum KG", f"ROUNDDOWN({max_kg}+1E-9,3)"),
            min_kg=min_kg,
            trim=block,
            row=row,
        )

    def with_deck_cargo(self, reading: LimitCells, area: str, moment: str) -> tuple[str, str]:
        """Cells with the greatest and the least KG in m; NONE if the tables do not reach the deck cargo.

        That has a side `area` in m², with a `moment` about the baseline in m³.
        """
        working, table = self.working, self.deck_cargo
        if not self.ship.has(WINDAGE):
            return reading.max_kg, reading.min_kg
        most = least = NONE
        if table:
            at = working.bracket("draft", reading.draft, table.axis("draft"), 0.001)
            bare, foot, *limits = (
                working.read(str(name), table, reading.trim, at) for name in table.names[2:]
            )
            factor = working.let("wind factor", f"1+({moment}-{area}*{foot})/{bare}")
            steps = list(zip(WIND_FACTORS, limits[::2]))
            lines = [
                (f"{factor}+0<={high}", f"{at_low}+({at_high}-{at_low})*({factor}-{low})/{high - low:g}")
                for (low, at_low), (high, at_high) in pairwise(steps)
            ]
            most = f"ROUNDDOWN(MIN({reading.max_kg}+0,{first_of(lines, NONE)}+0),3)"
            least = first_of(
                [(f"{factor}+0<={high}", cell) for high, cell in zip(WIND_FACTORS, limits[1::2])], NONE
            )
        return (
            working.let("maximum KG", f"IF({area}+0=0,{reading.max_kg},{most})"),
            working.let("minimum KG", f"IF({area}+0=0,{reading.min_kg},{least})"),
        )

    def no_verdict(self, reading: LimitCells) -> list[tuple[str, str]]:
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
