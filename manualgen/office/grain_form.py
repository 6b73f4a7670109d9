"""The grain stability calculation, in the order of the port forms: cargo, other weights, then the check."""

import math
from collections.abc import Sequence
from itertools import pairwise

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import floats
from manualgen.content.text import Text
from manualgen.office import spaces
from manualgen.office.coverage import not_covered_note
from manualgen.office.forms import Form, passes
from manualgen.office.formulas import NONE, Bracket, Working, added, first_of, missing
from manualgen.office.limits import SMALL_HEELS, LimitTables
from manualgen.office.spaces import FILLINGS, STOWAGE_UNITS, WeightCells
from manualgen.planning.standard import standard_condition
from manualgen.rules.grain import MOST_LIST, heeling_arm
from manualgen.rules.load_line import seasonal_drafts
from manualgen.ship.condition import Condition, Filling
from manualgen.ship.ship import Ship
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities
from manualgen.spaces.tank_capacity import TankCapacity
from manualgen.tables.tanks import tanks_by_contents

STAGES = ("departure", "worst", "arrival")
# Empty rows for further weights, after those of the example.
_SPARE_WEIGHT_ROWS = 4
# A formula may be only so long, so a long sum is added up in parts.
_TERMS_PER_SUM = 40
# The name and the unit of each column of the cargo table: six of inputs, then six of results.
_CARGO_COLUMNS = (
    ("hold", ""),
    ("filling", ""),
    ("mass", "t"),
    ("ullage", "m"),
    ("stowage_factor", ""),
    ("unit", ""),
    ("volume", "m³"),
    ("mass", "t"),
    ("vcg", "m"),
    ("heeling_moment", "m⁴"),
    ("factor", ""),
    ("grain_moment", "t m"),
)


def example_voyage(ship: Ship) -> list[Condition]:
    """The standard grain conditions at departure, midway and arrival, at the ship's first stowage factor."""
    factors = ship.description.grain.stowage_factors
    stages = (
        standard_condition(ship, f"grain-{factors[0]:.2f}-{stage}")
        for stage in ("departure", "midway", "arrival")
    )
    return [stage.condition for stage in stages if stage]


def _options(working: Working, name: str, options: Sequence[str]) -> str:
    """Writes the options of a drop-down list on a hidden sheet, and returns their range."""
    table = working.table(Text(f"office.{name}_list"), [name], [""], [[option] for option in options], [0])
    table.sheet.sheet_state = "hidden"
    return table.axis(name)


def _cargo(ship: Ship, form: Form, example: Condition) -> tuple[list[WeightCells], str]:
    """Writes the holds' rows. Returns the cargo in each, and the cell with the total grain heeling moment in t m."""
    working = form.working
    filling_names = [form.say(Text(f"filling.{kind}")) for kind in FILLINGS]
    filling_list = _options(working, "filling", filling_names)
    unit_list = _options(working, "unit", list(STOWAGE_UNITS))
    tables = spaces.hold_tables(working, list(hold_capacities(ship).values()))
    form.heading(Text("group.cargo"))
    form.columns([(Text(f"column.{name}"), unit) for name, unit in _CARGO_COLUMNS])
    loads, moments = [], []
    for number, (name, hold) in enumerate(hold_capacities(ship).items(), 1):
        working.topic = name
        given = next((cargo for cargo in example.cargo if cargo.hold == name), None)
        form.line(name)
        if given is None:
            filling = "empty"
        elif given.filled:
            filling = given.filled
        else:
            filling = Filling.PARTLY
        kind = form.choice(2, filling_names[FILLINGS.index(filling)], filling_list, f"hold_{number}_filling")
        mass = form.entry(3, given.mass if given else None, 1, (0, 1e6), f"hold_{number}_mass")
        ullage = form.entry(4, None, 3, (0, hold.levels[1] - hold.levels[0]), f"hold_{number}_ullage")
        stowage_entry = form.entry(
            5, ship.description.grain.stowage_factors[0], 3, (0.1, 400), f"hold_{number}_stowage_factor"
        )
        unit = form.choice(6, "m³/t", unit_list, f"hold_{number}_unit")
        unit_size = f"CHOOSE(MATCH({unit},{unit_list},0),{','.join(map(str, STOWAGE_UNITS.values()))})"
        as_typed = working.number("stowage factor", stowage_entry)
        stowage = working.let("stowage factor", f"{as_typed}*{unit_size}")
        # Cubic feet typed under the metric unit would make the moments 35 times too small.
        stowage = working.let(
            "stowage factor, m³/t", f"IF(AND({stowage}+0>=0.1,{stowage}<=4),{stowage},{NONE})"
        )
        position = working.let("filling", f"MATCH({kind},{filling_list},0)")
        found = spaces.hold_load(working, tables, hold, position, mass, ullage, stowage)
        shown = (
            (found.volume, 1),
            (found.load.mass, 1),
            (found.load.vcg, 3),
            (found.volumetric_moment, 1),
            (found.factor, 2),
            (found.moment, 0),
        )
        for column, (cell, decimals) in enumerate(shown, 7):
            form.result(column, cell, decimals)
        loads.append(found.load)
        moments.append(found.moment)
    form.note(Text("office.cargo_note"))
    return loads, working.let("grain heeling moment", added([*moments, "0"]))


