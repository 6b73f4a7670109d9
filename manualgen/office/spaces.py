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

FILLINGS = ("empty", *Filling)
STOWAGE_UNITS = {"m³/t": 1.0, "ft³/LT": UNITS["stowage"]["ft3/lt"], "ft³/t": UNITS["stowage"]["ft3/t"]}
_HOLD_COLUMNS = ("level", "volume", "lcg", "vcg", "heeling_moment", "least_moment")
_TANK_COLUMNS = ("item_mass", "lcg", "tcg", "vcg", "fsm")
Rows = list[list[float | str]]


@dataclass(frozen=True)
class WeightCells:
    """Working cells; x is from the aft perpendicular."""

    mass: str
    lcg: str
    vcg: str
    tcg: str = "0"
    fsm: str = "0"


@dataclass(frozen=True)
class HoldCells:
    load: WeightCells
    volume: str
    volumetric_moment: str
    factor: str
    moment: str


def _hold_rows(hold: HoldCapacity, ends: Ends) -> Rows:
    span = hold.levels if ends == Ends.TRIMMED else hold.untrimmed_levels
    if span is None:
        return []
    low, high = span
    from_level, filled = least_slack_moment(hold, ends)
    # The moment climbs steeply from empty, and falls steeply toward full.
    near_ends = np.array([0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.14, 0.18, 0.23, 0.28, 0.35, 0.45, 0.55])
    marked = [
        *hold.notable_levels,
        from_level - 0.001,
        from_level,
        *(low + near_ends),
        *(high - near_ends),
        *multiples(low, high, 0.1),
    ]
    levels = np.unique(np.clip(np.round(marked, 6), low, high))
    found = hold.partly_filled(levels) if ends == Ends.TRIMMED else hold.with_untrimmed_ends(levels)
    moment, least = found.heeling_moment, filled * (levels >= from_level - 1e-6)
    if ends == Ends.TRIMMED and hold.coastal_moment is not None:
        moment, least = 0 * levels + hold.coastal_moment, 0 * levels
    return [
        [hold.hold.name, *row]
        for row in np.column_stack([levels, found.volume, found.lcg, found.vcg, moment, least])
        .round(6)
        .tolist()
    ]


