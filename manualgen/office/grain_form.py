"""The grain stability calculation, in the order of the port forms: cargo, other weights, then the check."""

import math
from collections.abc import Sequence
from itertools import pairwise

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import floats
from manualgen.content.text import Text
from manualgen.office import spaces
from manualgen.office.forms import Form, passes
from manualgen.office.formulas import NONE, Bracket, Working, added, first_of, missing
from manualgen.office.limits import SMALL_HEELS, LimitTables
from manualgen.office.spaces import FILLINGS, STOWAGE_UNITS, WeightCells
from manualgen.planning.standard import standard_condition
from manualgen.rules.grain import MOST_LIST, heeling_arm
from manualgen.rules.load_line import seasonal_drafts
from manualgen.ship.condition import Condition, Filling
from manualgen.ship.ship import Ship
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.spaces.tank_capacity import TankCapacity
from manualgen.tables.tanks import in_order

STAGES = ("departure", "worst", "arrival")
_WEIGHT_ROWS = 4


def example_voyage(ship: Ship) -> list[Condition]:
    factors = ship.description.grain.stowage_factors
    return [
        standard_condition(ship, f"grain-{factors[0]:.2f}-{stage}")[1]
        for stage in ("departure", "midway", "arrival")
    ]


def _options(working: Working, name: str, options: Sequence[str]) -> str:
    table = working.table(Text(f"office.{name}_list"), [name], [""], [[option] for option in options], [0])
    table.sheet.sheet_state = "hidden"
    return table.axis(name)


def _cargo(ship: Ship, form: Form, example: Condition) -> tuple[list[WeightCells], str]:
    working, say = form.working, form.say
    kinds = [say(Text(f"filling.{kind}")) for kind in FILLINGS]
    kind_list, unit_list = _options(working, "filling", kinds), _options(working, "unit", list(STOWAGE_UNITS))
    tables = spaces.hold_tables(working, list(hold_capacities(ship).values()))
    form.heading(Text("group.cargo"))
    names = (
        "hold",
        "filling",
        "mass",
        "ullage",
        "stowage_factor",
        "unit",
        "volume",
        "mass",
        "vcg",
        "heeling_moment",
        "factor",
        "grain_moment",
    )
    form.columns(
        [
            (Text(f"column.{name}"), unit)
            for name, unit in zip(names, ("", "", "t", "m", "", "", "m³", "t", "m", "m⁴", "", "t m"))
        ]
    )
    loads, moments = [], []
    for number, (name, hold) in enumerate(hold_capacities(ship).items(), 1):
        working.topic = name
        given = next((cargo for cargo in example.cargo if cargo.hold == name), None)
        form.line(name)
        kind = form.choice(
            2,
            kinds[FILLINGS.index(given.filled or Filling.PARTLY if given else "empty")],
            kind_list,
            f"hold_{number}_filling",
        )
        mass = form.entry(3, given.mass if given else None, 1, (0, 1e6), f"hold_{number}_mass")
        ullage = form.entry(4, None, 3, (0, hold.levels[1] - hold.levels[0]), f"hold_{number}_ullage")
        factor = form.entry(
            5, ship.description.grain.stowage_factors[0], 3, (0.1, 400), f"hold_{number}_stowage_factor"
        )
        unit = form.choice(6, "m³/t", unit_list, f"hold_{number}_unit")
        size = f"CHOOSE(MATCH({unit},{unit_list},0),{','.join(map(str, STOWAGE_UNITS.values()))})"
        stowage = working.let("stowage factor", f"{working.number('stowage factor', factor)}*{size}")
        # Cubic feet typed under the metric unit would make the moments 35 times too small.
        stowage = working.let(
            "stowage factor, m³/t", f"IF(AND({stowage}+0>=0.1,{stowage}<=4),{stowage},{NONE})"
        )
        found = spaces.hold_load(
            working,
            tables,
            hold,
            working.let("filling", f"MATCH({kind},{kind_list},0)"),
            mass,
            ullage,
            stowage,
        )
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


def _tanks(
    form: Form, tanks: Sequence[TankCapacity], examples: Sequence[Condition]
) -> list[list[WeightCells]]:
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
        percents = (
            next((each.percent or 0 for each in example.tanks if each.tank == tank.name), 0)
            for example in examples
        )
        given = (
            math.ceil(percent * tank.full_mass / 10) / 10
            if percent < 100
            else math.floor(10 * tank.full_mass) / 10
            for percent in percents
        )
        cells = [
            form.entry(column, mass, 1, (0, tank.full_mass + 0.05), f"tank_{number}_{stage}")
            for column, (stage, mass) in enumerate(zip(STAGES, given), 3)
        ]
        working.topic = tank.name
        masses.append([working.number(stage, cell, 0) for stage, cell in zip(STAGES, cells)])
        varies.append(working.let("level varies", f"MAX({','.join(masses[-1])})>MIN({','.join(masses[-1])})"))
    tables, loads = spaces.tank_tables(working, tanks), []
    for stage, at_stage in zip(STAGES, zip(*masses)):
        working.topic = form.say(Text(f"office.{stage}"))
        loads.append(spaces.tank_loads(working, tables, tanks, at_stage, varies))
    return loads