def _example_mass(tank: TankCapacity, example: Condition) -> float:
    """The mass in a tank, to 0.1 t: rounded up, or down if it is full, so that it does not overflow."""
    percent = next((each.percent or 0 for each in example.tanks if each.tank == tank.name), 0)
    if percent < 100:
        return math.ceil(percent * tank.full_mass / 10) / 10
    return math.floor(10 * tank.full_mass) / 10


def _tanks(
    form: Form, tanks: Sequence[TankCapacity], examples: Sequence[Condition]
) -> list[list[WeightCells]]:
    """Writes the tanks' rows. Returns, for each stage, the contents of each tank."""
    working = form.working
    form.heading(Text("office.tanks"))
    form.columns(
        [
            (Text("column.tank"), ""),
            (Text("office.capacity"), "t"),
            *((Text(f"office.{stage}"), "t") for stage in STAGES),
        ]
    )
    masses, varies = [], []
    for number, tank in enumerate(tanks, 1):
        form.line(tank.name)
        form.result(2, f"{tank.full_mass:.4f}", 1)
        working.topic = tank.name
        by_stage = []
        for column, (stage, example) in enumerate(zip(STAGES, examples), 3):
            mass = _example_mass(tank, example)
            entry = form.entry(column, mass, 1, (0, tank.full_mass + 0.05), f"tank_{number}_{stage}")
            by_stage.append(working.number(stage, entry, 0))
        masses.append(by_stage)
        listed = ",".join(by_stage)
        varies.append(working.let("level varies", f"MAX({listed})>MIN({listed})"))
    tables = spaces.tank_tables(working, tanks)
    loads = []
    for stage, at_stage in zip(STAGES, zip(*masses)):
        working.topic = form.say(Text(f"office.{stage}"))
        loads.append(spaces.tank_loads(working, tables, tanks, at_stage, varies))
    return loads


def _number_if_used(working: Working, used: str, entry: str, least: float = -math.inf) -> str:
    """A cell with the number in an input, as `Working.number` gives it, or with 0 if its row is not used."""
    number = working.number("entry", entry, least)
    return working.let("entry", f"IF({used},{number},0)")


