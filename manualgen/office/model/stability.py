"""A stage's stability and load line, by the limit tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from manualgen.content.text import Text
from manualgen.office.kit.formulas import NONE, Working, added, first_of, missing
from manualgen.office.model.checks import CheckCells, Gap, check
from manualgen.office.model.floating import Floating
from manualgen.office.model.limit_values import SMALL_HEELS
from manualgen.office.model.limits import LimitTables
from manualgen.office.model.on_board import OnBoard
from manualgen.office.model.register import MAX_KG, MIN_KG
from manualgen.rules import grain, intact, load_line
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship

# How far reading between the tables' rows and trims may be out: in m, and as a share of the allowable moment.
_KG_DOUBT = 0.01
_MOMENT_DOUBT = 0.005
# Limits worked from a hull bend between trims, as those from tables do not. The doubt is then so many times as wide.
_MORE_FROM_HULL = 2.5
# The KG limits are for an upright ship. TCG costs as much GZ at 6 degrees as this many times that rise of KG.
_KG_PER_TCG = 10


@dataclass(frozen=True)
class Stability:
    """Working cells for one stage in one water."""

    gm: str  # m
    max_kg: str  # m
    # In degrees: the list to starboard, and the heel after the grain has shifted.
    list_angle: str
    heel: str
    # In t m.
    grain_moment: str
    allowable_moment: str
    checks: Sequence[CheckCells]
    gaps: Sequence[Gap]


@dataclass(frozen=True)
class _Limits:
    """Cells or expressions for what the limit tables give one stage in one water. The defaults are for no tables."""

    # In m, with how much lower the true maximum may be.
    max_kg: str = NONE
    min_kg: str = NONE
    kg_doubt: str = "0"
    # In t m, with the share of it by which it may be too high.
    allowable_moment: str = NONE
    moment_doubt: float = 0
    # In degrees, after the grain has shifted.
    heel: str = NONE
    gaps: tuple[Gap, ...] = ()


@dataclass(frozen=True)
class Cargoes:
    """Working cells for what the cargo changes in the stability limits: grain, and the windage of deck cargo."""

    has_grain: str
    # The side area of the deck cargo in m², and its moment about the baseline in m³. Stacks abreast count twice.
    side_area: str
    side_moment: str


def cargoes_of(stage: OnBoard) -> Cargoes:
    """Writes the cells that say whether any grain is on board, and how much side area the deck cargo has."""
    working = stage.grid.working
    areas = [f"({each.load.mass}+0>0)*{each.stowage.side_area}" for each in stage.weights]
    moments = [f"({each.load.mass}+0>0)*{each.stowage.side_moment}" for each in stage.weights]
    signs = [f"{stage.total.grain_moment}+0>0", *(each.is_grain for each in stage.holds)]
    return Cargoes(
        working.let("grain", f"OR({','.join(signs)})"),
        stage.of_weights("side area", areas),
        stage.of_weights("its moment", moments),
    )


def _heel(working: Working, levers: Sequence[str], kg: str, arm: str) -> str:
    """A cell with the heel, in degrees, at which GZ meets the heeling arm, interpolating between SMALL_HEELS."""
    residuals = [f"(-{arm})"]
    for heel, kn in zip(SMALL_HEELS, levers):
        residual = f"{kn}-{kg}*SIN(RADIANS({heel}))-{arm}*{grain.heeling_arm(1.0, heel):.6f}"
        residuals.append(working.let(f"GZ less arm at {heel:g}°", residual))
    crossings = [
        (f"{at_high}+0>=0", f"{low}+{high - low}*{at_low}/({at_low}-{at_high})")
        for (low, at_low), (high, at_high) in pairwise(zip((0.0, *SMALL_HEELS), residuals))
    ]
    return working.let("heel", first_of(crossings, NONE))


def _widened(ship: Ship, doubt: float) -> float:
    """A doubt of reading the limit tables, widened if they were worked from a hull."""
    return doubt * (_MORE_FROM_HULL if isinstance(ship.cross_curves, FromHull) else 1)


def _kg_doubt(ship: Ship, stage: OnBoard, water: Floating, max_kg: str) -> str:
    """An expression for how much lower the true KG limit may be, in m."""
    terms = [str(_widened(ship, _KG_DOUBT)), f"{_KG_PER_TCG}*ABS({stage.total.tcg})"]
    if ship.has(WINDAGE):
        # In fresher water the same wind heels a lighter ship.
        terms.append(f"MAX({ship.density}/{water.density}-1,0)*MAX({water.km}-{max_kg},0)")
    return added(terms)


def list_is_unknown(stage: OnBoard) -> list[Gap]:
    """A side tank that has no TCG must hold as much as its fellow."""
    to_starboard: dict[str, list[str]] = {}
    for each in stage.tanks:
        tank = each.tank
        if tank.tcg_is_unknown:
            to_starboard.setdefault(tank.pair, []).append(
                f"(-{each.load.mass})" if tank.is_to_port else each.load.mass
            )
    return [
        Gap(f"ABS({added(masses)})>0.05", Text("unchecked.no_tcg", names=(pair,)))
        for pair, masses in to_starboard.items()
    ]


def _read_limits(
    ship: Ship, tables: LimitTables, stage: OnBoard, cargoes: Cargoes, water: Floating
) -> _Limits:
    """Writes the working that reads the limit tables, and corrects them for deck cargo, list and density."""
    working, total, kg = stage.grid.working, stage.total, stage.kg_fluid
    in_doubt = added([hold.moment_in_doubt for hold in stage.holds])
    higher = working.let("KG higher, if filled", f"({in_doubt})/{total.mass}")
    # A lower KG than the table's first can only allow more.
    reading = tables.read(water.table_displacement, water.trim, f"MAX({kg}+{higher},{tables.kg_span[0]})")
    max_kg, min_kg = tables.with_deck_cargo(reading, cargoes.side_area, cargoes.side_moment)
    # A slight list takes from the allowable moment. At 12° it costs TCG cos 12° of GZ, and the heeling arm is
    # 0.94 of its upright value; 1.05 is cos 12° / 0.94, rounded up.
    upright = f"{reading.allowable_moment}*{water.density}/{ship.density}"
    allowable = working.let(
        "allowable", f"MAX(0,ROUNDDOWN({upright}-1.05*ABS({total.tcg})*{total.mass}+1E-3,0))"
    )
    levers = [
        working.read(f"KN {each:g}°", tables.hydrostatics, reading.trim, reading.row) for each in SMALL_HEELS
    ]
    arm = working.let("arm", f"{total.grain_moment}/{total.mass}+ABS({total.tcg})")
    is_beyond = f"AND({stage.where.is_at_sea},{water.is_in_tables},{missing(reading.in_range)})"
    return _Limits(
        max_kg=max_kg,
        min_kg=min_kg,
        kg_doubt=f"{higher}+{_kg_doubt(ship, stage, water, max_kg)}",
        allowable_moment=allowable,
        moment_doubt=_widened(ship, _MOMENT_DOUBT),
        heel=_heel(working, levers, kg, arm),
        gaps=(Gap(is_beyond, Text("office.beyond_limit_tables")),),
    )


def _stability_checks(
    stage: OnBoard, cargoes: Cargoes, limits: _Limits, gm: str, moment: str
) -> list[CheckCells]:
    """The checks of GM, of KG against both its limits, and of the grain heeling moment."""
    working, kg, at_sea = stage.grid.working, stage.kg_fluid, stage.where.is_at_sea
    with_grain = f"AND({at_sea},{cargoes.has_grain})"
    least_gm = f"IF({with_grain},{grain.LEAST_GM},{intact.LEAST_GM})"
    has_min_kg = f"AND({at_sea},ISNUMBER({limits.min_kg}),{limits.min_kg}>0)"
    # A small allowable moment is read no more closely than a middling one.
    moment_doubt = f"{limits.moment_doubt}*MAX({limits.allowable_moment},{stage.total.mass}/10)"
    return [
        check(working, intact.GM, 3, gm, least_gm, doubt=_KG_DOUBT / 2),
        check(working, MAX_KG, 3, kg, limits.max_kg, applies=at_sea, doubt=limits.kg_doubt),
        check(working, MIN_KG, 3, kg, limits.min_kg, applies=has_min_kg, doubt=limits.kg_doubt),
        check(
            working, grain.MOMENT, 0, moment, limits.allowable_moment, applies=with_grain, doubt=moment_doubt
        ),
    ]


def _freeboard_checks(ship: Ship, stage: OnBoard, water: Floating) -> list[CheckCells]:
    """The checks of the deeper end draft against the depth, and of the draft amidships against the load line."""
    working, deepest = stage.grid.working, f"MAX({water.draft_aft}+0,{water.draft_fore})"
    return [
        check(working, intact.UPRIGHT_DECK_DRY, 3, deepest, str(ship.particulars.depth), doubt=0.005),
        check(working, load_line.DRAFT, 3, f"ROUND({water.draft_at_sea},3)", stage.where.mark),
    ]


def stability(
    ship: Ship, tables: LimitTables | None, stage: OnBoard, cargoes: Cargoes, water: Floating
) -> Stability:
    """Writes the working and the checks of stability and freeboard, for one stage in one water.

    Of the stability criteria only GM applies in harbour, and only GM can be checked without `tables`.
    """
    working, total = stage.grid.working, stage.total
    gm = working.let("GM", f"{water.km}-{stage.kg_fluid}")
    list_angle = working.let("list", f"IF({gm}+0>0,DEGREES(ATAN({total.tcg}/{gm})),{NONE})")
    moment = working.let("grain moment", f"ROUNDUP(MAX({total.grain_moment}-1E-6,0),0)")
    limits = _read_limits(ship, tables, stage, cargoes, water) if tables else _Limits()
    checks = [*_stability_checks(stage, cargoes, limits, gm, moment), *_freeboard_checks(ship, stage, water)]
    # GM tells a large list only roughly, so the doubt starts a little under the Grain Code's half degree.
    has_list = f"ABS({list_angle})>{0.98 * grain.MOST_LIST}"
    has_keel_out = f"AND({stage.where.is_at_sea},MIN({water.draft_aft}+0,{water.draft_fore})<0)"
    gaps = [
        Gap(f"AND(ISNUMBER({water.draft}),NOT({water.is_in_tables}))", Text("office.beyond_tables")),
        Gap(has_list, Text("office.has_list"), criteria=(intact.LIST, grain.UPRIGHT)),
        Gap(has_keel_out, Text("unchecked.keel_out")),
        *limits.gaps,
    ]
    return Stability(
        gm, limits.max_kg, list_angle, limits.heel, moment, limits.allowable_moment, checks, gaps
    )
