"""The parts of the loading manual that state limits and give draft tables. Each is empty where the ship has no data."""

import math
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.document import Block, Facts, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.documents.common import fact, lightship_facts
from manualgen.documents.girder_pages import load_chart
from manualgen.limits.girder_limits import girder_limits
from manualgen.limits.hold_limits import hold_limits
from manualgen.loading.operating import most_cargo_density, most_sea_hidden
from manualgen.planning.conditions import all_assessed
from manualgen.rules.operating import CONSUMABLES_AT
from manualgen.ship.input_tables import STRENGTH_LIMITS
from manualgen.ship.ship import Ship
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.tables import drafts
from manualgen.tables.catalogue import named_table
from manualgen.tables.girder import lightship_table, positions
from manualgen.tables.glossary import numbers, records, words
from manualgen.tables.tanks import in_order


def cargo_information(ship: Ship) -> list[Block]:
    operation = ship.description.operation
    most = most_cargo_density(ship)
    density = [Prose(Text("loading_manual.density", density=most))] if most else []
    return [*density, *([Prose(operation.cargo_notes)] if operation.cargo_notes else [])]


def capacity_blocks(ship: Ship) -> list[Block]:
    rows: list[tuple[Text | str | float, ...]] = []
    for name, hold in hold_capacities(ship).items():
        full = hold.partly_filled(floats(hold.levels[1]))
        rows.append(
            (
                name,
                *ship.x_as_written(floats(hold.hold.extent or [math.nan] * 2)),
                hold.capacity,
                ship.x_as_written(full.lcg[0]),
                full.vcg[0],
            )
        )
    total = sum(hold.capacity for hold in hold_capacities(ship).values())
    rows.append((Text("common.total"), math.nan, math.nan, total, math.nan, math.nan))
    return [records("holds", "hold aft fore volume lcg vcg", rows, [len(rows) - 1])]


def empty_holds(ship: Ship) -> list[Block]:
    names = tuple(limits.name for limits in hold_limits(ship) if limits.design.may_be_empty)
    return [
        Prose(
            Text("loading_manual.may_be_empty", names=names) if names else Text("loading_manual.none_empty"),
            "warning",
        )
    ]


def tank_top_loads(ship: Ship) -> list[Block]:
    if not ship.holds or not all(hold.tank_top_load for hold in ship.holds):
        return []
    columns = [
        words("hold", [hold.name for hold in ship.holds]),
        numbers("tank_top_load", [hold.tank_top_load or 0 for hold in ship.holds]),
    ]
    if ship.description.hold_mass:
        most = [
            float(limits.curves["sea_max"](ship.particulars.summer_draft))
            for limits in hold_limits(ship)
            if len(limits.holds) == 1
        ]
        columns.append(numbers("most_mass", most, "down"))
    return [Table("tank-top-loads", tuple(columns)), Prose(Text("hold_mass.steel_coils"))]


def deck_loads(ship: Ship) -> list[Block]:
    operation = ship.description.operation
    loads = {"deck": operation.deck_load, "hatch": operation.hatch_load}
    return [
        Prose(
            Text(f"loading_manual.{place}_cargo", load=load)
            if load
            else Text(f"loading_manual.no_{place}_cargo")
        )
        for place, load in loads.items()
        if load is not None
    ]


def ballast_rate(ship: Ship) -> list[Block]:
    rate = ship.description.operation.ballast_rate
    return [Prose(Text("loading_manual.ballast_rate", rate=rate))] if rate else []


def draft_limits(ship: Ship, *names: str) -> list[Block]:
    operation = ship.description.operation
    facts = [
        replace(fact(name, value, "m"), label=Text(f"criterion.{name}"))
        for name in names
        if (value := getattr(operation, name))
    ]
    if operation.propeller and "min_draft_aft" in names:
        facts.append(
            replace(fact("", operation.propeller.least_immersion, "%", 0), label=Text("criterion.propeller"))
        )
    return [Facts(tuple(facts))] if facts else []


def sounding_tables(ship: Ship) -> list[Block]:
    table = named_table(ship, "soundings")
    names = table["tank"]
    first = frozenset(np.flatnonzero(np.append(True, names[1:] != names[:-1])).tolist())
    return [Prose(Text("loading_manual.soundings_note"), "note"), replace(table, bold_rows=first)]