def _weights(ship: Ship, form: Form, example: Condition) -> list[list[WeightCells]]:
    """Writes the rows for other weights. Returns, for each stage, the weight on each row."""
    working = form.working
    length = ship.particulars.length_bp
    form.heading(Text("group.weights"))
    stages = [(Text(f"office.{stage}"), "t") for stage in STAGES]
    form.columns(
        [
            (Text("column.item"), ""),
            (Text("column.lcg"), "m"),
            *stages,
            (Text("column.vcg"), "m"),
            (Text("column.tcg"), "m"),
            (Text("column.fsm"), "t m"),
        ]
    )
    zero, sign = ship.description.conventions.datum(length)
    loads: list[list[WeightCells]] = [[] for _ in STAGES]
    for number in range(len(example.weights) + _SPARE_WEIGHT_ROWS):
        given = example.weights[number] if number < len(example.weights) else None
        name = f"weight_{number + 1}"
        working.topic = f"{form.say(Text('group.weights'))} {number + 1}"
        form.row += 1
        form.free_text(1, given.name if given else "")
        example_x = ship.x_as_written(given.lcg) if given else None
        x = form.entry(2, example_x, 3, (-1.2 * length, 1.2 * length), f"{name}_lcg")
        masses = [
            form.entry(column, given.mass if given else None, 1, (0, 1e6), f"{name}_{stage}")
            for column, stage in enumerate(STAGES, 3)
        ]
        vcg = form.entry(6, given.vcg if given else None, 3, (0, 100), f"{name}_vcg")
        tcg = form.entry(7, given.tcg if given else None, 3, (-50, 50), f"{name}_tcg")
        fsm = form.entry(8, given.fsm if given else None, 1, (0, 1e6), f"{name}_fsm")
        # A row is left wholly empty, or wholly filled in.
        used = working.let("used", f"COUNTA({','.join([x, *masses, vcg, tcg, fsm])})>0")
        x = _number_if_used(working, used, x)
        tcg = _number_if_used(working, used, tcg)
        vcg = _number_if_used(working, used, vcg, least=0)
        fsm = _number_if_used(working, used, fsm, least=0)
        for at_stage, entry in zip(loads, masses):
            mass = _number_if_used(working, used, entry, least=0)
            at_stage.append(WeightCells(mass, f"({zero}+{sign}*{x})", vcg, tcg, fsm))
    return loads


def _trim(ship: Ship, working: Working, tables: LimitTables, displacement: str, lcg: str) -> tuple[str, str]:
    """Expressions, in m, for the trim with the ship's own sign, and for what to add to the tabulated draft."""
    table = tables.hydrostatics
    sign = ship.description.conventions.stern_sign
    length = ship.particulars.length_bp
    row = working.bracket("displacement", displacement, table.axis("displacement"), 0.5)
    blocks = [Bracket(str(number), str(number), "0") for number in range(1, len(tables.trims) + 1)]
    lcbs = [working.read("lcb", table, block, row) for block in blocks]
    if len(blocks) == 1:
        # With tables for one trim only, the change of trim comes from MTC, about the centre of flotation.
        lcf, mtc = (working.read(name, table, blocks[0], row) for name in ("lcf", "mtc"))
        change = working.let("trim by the stern", f"{displacement}*({lcbs[0]}-{lcg})/(100*{mtc})")
        return working.let("trim", f"{tables.trims[0]}+{sign}*{change}"), f"{change}*({lcf}/{length}-0.5)"
    # The trim is where LCB equals LCG. An interval of trim that has no such place gives NONE, which AVERAGE skips.
    candidates = []
    for (low, low_lcb), (high, high_lcb) in pairwise(zip(tables.trims, lcbs)):
        is_between = f"({low_lcb}-{lcg})*({high_lcb}-{lcg})<=0"
        trim = f"{low}+({high}-({low}))*({lcg}-{low_lcb})/({high_lcb}-{low_lcb})"
        candidates.append(working.let("trim, if here", f"IF({is_between},{trim},{NONE})"))
    return working.let("trim", f"AVERAGE({','.join(candidates)})"), "0"


