"""The hull girder's curves, the pages of a flooded condition, and the form of a sequence."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.content.chart import Chart, Curve, Pen
from manualgen.content.document import Block, Document, Facts, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.documents.common import fact, imprint, remarks
from manualgen.documents.condition_pages import gz_chart, verdict_banner
from manualgen.loading.flooded import HEELS, Flooded
from manualgen.loading.strength import HullGirderLoads
from manualgen.loading.verdict import Verdict
from manualgen.planning.conditions import condition_names
from manualgen.planning.sequences import WorkedSequence, sequence_names, worked_sequence
from manualgen.ship.girder import GirderLimits, StrengthCase
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.conditions import criteria_table
from manualgen.tables.flooding import all_flooded
from manualgen.tables.girder import loads_table
from manualgen.tables.glossary import numbers, records
from manualgen.tables.sequences import steps_table

_LIMIT_NAMES = {"shear": ("shear_positive", "shear_negative"), "bending": ("hogging", "sagging")}
_CASE_PENS: dict[StrengthCase, Pen] = {
    StrengthCase.SEA: "dashed",
    StrengthCase.HARBOUR: "dotted",
    StrengthCase.FLOODED: "dash_dot",
}


def load_chart(
    ship: Ship, load: str, x: Array, values: Sequence[Array], limits: dict[StrengthCase, GirderLimits]
) -> Chart:
    """In MN and MN m."""
    curves = [Curve(Text("girder.actual"), ship.x_as_written(x), each / 1000, "bold") for each in values]
    for case, each in limits.items():
        curves += [
            Curve(
                Text(f"girder.limit_{case}"),
                ship.x_as_written(each.x),
                each.values[name] / 1000,
                _CASE_PENS[case],
            )
            for name in _LIMIT_NAMES[load]
        ]
    return Chart(
        Text(f"column.{load}"),
        Text("axis.x"),
        Text(f"axis.{load}"),
        tuple(curves),
        height_mm=52,
        half_width=True,
    )


def girder_blocks(ship: Ship, loads: HullGirderLoads | None) -> list[Block]:
    if loads is None:
        return []
    limits = {loads.case: loads.limits} if loads.limits else {}
    return [
        loads_table(ship, loads),
        *(load_chart(ship, load, loads.x, [getattr(loads, load)], limits) for load in _LIMIT_NAMES),
    ]


def girder_section(ship: Ship, loads: HullGirderLoads, title: Text) -> Section:
    blocks = (
        replace(each, height_mm=68, half_width=False) if isinstance(each, Chart) else each
        for each in girder_blocks(ship, loads)
    )
    return Section(title, tuple(blocks), new_page=True)


def flooded_blocks(ship: Ship, case: Flooded) -> list[Block]:
    facts = (
        fact("displacement", case.displacement, "t", 1),
        fact("permeability", case.permeability, "", 2),
        fact("draft_aft", case.draft_aft, "m"),
        fact("gm", case.gm, "m"),
        fact("draft_fore", case.draft_fore, "m"),
        fact("final_heel", case.residual.heel, "°", 1),
    )
    blocks: list[Block] = [
        Facts(facts, two_columns=True),
        *(Prose(each, "warning") for each in case.warnings),
        criteria_table(case.checks),
    ]
    if case.opening_heights:
        rows = [
            (each.name, ship.x_as_written(each.x), each.y, each.z, height)
            for each, height in zip(ship.description.openings, case.opening_heights)
        ]
        blocks.append(records("openings", "opening x y z opening_height", rows))
    if case.gz is not None:
        heels = HEELS[: len(case.gz)]
        levers = (
            Column(f"{heel:g}", floats(gz), f"GZ {heel:g}°", "m", 3)
            for heel, gz in zip(heels, case.gz)
            if heel % 10 == 0
        )
        blocks += [
            Table("gz", tuple(levers)),
            replace(gz_chart(heels, case.gz, case.flooding_angle), height_mm=70),
        ]
    return blocks


def _severity(case: Flooded) -> tuple[bool, float, float]:
    return case.verdict == Verdict.FAIL, -min(case.opening_heights, default=0.0), -case.residual.area


@once_per_ship
def flooding_blocks(ship: Ship) -> tuple[Block, ...]:
    cases, table, names = all_flooded(ship), named_table(ship, "flooding"), condition_names(ship)
    numbered = numbers("number", [names.index(case.intact.name) + 1 for case in cases])
    failed = frozenset(row for row, case in enumerate(cases) if case.verdict == Verdict.FAIL)
    summary = replace(
        table, columns=(numbered, *table.columns[1:]), axes=("number", "hold"), bold_rows=failed
    )
    blocks: list[Block] = [Prose(Text("girder.flooding")), *remarks(table)]
    if girders := [case.girder for case in cases if case.girder]:
        x, limits = girders[0].x, {StrengthCase.FLOODED: girders[0].limits} if girders[0].limits else {}
        blocks.append(Prose(Text("girder.envelope"), "note"))
        for load in _LIMIT_NAMES:
            values = np.array([np.interp(x, each.x, getattr(each, load)) for each in girders])
            blocks.append(load_chart(ship, load, x, [values.max(axis=0), values.min(axis=0)], limits))
    blocks.append(Section(Text("girder.flooding_summary"), (summary,)))
    for hold in dict.fromkeys(case.hold for case in cases):
        worst = max((case for case in cases if case.hold == hold), key=_severity)
        title = Text("girder.worst_case", hold=hold, number=names.index(worst.intact.name) + 1)
        loads = (
            [girder_section(ship, worst.girder, Text("girder.of_flooded", hold=hold))] if worst.girder else []
        )
        blocks.append(
            Section(title, (flooded_banner(worst), *flooded_blocks(ship, worst), *loads), new_page=True)
        )
    return tuple(blocks)


def flooded_banner(case: Flooded) -> Prose:
    return (
        Prose(case.verdict.label)
        if case.verdict == Verdict.NONE
        else verdict_banner(case.verdict, case.checks)
    )


def sequence_section(ship: Ship, sequence: WorkedSequence) -> Section:
    given, table, results = (
        sequence.given,
        steps_table(ship, [sequence]),
        [step.result for step in sequence.steps],
    )
    facts = (
        fact("start", results[0].title),
        fact("end", results[-1].title if sequence.obstacle is None else given.end or ""),
        *([fact("loading_rate", given.loading_rate, "t/h", 0)] if given.loading_rate else []),
        fact("pump_rate", sequence.pump_rate, "m³/h", 0),
    )
    cargo = ("hold", "cargo") if given.kind == "cargo" else ()
    held = (
        Column(
            f"hold {n}",
            floats(
                [
                    sum(i.mass for i in each.items if i.group == Group.CARGO and i.name == hold.name)
                    for each in results
                ]
            ),
            hold.name,
            "t",
        )
        for n, hold in enumerate(ship.holds)
    )
    blocks: list[Block] = [
        *remarks(table),
        Facts(facts, two_columns=True),
        table.only("step", *cargo, "ballast_moves", "ballast", "hours"),
        table.only(
            "step",
            "draft_aft",
            "draft_fore",
            "trim",
            "gm",
            "shear_percent",
            "bending_percent",
            "hold_percent",
            "verdict",
        ),
        *(
            [Table("cargo-on-board", (table.column("step"), *held), axes=("step",))]
            if cargo and ship.holds
            else []
        ),
        Prose(Text(f"sequence.note_{given.kind}"), "note"),
    ]
    return Section(given.title or sequence.name, tuple(blocks), new_page=True)


@once_per_ship
def sequence_sections(ship: Ship) -> tuple[Section, ...]:
    named_table(ship, "sequences")
    signatures = Facts(
        tuple(fact(name, "") for name in ("port", "date", "chief_officer", "terminal")),
        two_columns=True,
        is_form=True,
    )
    sections = (sequence_section(ship, worked_sequence(ship, name)) for name in sequence_names(ship))
    return tuple(replace(section, blocks=(*section.blocks, signatures)) for section in sections)


def sequences_document(ship: Ship) -> Document:
    sections = sequence_sections(ship)
    return Document(
        Text("sequence.title"),
        "",
        imprint(ship, "sequences"),
        (Section(Text("heading.basis"), (Prose(Text("sequence.basis")),)), *sections),
    )
