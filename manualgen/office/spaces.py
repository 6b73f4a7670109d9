"""The holds' and tanks' tables, and the working that turns an entry into a mass with its centre and moments."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, multiples
from manualgen.content.text import Text
from manualgen.loading.deadweight import least_slack_moment, nearly_full
from manualgen.office.formulas import NONE, Lookup, Working, added, first_of, missing
from manualgen.office.limits import column_heading
from manualgen.rules.free_surface import NOMINALLY_FULL
from manualgen.rules.grain_shift import FACTOR_PARTLY_FILLED
from manualgen.ship.condition import Ends, Filling
from manualgen.ship.curves import Tabulated
from manualgen.ship.groups import CONSUMABLES
from manualgen.ship.units import UNITS
from manualgen.spaces.hold_capacity import HoldCapacity
from manualgen.spaces.tank_capacity import TankCapacity

# The formulas of `hold_load` choose by position in this list, so its order matters.
FILLINGS = ("empty", *Filling)
# The size of each unit in m³/t.
STOWAGE_UNITS = {"m³/t": 1.0, "ft³/LT": UNITS["stowage"]["ft3/lt"], "ft³/t": UNITS["stowage"]["ft3/t"]}
_HOLD_COLUMNS = ("level", "volume", "lcg", "vcg", "heeling_moment", "least_moment")
_TANK_COLUMNS = ("item_mass", "lcg", "tcg", "vcg", "fsm")
Rows = list[list[float | str]]


@dataclass(frozen=True)
class WeightCells:
    """Cells or expressions for one weight."""

    mass: str  # t
    lcg: str  # m forward of the aft perpendicular
    vcg: str  # m
    tcg: str = "0"  # m
    fsm: str = "0"  # t m


@dataclass(frozen=True)
class HoldCells:
    """Working cells for the cargo in one hold."""

    load: WeightCells
    volume: str  # m³
    volumetric_moment: str  # m⁴
    # On the heeling moment, for the vertical shift of the grain.
    factor: str
    # The grain heeling moment in t m, with the factor.
    moment: str


def _hold_rows(hold: HoldCapacity, ends: Ends) -> Rows:
    """A partly filled hold's table: its name, then _HOLD_COLUMNS. Empty if it has no data for such ends."""
    span = hold.levels if ends == Ends.TRIMMED else hold.untrimmed_levels
    if span is None:
        return []
    low, high = span
    from_level, least_moment = least_slack_moment(hold, ends)
    # The moment climbs steeply from empty, and falls steeply toward full.
    near_ends = np.array([0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.14, 0.18, 0.23, 0.28, 0.35, 0.45, 0.55])
    wanted = [
        *hold.notable_levels,
        from_level - 0.001,
        from_level,
        *(low + near_ends),
        *(high - near_ends),
        *multiples(low, high, 0.1),
    ]
    levels = np.unique(np.clip(np.round(wanted, 6), low, high))
    found = hold.partly_filled(levels) if ends == Ends.TRIMMED else hold.with_untrimmed_ends(levels)
    if ends == Ends.TRIMMED and hold.coastal_moment is not None:
        moment = np.full(len(levels), hold.coastal_moment)
        least = np.zeros(len(levels))
    else:
        moment = found.heeling_moment
        applies = np.where(levels >= from_level - 1e-6, 1.0, 0.0)
        least = least_moment * applies
    rows = np.column_stack([levels, found.volume, found.lcg, found.vcg, moment, least]).round(6)
    return [[hold.hold.name, *row] for row in rows.tolist()]


