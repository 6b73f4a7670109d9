"""The inputs of the one loading: the stages, the holds, the tanks and the other weights."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.base.errors import MissingInput
from manualgen.content.text import Text
from manualgen.content.translated import spellings
from manualgen.loading.deadweight import cargo_item
from manualgen.loading.weight_kinds import may_be_bulk_grain
from manualgen.office.kit.entry_sheet import STAGES, ByStage, Choice, DropDown, Entry, EntrySheet
from manualgen.rules.load_line import seasonal_drafts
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
# Empty rows for further weights, after those of the example.
_SPARE_WEIGHT_ROWS = 4
_ANY_MASS = (0, 1e6)
_STAGE_HEADINGS = [Text(f"office.{stage}") for stage in STAGES]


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


@dataclass(frozen=True)
class HoldEntry:
    hold: HoldCapacity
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


def _voyage(ship: Ship, form: EntrySheet, example: Condition) -> VoyageEntries:
    form.heading(Text("office.voyage"))
    form.line(Text("office.ports"), span=2)
    ports = form.free_text(3, span=6)
    form.line(Text("office.cargo_type"), span=2)
    cargo = form.free_text(3, example.title or "", span=6)
    seasons = list(seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp))
    kinds = form.options(Text(f"office.{kind}") for kind in KINDS)
    load_lines = form.options(Text(f"load_line.{season}") for season in seasons)
    form.columns(
        [
            ("", ""),
            (Text("office.load_line"), ""),
            (Text("office.place"), ""),
            (Text("fact.water_density"), "t/m³"),
        ]
    )
    # The empty ship is not seagoing, whatever her condition file says.
    is_lightship = example.kind == ConditionKind.SEA and not example.has_verdict
    place = ConditionKind.HARBOUR if is_lightship else example.kind
    rows = []
    for stage, heading in zip(STAGES, _STAGE_HEADINGS):
        form.line(heading)
        is_first = stage == STAGES[0]
        kind = form.picked(3, kinds, KINDS.index(place) if is_first else None, f"{stage}_kind")
        season = seasons.index(example.load_line) if is_first else None
        line = form.picked(2, load_lines, season, "load_line" if is_first else f"{stage}_load_line")
        density = (example.water_density or ship.density) if is_first else None
        rows.append(
            (kind.entry, line.entry, form.number(4, density, 4, (0.99, 1.05), f"{stage}_water_density"))
        )
    form.note(Text("office.stages_note"))
    kind_entries, line_entries, densities = map(form.by_stage, zip(*rows))
    return VoyageEntries(ports, cargo, kind_entries, kinds, line_entries, load_lines, densities)


def _as_entered(ship: Ship, cargo: Cargo | None) -> tuple[str, float | None, float | None]:
    """The filling, the mass and the ullage that stand for the cargo of a condition file."""
    if cargo is None or cargo.mass == 0:
        return "empty", None, None
    if not cargo.grain:
        return Filling.BULK, None if cargo.ullage else cargo_item(ship, cargo).mass, cargo.ullage or None
    if cargo.filled:
        return f"{cargo.filled}_voids" if cargo.allow_for_voids else cargo.filled, None, None
    return cargo_item(ship, cargo).filling or Filling.PARTLY, cargo.mass, cargo.ullage


def _holds(ship: Ship, form: EntrySheet, example: Condition) -> list[HoldEntry]:
    holds = usable_holds(ship)
    if not holds:
        return []
    fillings, units = form.options(map(filling_label, FILLINGS)), form.options(STOWAGE_UNITS)
    form.heading(Text("group.cargo"), whole=True)
    form.columns(
        [
            (Text("column.hold"), ""),
            (Text("column.filling"), ""),
            *((heading, "t") for heading in _STAGE_HEADINGS),
            (Text("column.ullage"), "m"),
            (Text("column.stowage_factor"), ""),
            (Text("column.unit"), ""),
        ]
    )
    # An empty hold is ready for more of the same cargo.
    usual = example.cargo[0].stowage_factor if example.cargo else ship.description.grain.stowage_factors[0]
    entries = []
    for number, hold in enumerate(holds, 1):
        name, prefix = hold.hold.name, f"hold_{number}"
        given = max(
            (each for each in example.cargo if each.hold == name),
            key=lambda each: each.mass != 0,
            default=None,
        )
        kind, mass, ullage = _as_entered(ship, given)
        form.working.topic = name
        form.line(name)
        filling = form.picked(2, fillings, FILLINGS.index(kind), f"{prefix}_filling")
        masses = [form.number(3, mass, 1, _ANY_MASS, f"{prefix}_mass")]
        form.name(3, f"in_mass_{[each.name for each in ship.holds].index(name) + 1}")
        masses += [
            form.number(column, None, 1, _ANY_MASS, f"{prefix}_{stage}")
            for column, stage in enumerate(STAGES[1:], 4)
        ]
        entries.append(
            HoldEntry(
                hold,
                filling,
                form.by_stage(masses),
                form.number(6, ullage, 3, (0, hold.levels[1] - hold.levels[0]), f"{prefix}_ullage"),
                form.number(
                    7, given.stowage_factor if given else usual, 3, (0.1, 400), f"{prefix}_stowage_factor"
                ),
                form.picked(8, units, 0, f"{prefix}_unit"),
            )
        )
    form.note(Text("office.holds_note"))
    return entries


def _mass_in(tank: TankCapacity, example: Condition) -> float:
    """In t, rounded up to the kilogram, so that a tank at 98 % is not taken for slack."""
    given = [each for each in example.tanks if each.tank in (tank.name, tank.tank.name)]
    return sum(
        each.mass or math.ceil(round((each.percent or 0) * tank.full_mass * 10, 3)) / 1000 for each in given
    )


def _tanks(ship: Ship, form: EntrySheet, examples: Sequence[Condition]) -> list[TankEntry]:
    if not ship.tanks:
        return []
    units, yes_or_no = form.options(_TANK_UNITS), form.options([Text("office.yes"), Text("office.no")])
    form.heading(Text("office.tanks"))
    form.columns(
        [
            (Text("column.tank"), ""),
            (Text("office.entered_as"), ""),
            *((heading, "") for heading in _STAGE_HEADINGS),
            (Text("column.density"), "t/m³"),
            (Text("office.varies"), ""),
            (Text("office.capacity"), "t"),
        ]
    )
    entries = []
    # The ballast holds come last, so that the other tanks keep the numbers in their cells' names.
    for number, tank in enumerate(sorted(tanks_by_contents(ship), key=lambda each: bool(each.tank.hold)), 1):
        prefix = f"tank_{number}"
        form.working.topic = tank.name
        form.line(tank.name)
        unit = form.picked(2, units, 0, f"{prefix}_unit")
        masses = [*(_mass_in(tank, example) for example in examples), None, None]
        amounts = [
            form.number(column, mass, 2, _ANY_MASS, f"{prefix}_{stage}")
            for column, (stage, mass) in enumerate(zip(STAGES, masses), 3)
        ]
        density = form.number(6, tank.density, 3, likely_densities(tank), f"{prefix}_density")
        varies = any(each.varies for each in examples[0].tanks if each.tank in (tank.name, tank.tank.name))
        said_to_vary = form.picked(7, yes_or_no, 0 if varies else None, f"{prefix}_varies", if_blank="2")
        form.result(8, f'IFERROR({tank.capacity:.4f}*{density.cell},"")', 1)
        entries.append(TankEntry(tank, unit, form.by_stage(amounts), density, said_to_vary))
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


def _weights(ship: Ship, form: EntrySheet, example: Condition) -> list[WeightEntry]:
    """Two tables, with a row in each for each weight: what it is, and how it is stowed."""
    weights: list[Weight | None] = [*example.weights, *[None] * _SPARE_WEIGHT_ROWS]
    form.working.topic = form.say(Text("group.weights"))
    form.heading(Text("group.weights"))
    form.columns(
        [
            (Text("column.item"), ""),
            (Text("column.lcg"), "m"),
            *((heading, "t") for heading in _STAGE_HEADINGS),
            (Text("column.vcg"), "m"),
            (Text("column.tcg"), "m"),
            (Text("column.fsm"), "t m"),
        ]
    )
    firsts = []
    for number, given in enumerate(weights, 1):
        form.next_row(form.height_for(form.say(given.name) if given else "", 1))
        name = form.free_text(1, given.name if given else "")
        form.name(1, f"weight_{number}_name")
        masses = [
            form.number(
                column,
                given.mass if given and column == 3 else None,
                1,
                _ANY_MASS,
                f"weight_{number}_{stage}",
            )
            for column, stage in enumerate(STAGES, 3)
        ]
        columns = {"lcg": 2, "vcg": 6, "tcg": 7, "fsm": 8}
        firsts.append(
            (
                name,
                masses,
                {key: _weight_number(ship, form, at, number, given, key) for key, at in columns.items()},
            )
        )

    return _stowage_of_weights(ship, form, weights, firsts)


def _stowage_of_weights(
    ship: Ship,
    form: EntrySheet,
    weights: Sequence[Weight | None],
    firsts: Sequence[tuple[str, list[Entry], dict[str, Entry]]],
) -> list[WeightEntry]:
    """Writes the second table of the other weights. `firsts` has each one's name, masses and centre from the first."""
    hold_names = [hold.name for hold in ship.holds]
    holds, places = form.options(hold_names), form.options(Text(f"office.{each}") for each in STOWED_AS)
    form.heading(Text("office.stowage_of_weights"))
    form.columns(
        [
            (Text("column.item"), ""),
            (Text("office.in_hold"), ""),
            (Text("column.aft"), "m"),
            (Text("column.fore"), "m"),
            (Text("office.stands_on"), ""),
            (Text("column.area"), "m²"),
            (Text("office.top"), "m"),
            (Text("column.grain_moment"), "t m"),
        ]
    )
    entries = []
    for number, (given, (name, masses, numbers)) in enumerate(zip(weights, firsts), 1):
        form.next_row(form.height_for(form.text_of(name), 1))
        form.wording(1, f'{name}&""')
        in_hold = hold_names.index(given.hold) if given and given.hold else None
        hold = form.picked(2, holds, in_hold, f"weight_{number}_hold", if_blank="0")
        way = _stowed_as(ship, given) if given else None
        on = form.picked(
            5, places, STOWED_AS.index(way) if way else None, f"weight_{number}_on", if_blank="0"
        )
        columns = {"aft": 3, "fore": 4, "area": 6, "top": 7, "grain_moment": 8}
        stowage = {key: _weight_number(ship, form, at, number, given, key) for key, at in columns.items()}
        entries.append(WeightEntry(name, form.by_stage(masses), numbers | stowage, hold, on))
    form.note(Text("office.weights_note"))
    return entries


def write_entries(ship: Ship, form: EntrySheet, examples: Sequence[Condition]) -> Entries:
    """Writes the inputs, filled in with the departure condition and with the tanks of any later ones."""
    return Entries(
        _voyage(ship, form, examples[0]),
        _holds(ship, form, examples[0]),
        _tanks(ship, form, examples),
        _weights(ship, form, examples[0]),
    )