def _weights(ship: Ship, form: Form, example: Condition) -> list[list[WeightCells]]:
    working, length = form.working, ship.particulars.length_bp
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
    for number in range(len(example.weights) + _WEIGHT_ROWS):
        given = example.weights[number] if number < len(example.weights) else None
        name, working.topic = f"weight_{number + 1}", f"{form.say(Text('group.weights'))} {number + 1}"
        form.row += 1
        form.free_text(1, given.name if given else "")
        x = form.entry(
            2,
            ship.x_as_written(given.lcg) if given else None,
            3,
            (-1.2 * length, 1.2 * length),
            f"{name}_lcg",
        )
        masses = [
            form.entry(column, given.mass if given else None, 1, (0, 1e6), f"{name}_{stage}")
            for column, stage in enumerate(STAGES, 3)
        ]
        spans = {"vcg": (0, 100), "tcg": (-50, 50), "fsm": (0, 1e6)}
        rest = [
            form.entry(column, getattr(given, key, None), 1 if key == "fsm" else 3, span, f"{name}_{key}")
            for column, (key, span) in enumerate(spans.items(), 6)
        ]
        # A row is left wholly empty, or wholly filled in.
        used = working.let("used", f"COUNTA({','.join([x, *masses, *rest])})>0")
        lcg, tcg, vcg, fsm, *at_stages = (
            working.let("entry", f"IF({used},{working.number('entry', cell, 0 if n > 1 else -math.inf)},0)")
            for n, cell in enumerate([x, rest[1], rest[0], rest[2], *masses])
        )
        for at_stage, mass in zip(loads, at_stages):
            at_stage.append(WeightCells(mass, f"({zero}+{sign}*{lcg})", vcg, tcg, fsm))
    return loads


def _trim(ship: Ship, working: Working, tables: LimitTables, displacement: str, lcg: str) -> tuple[str, str]:
    """Trim as the ship signs it, and how far the draft amidships is from that of her tables."""
    table, sign, length = (
        tables.hydrostatics,
        ship.description.conventions.stern_sign,
        ship.particulars.length_bp,
    )
    row = working.bracket("displacement", displacement, table.axis("displacement"), 0.5)
    blocks = [Bracket(str(number), str(number), "0") for number in range(1, len(tables.trims) + 1)]
    lcbs = [working.read("lcb", table, block, row) for block in blocks]
    if len(blocks) == 1:
        lcf, mtc = (working.read(name, table, blocks[0], row) for name in ("lcf", "mtc"))
        change = working.let("trim by the stern", f"{displacement}*({lcbs[0]}-{lcg})/(100*{mtc})")
        return working.let("trim", f"{tables.trims[0]}+{sign}*{change}"), f"{change}*({lcf}/{length}-0.5)"
    candidates = [
        working.let(
            "trim, if here",
            f"IF(({a}-{lcg})*({b}-{lcg})<=0,{low}+({high}-({low}))*({lcg}-{a})/({b}-{a}),{NONE})",
        )
        for (low, a), (high, b) in pairwise(zip(tables.trims, lcbs))
    ]
    return working.let("trim", f"AVERAGE({','.join(candidates)})"), "0"


def _heel(working: Working, levers: Sequence[str], kg: str, arm: str) -> str:
    """Where GZ meets the heeling arm, on straight lines between the tabulated angles."""
    residual = [f"(-{arm})"] + [
        working.let(
            f"GZ less arm at {heel:g}°", f"{kn}-{kg}*SIN(RADIANS({heel}))-{arm}*{heeling_arm(1.0, heel)}"
        )
        for heel, kn in zip(SMALL_HEELS, levers)
    ]
    spans = pairwise(zip((0.0, *SMALL_HEELS), residual))
    return working.let(
        "heel",
        first_of([(f"{b}+0>=0", f"{low}+{high - low}*{a}/({a}-{b})") for (low, a), (high, b) in spans], NONE),
    )


