"""A stage's stability and load line, by the limit tables."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from itertools import pairwise

from manualgen.content.text import Text
from manualgen.limits.cases import ice_heeling_moment
from manualgen.office.kit.formulas import NONE, Working, added, first_of, missing
from manualgen.office.model.case_weights import TIMBER_ICE
from manualgen.office.model.checks import MET, CheckCells, Gap, check
from manualgen.office.model.floating import Floating
from manualgen.office.model.in_case import InCase, Variant
from manualgen.office.model.limit_values import SMALL_HEELS
from manualgen.office.model.margins import Limits, Loaded, deck_check, limit_checks, limits_of, worst_state
from manualgen.office.model.on_board import OnBoard
from manualgen.rules import grain, intact, load_line
from manualgen.ship.input_tables import WINDAGE
from manualgen.ship.ship import Ship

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


def _kg_doubt(ship: Ship, stage: OnBoard, water: Floating, max_kg: str) -> str:
    """An expression for how much lower a list or fresh water may make the KG limit, in m."""
    terms = [f"{_KG_PER_TCG}*ABS({stage.total.tcg})"]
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


def _read_limits(variant: Variant, stage: OnBoard, case: InCase, water: Floating) -> tuple[Limits, str, str]:
    """Writes the working that reads the limit tables, and corrects them for deck cargo, list and density.

    With the limits come the heel after the grain has shifted, in degrees, and whether the stage is beyond the tables.
    """
    ship, tables = variant.ship, variant.tables
    if not tables:
        return limits_of(ship), NONE, "FALSE"
    working, total, kg = stage.grid.working, stage.total, stage.kg_fluid
    hydrostatics, of_grain = tables.by_displacement.hydrostatics, tables.by_displacement.grain
    # A lower KG than the table's first can only allow more.
    read_at = f"MAX({kg}+0,{of_grain.kg_span[0]})" if of_grain else kg
    reading = tables.read(water.table_displacement, water.trim, read_at)
    max_kg, min_kg = tables.with_deck_cargo(reading, case.side_area, case.side_moment)
    # A slight list takes from the allowable moment. At 12° it costs TCG cos 12° of GZ, and the heeling arm is
    # 0.94 of its upright value; 1.05 is cos 12° / 0.94, rounded up.
    upright = f"{reading.allowable_moment}*{water.density}/{ship.density}"
    listing = f"(ABS({total.tcg})*{total.mass}+{ice_heeling_moment(ship)})"
    allowable = working.let("allowable", f"MAX(0,ROUNDDOWN({upright}-1.05*{listing}+1E-3,0))")
    heel = NONE
    if of_grain:
        levers = [
            working.read(f"KN {each:g}°", hydrostatics, reading.trim, reading.row) for each in SMALL_HEELS
        ]
        arm = working.let("arm", f"{total.grain_moment}/{total.mass}+ABS({total.tcg})")
        heel = _heel(working, levers, kg, arm)
    is_beyond = f"AND({stage.where.is_at_sea},{water.is_in_tables},{missing(reading.in_range)})"
    return limits_of(ship, max_kg, min_kg, allowable, _kg_doubt(ship, stage, water, max_kg)), heel, is_beyond


def _limits_in_case(stage: OnBoard, case: InCase, water: Floating) -> tuple[Limits, str, str]:
    """What `_read_limits` gives for the variant that applies."""

    def chosen(each: Sequence[str]) -> str:
        return each[0] if len(set(each)) == 1 else stage.grid.working.let("in the case", case.chosen(each))

    limits, heels, is_beyond = zip(*(_read_limits(each, stage, case, water) for each in case.variants))
    return Limits(*map(chosen, zip(*map(astuple, limits)))), chosen(heels), case.chosen(is_beyond)


def _filling_decides(stage: OnBoard, loaded: Loaded, limits: Limits, checks: Sequence[CheckCells]) -> Gap:
    """The gap of a loading that meets these `checks` only if the holds in doubt are filled as they are shown."""
    working = stage.grid.working
    vertical = added([hold.moment_in_doubt for hold in stage.holds])
    higher = working.let("KG higher, if filled", f"({vertical})/{loaded.mass}")
    heeling = working.let("heeling moment in doubt", added([hold.heeling_in_doubt for hold in stage.holds]))
    at_worst = replace(
        loaded,
        kg=f"{loaded.kg}+{higher}",
        gm=f"{loaded.gm}-{higher}",
        grain_moment=f"{loaded.grain_moment}+{heeling}",
    )
    others = limit_checks(working, at_worst, limits)
    return Gap(
        f"AND({worst_state(checks)}<={MET},{worst_state(others)}>{MET})", Text("office.filling_decides")
    )


def _freeboard_checks(ship: Ship, stage: OnBoard, water: Floating) -> list[CheckCells]:
    """The checks of the deeper end draft against the depth, and of the draft amidships against the load line."""
    working = stage.grid.working
    return [
        deck_check(ship, working, f"MAX({water.draft_aft}+0,{water.draft_fore})"),
        check(working, load_line.DRAFT, 3, f"ROUND({water.draft_at_sea},3)", stage.where.mark),
    ]


def stability(ship: Ship, stage: OnBoard, case: InCase, water: Floating) -> Stability:
    """Writes the working and the checks of stability and freeboard, for one stage in one water.

    Of the stability criteria only GM applies in harbour, and only GM can be checked without tables.
    """
    working, total = stage.grid.working, stage.total
    gm = working.let("GM", f"{water.km}-{stage.kg_fluid}")
    list_angle = working.let("list", f"IF({gm}+0>0,DEGREES(ATAN({total.tcg}/{gm})),{NONE})")
    moment = working.let("grain moment", f"ROUNDUP(MAX({total.grain_moment}-1E-6,0),0)")
    limits, heel, is_beyond = _limits_in_case(stage, case, water)
    loaded = Loaded(total.mass, stage.kg_fluid, gm, moment, stage.where.is_at_sea, case.has_grain)
    of_limits = limit_checks(working, loaded, limits)
    checks = [*of_limits, *_freeboard_checks(ship, stage, water)]
    # GM tells a large list only roughly, so the doubt starts a little under the Grain Code's half degree.
    has_list = f"ABS({list_angle})>{0.98 * grain.MOST_LIST}"
    has_keel_out = f"AND({stage.where.is_at_sea},MIN({water.draft_aft}+0,{water.draft_fore})<0)"
    gaps = [
        Gap(f"AND(ISNUMBER({water.draft}),NOT({water.is_in_tables}))", Text("office.beyond_tables")),
        Gap(has_list, Text("office.has_list"), criteria=(intact.LIST, grain.UPRIGHT)),
        Gap(has_keel_out, Text("unchecked.keel_out")),
        Gap(is_beyond, Text("office.beyond_limit_tables")),
        _filling_decides(stage, loaded, limits, of_limits),
    ]
    if any(each.timber for each in ship.description.cases):
        # The ordinary limits may still be met. If they are not, this says why they apply.
        is_refused = f"AND({case.lacks_credit},OR({is_beyond},{worst_state(checks)}>{MET}))"
        gaps.append(Gap(is_refused, Text("office.no_timber_credit")))
    for ice in (each.load.mass for each in stage.further if each.name == TIMBER_ICE):
        # The list that ice on one side gives is limited in harbour too, and only the maximum KG allows for it.
        is_within = f"IFERROR({stage.kg_fluid}+{limits.further_kg_doubt}<={limits.max_kg}+0,FALSE)"
        in_doubt = f"AND({ice}>0,NOT({stage.where.is_at_sea}),NOT({is_within}))"
        gaps.append(Gap(in_doubt, Text("office.ice_list_in_harbour")))
    return Stability(gm, limits.max_kg, list_angle, heel, moment, limits.allowable_moment, checks, gaps)
