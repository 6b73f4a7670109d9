"""The stability tables that the formulas read, and reading them at a displacement, a trim and a KG.

They have every row and column of the printed tables, and more where interpolating would be too far out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.office.kit.formulas import NONE, Bracket, Lookup, Working, first_of
from manualgen.office.model import limit_values
from manualgen.office.model.limit_values import SMALL_HEELS, WIND_FACTORS, is_printed, tabulated
from manualgen.ship.curves import covers
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import covered
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.flooding_limits import can_show_survival
from manualgen.tables.glossary import column_quantity, holds_numbers
from manualgen.tables.grain_limits import grain_rows
from manualgen.tables.kg_limits import includes_flooding, kg_limit_rows

_ROWS_WITHOUT_GRAIN = 40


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
class GrainTables:
    """The allowable moments and the critical heels. `kg_span` has their least and greatest KG, in m."""

    moments: Lookup
    angles: Lookup
    kg_span: tuple[float, float]


@dataclass(frozen=True, eq=False)
class ByDisplacement:
    """The tables that run by trim and displacement. They rest on the cross curves, and not on the windage."""

    trims: list[float]
    trim_axis: str
    # In t: those that are printed, with any holes in the data.
    rows: Array
    # The draft and KM; and with `grain`, KN at SMALL_HEELS.
    hydrostatics: Lookup
    grain: GrainTables | None


def _trim_axis(working: Working, title: str, trims: list[float]) -> str:
    rows = [[trim] for trim in trims]
    return working.table(Text(f"office.{title}"), ["trim"], [column_heading("trim")], rows, [3]).axis("trim")


def _hydrostatics(
    ship: Ship, working: Working, printed: Table, rows: Array, heels: Sequence[float]
) -> Lookup:
    """As far as the printed table reaches at each of its trims."""
    trims = printed.distinct("trim")
    spans = [printed.part("trim", trim)["displacement"] for trim in trims]
    wanted = np.array([covers((span.min(), span.max()), rows) for span in spans])
    names = ["draft", "km", *(f"KN {heel:g}°" for heel in heels)]
    work = partial(limit_values.small_levers, heels)
    values = tabulated(ship, trims, "displacement", rows, wanted, work, len(names))
    return table_by_trim(working, "hydrostatics", trims, "displacement", rows, names, values, 3)


def _with_grain(ship: Ship, working: Working, limits: Table) -> ByDisplacement:
    printed = named_table(ship, "allowable-moments")
    shared_trims = [trim for trim in printed.distinct("trim") if trim in limits.distinct("trim")]
    trims = shared_trims if shared_trims else printed.distinct("trim")
    printed = printed.take(np.isin(printed["trim"], trims))
    rows, kgs = np.unique(printed["displacement"]), np.unique(printed["kg"])
    # A hole in the data gets a row of dashes, so that no formula reads across it.
    rows = np.union1d(rows, grain_rows(ship, Axes()).holes.displacement.round(1))
    trim_axis = _trim_axis(working, "trims", trims)
    values = limit_values.critical_heels(named_table(ship, "critical-heel"), trims, rows)
    angles = table_by_trim(working, "angles", trims, "displacement", rows, kgs.tolist(), values, 1)
    fine_rows, fine_kgs, values = limit_values.fine_moments(ship, printed, trims, rows, kgs)
    hydrostatics = _hydrostatics(ship, working, printed, fine_rows, SMALL_HEELS)
    moments = table_by_trim(
        working, "moments", trims, "displacement", fine_rows, fine_kgs.tolist(), values, 0
    )
    grain = GrainTables(moments, angles, (float(kgs[0]), float(kgs[-1])))
    return ByDisplacement(trims, trim_axis, rows, hydrostatics, grain)


def _without_grain(ship: Ship, working: Working, limits: Table) -> ByDisplacement:
    """For timber, which earns its credit only with no grain on board."""
    trims = limits.distinct("trim")
    spans = np.array([np.sort(limits.part("trim", trim)["displacement"])[[0, -1]] for trim in trims])
    ends = [*np.ceil(spans[:, 0]), *np.floor(spans[:, 1])]
    rows = np.union1d(np.linspace(min(ends), max(ends), _ROWS_WITHOUT_GRAIN).round(), ends)
    rows = np.union1d(rows, kg_limit_rows(ship, Axes()).holes.displacement.round(1))
    trim_axis = _trim_axis(working, "trims", trims)
    return ByDisplacement(trims, trim_axis, rows, _hydrostatics(ship, working, limits, rows, ()), None)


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

    For a ship in a case, `bare` has the tables of the bare ship, which serve wherever the case changes nothing.
    """

    def __init__(
        self, ship: Ship, working: Working, *, for_deck_cargo: bool = False, bare: "LimitTables | None" = None
    ) -> None:
        self.by_displacement: ByDisplacement
        self.flooding: tuple[Lookup, str] | None
        self.ship = ship
        self.working = working
        limits = named_table(ship, "kg-limits")
        self.notes = limits.warnings
        if ship.case and ship.case.has_buoyant_cargo:
            self.by_displacement = _without_grain(ship, working, limits)
        elif bare and not (ship.case and ship.case.cross_curves) and set(bare.trims) <= set(limits["trim"]):
            self.by_displacement = bare.by_displacement
        else:
            self.by_displacement = _with_grain(ship, working, limits)
        self.trims: list[float] = self.by_displacement.trims
        limits = limits.take(np.isin(limits["trim"], self.trims))
        holes = kg_limit_rows(ship, Axes()).holes.draft.round(3)
        drafts = np.union1d(limits["draft"], holes)
        fine_drafts, values = limit_values.fine_kg_limits(ship, limits, self.trims, drafts)
        self.limits = table_by_trim(
            working, "kg_limits", self.trims, "draft", fine_drafts, ["max_kg", "min_kg"], values, 3
        )
        self.deck_cargo = self._deck_cargo(limits, drafts) if for_deck_cargo and ship.has(WINDAGE) else None
        # A deck cargo gives a flooded ship no buoyancy.
        self.flooding = bare.flooding if bare else self._flooding() if includes_flooding(ship) else None

    def _deck_cargo(self, printed: Table, drafts: Array) -> Lookup:
        """The weather criterion's KG limits with more windage than its own."""
        names = [
            "area × lever",
            "without the cargo",
            "underwater_centre",
            *(f"{end} KG, wind × {factor}" for factor in WIND_FACTORS for end in ("max.", "min.")),
        ]
        wanted = is_printed(printed, "max_kg", "draft", self.trims, drafts)[:, :, 0]
        if bare := limit_values.without_own_windage(self.ship):
            wanted &= [covers(tuple(covered(bare, trim, [WINDAGE]).draft), drafts) for trim in self.trims]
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
        return table, _trim_axis(self.working, "flooding_trims", trims)

    def read(self, displacement: str, trim: str, kg: str) -> LimitCells:
        """Writes the working that reads the tables, from cells with a displacement in t, and a trim and KG in m."""
        working, tables = self.working, self.by_displacement
        block = working.bracket("trim", trim, tables.trim_axis, 5e-4)

        def row_in(table: Lookup) -> Bracket:
            return working.bracket("displacement", displacement, table.axis("displacement"), 0.5)

        row = row_in(tables.hydrostatics)
        draft = working.read("draft", tables.hydrostatics, block, row)
        kg_in_range = moment = angle = NONE
        if grain := tables.grain:
            column = working.bracket("kg", kg, grain.moments.across)
            moment = working.read("moment", grain.moments, block, row_in(grain.moments), column)
            at_kg = working.bracket("kg", kg, grain.angles.across)
            angle = working.lowest("angle", grain.angles, block, row_in(grain.angles), at_kg)
            kg_in_range = column.lower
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
            kg_in_range=kg_in_range,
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
        adds_nothing = f"{area}+0=0"
        if table:
            at = working.bracket("draft", reading.draft, table.axis("draft"), 0.001)
            own, unloaded, foot, *limits = (
                working.read(str(name), table, reading.trim, at) for name in table.names[2:]
            )
            factor = working.let("wind factor", f"MAX(1,({unloaded}+{moment}-{area}*{foot})/{own})")
            if limit_values.without_own_windage(self.ship):
                adds_nothing = f"{factor}+0=1"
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
            working.let("maximum KG", f"IF({adds_nothing},{reading.max_kg},{most})"),
            working.let("minimum KG", f"IF({adds_nothing},{reading.min_kg},{least})"),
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