def _tank_rows(tank: TankCapacity) -> Rows:
    """A tank's table: its name, then _TANK_COLUMNS."""
    if isinstance(tank.shape, Tabulated):
        levels: Array = tank.shape.rows(0)
    else:
        # The free surface can jump at a corner, so up to 12 corners get a row just below and just above.
        corners = np.unique(tank.shape.vertices[:, 2].round(6))
        corners = corners[:: 1 + len(corners) // 12]
        levels = np.unique(
            np.clip([*np.linspace(*tank.levels, 21), *(corners - 1e-3), *(corners + 1e-3)], *tank.levels)
        )
    liquid = tank.at_levels(levels)
    columns = liquid.volume * tank.density, liquid.lcg, liquid.tcg, liquid.vcg, liquid.inertia * tank.density
    return [[tank.name, *row] for row in np.column_stack(columns).round(6).tolist()]


@dataclass(frozen=True)
class SpaceTables:
    """Several spaces' tables on one sheet."""

    table: Lookup
    # For each space, its first row and its row count. The key is a tank's name, or a hold's name and Ends.
    spans: dict[object, tuple[int, int]]

    def column(self, space: object, name: str) -> str:
        """The range of one column of one space's table."""
        return self.table.column(name, *self.spans[space])


def _space_tables(
    working: Working, title: Text, space: str, names: Sequence[str], parts: dict[object, Rows]
) -> SpaceTables:
    parts = {key: rows for key, rows in parts.items() if rows}
    starts = np.cumsum([0, *map(len, parts.values())]).tolist()
    headings = [Text(f"column.{space}"), *map(column_heading, names)]
    table = working.table(
        title,
        (space, *names),
        headings,
        [row for rows in parts.values() for row in rows],
        [3] * len(headings),
    )
    table.sheet.column_dimensions["A"].width = 24
    working.book.put(table.sheet, 3, 1, working.book.say(Text(f"office.{space}_table_note")), "small")
    return SpaceTables(table, {key: (start, len(rows)) for (key, rows), start in zip(parts.items(), starts)})


def hold_tables(working: Working, holds: Sequence[HoldCapacity]) -> SpaceTables:
    """Writes the sheet with the tables of the partly filled holds, with ends trimmed and untrimmed."""
    parts: dict[object, Rows] = {
        (hold.hold.name, ends): _hold_rows(hold, ends) for hold in holds for ends in Ends
    }
    return _space_tables(working, Text("office.holds"), "hold", _HOLD_COLUMNS, parts)


def tank_tables(working: Working, tanks: Sequence[TankCapacity]) -> SpaceTables:
    """Writes the sheet with the tanks' tables."""
    return _space_tables(
        working, Text("office.tanks"), "tank", _TANK_COLUMNS, {tank.name: _tank_rows(tank) for tank in tanks}
    )


def hold_load(
    working: Working,
    tables: SpaceTables,
    hold: HoldCapacity,
    filling: str,
    mass: str,
    ullage: str,
    stowage: str,
) -> HoldCells:
    """Writes the working for the cargo in one hold, and returns its results.

    The cell `filling` holds a position in FILLINGS, from 1, and `stowage` the stowage factor in m³/t. `mass`, in t,
    and `ullage`, in m, are input cells: a partly filled hold needs just one of them, and any other hold neither.
    """
    entry_count = working.let("entries", f"COUNTA({mass},{ullage})")
    given_mass = working.number("mass", mass, 0)
    given_ullage = working.number("ullage", ullage, 0)

    def partly_filled(ends: Ends) -> dict[str, str]:
        """A cell for each of _HOLD_COLUMNS, at the level that the mass or the ullage gives."""
        space = hold.hold.name, ends
        if space not in tables.spans:
            return dict.fromkeys(_HOLD_COLUMNS, NONE)
        volume = working.let("volume", f"{given_mass}*{stowage}")
        at_volume = working.bracket("volume", volume, tables.column(space, "volume"), 0.5)
        level_by_mass = working.along("level", tables.column(space, "level"), at_volume)
        cases = [(f"{entry_count}<>1", NONE), (missing(given_mass), f"{hold.levels[1]}-{given_ullage}")]
        level = working.let("level", first_of(cases, level_by_mass))
        at = working.bracket("level", level, tables.column(space, "level"))
        return {name: working.along(name, tables.column(space, name), at) for name in _HOLD_COLUMNS}

    def by_filling(name: str, field: str, partly: str, partly_untrimmed: str, secured: str, bulk: str) -> str:
        """A cell with the value for the chosen filling. A filled hold's is the `field` of its filled values."""
        options = [f"IF({entry_count}=0,0,{NONE})"]
        for ends in Ends:
            value = getattr(hold.fillings.get(ends), field, math.nan)
            options.append(NONE if math.isnan(value) else f"IF({entry_count}=0,{value:.6f},{NONE})")
        options += [partly, partly_untrimmed, secured, bulk]
        return working.let(name, f"CHOOSE({filling},{','.join(options)})")

    levelled = partly_filled(Ends.TRIMMED)
    untrimmed = partly_filled(Ends.UNTRIMMED)
    volume, lcg, vcg = (
        by_filling(name, name, levelled[name], untrimmed[name], secured=levelled[name], bulk=levelled[name])
        for name in ("volume", "lcg", "vcg")
    )
    volumetric = by_filling(
        "volumetric moment",
        "heeling_moment",
        partly=levelled["heeling_moment"],
        partly_untrimmed=untrimmed["heeling_moment"],
        secured=f"IF({levelled['level']}<={nearly_full(hold)},0,{NONE})",
        bulk="0",
    )
    factor = by_filling(
        "factor",
        "factor",
        partly=str(FACTOR_PARTLY_FILLED) if hold.coastal_moment is None else "1",
        partly_untrimmed=str(FACTOR_PARTLY_FILLED),
        secured="1",
        bulk="1",
    )
    least = working.let(
        "least moment", f"CHOOSE({filling},0,0,0,{levelled['least_moment']},{untrimmed['least_moment']},0,0)"
    )
    # An empty hold needs no stowage factor.
    if_empty = f"{filling}=1,{volume}+0"
    cargo_mass = working.let("mass", f"IF({if_empty},{volume}/{stowage})")
    moment = working.let("heeling moment", f"IF({if_empty},MAX({volumetric}*{factor},{least}+0)/{stowage})")
    return HoldCells(WeightCells(cargo_mass, lcg, vcg), volume, volumetric, factor, moment)


def _worst_pairs(
    working: Working, tanks: Sequence[TankCapacity], masses: Sequence[str]
) -> dict[tuple[str, str], str]:
    """For each consumable and pair of its tanks: the condition that this pair has the greatest free surface.

    Small tanks and empty tanks do not count. A tank that has no partner is a pair by itself.
    """
    is_worst: dict[tuple[str, str], str] = {}
    for contents in CONSUMABLES:
        terms: dict[str, list[str]] = {}
        for tank, mass in zip(tanks, masses):
            if tank.tank.contents == contents and not tank.is_small:
                terms.setdefault(tank.pair, []).append(f"({mass}+0>0)*{tank.greatest_moment:.4f}")
        moments = [working.let(f"{pair}: greatest moment", added(terms[pair])) for pair in terms]
        for number, (pair, moment) in enumerate(zip(terms, moments)):
            # Of pairs with equal moments, the first is taken.
            comparisons = [f"{moment}>{other}" for other in moments[:number]]
            comparisons += [f"{moment}>={other}" for other in moments[number:]]
            is_worst[contents, pair] = f"AND({','.join(comparisons)})"
    return is_worst


def tank_loads(
    working: Working,
    tables: SpaceTables,
    tanks: Sequence[TankCapacity],
    masses: Sequence[str],
    varies: Sequence[str],
) -> list[WeightCells]:
    """The contents of each tank at one stage of the voyage, with free surfaces by the IS Code, B 3.1.

    For each tank, `masses` has a cell in t, and `varies` a cell that is true if its level changes on the voyage.
    """
    is_worst = _worst_pairs(working, tanks, masses)
    loads = []
    for tank, mass, level_varies in zip(tanks, masses, varies):
        at = working.bracket(tank.name, mass, tables.column(tank.name, "item_mass"), 0.05)
        lcg, tcg, vcg, actual_fsm = (
            working.along(name, tables.column(tank.name, name), at) for name in ("lcg", "tcg", "vcg", "fsm")
        )
        is_slack = f"{mass}<{(NOMINALLY_FULL - 1e-6) / 100 * tank.full_mass:.6f}"
        greatest_fsm = f"{tank.greatest_moment:.4f}"
        # A consumable's tank counts at its greatest if it is slack, or belongs to the worst pair.
        counts_greatest = ["FALSE"]
        if (tank.tank.contents, tank.pair) in is_worst:
            counts_greatest += [is_slack, is_worst[tank.tank.contents, tank.pair]]
        cases = [
            (level_varies, greatest_fsm),
            (f"{mass}+0=0", "0"),
            (f"OR({','.join(counts_greatest)})", greatest_fsm),
            (is_slack, actual_fsm),
        ]
        fsm = "0" if tank.is_small else working.let("free-surface moment", first_of(cases, "0"))
        # A sounding table need not start at empty.
        lcg, vcg, tcg = (f"IF({mass}=0,0,{each})" for each in (lcg, vcg, tcg))
        loads.append(WeightCells(mass, lcg, vcg, tcg, fsm))
    return loads