def _stage(
    ship: Ship, working: Working, tables: LimitTables, loads: Sequence[WeightCells], moment: str, mark: str
) -> dict[str, str]:
    light = ship.particulars.lightship
    loads = [WeightCells(*(f"({value})" for value in (light.mass, light.lcg, light.vcg, light.tcg))), *loads]

    def total(name: str, terms: list[str]) -> str:
        """In runs, as a formula may be only so long."""
        return working.let(
            name,
            added([working.let(name, added(["0", *terms[i : i + 40]])) for i in range(0, len(terms), 40)]),
        )

    displacement, fsm = (total(name, [getattr(load, name) for load in loads]) for name in ("mass", "fsm"))
    lcg, tcg, kg = (
        working.let(
            axis,
            f"{total('moment', [f'{load.mass}*{getattr(load, axis)}' for load in loads])}/{displacement}",
        )
        for axis in ("lcg", "tcg", "vcg")
    )
    kg_fluid = working.let("KG, corrected", f"{kg}+{fsm}/{displacement}")
    trim, sinkage = _trim(ship, working, tables, displacement, lcg)
    reading, half = tables.read(displacement, trim, kg_fluid), ship.description.conventions.stern_sign / 2
    km, *levers = (
        working.read(name, tables.hydrostatics, reading.trim, reading.row)
        for name in ("km", *(f"KN {heel:g}°" for heel in SMALL_HEELS))
    )
    draft, gm = working.let("draft", f"{reading.draft}+{sinkage}"), working.let("GM", f"{km}-{kg_fluid}")
    listing = working.let("list", f"DEGREES(ATAN(ABS({tcg})/{gm}))")
    # A slight list takes from the allowable moment: TCG cos 12° against an arm of 0.94.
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
        "draft_aft": working.let("draft aft", f"{draft}+({half})*{trim}"),
        "draft_fore": working.let("draft fore", f"{draft}-({half})*{trim}"),
        "trim": trim,
        "heel": _heel(working, levers, kg_fluid, working.let("arm", f"{moment}/{displacement}+ABS({tcg})")),
        "grain_moment": working.let("actual", f"ROUNDUP({moment}-1E-6,0)"),
        "allowable_moment": allowable,
        "verdict": first_of(reasons, passes(within)),
    }


def grain_form(ship: Ship, working: Working, tables: LimitTables) -> Form:
    holds, needed = hold_capacities(ship), ("lcb", "lcf", "mtc") if len(tables.trims) == 1 else ("lcb",)
    if not set(needed) <= set(ship.hydrostatics.names) or any(
        math.isnan(hold.partly_filled(floats(hold.levels[1])).lcg[0]) for hold in holds.values()
    ):
        raise MissingInput("The grain calculation needs LCB, LCF, MTC and the holds' positions.")
    examples = example_voyage(ship)
    form = Form(working, Text("office.grain"), [27, 20, 11, 11, 11, 7, 8, 8, 7, 10, 6, 8])
    form.row -= 1
    form.heading(Text("office.voyage"))
    for key in ("ports", "grain_type"):
        form.line(Text(f"office.{key}"))
        form.free_text(2, span=4)
    marks = seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp)
    seasons = _options(working, "load_line", [form.say(Text(f"load_line.{season}")) for season in marks])
    form.line(Text("office.load_line"))
    season = form.choice(2, form.say(Text("load_line.summer")), seasons, "load_line")
    mark = working.let(
        "load line",
        f"CHOOSE(MATCH({season},{seasons},0),{','.join(f'{draft:.3f}' for draft in marks.values())})",
    )
    cargo, moment = _cargo(ship, form, examples[0])
    tanks = [tank for tank in (in_order(ship) if ship.tanks else ()) if not tank.tank.hold]
    liquids = _tanks(form, tanks, examples) if tanks else [[] for _ in STAGES]
    stages = []
    for stage, in_tanks, others in zip(STAGES, liquids, _weights(ship, form, examples[0])):
        working.topic = form.say(Text(f"office.{stage}"))
        stages.append(_stage(ship, working, tables, [*cargo, *in_tanks, *others], moment, mark))

    form.heading(Text("office.stability"), room_for=26)
    form.columns([("", ""), (Text("column.unit"), ""), *((Text(f"office.{stage}"), "") for stage in STAGES)])
    for name in stages[0]:
        unit, decimals = {"displacement": ("t", 1), "heel": ("°", 1), "verdict": ("", 0)}.get(
            name, ("t m", 0) if "moment" in name else ("m", 3)
        )
        form.line(Text("criterion.grain_heel" if name == "heel" else f"fact.{name}"))
        form.book.put(form.sheet, form.row, 2, unit or None, "text")
        for column, (stage, cells) in enumerate(zip(STAGES, stages), 3):
            if name == "verdict":
                form.verdict(column, cells[name], f"{stage}_verdict", lines=5)
            else:
                form.result(column, cells[name], decimals, f"{stage}_{name}")
    form.note(Text("office.grain_note"))
    for key in ("office.prepared", "fact.master", "office.examined"):
        form.line(Text(key))
        form.free_text(2, span=4)
        form.sheet.row_dimensions[form.row].height = 30
    return form
