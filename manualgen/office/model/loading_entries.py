"""The inputs of the one loading: the stages, the holds, the tanks and the other weights."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.base.errors import MissingInput
from manualgen.content.text import Text
from manualgen.content.translated import spellings
from manualgen.loading.case_loads import absorbed_water, all_timber
from manualgen.loading.deadweight import cargo_item
from manualgen.loading.weight_kinds import may_be_bulk_grain
from manualgen.office.kit.entry_sheet import STAGES, ByStage, Choice, DropDown, Entry, EntrySheet
from manualgen.office.model.cargo_rows import CargoRow, cargo_rows, start_row
from manualgen.office.model.placing import BulkheadEntry
from manualgen.rules.load_line import seasonal_drafts
from manualgen.ship.bulkheads import Placed
from manualgen.ship.condition import Cargo, Condition, ConditionKind, Ends, Filling, Weight
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.ship.units import UNITS
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities
from manualgen.spaces.tank_capacity import TankCapacity
from manualgen.tables.tanks import tanks_by_contents

# The fillings that take the VCG of the grain itself, each with the state of its ends.
VOIDS_ALLOWED_FOR: dict[str, str] = {"trimmed_voids": Ends.TRIMMED, "untrimmed_voids": Ends.UNTRIMMED}
# Formulas choose by position in each of these lists, so their order matters.
FILLINGS: tuple[str, ...] = ("empty", *Filling, *VOIDS_ALLOWED_FOR)
# The size of each unit in m³/t.
STOWAGE_UNITS = {"m³/t": 1.0, "ft³/LT": UNITS["stowage"]["ft3/lt"], "ft³/t": UNITS["stowage"]["ft3/t"]}
KINDS = (ConditionKind.SEA, ConditionKind.HARBOUR, ConditionKind.DOCKING)
_TANK_UNITS = ("t", "%", Text("office.sounding"), "m³")
# How a weight is stowed. The last three stand for the keys `grain = true`, `grain = false` and `stores = true`.
STOWED_AS = ("on_deck", "on_hatch", "as_grain", "as_packed", "as_stores")
# The columns of a weight's numbers, by the keys of a condition file, with their headings and units.
_WEIGHT_NUMBERS = {
    "lcg": (Text("column.lcg"), "m"),
    "vcg": (Text("column.vcg"), "m"),
    "tcg": (Text("column.tcg"), "m"),
    "fsm": (Text("column.fsm"), "t m"),
    "aft": (Text("column.aft"), "m"),
    "fore": (Text("column.fore"), "m"),
    "area": (Text("column.area"), "m²"),
    "top": (Text("office.top"), "m"),
    "grain_moment": (Text("column.grain_moment"), "t m"),
}
# Empty rows for further weights, after those of the example.
_SPARE_WEIGHT_ROWS = 12
_ANY_MASS = (0, 1e6)
_STAGE_HEADINGS = [Text(f"office.{stage}") for stage in STAGES]
# Every table of the sheet has the stages in these columns.
STAGE_COLUMNS = dict(zip(STAGES, (3, 4, 5)))
_LATER = list(STAGE_COLUMNS.items())[1:]
# From this column on, a hold's or a tank's row shows how its entries are taken.
AS_TAKEN_COLUMN = 9


@dataclass(frozen=True)
class VoyageEntries:
    """Where she is at each stage."""

    # The cells with the ports and with the kind of cargo, as free text.
    ports: str
    cargo: str
    kind: ByStage
    kinds: DropDown
    load_line: ByStage
    load_lines: DropDown
    density: ByStage
    # The maximum draft that a port allows at each stage, to the underside of the keel. Each may be blank.
    port_drafts: dict[str, Entry]
    # Its position is 1 for the bare ship, and then follows the ship's cases. None if the ship has no cases.
    case: Choice | None
    # Its position is 2 if the timber has absorbed its water by departure, and 3 if the masses include it.
    # None if the workbook takes no timber on deck.
    wet_timber: Choice | None


@dataclass(frozen=True)
class HoldEntry:
    row: CargoRow
    # What the names of its cells start with.
    prefix: str
    filling: Choice
    mass: ByStage
    ullage: Entry
    stowage: Entry
    unit: Choice


@dataclass(frozen=True)
class TankEntry:
    tank: TankCapacity
    # Tonnes, percent, sounding or volume.
    unit: Choice
    amount: ByStage
    density: Entry
    # 1 if its level is said to change on passage, and otherwise 2.
    varies: Choice


@dataclass(frozen=True)
class WeightEntry:
    # The cell with its name.
    name: str
    mass: ByStage
    # By the keys of a condition file: lcg, vcg, tcg, fsm, aft, fore, area, top and grain_moment.
    numbers: dict[str, Entry]
    # Its positions among her holds and in STOWED_AS, from 1. Each is 0 if it is blank.
    hold: Choice
    stowed_as: Choice


@dataclass(frozen=True)
class Entries:
    """All the inputs."""

    voyage: VoyageEntries
    bulkheads: Sequence[BulkheadEntry]
    # One for each row of each hold.
    holds: Sequence[HoldEntry]
    tanks: Sequence[TankEntry]
    weights: Sequence[WeightEntry]


def filling_label(filling: str) -> Text:
    """The words for one of FILLINGS."""
    return Text(f"office.{filling}" if filling in VOIDS_ALLOWED_FOR else f"filling.{filling}")


def likely_densities(tank: TankCapacity) -> tuple[float, float]:
    """The least and the greatest that may be entered, in t/m³. Water and oil are never a fifth off the usual."""
    contents = tank.tank.contents
    if contents.is_consumable or contents == Group.BALLAST:
        return round(0.8 * tank.density, 3), round(1.2 * tank.density, 3)
    return 0.4, 3


def usable_holds(ship: Ship) -> list[HoldCapacity]:
    """Those that have a shape or an approved table."""
    with contextlib.suppress(MissingInput):
        return list(hold_capacities(ship).values())
    return []


def _case_entry(ship: Ship, form: EntrySheet, example: Condition) -> Choice | None:
    names = [case.name for case in ship.description.cases]
    if not names:
        return None
    cases = form.options([Text("office.bare_ship"), *names])
    form.line(Text("office.case"))
    return form.picked(2, cases, names.index(example.case) + 1 if example.case else 0, "in_case")


def _wet_timber_entry(ship: Ship, form: EntrySheet, example: Condition) -> Choice | None:
    has_case = any(case.timber for case in ship.description.cases)
    if not (has_case or ship.description.operation.deck_load or all_timber(ship, example)):
        return None
    options = form.options(Text(f"office.timber_{each}") for each in ("dry", "wet", "included"))
    form.line(Text("office.timber_at_departure"))
    state = 2 if example.water_included else int(bool(absorbed_water(ship, "", example)))
    return form.picked(2, options, state, "in_timber")


def voyage_entries(ship: Ship, form: EntrySheet, example: Condition) -> VoyageEntries:
    """Writes the ports and the cargo, and where the ship is at each stage."""
    form.heading(Text("office.voyage"), whole=True)
    form.line(Text("office.ports"), span=2)
    ports = form.free_text(3, span=6)
    form.line(Text("office.cargo_type"), span=2)
    cargo = form.free_text(3, example.title or "", span=6)
    case = _case_entry(ship, form, example), _wet_timber_entry(ship, form, example)
    seasons = list(seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp))
    kinds = form.options(Text(f"office.{kind}") for kind in KINDS)
    load_lines = form.options(Text(f"load_line.{season}") for season in seasons)
    form.columns([("", ""), *((heading, "") for heading in _STAGE_HEADINGS)], first_span=2)
    # The empty ship is not seagoing, whatever its condition file says.
    is_lightship = example.kind == ConditionKind.SEA and not example.has_verdict
    place = KINDS.index(ConditionKind.HARBOUR if is_lightship else example.kind)
    form.line(Text("office.place"), span=2)
    places = [
        form.picked(column, kinds, place if stage == STAGES[0] else 0, f"{stage}_kind").entry
        for stage, column in STAGE_COLUMNS.items()
    ]
    form.line(Text("office.load_line"), span=2)
    lines = [form.picked(3, load_lines, seasons.index(example.load_line), "load_line").entry]
    lines += [form.picked(column, load_lines, None, f"{stage}_load_line").entry for stage, column in _LATER]
    form.line(Text("fact.water_density"), "t/m³", span=2)
    densities = _by_stage(form, example.water_density or ship.density, 4, (0.99, 1.05), "{}_water_density")
    form.line(Text("office.port_draft"), "m", span=2)
    port_drafts = {
        stage: form.number(column, None, 2, (0, 2 * ship.particulars.depth), f"{stage}_port_draft")
        for stage, column in STAGE_COLUMNS.items()
    }
    form.note(Text("office.stages_note"))
    # A harbour at departure must not excuse the rest of the voyage from the criteria for the sea.
    kind = form.by_stage(places, if_blank=Text(f"office.{ConditionKind.SEA}"))
    return VoyageEntries(
        ports, cargo, kind, kinds, form.by_stage(lines), load_lines, densities, port_drafts, *case
    )


def _by_stage(
    form: EntrySheet, at_departure: float | None, decimals: int, limits: tuple[float, float], name: str
) -> ByStage:
    """Writes an input for each stage, of which the later ones are blank. `name` has a gap for the stage."""
    return form.by_stage(
        form.number(
            column, at_departure if stage == STAGES[0] else None, decimals, limits, name.format(stage)
        )
        for stage, column in STAGE_COLUMNS.items()
    )


def _as_entered(ship: Ship, cargo: Cargo | None, placing: Placed) -> tuple[str, float | None, float | None]:
    """The filling, the mass and the ullage that stand for the cargo of a condition file."""
    if cargo is None or cargo.mass == 0:
        return "empty", None, None
    item = cargo_item(ship, cargo, placing=placing)
    if not cargo.grain:
        return Filling.BULK, None if cargo.ullage else item.mass, cargo.ullage or None
    if cargo.filled:
        return f"{cargo.filled}_voids" if cargo.allow_for_voids else cargo.filled, None, None
    return item.filling or Filling.PARTLY, cargo.mass, cargo.ullage


def hold_entries(
    ship: Ship, form: EntrySheet, bulkheads: Sequence[BulkheadEntry], example: Condition
) -> list[HoldEntry]:
    """Writes the table of the holds. Its last columns are left for what the working makes of each."""
    holds = usable_holds(ship)
    if not holds:
        return []
    fillings, units = form.options(map(filling_label, FILLINGS)), form.options(STOWAGE_UNITS)
    form.start_block()
    form.spanning_columns([(Text("office.entered"), AS_TAKEN_COLUMN - 1), (Text("office.as_taken"), 7)])
    form.columns(
        [
            (Text("column.hold"), ""),
            (Text("column.filling"), ""),
            *((heading, "t") for heading in _STAGE_HEADINGS),
            (Text("column.ullage"), "m"),
            (Text("column.stowage_factor"), ""),
            (Text("column.unit"), ""),
            (Text("column.item_mass"), "t"),
            (Text("column.percent"), "%"),
            (Text("column.ullage"), "m"),
            (Text("column.grain_moment"), "t m"),
            (Text("column.filling"), ""),
        ],
        last_span=3,
    )
    # An empty hold is ready for more of the same cargo.
    usual = example.cargo[0].stowage_factor if example.cargo else ship.description.grain.stowage_factors[0]
    entries = []
    rows = [row for hold in holds for row in cargo_rows(ship, form.working, hold, bulkheads, example)]
    for row in rows:
        hold, name = row.hold, row.hold.hold.name
        part = f"_{row.number}" if row.number > 1 else ""
        prefix = f"hold_{[each.hold.name for each in holds].index(name) + 1}{part}"
        given = max(
            (each for each in example.cargo if row.opens_as and each.hold == row.opens_as.name),
            key=lambda each: each.mass != 0,
            default=None,
        )
        kind, mass, ullage = _as_entered(ship, given, Placed(example.bulkheads))
        form.working.topic = name
        height = start_row(form, row)
        filling = form.picked(2, fillings, FILLINGS.index(kind), f"{prefix}_filling")
        # In two languages the longest fillings would double every row, and push the holds off a small screen.
        form.sheet.row_dimensions[form.row].height = max(
            height, form.height_for(form.text_of(filling.entry.cell), 2)
        )
        masses = [form.number(3, mass, 1, _ANY_MASS, f"{prefix}_mass")]
        masses += [form.number(column, None, 1, _ANY_MASS, f"{prefix}_{stage}") for stage, column in _LATER]
        factor = given.stowage_factor if given else usual
        entries.append(
            HoldEntry(
                row,
                prefix,
                filling,
                form.by_stage(masses),
                form.number(6, ullage, 3, (0, hold.levels[1] - hold.levels[0]), f"{prefix}_ullage"),
                form.number(7, factor, 3, (0.1, 400), f"{prefix}_stowage_factor"),
                form.picked(8, units, 0, f"{prefix}_unit"),
            )
        )
        ending = f"{[each.name for each in ship.holds].index(name) + 1}{part}"
        for column, quantity in ((3, "mass"), (6, "ullage"), (7, "factor")):
            form.name(column, f"in_{quantity}_{ending}")
        if len(rows) > len(holds):
            form.name(1, f"out_compartment_{ending}")
    return entries


def _mass_in(tank: TankCapacity, example: Condition) -> float:
    """In t, rounded up to the kilogram, so that a tank at 98 % is not taken for slack."""
    given = [each for each in example.tanks if each.tank in (tank.name, tank.tank.name)]
    return sum(
        each.mass or math.ceil(round((each.percent or 0) * tank.full_mass * 10, 3)) / 1000 for each in given
    )


def tank_entries(ship: Ship, form: EntrySheet, example: Condition) -> list[TankEntry]:
    """Writes the table of the tanks. Its last columns are left for what the working makes of each."""
    if not ship.tanks:
        return []
    units, yes_or_no = form.options(_TANK_UNITS), form.options([Text("office.yes"), Text("office.no")])
    form.heading(Text("office.tanks"))
    form.spanning_columns([(Text("office.entered"), AS_TAKEN_COLUMN - 1), (Text("office.as_taken"), 3)])
    form.columns(
        [
            (Text("column.tank"), ""),
            (Text("office.entered_as"), ""),
            *((heading, "") for heading in _STAGE_HEADINGS),
            (Text("column.density"), "t/m³"),
            (Text("office.varies"), ""),
            (Text("office.capacity"), "t"),
            (Text("column.item_mass"), "t"),
            (Text("column.percent"), "%"),
            (Text("column.fsm"), "t m"),
        ]
    )
    entries = []
    # The ballast holds come last, so that the other tanks keep the numbers in their cells' names.
    for number, tank in enumerate(sorted(tanks_by_contents(ship), key=lambda each: bool(each.tank.hold)), 1):
        prefix = f"tank_{number}"
        form.working.topic = tank.name
        form.line(tank.name)
        unit = form.picked(2, units, 0, f"{prefix}_unit")
        amounts = _by_stage(form, _mass_in(tank, example), 2, _ANY_MASS, f"{prefix}_{{}}")
        density = form.number(6, tank.density, 3, likely_densities(tank), f"{prefix}_density")
        varies = any(each.varies for each in example.tanks if each.tank in (tank.name, tank.tank.name))
        said_to_vary = form.picked(7, yes_or_no, 0 if varies else None, f"{prefix}_varies", if_blank="2")
        form.result(8, f'IFERROR({tank.capacity:.4f}*{density.cell},"")', 1)
        entries.append(TankEntry(tank, unit, amounts, density, said_to_vary))
    form.note(Text("office.tanks_note"))
    return entries


def _weight_number(
    ship: Ship, form: EntrySheet, column: int, number: int, given: Weight | None, key: str
) -> Entry:
    length = ship.particulars.length_bp
    value = getattr(given, key, None)
    limits: tuple[float, float] = (0, 1e7)
    if key in ("lcg", "aft", "fore"):
        value, limits = None if value is None else ship.x_as_written(value), (-1.2 * length, 1.2 * length)
    elif key in ("tcg", "vcg"):
        limits = (-50, 100)
    decimals = 1 if key in ("fsm", "area", "grain_moment") else 3
    return form.number(column, value, decimals, limits, f"weight_{number}_{key}")


def _stowed_as(ship: Ship, weight: Weight) -> str | None:
    """Which of STOWED_AS stands for its keys. The sheet may show its name in only one language, so that counts too."""
    if weight.on:
        return f"on_{weight.on}"
    if weight.stores:
        return "as_stores"
    if weight.grain is False:
        return "as_packed"
    is_translated = len(spellings(weight.name)) > 1
    return "as_grain" if weight.grain or (is_translated and may_be_bulk_grain(ship, weight)) else None


def weight_entries(ship: Ship, form: EntrySheet, example: Condition) -> list[WeightEntry]:
    """Writes the table of the other weights: those of the example, and spare rows."""
    hold_names = [hold.name for hold in ship.holds]
    holds, ways = form.options(hold_names), form.options(Text(f"office.{each}") for each in STOWED_AS)
    form.working.topic = form.say(Text("group.weights"))
    form.heading(Text("group.weights"))
    form.columns(
        [
            (Text("column.item"), ""),
            (Text("office.in_hold"), ""),
            *((heading, "t") for heading in _STAGE_HEADINGS),
            *_WEIGHT_NUMBERS.values(),
            (Text("office.stands_on"), ""),
        ]
    )
    entries = []
    for number, given in enumerate([*example.weights, *[None] * _SPARE_WEIGHT_ROWS], 1):
        prefix = f"weight_{number}"
        form.next_row()
        name = form.free_text(1, given.name if given else "")
        form.name(1, f"{prefix}_name")
        in_hold = hold_names.index(given.hold) if given and given.hold else None
        hold = form.picked(2, holds, in_hold, f"{prefix}_hold", if_blank="0")
        masses = _by_stage(form, given.mass if given else None, 1, _ANY_MASS, f"{prefix}_{{}}")
        numbers = {
            key: _weight_number(ship, form, column, number, given, key)
            for column, key in enumerate(_WEIGHT_NUMBERS, 6)
        }
        way = _stowed_as(ship, given) if given else None
        stowed_as = form.picked(15, ways, STOWED_AS.index(way) if way else None, f"{prefix}_on", if_blank="0")
        entries.append(WeightEntry(name, masses, numbers, hold, stowed_as))
    form.note(Text("office.weights_note"))
    return entries