def _heel(working: Working, levers: Sequence[str], kg: str, arm: str) -> str:
    """A cell with the heel, in degrees, at which GZ meets the heeling arm, interpolating between SMALL_HEELS."""
    residuals = [f"(-{arm})"]
    for heel, kn in zip(SMALL_HEELS, levers):
        residual = f"{kn}-{kg}*SIN(RADIANS({heel}))-{arm}*{heeling_arm(1.0, heel)}"
        residuals.append(working.let(f"GZ less arm at {heel:g}°", residual))
    crossings = [
        (f"{at_high}+0>=0", f"{low}+{high - low}*{at_low}/({at_low}-{at_high})")
        for (low, at_low), (high, at_high) in pairwise(zip((0.0, *SMALL_HEELS), residuals))
    ]
    return working.let("heel", first_of(crossings, NONE))


def _total(working: Working, name: str, terms: Sequence[str]) -> str:
    """A cell with the sum of the terms."""
    subtotals = [
        working.let(name, added(["0", *terms[first : first + _TERMS_PER_SUM]]))
        for first in range(0, len(terms), _TERMS_PER_SUM)
    ]
    return working.let(name, added(subtotals))


def _stage(
    ship: Ship, working: Working, tables: LimitTables, loads: Sequence[WeightCells], moment: str, mark: str
) -> dict[str, str]:
    """Writes the working for one stage of the voyage. Returns its results by name, in the order of the form.

    The cell `moment` holds the grain heeling moment in t m, and `mark` the draft of the load line in m.
    """
    light = ship.particulars.lightship
    lightship = WeightCells(f"({light.mass})", f"({light.lcg})", f"({light.vcg})", f"({light.tcg})")
    loads = [lightship, *loads]
    displacement = _total(working, "mass", [load.mass for load in loads])
    fsm = _total(working, "fsm", [load.fsm for load in loads])

    def centre(axis: str) -> str:
        total_moment = _total(working, "moment", [f"{load.mass}*{getattr(load, axis)}" for load in loads])
        return working.let(axis, f"{total_moment}/{displacement}")

    lcg = centre("lcg")
    tcg = centre("tcg")
    kg = centre("vcg")
    kg_fluid = working.let("KG, corrected", f"{kg}+{fsm}/{displacement}")
    trim, sinkage = _trim(ship, working, tables, displacement, lcg)
    reading = tables.read(displacement, trim, kg_fluid)
    aft_share = ship.description.conventions.stern_sign / 2
    km, *levers = (
        working.read(name, tables.hydrostatics, reading.trim, reading.row)
        for name in ("km", *(f"KN {heel:g}°" for heel in SMALL_HEELS))
    )
    draft = working.let("draft", f"{reading.draft}+{sinkage}")
    gm = working.let("GM", f"{km}-{kg_fluid}")
    listing = working.let("list", f"DEGREES(ATAN(ABS({tcg})/{gm}))")
    # A slight list takes from the allowable moment. At 12° it costs TCG cos 12° of GZ, and the heeling arm is
    # 0.94 of its upright value; 1.05 is cos 12° / 0.94, rounded up.
    allowable = working.let(
        "allowable", f"MAX(0,ROUNDDOWN({reading.allowable_moment}-1.05*ABS({tcg})*{displacement}+1E-3,0))"
    )
    kg_within = f"{kg_fluid}<={reading.max_kg},{kg_fluid}>={reading.min_kg}"
    within = f"AND({moment}<={allowable},{kg_within},ROUND({draft},3)<={mark})"
    reasons = [
        (missing(kg_fluid, lcg, tcg, moment, mark), working.words(Text("office.entry_wrong"))),
        *tables.no_verdict(reading),
        (f"ABS({listing})>{MOST_LIST}", working.words(Text("office.not_upright"))),
    ]
    return {
        "displacement": displacement,
        "kg": kg,
        "free_surface_correction": working.let("correction", f"{kg_fluid}-{kg}"),
        "kg_fluid": kg_fluid,
        "max_kg": reading.max_kg,
        "km": km,
        "gm": gm,
        "draft_aft": working.let("draft aft", f"{draft}+({aft_share})*{trim}"),
        "draft_fore": working.let("draft fore", f"{draft}-({aft_share})*{trim}"),
        "trim": trim,
        "heel": _heel(working, levers, kg_fluid, working.let("arm", f"{moment}/{displacement}+ABS({tcg})")),
        "grain_moment": working.let("actual", f"ROUNDUP({moment}-1E-6,0)"),
        "allowable_moment": allowable,
        "verdict": first_of(reasons, passes(within)),
    }