def draft_marks(ship: Ship) -> list[Block]:
    marks = ship.description.draft_marks
    if not marks.model_fields_set:
        return []
    names = words("mark", [Text(f"office.mark_{name}") for name in ("aft", "midship", "fore")])
    places = Table(
        "draft-marks", (names, *positions(ship, floats(marks.positions(ship.particulars.length_bp))))
    )
    return [
        places,
        Prose(Text("loading_manual.marks_note", keel=marks.keel_thickness), "note"),
        drafts.mark_corrections(ship),
    ]


def displacement_from_drafts(ship: Ship) -> list[Block]:
    table = drafts.trim_corrections(ship)
    rows = np.flatnonzero(table["draft"] == table.distinct("draft")[-2:][0])
    row = rows[np.argsort(table["trim"][rows] * ship.description.conventions.stern_sign)[4]]
    mean, trim, correction = (float(table[name][row]) for name in ("draft", "trim", "correction"))
    level, half = float(drafts.level_waterlines(ship, floats(mean)).displacement[0]), abs(trim) / 2
    example = Text(
        "loading_manual.survey_example",
        aft=mean - 0.03 + half,
        middle=mean + 0.01,
        fore=mean - 0.03 - half,
        mean=mean,
        trim=trim,
        level=level,
        correction=correction,
        density=ship.density,
        result=(level + correction) * 1.012 / ship.density,
    )
    return [Prose(Text("loading_manual.survey"), "steps"), Prose(example)]


def lightship(ship: Ship) -> list[Block]:
    table = lightship_table(ship)
    return [
        Facts(lightship_facts(ship), two_columns=True),
        Prose(Text("loading_manual.lightship_note"), "note"),
        table,
    ]


def permissible_loads(ship: Ship) -> list[Block]:
    table = named_table(ship, "strength-limits")
    source = Text(
        "loading_manual.limits_given" if ship.has(STRENGTH_LIMITS) else "loading_manual.limits_derived"
    )
    return [
        Prose(source),
        table,
        *(load_chart(ship, load, floats([]), [], girder_limits(ship)) for load in ("shear", "bending")),
    ]


def torsion(ship: Ship) -> list[Block]:
    limits = ship.description.operation.torsion_limits
    if not limits:
        return []
    return [
        Table(
            "torsion",
            (
                *positions(ship, floats([each.x for each in limits])),
                numbers("torsion", [each.moment for each in limits], "down"),
            ),
        )
    ]


def sight_line(ship: Ship) -> list[Block]:
    return [Prose(Text("loading_manual.sight_line", most=most_sea_hidden(ship))), drafts.sight_line(ship)]


def consumables(ship: Ship) -> list[Block]:
    tanks = [tank for tank in in_order(ship) if tank.tank.contents.is_consumable]
    masses = (
        Column(
            stage,
            floats([*(full := [tank.full_mass * percent / 100 for tank in tanks]), sum(full)]),
            f"{percent:g} %",
            "t",
            1,
        )
        for stage, percent in CONSUMABLES_AT.items()
    )
    names = words("tank", [*(tank.name for tank in tanks), Text("common.total")])
    return [Table("consumables", (names, *masses), bold_rows=frozenset([len(tanks)]))] if tanks else []


def strength_summary(ship: Ship) -> list[Block]:
    rows = [
        (
            number,
            result.title,
            result.girder.shear.max(),
            result.girder.shear.min(),
            result.girder.bending.max(),
            result.girder.bending.min(),
            *map(result.girder.greatest, ("shear", "bending")),
        )
        for number, result in enumerate(all_assessed(ship), 1)
        if result.girder
    ]
    names = "number condition shear_positive shear_negative hogging sagging shear_percent bending_percent"
    return [records("strength-summary", names, rows)] if rows else []


def attachments(ship: Ship) -> list[tuple[str, Section]]:
    """With the kind of each."""
    return [
        (
            each.kind,
            Section(each.title, (file.value,), new_page=number > 0),
        )
        for number, (each, file) in enumerate(zip(ship.description.attachments, ship.inputs.attachments))
    ]