def _tank_rows(tank: TankCapacity) -> Rows:
    if isinstance(tank.shape, Tabulated):
        levels: Array = tank.shape.rows(0)
    else:
        corners = np.unique(tank.shape.vertices[:, 2].round(6))
        corners = corners[:: 1 + len(corners) // 12]
        levels = np.unique(
            np.clip([*np.linspace(*tank.levels, 21), *(corners - 1e-3), *(corners + 1e-3)], *tank.levels)
        )
    liquid = tank.at_levels(levels)
    columns = liquid.volume * tank.density, liquid.lcg, liquid.tcg, liquid.vcg, liquid.inertia * tank.density
    return [[tank.name, *row] for row in np.column_stack(columns).round(6).tolist()]


@dataclass(frozen=True)
class Stack:
    """Several spaces' tables on one sheet."""

    table: Lookup
    spans: dict[object, tuple[int, int]]

    def column(self, space: object, name: str) -> str:
        return self.table.column(name, *self.spans[space])


def _stack(
    working: Working, title: Text, space: str, names: Sequence[str], parts: dict[object, Rows]
) -> Stack:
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
    return Stack(table, {key: (start, len(rows)) for (key, rows), start in zip(parts.items(), starts)})


def hold_tables(working: Working, holds: Sequence[HoldCapacity]) -> Stack:
    parts: dict[object, Rows] = {
        (hold.hold.name, ends): _hold_rows(hold, ends) for hold in holds for ends in Ends
    }
    return _stack(working, Text("office.holds"), "hold", _HOLD_COLUMNS, parts)


def tank_tables(working: Working, tanks: Sequence[TankCapacity]) -> Stack:
    return _stack(
        working, Text("office.tanks"), "tank", _TANK_COLUMNS, {tank.name: _tank_rows(tank) for tank in tanks}
    )


def hold_load(
    working: Working, tables: Stack, hold: HoldCapacity, kind: str, mass: str, ullage: str, stowage: str
) -> HoldCells:
    """`kind` is the place in FILLINGS, and `stowage` is in m3/t; `mass` and `ullage` are the officer's own cells."""
    given = working.let("entries", f"COUNTA({mass},{ullage})")
    by_mass, by_ullage = working.number("mass", mass, 0), working.number("ullage", ullage, 0)
    slack = {}
    for ends in Ends:
        space = hold.hold.name, ends
        if space not in tables.spans:
            slack[ends] = dict.fromkeys(_HOLD_COLUMNS, NONE)
            continue
        volume = working.let("volume", f"{by_mass}*{stowage}")
        level = working.along(
            "level",
            tables.column(space, "level"),
            working.bracket("volume", volume, tables.column(space, "volume"), 0.5),
        )
        level = working.let(
            "level",
            first_of([(f"{given}<>1", NONE), (missing(by_mass), f"{hold.levels[1]}-{by_ullage}")], level),
        )
        at = working.bracket("level", level, tables.column(space, "level"))
        slack[ends] = {name: working.along(name, tables.column(space, name), at) for name in _HOLD_COLUMNS}

    def chosen(name: str, field: str, partly: Sequence[str]) -> str:
        values = (getattr(hold.fillings.get(ends), field, math.nan) for ends in Ends)
        filled = (f"IF({given}=0,{value:.6f},{NONE})" if value == value else NONE for value in values)
        return working.let(name, f"CHOOSE({kind},IF({given}=0,0,{NONE}),{','.join([*filled, *partly])})")

    levelled, untrimmed = slack[Ends.TRIMMED], slack[Ends.UNTRIMMED]
    secured = f"IF({levelled['level']}<={nearly_full(hold)},0,{NONE})"
    volume, lcg, vcg = (
        chosen(name, name, [levelled[name], untrimmed[name], levelled[name], levelled[name]])
        for name in ("volume", "lcg", "vcg")
    )
    volumetric = chosen(
        "volumetric moment",
        "heeling_moment",
        [levelled["heeling_moment"], untrimmed["heeling_moment"], secured, "0"],
    )
    factor = chosen(
        "factor",
        "factor",
        [
            f"{FACTOR_PARTLY_FILLED if hold.coastal_moment is None else 1}",
            f"{FACTOR_PARTLY_FILLED}",
            "1",
            "1",
        ],
    )
    least = working.let(
        "least moment", f"CHOOSE({kind},0,0,0,{levelled['least_moment']},{untrimmed['least_moment']},0,0)"
    )
    # An empty hold needs no stowage factor.
    total, moment = (
        working.let(name, f"IF({kind}=1,{volume}+0,{expression}/{stowage})")
        for name, expression in (
            ("mass", volume),
            ("heeling moment", f"MAX({volumetric}*{factor},{least}+0)"),
        )
    )
    return HoldCells(WeightCells(total, lcg, vcg), volume, volumetric, factor, moment)


def tank_loads(
    working: Working,
    tables: Stack,
    tanks: Sequence[TankCapacity],
    masses: Sequence[str],
    varies: Sequence[str],
) -> list[WeightCells]:
    """At one stage, under the free-surface rules of the IS Code, B 3.1."""
    worst = {}
    for contents in CONSUMABLES:
        counted = [
            (tank, mass)
            for tank, mass in zip(tanks, masses)
            if tank.tank.contents == contents and not tank.is_small
        ]
        pairs = {
            pair: working.let(
                f"{pair}: greatest moment",
                added(
                    [
                        f"({mass}+0>0)*{tank.greatest_moment:.4f}"
                        for tank, mass in counted
                        if tank.pair == pair
                    ]
                ),
            )
            for pair in dict.fromkeys(tank.pair for tank, _ in counted)
        }
        for number, (pair, moment) in enumerate(pairs.items()):
            # Of equal pairs, the first.
            others = (
                f"{moment}{'>' if n < number else '>='}{other}" for n, other in enumerate(pairs.values())
            )
            worst[contents, pair] = f"AND({','.join(others)})"
    loads = []
    for tank, mass, changes in zip(tanks, masses, varies):
        at = working.bracket(tank.name, mass, tables.column(tank.name, "item_mass"), 0.05)
        lcg, tcg, vcg, actual = (
            working.along(name, tables.column(tank.name, name), at) for name in _TANK_COLUMNS[1:]
        )
        slack, greatest = (
            f"{mass}<{(NOMINALLY_FULL - 1e-6) / 100 * tank.full_mass:.6f}",
            f"{tank.greatest_moment:.4f}",
        )
        consumed = (
            [slack, worst[tank.tank.contents, tank.pair]] if (tank.tank.contents, tank.pair) in worst else []
        )
        fsm = first_of(
            [
                (changes, greatest),
                (f"{mass}+0=0", "0"),
                (f"OR({','.join(['FALSE', *consumed])})", greatest),
                (slack, actual),
            ],
            "0",
        )
        # A sounding table need not start at empty.
        lcg, vcg, tcg = (f"IF({mass}=0,0,{each})" for each in (lcg, vcg, tcg))
        loads.append(
            WeightCells(
                mass, lcg, vcg, tcg, "0" if tank.is_small else working.let("free-surface moment", fsm)
            )
        )
    return loads