def _unit_and_decimals(result: str) -> tuple[str, int]:
    if result == "displacement":
        return "t", 1
    if result == "heel":
        return "°", 1
    if result == "verdict":
        return "", 0
    if result in ("grain_moment", "allowable_moment"):
        return "t m", 0
    return "m", 3


def _results(form: Form, stages: Sequence[dict[str, str]]) -> None:
    """Writes what `_stage` returns, with a column for each stage."""
    form.heading(Text("office.stability"), room_for=26)
    form.columns([("", ""), (Text("column.unit"), ""), *((Text(f"office.{stage}"), "") for stage in STAGES)])
    for name in stages[0]:
        unit, decimals = _unit_and_decimals(name)
        form.line(Text("criterion.grain_heel" if name == "heel" else f"fact.{name}"))
        form.book.put(form.sheet, form.row, 2, unit or None, "text")
        for column, (stage, cells) in enumerate(zip(STAGES, stages), 3):
            if name == "verdict":
                form.verdict(column, cells[name], f"{stage}_verdict", lines=5)
            else:
                form.result(column, cells[name], decimals, f"{stage}_{name}")


def _has_position(hold: HoldCapacity) -> bool:
    return not math.isnan(hold.partly_filled(floats(hold.levels[1])).lcg[0])


def grain_form(ship: Ship, working: Working, tables: LimitTables) -> Form:
    """Adds and returns the form of the grain stability calculation, filled in with the example voyage."""
    holds = hold_capacities(ship)
    needed = {"lcb", "lcf", "mtc"} if len(tables.trims) == 1 else {"lcb"}
    if not needed <= set(ship.hydrostatics.names) or not all(map(_has_position, holds.values())):
        raise MissingInput("The grain calculation needs LCB, LCF, MTC and the holds' positions.")
    examples = example_voyage(ship)
    form = Form(working, Text("office.grain"), [27, 20, 11, 11, 11, 7, 8, 8, 7, 10, 6, 8])
    form.row -= 1  # the first heading needs no blank row of its own
    form.heading(Text("office.voyage"))
    for key in ("ports", "grain_type"):
        form.line(Text(f"office.{key}"))
        form.free_text(2, span=4)
    marks = seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp)
    seasons = _options(working, "load_line", [form.say(Text(f"load_line.{season}")) for season in marks])
    form.line(Text("office.load_line"))
    season = form.choice(2, form.say(Text("load_line.summer")), seasons, "load_line")
    drafts = ",".join(f"{draft:.3f}" for draft in marks.values())
    mark = working.let("load line", f"CHOOSE(MATCH({season},{seasons},0),{drafts})")
    cargo, moment = _cargo(ship, form, examples[0])
    tanks = [tank for tank in tanks_by_contents(ship) if not tank.tank.hold] if ship.tanks else []
    liquids = _tanks(form, tanks, examples) if tanks else [[] for _ in STAGES]
    stages = []
    for stage, in_tanks, others in zip(STAGES, liquids, _weights(ship, form, examples[0])):
        working.topic = form.say(Text(f"office.{stage}"))
        stages.append(_stage(ship, working, tables, [*cargo, *in_tanks, *others], moment, mark))

    _results(form, stages)
    form.note(not_covered_note(ship, checks_load_line=True))
    form.note(Text("office.grain_note"))
    for key in ("office.prepared", "fact.master", "office.examined"):
        form.line(Text(key))
        form.free_text(2, span=4)
        form.sheet.row_dimensions[form.row].height = 30
    return form
